"""Confidence intervals for one proportion.

Newcombe (1998) and Brown, Cai and DasGupta (2001) compare these methods.
"""

from collections.abc import Callable
from math import sqrt
from typing import Literal

from scipy.special import betainc, betaincc, betainccinv, betaincinv

from fourfold.stats.estimate import Estimate, two_sided_z, undefined, with_limits
from fourfold.stats.roots import crossing

ProportionMethod = Literal[
    "wilson", "wilson-cc", "clopper-pearson", "mid-p", "jeffreys", "agresti-coull", "wald"
]
Limits = tuple[float, float]

WALD_MINIMUM_COUNT = 10
WILSON_MINIMUM_COUNT, WILSON_MINIMUM_TOTAL = 3, 5
# How far the tail beyond a beta quantile may stray, relatively, before it is solved afresh.
QUANTILE_TOLERANCE = 1e-9


def proportion(*, events: int, total: int, confidence: float, method: ProportionMethod) -> Estimate:
    """Estimate `events` out of `total`, with limits that stay within 0 to 1."""
    if not 0 <= events <= total:
        raise ValueError(f"events must be from 0 to the total, not {events} of {total}")
    if total == 0:
        return undefined("There is no one in this group.")
    lower, upper = _LIMITS[method](events, total, confidence)
    return with_limits(events / total, max(lower, 0.0), min(upper, 1.0), method)


def wald_is_unreliable(*, events: int, total: int) -> bool:
    """Apply the textbook rule that Wald needs ten people with each outcome."""
    return total > 0 and min(events, total - events) < WALD_MINIMUM_COUNT


def wilson_is_unreliable(*, events: int, total: int) -> bool:
    """Mark the samples that take Wilson's 95% interval under 90% coverage.

    With one or two of an outcome, the limits rule out a very rare one too soon: coverage falls
    to 84% and 89.5% (Brown, Cai and DasGupta 2001). With none, only a tiny group is at fault.
    """
    rarer = min(events, total - events)
    return 0 < rarer < WILSON_MINIMUM_COUNT or 0 < total < WILSON_MINIMUM_TOTAL


def wilson_limits(share: float, size: float, confidence: float) -> Limits:
    """Give Wilson's limits at an effective size, which need not be whole."""
    lower, upper = _wilson(share * size, size, confidence)
    return min(lower, share), min(max(upper, share), 1.0)


def _wilson(events: float, total: float, confidence: float) -> Limits:
    """Find the two proportions that a score test would only just reject (Wilson 1927)."""
    z = two_sided_z(confidence)
    far = events + z**2 / 2 + z * sqrt(events * (total - events) / total + z**2 / 4)
    # The product of the two roots gives the lower one without cancellation.
    return events**2 / (total * far), far / (total + z**2)


def _wilson_corrected(events: int, total: int, confidence: float) -> Limits:
    """Move the count half a person towards each limit before applying Wilson's method."""
    lower, _ = _wilson(max(events - 0.5, 0), total, confidence)
    _, upper = _wilson(min(events + 0.5, total), total, confidence)
    return lower, upper


def _clopper_pearson(events: int, total: int, confidence: float) -> Limits:
    """Invert two one-sided binomial tests (Clopper and Pearson 1934)."""
    tail, others = (1 - confidence) / 2, total - events
    return (
        _beta_lower(events, others + 1, tail) if events else 0.0,
        _beta_upper(events + 1, others, tail) if others else 1.0,
    )


def _mid_p(events: int, total: int, confidence: float) -> Limits:
    """Invert binomial tests that count half the chance of the observed result."""
    tail, others = (1 - confidence) / 2, total - events

    def this_many_or_more(p: float) -> float:
        more = betainc(events + 1, others, p) if others else 0.0
        return float(betainc(events, others + 1, p) + more) / 2

    def this_many_or_fewer(p: float) -> float:
        fewer = betaincc(events, others + 1, p) if events else 0.0
        return float(betaincc(events + 1, others, p) + fewer) / 2

    lowest, highest = _clopper_pearson(events, total, confidence)
    observed = events / total
    return (
        crossing(lambda p: this_many_or_more(p) - tail, lowest, observed) if events else 0.0,
        crossing(lambda p: tail - this_many_or_fewer(p), observed, highest) if others else 1.0,
    )


def _jeffreys(events: int, total: int, confidence: float) -> Limits:
    """Take equal tails of the posterior from a Beta(½, ½) prior."""
    tail, a, b = (1 - confidence) / 2, events + 0.5, total - events + 0.5
    return _beta_lower(a, b, tail), _beta_upper(a, b, tail)


def _agresti_coull(events: int, total: int, confidence: float) -> Limits:
    """Apply Wald's method after adding z²/2 to each outcome (Agresti and Coull 1998)."""
    added = two_sided_z(confidence) ** 2
    return _wald(events + added / 2, total + added, confidence)


def _wald(events: float, total: float, confidence: float) -> Limits:
    margin = two_sided_z(confidence) * sqrt(events * (total - events) / total) / total
    return events / total - margin, events / total + margin


# SciPy's beta quantiles are wrong for some inputs with a shape of exactly 1000
# (the exact upper limit of 999/10,089 comes out as 0.25), so each one is checked.
def _beta_lower(a: float, b: float, tail: float) -> float:
    return _checked(float(betaincinv(a, b, tail)), lambda p: float(betainc(a, b, p)) / tail - 1)


def _beta_upper(a: float, b: float, tail: float) -> float:
    return _checked(float(betainccinv(a, b, tail)), lambda p: 1 - float(betaincc(a, b, p)) / tail)


def _checked(quantile: float, error: Callable[[float], float]) -> float:
    return quantile if abs(error(quantile)) < QUANTILE_TOLERANCE else crossing(error, 0.0, 1.0)


_LIMITS: dict[ProportionMethod, Callable[[int, int, float], Limits]] = {
    "wilson": _wilson,
    "wilson-cc": _wilson_corrected,
    "clopper-pearson": _clopper_pearson,
    "mid-p": _mid_p,
    "jeffreys": _jeffreys,
    "agresti-coull": _agresti_coull,
    "wald": _wald,
}
