"""What `post-test` takes."""

from pydantic import Field

from fourfold.accuracy.study import WithStudy
from fourfold.accuracy.way_fields import LikelihoodRatio
from fourfold.inputs.fields import Percentage, optional


class PostTestInputs(WithStudy):
    """Give `pretest_pct`, and either a test or `lr`."""

    one_ratio_will_do = True

    pretest_pct: Percentage = Field(
        title="Pre-test probability", description="How likely the condition is before the test."
    )
    lr: list[LikelihoodRatio] = Field(
        default=[],
        max_length=20,
        title="Likelihood ratios",
        description="Of the findings that this patient has. They are applied in turn.",
    )
    pretest_low_pct: Percentage | None = optional(
        "Lowest pre-test probability",
        "With `pretest_high_pct`, the range that you think plausible.",
    )
    pretest_high_pct: Percentage | None = optional(
        "Highest pre-test probability", "The top of that range."
    )
    threshold_pct: Percentage | None = optional(
        "Threshold for acting",
        "The probability above which you would treat or investigate further.",
    )
