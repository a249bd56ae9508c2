"""Sensitivity and specificity against a reference standard that makes errors of its own."""

from fourfold.accuracy.way_edits import ABOUT_THE_COUNTS, COUNT_EDITS
from fourfold.calculator import Calculator
from fourfold.inputs.model import to_fields
from .compute import compute
from .inputs import ImperfectReferenceInputs
from .present import present
from .result import ImperfectReferenceResult

CALCULATOR = Calculator(
    name="imperfect-reference",
    title="What if the reference is imperfect?",
    description="Correct a test's accuracy for the known errors of its reference standard.",
    known_as="Reference standard bias",
    use_when="You checked a new test against an older one that makes mistakes too.",
    topic="Studies",
    methods=["an-imperfect-reference"],
    inputs=ImperfectReferenceInputs,
    result=ImperfectReferenceResult,
    example=to_fields(
        tp=155, fp=65, fn=55, tn=725, reference_sensitivity_pct=85, reference_specificity_pct=95
    ),
    compute=compute,
    present=present,
    clears=[*ABOUT_THE_COUNTS, "reference_sensitivity_pct", "reference_specificity_pct"],
    edits=COUNT_EDITS,
)
