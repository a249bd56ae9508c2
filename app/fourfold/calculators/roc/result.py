"""What `roc` gives."""

from dataclasses import dataclass
from typing import Literal

from pydantic import Field, InstanceOf
from pydantic.json_schema import SkipJsonSchema

from fourfold.result import ForAPaper, Result
from fourfold.stats.accuracy import Measures
from fourfold.stats.auc import PartialAuc
from fourfold.stats.bayes import PredictiveValues
from fourfold.stats.estimate import Estimate
from fourfold.stats.table import Table
from fourfold.tables.label_roles import LabelRole
from fourfold.tables.patient_rows import RowCounts
from .markers import Marker, Rule, is_from_a_search

Limit = float | str | None
LimitsMethod = Literal["percentile", "order-statistics"]


@dataclass(frozen=True)
class CutoffResult:
    """`cutoff` is a number, or the word of a grade."""

    cutoff: float | str
    operator: str
    table: Table
    measures: Measures
    at_pretest: PredictiveValues | None


@dataclass(frozen=True)
class CurvePoint:
    cutoff: float | str
    operator: str
    sensitivity: float
    specificity: float


@dataclass(frozen=True)
class CutoffLimits:
    """Limits for the best cut-off. One is null where the data give none.

    `order-statistics`, for a minimum sensitivity or specificity, need no bootstrap.
    """

    lower: Limit
    upper: Limit
    method: LimitsMethod


@dataclass(frozen=True)
class Bootstrap:
    """The best cut-off's sensitivity and specificity, less their optimism.

    `lower`, `upper` and `method` repeat the marker's `cutoff_limits`.
    """

    resamples: int
    lower: Limit
    upper: Limit
    method: LimitsMethod
    sensitivity_optimism: float
    specificity_optimism: float
    corrected_sensitivity: Estimate
    corrected_specificity: Estimate


@dataclass(frozen=True)
class Subgroup:
    """`table` and its two measures are at the user's cut-off, or else the whole sample's best."""

    name: str
    n: int
    cases: int
    auc: Estimate
    table: Table | None
    sensitivity: Estimate | None
    specificity: Estimate | None


@dataclass(frozen=True)
class Comparison:
    """The first AUC minus the second, on `n` rows."""

    first: str
    second: str
    n: int
    first_auc: float | None
    second_auc: float | None
    difference: Estimate
    p_value: float | None


@dataclass(frozen=True)
class MarkerResult:
    """`table` and `measures` are given for a marker with two values: a yes/no test.

    `chosen` is at the user's rule for this marker, and is then also the first of `at`.
    """

    name: str
    n: int
    cases: int
    controls: int
    direction: str
    auc: Estimate
    auc_standard_error: float | None
    partial_auc: PartialAuc
    best: list[CutoffResult]
    chosen: CutoffResult | None
    at: list[CutoffResult]
    table: Table | None
    measures: Measures | None
    groups: list[Subgroup]
    group_comparisons: list[Comparison]
    curve: list[CurvePoint]
    cutoff_limits: CutoffLimits | None
    bootstrap: Bootstrap | None = None


@dataclass(frozen=True)
class Working:
    """A marker's patient-level data and its rules.

    `chosen` is the user's rule for this marker, and `own` are the cut-offs tried on every marker.
    """

    marker: Marker
    best: list[Rule]
    # How many are tied, which can be more than `best` lists.
    ties: int
    own: list[Rule]
    chosen: Rule | None
    # Whether some patients have several rows.
    has_repeats: bool = False

    @property
    def optimum(self) -> Rule | None:
        """The most sensitive of the best, which is the one that the bootstrap corrects."""
        return self.best[-1 if self.marker.lower else 0] if self.best else None

    @property
    def has_searched_best(self) -> bool:
        return is_from_a_search(self.marker.curve, self.best)

    @property
    def is_searched(self) -> bool:
        """Whether the results lead with a cut-off that was chosen from the data."""
        return self.has_searched_best and not self.chosen

    @property
    def shown(self) -> Rule | None:
        """The rule that the results lead with."""
        if self.chosen:
            return self.chosen
        return self.marker.rule(1, inclusive=True) if self.marker.is_yes_no else self.optimum


# A marker, and what was found of it.
Pair = tuple[Working, MarkerResult]


class RocResult(Result):
    rows: RowCounts
    truth: str = Field(description="The column that says who has the condition.")
    labels: list[LabelRole] = Field(description="Its labels, and how each was counted.")
    markers: list[MarkerResult]
    comparisons: list[Comparison] = Field(description="Paired, for each two markers.")
    paragraph: ForAPaper
    resamples_due: SkipJsonSchema[int] = Field(exclude=True)
    working: SkipJsonSchema[list[InstanceOf[Working]]] = Field(exclude=True)
