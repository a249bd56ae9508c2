"""What `meta` gives."""

from dataclasses import dataclass
from typing import Literal

from pydantic import Field

from fourfold.result import ForAPaper, FrozenModel, Result
from fourfold.stats.estimate import Estimate
from fourfold.stats.pooling import Basis, LogitFit, Pooling
from fourfold.stats.table import Table

PoolingModel = Literal["bivariate", "separate", "single"]

PROPORTIONS = ("sensitivity", "specificity")
RATIO_NAMES = {
    "lr_positive": "positive likelihood ratio",
    "lr_negative": "negative likelihood ratio",
    "dor": "diagnostic odds ratio",
}


@dataclass(frozen=True)
class PooledMeasures:
    sensitivity: Estimate
    specificity: Estimate
    lr_positive: Estimate
    lr_negative: Estimate
    dor: Estimate


@dataclass(frozen=True)
class SingleStudy(PooledMeasures):
    study: str
    table: Table


@dataclass(frozen=True)
class StudyPrediction:
    sensitivity: Estimate
    specificity: Estimate


@dataclass(frozen=True)
class Variation:
    """`variance` is τ², between the studies' true logits. Both are null without a model.

    `i_squared` is also null where its formula fails, and then a note says why.
    """

    variance: float | None
    i_squared: float | None


@dataclass(frozen=True)
class Heterogeneity:
    """`correlation` is between the true logits of sensitivity and of specificity."""

    sensitivity: Variation
    specificity: Variation
    correlation: float | None


@dataclass(frozen=True)
class ProportionDiscord:
    """`apart` holds the positions in `studies`, from 0, of those that stand apart from the rest.

    They set `should_not_pool` only if they move the pooled value or its limits.
    """

    should_not_pool: bool
    apart: list[int]


@dataclass(frozen=True)
class StudyDiscord:
    sensitivity: ProportionDiscord
    specificity: ProportionDiscord

    @property
    def names(self) -> list[str]:
        return [name for name in PROPORTIONS if getattr(self, name).should_not_pool]

    @property
    def pooled_despite(self) -> list[str]:
        """The proportions in which studies stand apart, but hardly move the pooled result."""
        return [
            name for name in PROPORTIONS if getattr(self, name).apart and name not in self.names
        ]


@dataclass(frozen=True)
class ProportionFit:
    """`studies` counts those with anyone in the group. `logit` is null without a model."""

    basis: Basis
    studies: int
    logit: LogitFit | None


@dataclass(frozen=True)
class PoolingFit:
    """The covariances are those of the bivariate model. `nodes` are of quadrature, each way."""

    sensitivity: ProportionFit
    specificity: ProportionFit
    covariance_of_means: float | None
    covariance_between_studies: float | None
    nodes: int | None

    @property
    def both(self) -> dict[str, ProportionFit]:
        return {"sensitivity": self.sensitivity, "specificity": self.specificity}


@dataclass(frozen=True)
class WithoutStudy:
    """The pooled result of all the other studies."""

    study: str
    model: PoolingModel
    sensitivity: Estimate
    specificity: Estimate


class MetaNumbers(FrozenModel):
    model: PoolingModel = Field(
        description="`bivariate`; `separate` where the studies cannot support that; or `single`."
    )
    pooled: PooledMeasures = Field(description="The accuracy in a typical (median) study.")
    prediction: StudyPrediction = Field(description="Limits for the true accuracy in a new study.")
    heterogeneity: Heterogeneity = Field(description="How much the studies truly differ.")
    discord: StudyDiscord = Field(description="Whether the studies disagree too much to pool.")
    fit: PoolingFit = Field(description="How each proportion was pooled, and its parameters.")
    studies: list[SingleStudy] = Field(description="Each study alone, in the table's order.")
    leave_one_out: list[WithoutStudy] | None = Field(
        description="Empty under three studies. Of many studies, only the most influential."
    )


class MetaResult(MetaNumbers, Result):
    paragraph: ForAPaper


def model_of(pooling: Pooling, studies: int) -> PoolingModel:
    return "bivariate" if pooling.joint else "single" if studies == 1 else "separate"
