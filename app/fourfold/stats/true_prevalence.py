"""The true prevalence behind a survey's positive results (Rogan and Gladen 1978).

Estimates and limits are left where the formulas put them, which can be outside 0 to 1.
"""

from fractions import Fraction
from math import sqrt
from typing import NamedTuple

from fourfold.stats.estimate import Estimate, two_sided_z
from fourfold.stats.proportions import proportion
from fourfold.stats.published import Rates


class StudiedRate(NamedTuple):
    """A sensitivity or a specificity, and the number of people that it was measured in."""

    rate: float
    people: float

    @classmethod
    def from_limits(
        cls, rate: float, lower: float, upper: float, *, confidence: float
    ) -> "StudiedRate":
        """With the people whose Wilson interval would end at the limit on the side of 50%.

        The other limit is crowded against 0% or 100%, where rounding hides its distance.
        """
        limit = lower if (rate >= 0.5 and lower < rate) or upper == rate else upper
        people = two_sided_z(confidence) ** 2 * limit * (1 - limit) / (rate - limit) ** 2
        return cls(rate, people)

    def padded(self) -> tuple[float, float]:
        """The rate and its variance, with one more right result and one more wrong."""
        rate = (self.rate * self.people + 1) / (self.people + 2)
        return rate, rate * (1 - rate) / (self.people + 2)


def rogan_gladen(positives: int, tested: int, rates: Rates) -> float:
    false_positives = 1 - rates.specificity
    share = (Fraction(positives, tested) - false_positives) / (rates.sensitivity - false_positives)
    return float(share)


def with_known_rates(positives: int, tested: int, rates: Rates, *, confidence: float) -> Estimate:
    """Wilson's limits, through the same formula. They take the test's rates as exact."""
    seen = proportion(events=positives, total=tested, confidence=confidence, method="wilson")
    false_positives = 1 - rates.specificity
    lower, upper = (
        float((Fraction(limit or 0) - false_positives) / (rates.sensitivity - false_positives))
        for limit in (seen.lower, seen.upper)
    )
    return Estimate(rogan_gladen(positives, tested, rates), lower, upper, "rogan-gladen-wilson")


def lang_reiczigel(
    positives: int,
    tested: int,
    sensitivity: StudiedRate,
    specificity: StudiedRate,
    *,
    confidence: float,
) -> tuple[float, float] | None:
    """Lang and Reiczigel's (2014) limits. None where the test may be no better than chance.

    The survey then fits any prevalence, though the formula would still give limits.
    """
    z = two_sided_z(confidence)
    (se, se_variance), (sp, sp_variance) = sensitivity.padded(), specificity.padded()
    youden = se + sp - 1
    if youden <= z * sqrt(se_variance + sp_variance):
        return None
    apparent = (positives + z**2 / 2) / (tested + z**2)
    share = (apparent + sp - 1) / youden
    variance = apparent * (1 - apparent) / (tested + z**2)
    variance += share**2 * se_variance + (1 - share) ** 2 * sp_variance
    centre = share + 2 * z**2 * (share * se_variance - (1 - share) * sp_variance)
    margin = z * sqrt(variance) / youden
    return centre - margin, centre + margin
