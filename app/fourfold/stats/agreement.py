"""One-number summaries of how a test agrees with its reference: F1, MCC and kappa."""

from math import isqrt, sqrt

from fourfold.stats.estimate import Estimate, two_sided_z, undefined, with_limits
from fourfold.stats.proportions import ProportionMethod, proportion
from fourfold.stats.table import Table, empty_margin

NO_F1 = "No one has the condition and no one tests positive."
NO_KAPPA = "Everyone is in the same cell, so chance alone explains the agreement."

Shares = tuple[float, float, float, float]


def f1_value(table: Table) -> Estimate:
    """Give the harmonic mean of sensitivity and PPV, without an interval."""
    if table.cases + table.positives == 0:
        return undefined(NO_F1)
    return Estimate(2 * table.tp / (table.cases + table.positives))


def mcc_value(table: Table) -> Estimate:
    """Give Matthews' correlation coefficient (phi), without an interval."""
    if reason := empty_margin(table):
        return undefined(reason)
    cross = table.tp * table.tn - table.fp * table.fn
    margins = table.cases * table.controls * table.positives * table.negatives
    root = isqrt(margins)
    if root**2 == margins:
        return Estimate(cross / root)
    size = sqrt(cross**2 / margins)
    return Estimate(-size if cross < 0 else size)


def kappa_value(table: Table) -> Estimate:
    """Give Cohen's kappa, without an interval."""
    chance_errors = table.positives * table.controls + table.negatives * table.cases
    if chance_errors == 0:
        return undefined(NO_KAPPA)
    return Estimate(2 * (table.tp * table.tn - table.fp * table.fn) / chance_errors)


def f1(table: Table, *, confidence: float, method: ProportionMethod) -> Estimate:
    """Estimate F1 from the limits of the Jaccard index, J = TP / (TP + FP + FN).

    J is a binomial proportion, and F1 = 2J / (1 + J) rises with it.
    """
    value = f1_value(table)
    jaccard = proportion(
        events=table.tp, total=table.total - table.tn, confidence=confidence, method=method
    )
    if value.estimate is None or jaccard.lower is None or jaccard.upper is None:
        return value
    lower, upper = (2 * limit / (1 + limit) for limit in (jaccard.lower, jaccard.upper))
    return with_limits(value.estimate, lower, upper, "jaccard")


def mcc(table: Table, *, confidence: float) -> Estimate:
    """Estimate Matthews' correlation with an adjusted Wald interval."""
    value = mcc_value(table)
    if value.estimate is None:
        return value
    z = two_sided_z(confidence)
    tp, fp, fn, tn = cells = _padded(table, z)
    cases, controls, positives, negatives = tp + fn, fp + tn, tp + fp, fn + tn
    root = sqrt(cases * controls * positives * negatives)
    centre = (tp * tn - fp * fn) / root
    slopes = (
        tn / root - centre * (1 / cases + 1 / positives) / 2,
        -fn / root - centre * (1 / controls + 1 / positives) / 2,
        -fp / root - centre * (1 / cases + 1 / negatives) / 2,
        tp / root - centre * (1 / controls + 1 / negatives) / 2,
    )
    return _delta(value.estimate, centre, cells, slopes, z)


def kappa(table: Table, *, confidence: float) -> Estimate:
    """Estimate Cohen's kappa with an adjusted Wald interval."""
    value = kappa_value(table)
    if value.estimate is None:
        return value
    z = two_sided_z(confidence)
    tp, fp, fn, tn = cells = _padded(table, z)
    cases, controls, positives, negatives = tp + fn, fp + tn, tp + fp, fn + tn
    chance_errors = positives * controls + negatives * cases
    centre = 2 * (tp * tn - fp * fn) / chance_errors
    slopes = (
        (2 * tn - centre * (controls + negatives)) / chance_errors,
        (-2 * fn - centre * (controls + positives)) / chance_errors,
        (-2 * fp - centre * (cases + negatives)) / chance_errors,
        (2 * tp - centre * (cases + positives)) / chance_errors,
    )
    return _delta(value.estimate, centre, cells, slopes, z)


def _padded(table: Table, z: float) -> Shares:
    """Spread z² extra people over the cells, as Agresti and Coull do for a proportion.

    Only the limits use them. Without them a perfect table has an interval of no width.
    """
    added = z**2 / 4
    return table.tp + added, table.fp + added, table.fn + added, table.tn + added


def _delta(estimate: float, centre: float, cells: Shares, slopes: Shares, z: float) -> Estimate:
    """Apply the delta method, given the measure's slope in each cell's count."""
    # Scaling every count changes nothing, so the multinomial covariances cancel.
    margin = z * sqrt(sum(count * slope**2 for count, slope in zip(cells, slopes, strict=True)))
    lower, upper = max(centre - margin, -1.0), min(centre + margin, 1.0)
    return with_limits(estimate, lower, upper, "adjusted-wald")
