"""The measures of a 2×2 table from their textbook definitions, in 60-digit arithmetic.

R has no oracle for some of these, and none for a zero cell or for counts near the limit.
"""

from collections.abc import Callable
from functools import cache
from math import inf

from mpmath import erfinv, exp, fdot, mp, mpf, sqrt

from findings import Values

mp.dps = 60
STEP = mpf(10) ** -25
UNDEFINED = (None, None, None)

Cells = tuple[int, int, int, int]
Summary = Callable[[mpf, mpf, mpf, mpf], mpf]


@cache
def normal_quantile(level: float) -> mpf:
    return sqrt(2) * erfinv(mpf(str(level)))


def log_interval(ratio: mpf, variance: mpf, level: float) -> Values:
    factor = exp(normal_quantile(level) * sqrt(variance))
    return float(ratio), float(ratio / factor), float(ratio * factor)


def risk_ratio_chi_squared(x1: int, n1: int, x2: int, n2: int, ratio: mpf) -> mpf:
    """Pearson's statistic at the likeliest two rates that have this ratio."""
    linear = ratio * (n1 + x2) + x1 + n2
    second = (linear - sqrt(linear**2 - 4 * ratio * (n1 + n2) * (x1 + x2))) / (
        2 * ratio * (n1 + n2)
    )
    return _pearson(x1, n1, ratio * second) + _pearson(x2, n2, second)


def odds_ratio_chi_squared(x1: int, n1: int, x2: int, n2: int, ratio: mpf) -> mpf:
    """The same for an odds ratio, whose likeliest table keeps the margins."""
    events = x1 + x2
    linear = n2 - events + ratio * (n1 + events)
    root = sqrt(linear**2 - 4 * (ratio - 1) * ratio * n1 * events)
    expected = 2 * ratio * n1 * events / (linear + root)
    return _pearson(x1, n1, expected / n1) + _pearson(x2, n2, (events - expected) / n2)


def _pearson(events: int, total: int, rate: mpf) -> mpf:
    # A rate can sit exactly at 1, where the term is 0/0 and tends to 0.
    if events == total:
        return total * (1 - rate) / rate
    return (events - total * rate) ** 2 / (total * rate * (1 - rate))


def score_interval(
    ratio: mpf, statistic: Callable[[mpf], mpf], level: float, near: tuple[float, float]
) -> Values:
    """Find where the statistic reaches z², by one Newton step from each limit under test.

    There is one such point on each side of the estimate, so the step is the limit's error.
    """

    def root(start: float, side: int) -> float:
        if not (0 < start < inf and side * (start - ratio) > 0):
            return -1.0
        here = statistic(mpf(start))
        slope = (statistic(start * (1 + STEP)) - here) / (start * STEP)
        return float(start - (here - normal_quantile(level) ** 2) / slope)

    return float(ratio), root(near[0], -1) if ratio else 0, root(near[1], 1) if ratio < inf else inf


def correlation(tp: mpf, fp: mpf, fn: mpf, tn: mpf) -> mpf:
    positive, case = tp + fp, tp + fn
    return (tp - positive * case) / sqrt(positive * (1 - positive) * case * (1 - case))


def kappa(tp: mpf, fp: mpf, fn: mpf, tn: mpf) -> mpf:
    chance = (tp + fp) * (tp + fn) + (fn + tn) * (fp + tn)
    return (tp + tn - chance) / (1 - chance)


def adjusted_wald(summary: Summary, cells: Cells, level: float) -> Values:
    """The multinomial delta method, with numerical slopes, after adding z²/4 to each cell."""
    z = normal_quantile(level)
    value = summary(*(mpf(count) / sum(cells) for count in cells))
    total = sum(cells) + z**2
    shares = [(count + z**2 / 4) / total for count in cells]
    centre, error = delta_method(summary, shares, total)
    lower, upper = max(centre - z * error, -1), min(centre + z * error, 1)
    return float(value), float(min(lower, value)), float(max(upper, value))


def delta_method(summary: Callable[..., mpf], shares: list[mpf], total: mpf) -> tuple[mpf, mpf]:
    """A function of multinomial shares, and its standard error."""
    centre = summary(*shares)
    slopes = [
        (summary(*shares[:cell], share + STEP, *shares[cell + 1 :]) - centre) / STEP
        for cell, share in enumerate(shares)
    ]
    variance = fdot(shares, [slope**2 for slope in slopes]) - fdot(shares, slopes) ** 2
    return centre, sqrt(variance / total)
