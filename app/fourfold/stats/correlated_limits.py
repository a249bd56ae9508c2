"""Limits for a sum or a ratio of two correlated estimates, from the limits of each.

Sums are by MOVER (Zou and Donner 2008), and ratios by MOVER-R (Donner and Zou 2012). A
correlation is used only where it widens the limits, because few patients estimate it badly.
"""

from math import exp, inf, sqrt

from scipy.special import logit

from fourfold.stats.proportions import Limits
from fourfold.stats.published import Span


def sum_limits(first: Span, second: Span, correlation: float) -> Limits:
    return (
        _least_sum(first, second, correlation),
        -_least_sum(negative(first), negative(second), correlation),
    )


def ratio_limits(above: Span, below: Span, correlation: float) -> Limits:
    inverse = _least_ratio(below, above, correlation)
    return _least_ratio(above, below, correlation), 1 / inverse if inverse else inf


def odds_product_limits(first: Span, second: Span, correlation: float) -> Limits:
    """Add on the logit scale: for sensitivity and specificity, this is the odds ratio."""
    first, second = (Span(*map(float, logit(share))) for share in (first, second))
    lower, upper = sum_limits(first, second, correlation)
    return exp(lower), exp(upper)


def negative(span: Span) -> Span:
    return Span(-span.estimate, -span.upper, -span.lower)


def _least_sum(first: Span, second: Span, correlation: float) -> float:
    if -inf in (first.lower, second.lower):
        return -inf
    # An infinite estimate has no distance to square, so its limit stands in for it.
    one, other = (span.lower if span.estimate == inf else span.estimate for span in (first, second))
    a, b = one - first.lower, other - second.lower
    return one + other - sqrt(a**2 + b**2 + 2 * max(correlation, 0.0) * a * b)


def _least_ratio(above: Span, below: Span, correlation: float) -> float:
    """Find the ratio R at which the lower limit of above − R·below is 0: a quadratic's root."""
    if above.lower == 0:
        return 0.0
    down, up = above.estimate - above.lower, below.upper - below.estimate
    constant = above.lower * (above.estimate + down)
    linear = above.estimate * below.estimate - min(correlation, 0.0) * down * up
    square = below.upper * (below.estimate - up)
    return constant / (linear + sqrt(max(linear**2 - square * constant, 0.0)))
