"""Whether to wait, test or treat."""

from fourfold.accuracy.way_edits import ABOUT_THE_COUNTS, COUNT_EDITS, WAY_TABS
from fourfold.calculator import Calculator
from fourfold.inputs.model import to_fields
from .compute import compute
from .inputs import DecisionInputs
from .present import present
from .result import DecisionResult
from .stakes import STAKES_TABS, as_threshold

CALCULATOR = Calculator(
    name="decision",
    title="Should I wait, test or treat?",
    description="The thresholds for testing and for treating, and where your patient stands.",
    known_as="Test and treatment thresholds",
    use_when="You are unsure whether to order a test, start treatment without it, or do neither.",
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
    tabs=[WAY_TABS, STAKES_TABS],
    clears=ABOUT_THE_COUNTS,
    edits=COUNT_EDITS,
    remembers=STAKES_TABS.fields,
    implies=lambda inputs: {"post-test": as_threshold(inputs) or {"threshold_pct": [""]}},
)
