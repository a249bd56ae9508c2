"""The fields that can give a test, and what is known of the test once they are read."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from typing import Annotated, Literal

from fourfold.document.blocks import Note
from fourfold.document.phrases import listed
from fourfold.inputs.bounds import Within
from fourfold.inputs.fields import Amount, Confidence, Count, ReportedPercentage, optional
from fourfold.inputs.model import Inputs
from fourfold.stats.accuracy import Measures
from fourfold.stats.published import Rates, corners_of_ratios, span_of
from fourfold.stats.table import Table

Way = Literal["counts", "totals", "paper", "pair"]

RATES = ("sensitivity_pct", "specificity_pct")
# Any of these can stand in for a rate or for the prevalence.
OTHER_FIGURES = ("ppv_pct", "npv_pct", "accuracy_pct")
STUDY_SIZE = ("prevalence_pct", "total", "cases")
RATE_LIMITS = tuple(
    f"{name}_{end}_pct" for name in ("sensitivity", "specificity") for end in ("lower", "upper")
)
RATIOS = ("lr_positive", "lr_negative")
RATIO_LIMITS = tuple(f"{name}_{end}" for name in RATIOS for end in ("lower", "upper"))

LikelihoodRatio = Annotated[
    Amount, Within(ge=0, advice="A ratio against the condition is not negative, but under 1.")
]
_AS_REPORTED = "As a paper reports it, in percent."
_LIMIT = "A published confidence limit."


class WithLimitsLevel(Inputs):
    limits_confidence: Confidence | None = optional(
        "Level of the limits", "The confidence level of published limits. By default 95."
    )


class _Figures(Inputs):
    tp: Count | None = optional("True positives", "Test positive, condition present.")
    fp: Count | None = optional("False positives", "Test positive, condition absent.")
    fn: Count | None = optional("False negatives", "Test negative, condition present.")
    tn: Count | None = optional("True negatives", "Test negative, condition absent.")
    total: Count | None = optional(
        "People in the study", "With `cases`, `tp` and `fp`; or with a paper's percentages."
    )
    cases: Count | None = optional(
        "People with the condition", "With `total`, `tp` and `fp`; or with a paper's percentages."
    )
    sensitivity_pct: ReportedPercentage | None = optional("Sensitivity", _AS_REPORTED)
    specificity_pct: ReportedPercentage | None = optional("Specificity", _AS_REPORTED)
    prevalence_pct: ReportedPercentage | None = optional(
        "Prevalence in the study", "The percentage of the study's people who had the condition."
    )
    ppv_pct: ReportedPercentage | None = optional("Positive predictive value", _AS_REPORTED)
    npv_pct: ReportedPercentage | None = optional("Negative predictive value", _AS_REPORTED)
    accuracy_pct: ReportedPercentage | None = optional("Overall accuracy", _AS_REPORTED)
    sensitivity_lower_pct: ReportedPercentage | None = optional("Sensitivity, lower limit", _LIMIT)
    sensitivity_upper_pct: ReportedPercentage | None = optional("Sensitivity, upper limit", _LIMIT)
    specificity_lower_pct: ReportedPercentage | None = optional("Specificity, lower limit", _LIMIT)
    specificity_upper_pct: ReportedPercentage | None = optional("Specificity, upper limit", _LIMIT)
    lr_positive: LikelihoodRatio | None = optional("LR+", "The ratio of a positive result.")
    lr_positive_lower: LikelihoodRatio | None = optional("LR+, lower limit", _LIMIT)
    lr_positive_upper: LikelihoodRatio | None = optional("LR+, upper limit", _LIMIT)
    lr_negative: LikelihoodRatio | None = optional("LR−", "The ratio of a negative result.")
    lr_negative_lower: LikelihoodRatio | None = optional("LR−, lower limit", _LIMIT)
    lr_negative_upper: LikelihoodRatio | None = optional("LR−, upper limit", _LIMIT)


class WayFields(WithLimitsLevel, _Figures):
    @classmethod
    def labels(cls, names: Iterable[str]) -> str:
        """Fields as a message names them."""
        return listed([f"“{cls.label(name)}”" for name in names])


@dataclass(frozen=True)
class GivenTest:
    """`table` is None where no counts are known.

    `rates` are exact, so that ties are found. They are None where one of them is unknown.
    """

    way: Way
    table: Table | None
    measures: Measures
    notes: list[Note]
    rates: Rates | None

    @property
    def has_limits(self) -> bool:
        measures = self.measures
        named = (measures.sensitivity, measures.specificity, measures.lr_positive)
        return any(map(span_of, (*named, measures.lr_negative)))

    def known_rates(self) -> Rates:
        """For a calculator that has refused any test without them."""
        if self.rates is None:
            raise ValueError("the test has no sensitivity or no specificity")
        return self.rates

    def at_ratio_limits(self) -> list[Rates]:
        """The most extreme tests that the two ratios' limits allow. Empty without limits."""
        positive, negative = map(span_of, (self.measures.lr_positive, self.measures.lr_negative))
        return corners_of_ratios(positive, negative) if positive and negative else []

    def at_rate_limits(self) -> list[Rates]:
        """The same for the limits of sensitivity and specificity, where those have any."""
        first, second = map(span_of, (self.measures.sensitivity, self.measures.specificity))
        if not (first and second):
            return self.at_ratio_limits()
        return [Rates(*map(Fraction, ends)) for ends in product(first[1:], second[1:])]


def rates_of(table: Table) -> Rates | None:
    if not (table.cases and table.controls):
        return None
    return Rates(Fraction(table.tp, table.cases), Fraction(table.tn, table.controls))
