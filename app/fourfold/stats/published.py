"""A test known by published estimates and limits, with no counts.

Ratios take their limits by MOVER-R (Donner and Zou 2012), and sums by square-and-add (Zou and
Donner 2008). Both assume that sensitivity and specificity were estimated independently.
"""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import product
from math import exp, hypot, inf, log, sqrt
from typing import NamedTuple

from scipy.special import logit

from fourfold.stats.accuracy import Measures, measures_from_rates
from fourfold.stats.bayes import JUST_ABOVE_ZERO, JUST_BELOW_ONE, predictive_values
from fourfold.stats.estimate import Estimate, two_sided_z, with_limits

# Beyond this, a float's exponential overflows.
_LARGEST_LOG = 700


class Span(NamedTuple):
    estimate: float
    lower: float
    upper: float

    @property
    def complement(self) -> "Span":
        return Span(1 - self.estimate, 1 - self.upper, 1 - self.lower)


class Rates(NamedTuple):
    sensitivity: Fraction
    specificity: Fraction


def span_of(measure: Estimate) -> Span | None:
    if measure.estimate is None or measure.lower is None or measure.upper is None:
        return None
    return Span(measure.estimate, measure.lower, measure.upper)


def z_ratio(*, published: float, wanted: float) -> float:
    return two_sided_z(wanted) / two_sided_z(published)


def rescaled_ratio(ratio: Span, stretch: float) -> Span:
    """Stretch each side on the log scale.

    From 0 or infinity that distance is endless, and a score limit moves with z² instead.
    """

    def moved(limit: float) -> float:
        if stretch == 1 or limit in (0, inf, ratio.estimate):
            return limit
        if ratio.estimate in (0, inf):
            return limit * stretch ** (2 if ratio.estimate == 0 else -2)
        power = log(ratio.estimate) + stretch * log(limit / ratio.estimate)
        return exp(min(max(power, -_LARGEST_LOG), _LARGEST_LOG))

    return Span(ratio.estimate, moved(ratio.lower), moved(ratio.upper))


def rescaled_proportion(share: Span, stretch: float) -> Span:
    """The same on the logit scale. At 0% or 100% this is exact for Wilson's limits."""
    if stretch == 1:
        return share
    odds = rescaled_ratio(
        Span(*(each / (1 - each) if each < 1 else inf for each in share)), stretch
    )
    lower, upper = (
        min(max(each / (1 + each), JUST_ABOVE_ZERO), JUST_BELOW_ONE) if 0 < old < 1 else old
        for each, old in zip(odds[1:], share[1:], strict=True)
    )
    return Span(share.estimate, min(lower, share.estimate), max(upper, share.estimate))


def mover_ratio(above: Span, below: Span) -> tuple[float, float]:
    """The limits of the ratio of two independent estimates that cannot be negative."""
    inverse = _least_ratio(below, above)
    return _least_ratio(above, below), 1 / inverse if inverse else inf


def _least_ratio(above: Span, below: Span) -> float:
    """Donner and Zou's lower limit, multiplied through so that no term can cancel or be 0/0."""
    if above.lower == 0:
        return 0.0
    if below.upper == 0:
        return inf
    kept, centre = above.lower / above.estimate, below.estimate / below.upper
    reach = kept * (2 - kept)
    spread = hypot(centre * (1 - kept), (1 - centre) * sqrt(reach))
    if centre + spread == 0:
        return 0.0
    return above.estimate / below.upper * reach / (centre + spread)


def measures_from_limits(
    rates: Rates, sensitivity: Span, specificity: Span, *, prevalence: Fraction | None, method: str
) -> Measures:
    """`method` says where the two intervals came from."""
    bare = measures_from_rates(**rates._asdict(), prevalence=prevalence)
    missed, false_alarms = sensitivity.complement, specificity.complement
    below = hypot(*(each.estimate - each.lower for each in (sensitivity, specificity)))
    above = hypot(*(each.upper - each.estimate for each in (sensitivity, specificity)))
    youden = float(sum(rates) - 1)
    lower, upper = max(youden - below, -1.0), min(youden + above, 1.0)
    measures = replace(
        bare,
        sensitivity=limited(bare.sensitivity, *sensitivity[1:], method),
        specificity=limited(bare.specificity, *specificity[1:], method),
        false_positive_rate=limited(bare.false_positive_rate, *false_alarms[1:], method),
        false_negative_rate=limited(bare.false_negative_rate, *missed[1:], method),
        lr_positive=limited(bare.lr_positive, *mover_ratio(sensitivity, false_alarms), "mover-r"),
        lr_negative=limited(bare.lr_negative, *mover_ratio(missed, specificity), "mover-r"),
        dor=_odds_ratio(bare.dor, sensitivity, specificity),
        youden=limited(bare.youden, lower, upper, "newcombe"),
        balanced_accuracy=limited(
            bare.balanced_accuracy, (1 + lower) / 2, (1 + upper) / 2, "newcombe"
        ),
    )
    if prevalence is None or prevalence in (0, 1):
        return measures
    values = predictive_values(
        prevalence=float(prevalence),
        lr_positive=measures.lr_positive,
        lr_negative=measures.lr_negative,
    )
    return replace(measures, ppv=values.ppv, npv=values.npv)


def limited(bare: Estimate, lower: float, upper: float, method: str) -> Estimate:
    return bare if bare.estimate is None else with_limits(bare.estimate, lower, upper, method)


def _odds_ratio(bare: Estimate, *shares: Span) -> Estimate:
    logits = [Span(*map(float, logit(each))) for each in shares]
    lower = _least_sum([(each.estimate, each.lower) for each in logits])
    upper = -_least_sum([(-each.estimate, -each.upper) for each in logits])
    least, most = (exp(end) if end < _LARGEST_LOG else inf for end in (lower, upper))
    return limited(bare, least, most, "mover")


def _least_sum(terms: Sequence[tuple[float, float]]) -> float:
    """The lower limit of a sum, from each term's estimate and lower limit.

    An infinite estimate has no distance to square, so its limit stands in for it.
    """
    if any(lower == -inf for _, lower in terms):
        return -inf
    finite = [(lower if value == inf else value, lower) for value, lower in terms]
    return sum(value for value, _ in finite) - hypot(*(value - lower for value, lower in finite))


def rests_on_few(share: Span, level: float) -> bool:
    """Whether limits are as lopsided as those from one or two people with the rarer result."""
    rarer = min(share, share.complement)
    return rarer.estimate > 0 and rarer.upper > rarer.lower * exp(two_sided_z(level))


def rates_from_ratios(positive: Fraction, negative: Fraction) -> Rates:
    """The one test with these likelihood ratios, which lie on opposite sides of 1."""
    specificity = (positive - 1) / (positive - negative)
    return Rates(positive * (1 - specificity), specificity)


def corners_of_ratios(positive: Span, negative: Span) -> list[Rates]:
    """The corners of the region of tests whose two ratios are both within their limits.

    Whatever is linear in sensitivity and specificity has its extremes among them.
    """
    corners = []
    for side in (1, -1):
        ends = [
            {keep(span.lower, 1), keep(span.upper, 1)}
            for span, keep in zip((positive, negative), (max, min)[::side], strict=True)
            if keep(span.lower, span.upper) == keep(span.lower, span.upper, 1)
        ]
        if len(ends) == 2:
            corners += [_corner(*pair) for pair in product(*ends) if pair != (1, 1)]
    return sorted(set(corners))


def _corner(positive: float, negative: float) -> Rates:
    if positive == inf:
        return Rates(1 - Fraction(negative), Fraction(1))
    if negative == inf:
        return Rates(Fraction(positive), Fraction(0))
    return rates_from_ratios(Fraction(positive), Fraction(negative))
