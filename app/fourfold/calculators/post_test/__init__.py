"""What a result means for one patient."""

from fourfold.accuracy.way_edits import with_another_way
from fourfold.accuracy.ways import TEST_FIELDS
from fourfold.calculator import Calculator, Edited
from fourfold.inputs.model import Fields, to_fields, without
from .compute import compute
from .inputs import PostTestInputs
from .present import present
from .result import PostTestResult


def _enter_ratios(fields: Fields) -> Edited:
    return Edited({"lr": [""]} | without(fields, TEST_FIELDS))


CALCULATOR = Calculator(
    name="post-test",
    title="What does this result mean?",
    description="Your patient's probability after a positive or a negative result.",
    known_as="Post-test probability",
    topic="My patient",
    methods=["post-test-probability", "ratios"],
    inputs=PostTestInputs,
    result=PostTestResult,
    example=to_fields(
        pretest_pct=20, sensitivity_pct=90, specificity_pct=85, prevalence_pct=25, total=400
    ),
    compute=compute,
    present=present,
    edits=with_another_way("lr") | {"ratios": _enter_ratios},
)
