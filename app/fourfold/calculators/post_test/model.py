"""What `post-test` takes and gives."""

from dataclasses import dataclass

from pydantic import Field

from fourfold.calculator import Result
from fourfold.common.ways import WithTest
from fourfold.inputs.fields import Amount, Percentage
from fourfold.stats.accuracy import Measures
from fourfold.stats.estimate import Estimate
from fourfold.stats.table import Table


class PostTestInputs(WithTest):
    """Give `pretest_pct`, and either a test or `lr`."""

    pretest_pct: Percentage = Field(
        title="Pre-test probability", description="How likely the condition is before the test."
    )
    lr: list[Amount] = Field(
        default=[],
        max_length=20,
        title="Likelihood ratios",
        description="Of the findings that this patient has. They are applied in turn.",
    )
    pretest_low_pct: Percentage | None = Field(
        default=None,
        title="Lowest pre-test probability",
        description="With `pretest_high_pct`, the range that you think plausible.",
    )
    pretest_high_pct: Percentage | None = Field(
        default=None, title="Highest pre-test probability", description="The top of that range."
    )
    threshold_pct: Percentage | None = Field(
        default=None,
        title="Threshold for acting",
        description="The probability above which you would treat or investigate further.",
    )


@dataclass(frozen=True)
class PrevalencePoint:
    prevalence: float
    ppv: Estimate
    npv: Estimate


@dataclass(frozen=True)
class RatioStep:
    lr: float
    posttest: Estimate


@dataclass(frozen=True)
class AtPretest:
    """A test gives the first two probabilities, and `lr` the third."""

    pretest: float
    after_positive: Estimate | None
    after_negative: Estimate | None
    posttest: Estimate | None


class PostTestResult(Result):
    after_positive: Estimate | None = Field(description="Null when `lr` is given.")
    after_negative: Estimate | None = Field(description="Null when `lr` is given.")
    posttest: Estimate | None = Field(description="After every `lr`. Null when a test is given.")
    steps: list[RatioStep] = Field(description="The probability after each `lr` in turn.")
    pretest_range: list[AtPretest] = Field(description="At the lowest and the highest, if given.")
    table: Table | None
    measures: Measures | None
    curve: list[PrevalencePoint] = Field(description="For a test, at prevalences of 1% to 99%.")
