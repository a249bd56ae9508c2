"""What `decision` takes."""

from typing import Annotated

from pydantic import Field

from fourfold.accuracy.study import WithStudy
from fourfold.inputs.bounds import Within
from fourfold.inputs.fields import InnerPercentage, LargeAmount, Percentage, optional

_Worth = Annotated[LargeAmount, Within(gt=0)]
_Harm = Annotated[LargeAmount, Within(ge=0, advice="Give its size, without a minus sign.")]


class DecisionInputs(WithStudy):
    """Give a test, `pretest_pct`, and the stakes: in words, as amounts, or as thresholds."""

    pretest_pct: Percentage = Field(
        title="Pre-test probability", description="How likely the condition is before the test."
    )
    needless_treatments: _Worth | None = optional(
        "Needless treatments", "How many you would treat needlessly, to treat one who needs it."
    )
    tests_per_case: _Worth | None = optional(
        "Tests for one case",
        "With `needless_treatments`: how many you would put through a perfect test "
        "as unpleasant as this one, to treat one who needs it. Leave it out for a harmless test.",
    )
    benefit: _Worth | None = optional("Benefit", "Of treating someone with the condition.")
    harm: _Harm | None = optional("Harm", "Of treating someone without, in the same unit.")
    test_harm: _Harm | None = optional("Harm of the test", "In the same unit. By default 0.")
    treatment_threshold_pct: InnerPercentage | None = optional(
        "Treatment threshold", "With no test to do, you would treat above this probability."
    )
    test_threshold_pct: Percentage | None = optional(
        "Test threshold", "With `test_treatment_threshold_pct`, to use as given: wait up to this."
    )
    test_treatment_threshold_pct: Percentage | None = optional(
        "Test-treatment threshold", "Treat untested above this."
    )
