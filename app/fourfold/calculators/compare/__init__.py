"""Two yes/no tests against one reference standard, in the same people or in different ones."""

from fourfold.calculator import Calculator
from fourfold.inputs.model import to_fields
from .compute import compute
from .counts import EDITS, TABS
from .inputs import CompareInputs
from .present import present
from .result import CompareResult

CALCULATOR = Calculator(
    name="compare",
    title="Which test is better?",
    description="Compare two tests' sensitivity, specificity and predictive values.",
    known_as="Comparing two tests",
    use_when="You tried two tests for the same condition, and want to know whether one really "
    "did better.",
    topic="Studies",
    methods=["comparing-two-tests", "proportions"],
    inputs=CompareInputs,
    result=CompareResult,
    example=to_fields(
        cases_both=72,
        cases_first_only=16,
        cases_second_only=4,
        cases_neither=8,
        controls_both=12,
        controls_first_only=14,
        controls_second_only=9,
        controls_neither=165,
    ),
    compute=compute,
    present=present,
    tabs=[TABS],
    edits=EDITS,
    heavy=True,
)
