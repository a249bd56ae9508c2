"""What `model` gives."""

from dataclasses import dataclass
from typing import Literal

from pydantic import Field

from fourfold.result import ForAPaper, FrozenModel, Result
from fourfold.stats.calibration import CalibrationGroup, CalibrationPoint
from fourfold.stats.estimate import Estimate
from fourfold.stats.table import Table
from fourfold.tables.label_roles import LabelRole
from fourfold.tables.patient_rows import RowCounts


@dataclass(frozen=True)
class NetBenefit:
    """Per person, of acting at a risk of `threshold` or above. Treating no one scores 0."""

    threshold: float
    model: Estimate
    treat_all: Estimate


@dataclass(frozen=True)
class AtRiskThreshold:
    table: Table
    sensitivity: Estimate
    specificity: Estimate
    net_benefit: NetBenefit


@dataclass(frozen=True)
class ModelRocPoint:
    sensitivity: float
    specificity: float


class ModelPerformance(FrozenModel):
    """How one set of predictions fares."""

    auc: Estimate
    brier: Estimate = Field(description="The mean squared error of the probabilities.")
    calibration_intercept: Estimate = Field(description="With the slope fixed at 1. Ideally 0.")
    calibration_slope: Estimate = Field(description="Ideally 1. Below that, risks are too extreme.")
    observed_to_expected: Estimate = Field(description="Cases seen over cases predicted.")
    at_threshold: AtRiskThreshold | None = Field(description="At `threshold_pct`, if given.")
    net_benefit: list[NetBenefit] = Field(description="At each threshold from 1% to 99%.")
    calibration_groups: list[CalibrationGroup]
    calibration_curve: list[CalibrationPoint] = Field(description="Empty if the data are too few.")
    curve: list[ModelRocPoint] = Field(
        description="The ROC curve, thinned. If cross-validated, the folds' mean."
    )


@dataclass(frozen=True)
class ModelTerm:
    """`name` is its key in `coefficients`. A `label` is compared with the `reference` label."""

    name: str
    column: str
    label: str | None
    reference: str | None
    odds_ratio: Estimate
    standard_deviation: float | None
    odds_ratio_per_sd: Estimate | None
    p_value: float | None


@dataclass(frozen=True)
class SinglePredictor:
    """One column's own AUC on the model's rows, in the direction that favours it."""

    name: str
    direction: Literal["higher", "lower", "labels"]
    auc: Estimate


@dataclass(frozen=True)
class BestSinglePredictor:
    """`auc_gain` is the model's cross-validated AUC minus this column's own.

    `brier` and `net_benefit` are cross-validated, for a logistic model of this column alone.
    """

    name: str
    auc: Estimate
    auc_gain: Estimate
    brier: Estimate
    net_benefit: list[NetBenefit]
    curve: list[ModelRocPoint]


@dataclass(frozen=True)
class ModelFitting:
    """`firth_folds` counts the folds whose training rows were separated."""

    method: Literal["maximum-likelihood", "firth"]
    parameters: int
    folds: int
    firth_folds: int


class ModelNumbers(ModelPerformance):
    basis: Literal["given", "apparent"] = Field(
        description="What the top-level measures judge: the given predictions, or a fitted model "
        "on the rows that it was fitted to."
    )
    n: int
    cases: int
    controls: int
    prevalence: Estimate
    rows: RowCounts
    truth: str = Field(description="The column that says who has the condition.")
    labels: list[LabelRole] = Field(description="Its labels, and how each was counted.")
    cross_validated: ModelPerformance | None = Field(
        default=None, description="A fitted model on held-out rows: the figures to report."
    )
    fitting: ModelFitting | None = None
    intercept: Estimate | None = Field(default=None, description="Of the fitted model.")
    coefficients: dict[str, Estimate] = Field(
        default={}, description="Log-odds for one unit of each column, or for `COLUMN: label`."
    )
    terms: list[ModelTerm] = Field(default=[])
    single_predictors: list[SinglePredictor] = Field(default=[], description="The best first.")
    best_single: BestSinglePredictor | None = None

    @property
    def reported(self) -> ModelPerformance:
        """The performance that a page leads with."""
        return self.cross_validated or self


class ModelResult(ModelNumbers, Result):
    """For a fitted model, the top-level measures are apparent: see `cross_validated`."""

    paragraph: ForAPaper
