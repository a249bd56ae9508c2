"""What `decision` takes and gives."""

from pydantic import Field

from fourfold.calculator import Result
from fourfold.common.ways import WithTest
from fourfold.inputs.fields import LargeAmount, Percentage
from fourfold.stats.estimate import Estimate
from fourfold.stats.thresholds import Action


class DecisionInputs(WithTest):
    """Give a test, `pretest_pct`, and the stakes: in words, as amounts, or as thresholds."""

    pretest_pct: Percentage = Field(
        title="Pre-test probability", description="How likely the condition is before the test."
    )
    needless_treatments: LargeAmount | None = Field(
        default=None,
        title="Needless treatments",
        description="How many you would treat needlessly, to treat one who needs it.",
    )
    tests_per_case: LargeAmount | None = Field(
        default=None,
        title="Tests for one case",
        description="With `needless_treatments`: how many you would put through a perfect test "
        "as unpleasant as this one, to treat one who needs it. Leave it out for a harmless test.",
    )
    benefit: LargeAmount | None = Field(
        default=None, title="Benefit", description="Of treating someone with the condition."
    )
    harm: LargeAmount | None = Field(
        default=None, title="Harm", description="Of treating someone without, in the same unit."
    )
    test_harm: LargeAmount | None = Field(
        default=None, title="Harm of the test", description="In the same unit. By default 0."
    )
    treatment_threshold_pct: Percentage | None = Field(
        default=None,
        title="Treatment threshold",
        description="With no test to do, you would treat above this probability.",
    )
    test_threshold_pct: Percentage | None = Field(
        default=None,
        title="Test threshold",
        description="With `test_treatment_threshold_pct`, to use as given: wait up to this.",
    )
    test_treatment_threshold_pct: Percentage | None = Field(
        default=None, title="Test-treatment threshold", description="Treat untested above this."
    )


class DecisionResult(Result):
    action: Action
    treatment_threshold: float | None = Field(description="Null if only the other two were given.")
    test_threshold: float | None = Field(description="Null if the test is never worth doing.")
    test_treatment_threshold: float | None = Field(description="Null in the same case.")
    after_positive: Estimate
    after_negative: Estimate
    result_changes_treatment: bool | None = Field(
        description="Whether the two results fall on different sides of the treatment threshold."
    )
    expected_gain: dict[str, float] | None = Field(
        description="Of each action over waiting, in units of the benefit."
    )
