"""The difference between two proportions, in the same people or in different ones.

Every difference is the first minus the second, and every test is two-sided.
"""

from dataclasses import dataclass
from fractions import Fraction
from math import hypot, sqrt

import numpy as np
from scipy.special import betainc, ndtr

from fourfold.stats.estimate import Estimate, two_sided_z, with_limits
from fourfold.stats.proportions import proportion
from fourfold.stats.roots import crossing

# As in R, tables whose chances differ only by rounding are equally likely.
_FISHER_TIE = 1e-7

# Events, and the number of people that they are out of.
Share = tuple[int, int]


@dataclass(frozen=True)
class Pairs:
    """People counted by which of two tests gave some result."""

    both: int
    first_only: int
    second_only: int
    neither: int

    @property
    def total(self) -> int:
        return self.both + self.first_only + self.second_only + self.neither

    @property
    def first(self) -> int:
        return self.both + self.first_only

    @property
    def second(self) -> int:
        return self.both + self.second_only

    def opposite(self) -> "Pairs":
        """The same people, counted by the other result."""
        return Pairs(self.neither, self.second_only, self.first_only, self.both)


def tango(pairs: Pairs, *, confidence: float) -> Estimate:
    """Invert the score test for a paired difference (Tango 1998)."""
    z, total = two_sided_z(confidence), pairs.total

    def reach_down(ahead: int, behind: int) -> float:
        observed = (ahead - behind) / total

        def excess(distance: float) -> float:
            variance = _pair_variance(ahead, behind, total, observed - distance)
            return distance - z * sqrt(variance / total)

        return crossing(excess, 0.0, 1 + observed) if behind < total else 0.0

    difference = (pairs.first_only - pairs.second_only) / total
    lower = difference - reach_down(pairs.first_only, pairs.second_only)
    upper = difference + reach_down(pairs.second_only, pairs.first_only)
    return _clipped(difference, lower, upper, "tango")


def _pair_variance(ahead: int, behind: int, total: int, difference: float) -> float:
    """One pair's variance, at the likeliest cell chances that have this difference."""
    if difference < 0:
        return _pair_variance(behind, ahead, total, -difference)
    spread = difference * (1 - difference)
    linear = (2 * total - ahead + behind) * difference - ahead - behind
    root = sqrt(linear**2 + 8 * total * behind * spread)
    # Two spellings of one root of a quadratic, each free of cancellation where it is used.
    rarer = 2 * behind * spread / (root + linear) if linear > 0 else (root - linear) / (4 * total)
    return 2 * rarer + spread


def mcnemar(pairs: Pairs) -> float:
    """The p value without continuity correction, which agrees with Tango's interval."""
    return _p_value((pairs.first - pairs.second) ** 2, pairs.first_only + pairs.second_only)


def exact_mcnemar(pairs: Pairs) -> float:
    """The binomial test of an even split among the discordant pairs."""
    fewer, more = sorted((pairs.first_only, pairs.second_only))
    return 1.0 if more - fewer <= 1 else 2 * float(betainc(more, fewer + 1, 0.5))


def kosinski(right: Pairs, wrong: Pairs) -> float:
    """Test two paired predictive values by the weighted generalised score (Kosinski 2013).

    Both groups are counted by the result in question; `right` is where that result is true.
    """
    first, second = right.first + wrong.first, right.second + wrong.second
    pooled = Fraction(right.first + right.second, first + second)
    shared = (right.both * (1 - pooled) ** 2 + wrong.both * pooled**2) / (first + second)
    variance = (pooled * (1 - pooled) - 2 * shared) * Fraction(first + second, first * second)
    difference = Fraction(right.first, first) - Fraction(right.second, second)
    return _p_value(difference**2, variance)


def predictive_difference(right: Pairs, wrong: Pairs, *, confidence: float) -> Estimate:
    """Give the delta method's limits, found with half a person added to each cell."""
    # A test's result takes in two cells of each group, so each gains one person.
    first_total, second_total = right.first + wrong.first, right.second + wrong.second
    first = Fraction(right.first + 1, first_total + 2)
    second = Fraction(right.second + 1, second_total + 2)
    half = Fraction(1, 2)
    shared = (right.both + half) * (1 - first) * (1 - second) + (wrong.both + half) * first * second
    margin = two_sided_z(confidence) * sqrt(
        first * (1 - first) / (first_total + 2)
        + second * (1 - second) / (second_total + 2)
        - 2 * shared / ((first_total + 2) * (second_total + 2))
    )
    centre = float(first - second)
    observed = _difference((right.first, first_total), (right.second, second_total))
    return _clipped(float(observed), centre - margin, centre + margin, "adjusted-wald")


def newcombe(first: Share, second: Share, *, confidence: float) -> Estimate:
    """Square and add the distances to two Wilson intervals' limits (Newcombe 1998, method 10)."""

    def reach_down(events: int, total: int) -> float:
        found = proportion(events=events, total=total, confidence=confidence, method="wilson")
        return events / total - (found.lower or 0.0)

    def reach_up(events: int, total: int) -> float:
        return reach_down(total - events, total)

    difference = float(_difference(first, second))
    lower = difference - hypot(reach_down(*first), reach_up(*second))
    upper = difference + hypot(reach_up(*first), reach_down(*second))
    return _clipped(difference, lower, upper, "newcombe")


def pearson(first: Share, second: Share) -> float:
    """The p value of the chi-squared test without continuity correction: the score test."""
    pooled = Fraction(first[0] + second[0], first[1] + second[1])
    variance = pooled * (1 - pooled) * (Fraction(1, first[1]) + Fraction(1, second[1]))
    return _p_value(_difference(first, second) ** 2, variance)


def fisher(first: Share, second: Share) -> float:
    """Add the chances of all tables with these margins that are no likelier than this one."""
    (observed, size), (other, other_size) = first, second
    events, everyone = observed + other, size + other_size
    mean = size * events / everyone
    # Further out, a table's chance is too small for a float.
    reach = 40 * sqrt(mean * (1 - events / everyone) * other_size / everyone) + 400
    low = max(0, events - other_size, int(mean - reach))
    high = min(size, events, int(mean + reach))
    if not low <= observed <= high:
        return 0.0
    counts = np.arange(low, high, dtype=float)
    steps = (size - counts) * (events - counts) / (counts + 1) / (other_size - events + counts + 1)
    logs = np.concatenate([[0.0], np.cumsum(np.log(steps))])
    weights = np.exp(logs - logs.max())
    return float(weights[logs <= logs[observed - low] + _FISHER_TIE].sum() / weights.sum())


def _difference(first: Share, second: Share) -> Fraction:
    return Fraction(*first) - Fraction(*second)


def _p_value(squared_difference: Fraction | int, variance: Fraction | int) -> float:
    """With no difference at all the variance can be 0 too, and nothing speaks against the null."""
    return 2 * float(ndtr(-sqrt(squared_difference / variance))) if squared_difference else 1.0


def _clipped(difference: float, lower: float, upper: float, method: str) -> Estimate:
    return with_limits(difference, max(lower, -1.0), min(upper, 1.0), method)
