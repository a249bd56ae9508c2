"""How many people a cohort needs, when the number of cases among them is left to chance."""

from collections.abc import Callable
from fractions import Fraction
from math import ceil, sqrt

import numpy as np
from scipy.special import betaln

from fourfold.stats.auc_goals import SMALLEST_GROUP
from fourfold.stats.estimate import two_sided_z
from fourfold.stats.proportion_goals import GroupChances
from fourfold.stats.roc import Floats

# The chance of meeting a goal with each pair of numbers of cases (rising by one) and of controls.
SplitChances = Callable[[Floats, Floats], Floats]

_SIZES_CHECKED_BEYOND = 50


def limits(*, is_slow: bool) -> tuple[int, int]:
    """The most people in all, and expected in the smaller group. The work grows with both."""
    return (1_000_000, 5_000) if is_slow else (10_000_000, 50_000)


def ample_group(expected: float, margin: float, *, confidence: float, method: str) -> float:
    """A quick bound, a little above the group that gives this margin with 80% assurance."""
    rarer, z = min(expected, 1 - expected), two_sided_z(confidence)
    # An unlucky study lands about a standard error nearer 50%, where intervals are wider. Near 0%
    # and 100% the interval's own centre moves inwards too, by up to the margin.
    unlucky = min(rarer + margin / min(z, 1), 0.5)
    size = z**2 * unlucky * (1 - unlucky) / margin**2 + 2 / margin
    # Wald's interval has no width until the rarer result has been seen.
    return 1.1 * max(size, 2 / rarer if method == "wald" else 0)


def ample_for_minimum(expected: float, minimum: float, *, confidence: float) -> float:
    """The same for a lower limit above this minimum, by any method."""
    z, gap = two_sided_z(confidence), expected - minimum
    at_minimum, at_expected = ((each * (1 - each)) ** 0.5 for each in (minimum, expected))
    size = ((z * max(at_minimum, at_expected) + at_expected) / gap) ** 2 + 2 / gap
    return float(1.1 * max(size, 2 / (1 - expected)))


def buderer(*, expected: Fraction, margin: Fraction, share: Fraction, confidence: float) -> int:
    """People to enrol, of whom `share` will count towards the proportion (Buderer 1996)."""
    z = Fraction(two_sided_z(confidence))
    return ceil(z**2 * expected * (1 - expected) / (margin**2 * share))


def in_both_groups(of_cases: GroupChances | None, of_controls: GroupChances | None) -> SplitChances:
    """Given their sizes, the two groups succeed or fail independently."""

    def chances(cases: Floats, controls: Floats) -> Floats:
        found = np.ones_like(cases)
        if of_cases:
            found *= of_cases(int(cases[0]), int(cases[-1]) + 1)
        if of_controls:
            found *= of_controls(int(controls[-1]), int(controls[0]) + 1)[::-1]
        return found

    return chances


def in_large_groups(approximate: SplitChances) -> SplitChances:
    def chances(cases: Floats, controls: Floats) -> Floats:
        found = np.zeros_like(cases)
        large = np.minimum(cases, controls) >= SMALLEST_GROUP
        found[large] = approximate(cases[large], controls[large])
        return found

    return chances


def assurance(people: int, *, prevalence: float, chances: SplitChances) -> float:
    """Average the chance of success over the binomial number of cases."""
    mean = people * prevalence
    # Less than one part in 10⁸ lies further out.
    reach = 6 * sqrt(mean * (1 - prevalence)) + 8
    cases = np.arange(max(0, int(mean - reach)), min(people, int(mean + reach)) + 1, dtype=float)
    controls = people - cases
    logs = cases * np.log(prevalence) + controls * np.log1p(-prevalence)
    logs -= betaln(cases + 1, controls + 1)
    weights = np.exp(logs - logs.max())
    # No finite study is sure to succeed, whatever the rounding.
    return float(np.clip(weights @ chances(cases, controls) / weights.sum(), 0, 1 - 1e-12))


def size_needed(chance: Callable[[int], float], *, target: float, largest: int) -> int | None:
    """Find a size that reaches `target` where one fewer does not, or None past `largest`.

    Whole counts make the chance rise in a sawtooth, so the search goes on beyond any dip that
    it finds among the next tenth of sizes.
    """
    short, enough = 0, 1
    while True:
        while chance(enough) < target:
            if enough >= largest:
                return None
            short, enough = enough, min(enough + 1 + (enough - short) * 2, largest)
        while enough - short > 1:
            middle = (short + enough) // 2
            short, enough = (middle, enough) if chance(middle) < target else (short, middle)
        span = max(enough // 10, 10)
        beyond = range(enough + span, enough, -ceil(span / _SIZES_CHECKED_BEYOND))
        dip = next((size for size in beyond if chance(size) < target), None)
        if dip is None:
            return enough if enough <= largest else None
        short, enough = dip, dip + 1
