"""A survey's true prevalence, allowing for the errors of its test."""

from fourfold.accuracy.way_edits import ABOUT_THE_COUNTS, COUNT_EDITS, WAY_TABS
from fourfold.calculator import Calculator
from fourfold.inputs.model import to_fields
from .compute import compute
from .inputs import PrevalenceInputs
from .present import present
from .result import PrevalenceResult

CALCULATOR = Calculator(
    name="prevalence",
    title="How common is it really?",
    description="True prevalence from a survey, allowing for the test's errors and uncertainty.",
    known_as="True prevalence",
    use_when="You tested a group of people with a test that is sometimes wrong, and want to know "
    "how many really have the condition.",
    topic="Studies",
    methods=["true-prevalence", "proportions"],
    inputs=PrevalenceInputs,
    result=PrevalenceResult,
    example=to_fields(positives=96, tested=1200, tp=135, fp=9, fn=15, tn=391),
    compute=compute,
    present=present,
    tabs=[WAY_TABS],
    clears=ABOUT_THE_COUNTS,
    edits=COUNT_EDITS,
)
