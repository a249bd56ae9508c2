"""Accuracy when only some of those tested had the reference standard (Begg and Greenes 1983)."""

from dataclasses import dataclass
from math import exp, hypot, sqrt
from typing import NamedTuple

from fourfold.stats.estimate import Estimate, two_sided_z, undefined, with_limits
from fourfold.stats.proportions import proportion
from fourfold.stats.roots import crossing
from fourfold.stats.table import Table

NO_VERIFIED_CASES = "No one who was verified has the condition."
NO_VERIFIED_CONTROLS = "Everyone who was verified has the condition."


class Group(NamedTuple):
    """The people with one test result. `found` of the verified are of the kind being counted."""

    found: int
    verified: int
    tested: int

    @property
    def share(self) -> float:
        return self.found / self.verified

    def opposite(self) -> "Group":
        return self._replace(found=self.verified - self.found)


@dataclass(frozen=True)
class PartlyVerified:
    table: Table
    unverified_positive: int
    unverified_negative: int

    @property
    def positives(self) -> Group:
        verified = self.table.positives
        return Group(self.table.tp, verified, verified + self.unverified_positive)

    @property
    def negatives(self) -> Group:
        verified = self.table.negatives
        return Group(self.table.fn, verified, verified + self.unverified_negative)

    @property
    def tested(self) -> int:
        return self.positives.tested + self.negatives.tested

    @property
    def obstacle(self) -> str | None:
        """Why nothing can be corrected, if that is so."""
        for result, group in (("positive", self.positives), ("negative", self.negatives)):
            if not group.verified:
                return (
                    f"No one with a {result} result was verified, so nothing shows how often "
                    "such people have the condition."
                )
        return None


def sensitivity(study: PartlyVerified, *, confidence: float) -> Estimate:
    if study.obstacle or not study.table.cases:
        return undefined(study.obstacle or NO_VERIFIED_CASES)
    return _share_right(study.positives, study.negatives, confidence)


def specificity(study: PartlyVerified, *, confidence: float) -> Estimate:
    if study.obstacle or not study.table.controls:
        return undefined(study.obstacle or NO_VERIFIED_CONTROLS)
    return _share_right(study.negatives.opposite(), study.positives.opposite(), confidence)


def prevalence(study: PartlyVerified, *, confidence: float) -> Estimate:
    """Square and add what the Wilson limits of three independent proportions each contribute."""
    if study.obstacle:
        return undefined(study.obstacle)
    positives, negatives = study.positives, study.negatives
    positive = positives.tested / study.tested
    slopes = [
        (positive, positives.found, positives.verified),
        (1 - positive, negatives.found, negatives.verified),
        (positives.share - negatives.share, positives.tested, study.tested),
    ]
    down, up = [], []
    for slope, events, total in slopes:
        part = proportion(events=events, total=total, confidence=confidence, method="wilson")
        moves = [slope * ((limit or 0) - events / total) for limit in (part.lower, part.upper)]
        down.append(min(moves))
        up.append(max(moves))
    cases = positives.tested * positives.share + negatives.tested * negatives.share
    value = cases / study.tested
    return with_limits(value, max(value - hypot(*down), 0), min(value + hypot(*up), 1), "newcombe")


def accuracy_if(
    study: PartlyVerified, *, among_positive: float, among_negative: float
) -> tuple[float | None, float | None]:
    """Sensitivity and specificity if these shares of the unverified have the condition."""
    table = study.table
    tp = table.tp + study.unverified_positive * among_positive
    fp = table.fp + study.unverified_positive * (1 - among_positive)
    fn = table.fn + study.unverified_negative * among_negative
    tn = table.tn + study.unverified_negative * (1 - among_negative)
    return tp / (tp + fn) if tp + fn else None, tn / (tn + fp) if tn + fp else None


def _share_right(right: Group, wrong: Group, confidence: float) -> Estimate:
    """Of all the people of one kind, the share whose test result is the right one."""
    z = two_sided_z(confidence)
    hits, misses = right.tested * right.share, wrong.tested * wrong.share
    value = hits / (hits + misses)
    if right.found and wrong.found:
        variance = sum(1 / each.tested + (1 - each.share) / each.found for each in (right, wrong))
        factor = exp(z * sqrt(variance))
        lower, upper = hits / (hits + misses * factor), hits / (hits + misses / factor)
        return with_limits(value, lower, upper, "begg-greenes-logit")
    odds = _lowest_odds(right, wrong, z) if right.found else _lowest_odds(wrong, right, z)
    limit = odds / (1 + odds) if right.found else 1 / (1 + odds)
    return with_limits(value, limit, limit, "score")


def _lowest_odds(full: Group, empty: Group, z: float) -> float:
    """The score limit of odds that are estimated as infinite, since `empty` has none found.

    Under a constraint on the odds, the likelihood is greatest with some number of people moved
    from `full` to `empty`. That number is the Lagrange multiplier, and so also the score.
    """

    def spare_variance(moved: float) -> float:
        """The most that (1 − share) / (share × verified) in `full` can be, short of rejection."""
        others = 1 / (full.tested - moved) + 1 / moved
        return ((z / moved) ** 2 - others) * (full.tested - moved) / full.tested

    def excess(moved: float) -> float:
        own = (full.verified - full.found) / (full.verified * (full.found - moved))
        return own - spare_variance(moved)

    moved = crossing(excess, 0.0, full.found)
    if full.found == full.verified < full.tested and spare_variance(full.found) > 0:
        # A share of 1 gives way only once everyone has been moved.
        share = 1 / (1 + full.verified * spare_variance(full.found))
    else:
        share = (full.found - moved) / (full.verified - moved)
    misses = (empty.tested + moved) * moved / (empty.verified + moved)
    return (full.tested - moved) * share / misses
