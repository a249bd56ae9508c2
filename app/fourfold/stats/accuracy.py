"""Every measure of one test's accuracy, from its counts or from its rates."""

import sys
from dataclasses import dataclass, replace
from fractions import Fraction
from math import hypot, inf, lcm

from fourfold.stats import agreement
from fourfold.stats.estimate import Estimate, undefined, with_limits
from fourfold.stats.proportions import ProportionMethod, proportion
from fourfold.stats.ratios import RatioMethod, lr_negative, lr_positive, odds_ratio
from fourfold.stats.table import NO_CASES, NO_CONTROLS, NO_NEGATIVES, NO_POSITIVES, Table

EMPTY_TABLE = "The table is empty."
NEEDS_PREVALENCE = "This depends on the prevalence, which was not given."
NEEDS_COUNTS = "An interval needs the number of people who were tested."
LARGEST_FLOAT = Fraction(sys.float_info.max)


@dataclass(frozen=True, kw_only=True)
class Measures:
    """The measures of a 2×2 table, as fractions and ratios."""

    sensitivity: Estimate
    specificity: Estimate
    false_positive_rate: Estimate
    false_negative_rate: Estimate
    ppv: Estimate
    npv: Estimate
    accuracy: Estimate
    prevalence: Estimate
    lr_positive: Estimate
    lr_negative: Estimate
    dor: Estimate
    youden: Estimate
    balanced_accuracy: Estimate
    f1: Estimate
    mcc: Estimate
    kappa: Estimate


def measures_from_table(
    table: Table, *, confidence: float, method: ProportionMethod, ratio_method: RatioMethod
) -> Measures:
    """Estimate every measure with its interval, each proportion on its own denominator."""

    def share(events: int, total: int, if_empty: str) -> Estimate:
        if total == 0:
            return undefined(if_empty)
        return proportion(events=events, total=total, confidence=confidence, method=method)

    sensitivity = share(table.tp, table.cases, NO_CASES)
    specificity = share(table.tn, table.controls, NO_CONTROLS)
    youden, balanced_accuracy = _youden_and_balanced_accuracy(table, sensitivity, specificity)
    return Measures(
        sensitivity=sensitivity,
        specificity=specificity,
        false_positive_rate=share(table.fp, table.controls, NO_CONTROLS),
        false_negative_rate=share(table.fn, table.cases, NO_CASES),
        ppv=share(table.tp, table.positives, NO_POSITIVES),
        npv=share(table.tn, table.negatives, NO_NEGATIVES),
        accuracy=share(table.tp + table.tn, table.total, EMPTY_TABLE),
        prevalence=share(table.cases, table.total, EMPTY_TABLE),
        lr_positive=lr_positive(table, confidence=confidence, method=ratio_method),
        lr_negative=lr_negative(table, confidence=confidence, method=ratio_method),
        dor=odds_ratio(table, confidence=confidence, method=ratio_method),
        youden=youden,
        balanced_accuracy=balanced_accuracy,
        f1=agreement.f1(table, confidence=confidence, method=method),
        mcc=agreement.mcc(table, confidence=confidence),
        kappa=agreement.kappa(table, confidence=confidence),
    )


def _youden_and_balanced_accuracy(
    table: Table, sensitivity: Estimate, specificity: Estimate
) -> tuple[Estimate, Estimate]:
    """Square and add the distances to the two proportions' limits (Newcombe 1998)."""
    below = above = 0.0
    for part in (sensitivity, specificity):
        if part.estimate is None or part.lower is None or part.upper is None:
            return part, part
        below = hypot(below, part.estimate - part.lower)
        above = hypot(above, part.upper - part.estimate)
    pairs = table.cases * table.controls
    cross = table.tp * table.tn - table.fp * table.fn
    youden = cross / pairs
    lower, upper = max(youden - below, -1.0), min(youden + above, 1.0)
    return (
        with_limits(youden, lower, upper, "newcombe"),
        with_limits((pairs + cross) / (2 * pairs), (1 + lower) / 2, (1 + upper) / 2, "newcombe"),
    )


def measures_from_rates(
    *, sensitivity: Fraction, specificity: Fraction, prevalence: Fraction | None
) -> Measures:
    """Work out every measure that the rates determine. Without counts there are no intervals."""
    if not all(0 <= rate <= 1 for rate in (sensitivity, specificity, prevalence or 0)):
        raise ValueError("each rate must be a fraction from 0 to 1")
    missed, false_alarms = 1 - sensitivity, 1 - specificity
    unknown = undefined(NEEDS_PREVALENCE)
    measures = Measures(
        sensitivity=_exact(sensitivity),
        specificity=_exact(specificity),
        false_positive_rate=_exact(false_alarms),
        false_negative_rate=_exact(missed),
        ppv=unknown,
        npv=unknown,
        accuracy=unknown,
        prevalence=unknown,
        lr_positive=_quotient(sensitivity, false_alarms, NO_POSITIVES),
        lr_negative=_quotient(missed, specificity, NO_NEGATIVES),
        dor=_quotient(
            sensitivity * specificity,
            missed * false_alarms,
            NO_NEGATIVES if sensitivity else NO_POSITIVES,
        ),
        youden=_exact(sensitivity + specificity - 1),
        balanced_accuracy=_exact((sensitivity + specificity) / 2),
        f1=unknown,
        mcc=unknown,
        kappa=unknown,
    )
    if prevalence is None:
        return measures
    table = _table_in_proportion(sensitivity, specificity, prevalence)
    return replace(
        measures,
        ppv=_quotient(table.tp, table.positives, NO_POSITIVES),
        npv=_quotient(table.tn, table.negatives, NO_NEGATIVES),
        accuracy=_exact(Fraction(table.tp + table.tn, table.total)),
        prevalence=_exact(prevalence),
        f1=_without_interval(agreement.f1_value(table)),
        mcc=_without_interval(agreement.mcc_value(table)),
        kappa=_without_interval(agreement.kappa_value(table)),
    )


def _table_in_proportion(
    sensitivity: Fraction, specificity: Fraction, prevalence: Fraction
) -> Table:
    """Build a whole-number table that has exactly these rates."""
    total = prevalence.denominator * lcm(sensitivity.denominator, specificity.denominator)
    cases = int(total * prevalence)
    tp, tn = int(cases * sensitivity), int((total - cases) * specificity)
    return Table(tp=tp, fp=total - cases - tn, fn=cases - tp, tn=tn)


def _exact(value: Fraction) -> Estimate:
    return Estimate(float(min(value, LARGEST_FLOAT)), reason=NEEDS_COUNTS)


def _quotient(above: Fraction | int, below: Fraction | int, if_both_zero: str) -> Estimate:
    if below:
        return _exact(Fraction(above, below))
    return Estimate(inf, reason=NEEDS_COUNTS) if above else undefined(if_both_zero)


def _without_interval(value: Estimate) -> Estimate:
    return value if value.estimate is None else replace(value, reason=NEEDS_COUNTS)
