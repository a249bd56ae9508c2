"""What `meta` takes and gives."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from pydantic import Field

from fourfold.calculator import Result
from fourfold.common.column_specs import ColumnSpec
from fourfold.common.count_columns import COUNT_COLUMNS
from fourfold.common.small_tables import WithSmallTable
from fourfold.common.ways import IntervalOptions
from fourfold.inputs.fields import Name
from fourfold.stats.estimate import Estimate
from fourfold.stats.pooling import Basis, LogitFit, PooledMethod, Pooling, pool
from fourfold.stats.table import Table

_STUDY = (
    *("study name", "study id", "studies", "name", "names", "author", "authors", "first author"),
    *("author year", "trial", "paper", "reference", "id"),
)

PoolingModel = Literal["bivariate", "separate", "single"]


class MetaInputs(IntervalOptions, WithSmallTable):
    """A table of `study, tp, fp, fn, tn`, with one row for each study."""

    columns = (ColumnSpec("study", "Study", "name", _STUDY, required=False), *COUNT_COLUMNS)

    pooled_method: PooledMethod = Field(
        default="t",
        title="Interval for pooled results",
        description="`t` allows for the number of studies. `wald` matches lme4's glmer, and is "
        "too narrow with few studies.",
    )
    test_name: Name | None = Field(
        default=None, title="Name of the test", description="Used in the sentences."
    )
    condition_name: Name | None = Field(
        default=None, title="Name of the condition", description="Used in the sentences."
    )

    def pool(self, tables: Sequence[Table]) -> Pooling:
        return pool(
            tables, confidence=self.level, pooled_method=self.pooled_method, method=self.method
        )


@dataclass(frozen=True)
class PooledMeasures:
    sensitivity: Estimate
    specificity: Estimate
    lr_positive: Estimate
    lr_negative: Estimate
    dor: Estimate


@dataclass(frozen=True)
class StudyAccuracy(PooledMeasures):
    study: str
    table: Table


@dataclass(frozen=True)
class StudyPrediction:
    sensitivity: Estimate
    specificity: Estimate


@dataclass(frozen=True)
class Variation:
    """`variance` is τ², between the studies' true logits. Both are null without a model."""

    variance: float | None
    i_squared: float | None


@dataclass(frozen=True)
class Heterogeneity:
    """`correlation` is between the true logits of sensitivity and of specificity."""

    sensitivity: Variation
    specificity: Variation
    correlation: float | None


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


@dataclass(frozen=True)
class WithoutStudy:
    """The pooled result of all the other studies."""

    study: str
    model: PoolingModel
    sensitivity: Estimate
    specificity: Estimate


class MetaResult(Result):
    model: PoolingModel = Field(
        description="`bivariate`; `separate` where the studies cannot support that; or `single`."
    )
    pooled: PooledMeasures = Field(description="The accuracy in a typical (median) study.")
    prediction: StudyPrediction = Field(description="Limits for the true accuracy in a new study.")
    heterogeneity: Heterogeneity = Field(description="How much the studies truly differ.")
    fit: PoolingFit = Field(description="How each proportion was pooled, and its parameters.")
    studies: list[StudyAccuracy] = Field(description="Each study alone, in the table's order.")
    leave_one_out: list[WithoutStudy] | None = Field(
        description="Empty under three studies. Of many studies, only the most influential."
    )
    paragraph: str = Field(description="Results and methods, worded for a paper.")


def model_of(pooling: Pooling, studies: int) -> PoolingModel:
    return "bivariate" if pooling.joint else "single" if studies == 1 else "separate"
