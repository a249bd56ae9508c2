"""What `post-test` gives."""

from dataclasses import dataclass

from pydantic import Field, computed_field

from fourfold.accuracy.curves import predictive_curve
from fourfold.result import FrozenModel, Result
from fourfold.stats.accuracy import Measures
from fourfold.stats.estimate import Estimate
from fourfold.stats.table import Table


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


class PostTestNumbers(FrozenModel):
    after_positive: Estimate | None = Field(description="Null when `lr` is given.")
    after_negative: Estimate | None = Field(description="Null when `lr` is given.")
    posttest: Estimate | None = Field(description="After every `lr`. Null when a test is given.")
    steps: list[RatioStep] = Field(description="The probability after each `lr` in turn.")
    pretest_range: list[AtPretest] = Field(description="At the lowest and the highest, if given.")
    table: Table | None
    measures: Measures | None


class PostTestResult(PostTestNumbers, Result):
    # Worked out only for the formats that hold it.
    @computed_field(description="For a test, at prevalences of 1% to 99%.")  # type: ignore[prop-decorator]
    @property
    def curve(self) -> list[PrevalencePoint]:
        curve = predictive_curve(self.measures) if self.measures else {}
        return [PrevalencePoint(at, values.ppv, values.npv) for at, values in curve.items()]
