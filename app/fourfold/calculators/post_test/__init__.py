"""What a result means for one patient."""

from fourfold.accuracy.way_edits import ABOUT_THE_COUNTS, COUNT_EDITS, with_another_way
from fourfold.calculator import Calculator
from fourfold.inputs.model import to_fields
from fourfold.inputs.tabs import Tab
from .compute import compute
from .inputs import PostTestInputs
from .offline import offline
from .present import as_stakes, present
from .result import PostTestResult

CALCULATOR = Calculator(
    name="post-test",
    title="What does this result mean?",
    description="Your patient's probability after a positive or a negative result.",
    known_as="Post-test probability",
    use_when="A test has come back, or is about to, and you want the chance that your patient "
    "has the condition.",
    topic="My patient",
    methods=["post-test-probability", "ratios"],
    inputs=PostTestInputs,
    result=PostTestResult,
    example=to_fields(
        pretest_pct=20, sensitivity_pct=90, specificity_pct=85, prevalence_pct=25, total=400
    ),
    compute=compute,
    present=present,
    offline=offline,
    tabs=[with_another_way(Tab("ratios", "Findings", ["lr"]))],
    clears=ABOUT_THE_COUNTS,
    edits=COUNT_EDITS,
    remembers=["threshold_pct"],
    implies=lambda inputs: {"decision": as_stakes(inputs)},
)
