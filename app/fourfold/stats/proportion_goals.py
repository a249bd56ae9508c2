"""The exact chance that a proportion's interval will meet a goal, for each size of its group."""

from collections.abc import Callable
from functools import cache, partial

import numpy as np
from scipy.special import betainc, betaincinv, betaln

from fourfold.stats.estimate import two_sided_z
from fourfold.stats.most_failures import Shortfall, most_failures
from fourfold.stats.proportions import ProportionMethod
from fourfold.stats.roc import Floats

# The chance of success in groups of `start` people, `start` + 1, and so on to `stop` − 1.
GroupChances = Callable[[int, int], Floats]

# These solve for every limit, which takes many times as long as a formula.
ITERATIVE_METHODS = ("clopper-pearson", "mid-p", "jeffreys")
_BLOCK = 512
_LARGE_GROUP = 50_000
_NEWTON_STEPS = 3
# Steps off the whole-number shapes at which SciPy's beta quantiles can fail.
_NUDGE = 1e-10


def within_margin(
    expected: float, margin: float, *, confidence: float, method: ProportionMethod
) -> GroupChances:
    """Success is an interval whose half-width is at most `margin`, and is not 0."""
    rates = expected, 1 - expected

    def shortfall(method: ProportionMethod, failures: Floats, total: Floats) -> Floats:
        return half_widths(failures, total, confidence=confidence, method=method) - margin

    def chances(total: Floats) -> Floats:
        # An interval is widest at 50%, and narrows alike towards 0% and 100%.
        most = most_failures(*_with_stand_in(shortfall, method), total, total // 2)
        found, can_fail = np.ones_like(total), most < total // 2
        found[can_fail] = sum(_at_most(most[can_fail], total[can_fail], rate) for rate in rates)
        return found - sum(_degenerate(most, total, rate, method) for rate in rates)

    return _in_blocks(chances)


def above_minimum(
    expected: float, minimum: float, *, confidence: float, method: ProportionMethod
) -> GroupChances:
    """Success is a lower limit above `minimum`, in an interval whose width is not 0."""

    def shortfall(method: ProportionMethod, failures: Floats, total: Floats) -> Floats:
        return minimum - lower_limits(total - failures, total, confidence=confidence, method=method)

    def chances(total: Floats) -> Floats:
        most = most_failures(*_with_stand_in(shortfall, method), total, total)
        return _at_most_in_turn(most, total, 1 - expected) - _degenerate(
            most, total, 1 - expected, method
        )

    return _in_blocks(chances)


def half_widths(
    events: Floats, total: Floats, *, confidence: float, method: ProportionMethod
) -> Floats:
    both = np.array([events, total - events])
    lower, from_the_top = lower_limits(both, total, confidence=confidence, method=method)
    return np.asarray((1 - from_the_top - lower) / 2)


def lower_limits(
    events: Floats, total: Floats, *, confidence: float, method: ProportionMethod
) -> Floats:
    """The lower limits that `proportion` gives, for many counts at once."""
    z, tail = two_sided_z(confidence), (1 - confidence) / 2
    # An expected count need not be whole. Under a half, its limit is 0.
    is_none = events < 0.5
    x, n = np.where(is_none, 1.0, events), total
    lower: Floats
    if method in ("wilson", "wilson-cc"):
        x = x - 0.5 if method == "wilson-cc" else x
        lower = x**2 / (n * (x + z**2 / 2 + z * np.sqrt(x * (n - x) / n + z**2 / 4)))
    elif method in ("wald", "agresti-coull"):
        x, n = (x, n) if method == "wald" else (x + z**2 / 2, n + z**2)
        lower = (x - z * np.sqrt(x * (n - x) / n)) / n
    elif method == "clopper-pearson":
        lower = np.asarray(betaincinv(x + _NUDGE, n - x + 1 + _NUDGE, tail), dtype=np.float64)
    else:
        lower = np.asarray(betaincinv(x + 0.5, n - x + 0.5, tail), dtype=np.float64)
        lower = _mid_p_lower(x, n, tail, lower) if method == "mid-p" else lower
    return np.where(is_none, 0.0, np.clip(lower, 0, events / total))


def _mid_p_lower(x: Floats, n: Floats, tail: float, start: Floats) -> Floats:
    """Newton's method on log scales, from Jeffreys' limit, which is close."""
    limit = np.where(x == n, (2 * tail) ** (1 / n), start)
    log_ways = -np.log(n + 1) - betaln(x + 1, n - x + 1)
    for _ in range(_NEWTON_STEPS):
        exactly = np.exp(log_ways + x * np.log(limit) + (n - x) * np.log1p(-limit))
        chance = betainc(x, n - x + 1, limit) - exactly / 2
        slope = exactly * (x + (n - x) * limit / (1 - limit)) / (2 * chance)
        limit = limit * (tail / chance) ** (1 / slope)
    return limit


def _with_stand_in(
    shortfall: Callable[[ProportionMethod, Floats, Floats], Floats], method: ProportionMethod
) -> tuple[Shortfall, Shortfall | None]:
    """Wilson's formula stands in for a method that has none."""
    stand_in = partial(shortfall, "wilson") if method in ITERATIVE_METHODS else None
    return partial(shortfall, method), stand_in


def _at_most(count: Floats, total: Floats, rate: float) -> Floats:
    """The binomial distribution function."""
    inside = np.clip(count, 0, total - 1)
    chance = betainc(total - inside, inside + 1, 1 - rate)
    return np.where(count < 0, 0.0, np.where(count >= total, 1.0, chance))


def _at_most_in_turn(count: Floats, total: Floats, rate: float) -> Floats:
    """The same for totals that rise by one. SciPy is slow near the middle of a large group."""
    rises = np.diff(count)
    if total[0] < _LARGE_GROUP or count[0] < 0 or not ((rises == 0) | (rises == 1)).all():
        return _at_most(count, total, rate)
    # One more person either takes the count past its limit, or, if that rose, keeps it within.
    changes = np.where(rises == 1, 1 - rate, -rate) * _exactly(count[1:], total[:-1], rate)
    return np.asarray(_at_most(count[:1], total[:1], rate) + np.r_[0, np.cumsum(changes)])


def _exactly(count: Floats, total: Floats, rate: float) -> Floats:
    log_ways = -np.log(total + 1) - betaln(count + 1, total - count + 1)
    return np.asarray(np.exp(log_ways + count * np.log(rate) + (total - count) * np.log1p(-rate)))


def _degenerate(most: Floats, total: Floats, rate: float, method: ProportionMethod) -> Floats:
    """The chance of a success that is none: Wald's interval of no width, at a count of 0."""
    return np.where((most >= 0) & (method == "wald"), (1 - rate) ** total, 0.0)


def _in_blocks(chances: Callable[[Floats], Floats]) -> GroupChances:
    """Keep what has been worked out, since a search asks for much the same sizes many times."""

    @cache
    def block(index: int) -> Floats:
        totals = np.arange(index * _BLOCK, (index + 1) * _BLOCK, dtype=float)
        # A group of no one has no interval.
        return chances(totals) if index else np.r_[0.0, chances(totals[1:])]

    def between(start: int, stop: int) -> Floats:
        blocks = [block(index) for index in range(start // _BLOCK, (stop - 1) // _BLOCK + 1)]
        return np.concatenate(blocks)[start % _BLOCK :][: stop - start]

    return between
