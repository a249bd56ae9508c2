"""What `meta` gives."""

from dataclasses import dataclass
from typing import Literal

from pydantic import Field

from fourfold.document.blocks import Verdict
from fourfold.result import ForAPaper, FrozenModel, Result
from fourfold.stats.estimate import Estimate
from fourfold.stats.funnel import FunnelTest
from fourfold.stats.group_model import TestsOfMeans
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
    """`judgements` are those of QUADAS-2, by their columns' headings."""

    study: str
    table: Table
    group: str | None
    judgements: dict[str, Verdict | None]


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


class Hsroc(FrozenModel):
    """The bivariate model in Rutter and Gatsonis's terms."""

    accuracy: float = Field(serialization_alias="lambda", description="The mean accuracy, Λ.")
    theta: float = Field(description="The mean threshold, Θ.")
    beta: float = Field(description="The shape of the curve, β.")
    variance_accuracy: float
    variance_threshold: float


@dataclass(frozen=True)
class PerThousand:
    """People, of 1,000 who are tested at this prevalence."""

    prevalence: float
    tp: Estimate
    fp: Estimate
    fn: Estimate
    tn: Estimate


class PooledStudies(FrozenModel):
    model: PoolingModel = Field(
        description="`bivariate`; `separate` where the studies cannot support that; or `single`."
    )
    pooled: PooledMeasures = Field(description="The accuracy in a typical (median) study.")
    prediction: StudyPrediction = Field(description="Limits for the true accuracy in a new study.")
    heterogeneity: Heterogeneity = Field(description="How much the studies truly differ.")
    discord: StudyDiscord = Field(description="Whether the studies disagree too much to pool.")
    fit: PoolingFit = Field(description="How each proportion was pooled, and its parameters.")
    studies: list[SingleStudy] = Field(description="Each study used, in the table's order.")
    funnel: FunnelTest = Field(description="Deeks' test of whether small studies differ.")
    hsroc: Hsroc | None = Field(description="Null without the bivariate model and both variances.")
    per_thousand: list[PerThousand] = Field(description="One for each of `pretest_pct`.")


@dataclass(frozen=True)
class GroupDifference:
    """This group's pooled values less those of the group that it is set `against`."""

    against: str
    sensitivity: Estimate
    specificity: Estimate


class PooledGroup(PooledStudies):
    name: str
    in_model: bool = Field(description="False for a group that was pooled on its own.")
    difference: GroupDifference | None = Field(description="From the first group in the model.")


class ReviewNumbers(PooledStudies):
    groups: list[PooledGroup] = Field(description="In order of first appearance.")
    group_test: TestsOfMeans | None = Field(description="Null unless two groups share a model.")
    pools_as_one: bool = Field(
        description="False where only the groups' results are of use, as for several tests."
    )

    @property
    def is_grouped(self) -> bool:
        return len(self.groups) > 1

    def parts(self) -> list[tuple[str, PooledStudies]]:
        """What is reported: each group by its name, and all as one under no name."""
        named = [(each.name, each) for each in self.groups] if self.is_grouped else []
        return [*named, *([("", self)] if self.pools_as_one else [])]


class MetaNumbers(ReviewNumbers):
    left_out: list[str] = Field(description="The studies that `only` or a tick box left out.")
    all_studies: ReviewNumbers | None = Field(description="With those too; null if there are none.")
    leave_one_out: list[WithoutStudy] | None = Field(
        description="Empty under three studies. Of many studies, only the most influential."
    )


class MetaResult(MetaNumbers, Result):
    paragraph: ForAPaper


def model_of(pooling: Pooling, studies: int) -> PoolingModel:
    return "bivariate" if pooling.joint else "single" if studies == 1 else "separate"
