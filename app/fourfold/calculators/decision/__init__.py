"""Whether to wait, test or treat."""

from fourfold.accuracy.way_edits import WAY_EDITS
from fourfold.calculator import Calculator
from fourfold.calculators.decision.compute import compute
from fourfold.calculators.decision.inputs import DecisionInputs
from fourfold.calculators.decision.present import present
from fourfold.calculators.decision.result import DecisionResult
from fourfold.calculators.decision.stakes import STAKES_EDITS
from fourfold.inputs.model import to_fields

CALCULATOR = Calculator(
    name="decision",
    title="Should I wait, test or treat?",
    description="The thresholds for testing and for treating, and where your patient stands.",
    known_as="Test and treatment thresholds",
    topic="My patient",
    methods=["thresholds", "post-test-probability"],
    inputs=DecisionInputs,
    result=DecisionResult,
    example=to_fields(
        pretest_pct=20,
        sensitivity_pct=90,
        specificity_pct=85,
        prevalence_pct=25,
        total=400,
        needless_treatments=9,
    ),
    compute=compute,
    present=present,
    edits=WAY_EDITS | STAKES_EDITS,
)
