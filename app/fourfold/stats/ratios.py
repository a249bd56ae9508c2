"""Likelihood ratios and the diagnostic odds ratio. No count is ever adjusted."""

from math import exp, inf, sqrt
from typing import Literal

from fourfold.stats.estimate import Estimate, two_sided_z, undefined, with_limits
from fourfold.stats.roots import crossing
from fourfold.stats.table import NO_CASES, NO_CONTROLS, Table, empty_margin

RatioMethod = Literal["auto", "log", "score"]

NO_LOG_INTERVAL = (
    "The log method gives no interval here, because a count is zero. The score method gives one."
)


def lr_positive(table: Table, *, confidence: float, method: RatioMethod) -> Estimate:
    """Estimate how many times as often cases test positive as controls do."""
    return _likelihood_ratio(table, table.tp, table.fp, confidence, method)


def lr_negative(table: Table, *, confidence: float, method: RatioMethod) -> Estimate:
    """Estimate how many times as often cases test negative as controls do."""
    return _likelihood_ratio(table, table.fn, table.tn, confidence, method)


def odds_ratio(table: Table, *, confidence: float, method: RatioMethod) -> Estimate:
    """Estimate the odds ratio with Woolf's log (1955) or Cornfield's score interval (1956)."""
    if reason := empty_margin(table):
        return undefined(reason)
    tp, fp, fn, tn = table.tp, table.fp, table.fn, table.tn
    estimate = tp * tn / (fp * fn) if fp and fn else inf
    z = two_sided_z(confidence)
    if _uses_score(table, method):
        lower = _cornfield_lower((tp, tn), (fp, fn), z)
        return with_limits(
            estimate, lower, _reciprocal(_cornfield_lower((fp, fn), (tp, tn), z)), "score"
        )
    if table.has_zero_cell:
        return Estimate(estimate, reason=NO_LOG_INTERVAL)
    return _log_interval(estimate, 1 / tp + 1 / fp + 1 / fn + 1 / tn, z)


def _likelihood_ratio(
    table: Table, in_cases: int, in_controls: int, confidence: float, method: RatioMethod
) -> Estimate:
    """Compare a result's two rates by Simel's log (1991) or Koopman's score interval (1984)."""
    cases, controls = table.cases, table.controls
    if cases == 0 or controls == 0:
        return undefined(NO_CONTROLS if cases else NO_CASES)
    if in_cases == in_controls == 0 and (reason := empty_margin(table)):
        return undefined(reason)
    estimate = in_cases * controls / (in_controls * cases) if in_controls else inf
    z = two_sided_z(confidence)
    if _uses_score(table, method):
        lower = _koopman_lower(in_cases, cases, in_controls, controls, z)
        upper = _reciprocal(_koopman_lower(in_controls, controls, in_cases, cases, z))
        return with_limits(estimate, lower, upper, "score")
    # The variance would be infinite, or zero when everyone has this result.
    if in_cases == 0 or in_controls == 0 or in_cases + in_controls == table.total:
        return Estimate(estimate, reason=NO_LOG_INTERVAL)
    variance = (cases - in_cases) / (in_cases * cases)
    variance += (controls - in_controls) / (in_controls * controls)
    return _log_interval(estimate, variance, z)


def _uses_score(table: Table, method: RatioMethod) -> bool:
    return method == "score" or (method == "auto" and table.has_zero_cell)


def _log_interval(estimate: float, variance: float, z: float) -> Estimate:
    factor = exp(z * sqrt(variance))
    return Estimate(estimate, estimate / factor, estimate * factor, "log")


def _reciprocal(ratio: float) -> float:
    return 1 / ratio if ratio else inf


def _koopman_lower(x1: int, n1: int, x2: int, n2: int, z: float) -> float:
    """Find the lowest ratio of x1/n1 to x2/n2 that Pearson's chi-squared test accepts.

    Under any lower ratio the most likely rates are (x1 - s)/(n1 - s) and
    (x2 + s)/(n2 + s), for a Lagrange multiplier s. Solving for s avoids the usual
    quadratic, which loses its digits when the counts are large.
    """
    if x1 == 0:
        return 0.0
    rest1, rest2 = (n1 - x1) / n1, (n2 - x2) / n2
    if x1 == n1:
        # The first rate stays at 1 until s reaches x1; only then does it fall.
        unspent = z**2 - x1**2 * rest2 / (x2 + x1)
        if unspent >= 0:
            return n1 / (n1 + unspent) * (n2 + x1) / (x2 + x1)
    s = crossing(lambda s: s * s * (rest1 / (x1 - s) + rest2 / (x2 + s)) - z * z, 0.0, x1)
    first_rate = 1.0 if x1 == n1 else (x1 - s) / (n1 - s)
    return first_rate * (n2 + s) / (x2 + s)


def _cornfield_lower(above: tuple[int, int], below: tuple[int, int], z: float) -> float:
    """Find the lowest odds ratio, ad/bc, that Pearson's chi-squared test accepts.

    With the margins fixed, a lower ratio moves s people out of each cell above
    the fraction's line and into each cell below it.
    """
    (a, d), (b, c) = above, below
    if a == 0 or d == 0:
        return 0.0

    def excess(s: float) -> float:
        return s * s * (1 / (a - s) + 1 / (d - s) + 1 / (b + s) + 1 / (c + s)) - z * z

    s = crossing(excess, 0.0, min(a, d))
    return (a - s) * (d - s) / ((b + s) * (c + s))
