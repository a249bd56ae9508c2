"""Sensitivity and specificity when only some of those tested had the reference standard."""

from fourfold.accuracy.way_edits import ABOUT_THE_COUNTS, COUNT_EDITS
from fourfold.calculator import Calculator
from fourfold.inputs.model import to_fields
from .compute import compute
from .inputs import VerificationInputs
from .present import present
from .result import VerificationResult

CALCULATOR = Calculator(
    name="verification",
    title="What if not everyone was verified?",
    description="Correct for verification bias, when only some had the reference standard.",
    known_as="Verification bias",
    use_when="Only some people went on to the test that settles the diagnosis, such as a biopsy.",
    topic="Studies",
    methods=["partial-verification"],
    inputs=VerificationInputs,
    result=VerificationResult,
    example=to_fields(tp=80, fp=70, fn=6, tn=114, unverified_positive=30, unverified_negative=600),
    compute=compute,
    present=present,
    clears=[*ABOUT_THE_COUNTS, "unverified_positive", "unverified_negative"],
    edits=COUNT_EDITS,
)
