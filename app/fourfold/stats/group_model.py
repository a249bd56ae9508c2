"""The mixed model with a pair of means for each group and one covariance, and its tests."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc

from fourfold.stats.binomials import Binomials
from fourfold.stats.bivariate import MixedFit, fit_planned
from fourfold.stats.row_plan import Indices, RowPlan

# As good as infinite, for a proportion of 0% or 100%.
_ENDLESS_LOGIT = 100.0


@dataclass(frozen=True)
class GroupedRows:
    """Each study's rows are together. A side is 0 for sensitivity, and 1 for specificity.

    `sides` are those to model. The others must have the same proportion in every row.
    """

    both: tuple[Binomials, Binomials]
    study: Indices
    group: Indices
    sides: Sequence[int]
    # Of quadrature, where not the usual ones.
    node_counts: Sequence[int] = ()

    def groups_with(self, side: int) -> int:
        return len(np.unique(self.group[self.both[side].total > 0]))


@dataclass(frozen=True)
class GroupFit:
    """`places` gives the position in `mixed.mean` of each side and group that has a finite mean."""

    mixed: MixedFit
    places: dict[tuple[int, int], int]
    log_likelihood: float


@dataclass(frozen=True)
class LikelihoodRatioTest:
    """`statistic` and `p_value` are null where the test cannot be made."""

    statistic: float | None
    degrees_of_freedom: int
    p_value: float | None


@dataclass(frozen=True)
class TestsOfMeans:
    both: LikelihoodRatioTest
    sensitivity: LikelihoodRatioTest
    specificity: LikelihoodRatioTest


def fit_groups(rows: GroupedRows, alike: Collection[int] = ()) -> GroupFit | None:
    """The sides that are `alike` have one mean for all the groups.

    A group with only one outcome has an infinite mean. Its rows then fit perfectly, whatever the
    other parameters, so they are taken out and their likelihood is added back.
    """
    places = dict[tuple[int, int], int]()
    counts, takes, perfect = list[Binomials](), list[Indices](), 0.0
    for side in rows.sides:
        whole, group = rows.both[side], rows.group * (side not in alike)
        right, wrong = np.bincount(group, whole.events), np.bincount(group, whole.others)
        is_finite = (right > 0) & (wrong > 0)
        for each in np.flatnonzero(is_finite).tolist():
            places[side, each] = len(places)
        counts.append(whole.among(is_finite[group]))
        takes.append(np.array([places.get((side, each), 0) for each in group.tolist()]))
        ends = np.where(right > 0, _ENDLESS_LOGIT, -_ENDLESS_LOGIT)[group]
        perfect += float(whole.among(~is_finite[group]).log_likelihood(ends).sum())
    plan = RowPlan(rows.study, takes[0], takes[-1], len(places))
    mixed = fit_planned(counts[0], counts[1] if counts[1:] else None, plan, rows.node_counts)
    return GroupFit(mixed, places, mixed.log_likelihood + perfect) if mixed else None


def compare_groups(
    rows: GroupedRows, full: GroupFit, as_one: MixedFit | None = None
) -> TestsOfMeans:
    """Each test compares the full model with one that lacks those sides' own means.

    `as_one` is the bivariate fit of these rows with no groups, if that is at hand.
    """
    heights: dict[frozenset[int], float | None] = {frozenset(): full.log_likelihood}
    if as_one:
        heights[frozenset((0, 1))] = as_one.log_likelihood

    def test(*sides: int) -> LikelihoodRatioTest:
        degrees = sum(max(rows.groups_with(side) - 1, 0) for side in sides)
        alike = frozenset(sides).intersection(rows.sides)
        if degrees and alike not in heights:
            fit = fit_groups(rows, alike)
            heights[alike] = fit.log_likelihood if fit else None
        if not degrees or (reduced := heights[alike]) is None:
            return LikelihoodRatioTest(None, degrees, None)
        statistic = max(0.0, 2 * (full.log_likelihood - reduced))
        return LikelihoodRatioTest(statistic, degrees, float(chdtrc(degrees, statistic)))

    return TestsOfMeans(test(0, 1), test(0), test(1))


def steadiness_of_gaps(rows: GroupedRows, side: int) -> float | None:
    """The p value of Cochran's Q, that the gaps between groups are the same in every study.

    The model assumes so, on the logit scale. None where too few studies are in several groups.
    """
    # A study's rows in one group are added, since they show no gap between groups.
    cells, cell = np.unique(np.c_[rows.study, rows.group], axis=0, return_inverse=True)
    whole = rows.both[side]
    counts = Binomials(np.bincount(cell, whole.events), np.bincount(cell, whole.others))
    seen = counts.total > 0
    if not seen.any():
        return None
    (study, group), weight = cells[seen].T, counts.rough_weight[seen]
    columns = np.c_[np.eye(group.max() + 1)[group], counts.rough_logit[seen]]
    share = weight / np.bincount(study, weight)[study]
    centres = np.array([np.bincount(study, share * column) for column in columns.T]).T
    within = (columns - centres[study]) * np.sqrt(weight)[:, None]
    # A study in one group leaves only rounding, which must not count towards the rank.
    within[np.bincount(study)[study] == 1] = 0
    gaps, _, rank, _ = np.linalg.lstsq(within[:, :-1], within[:, -1], rcond=1e-9)
    degrees = len(study) - len(np.unique(study)) - int(rank)
    residuals = within[:, -1] - within[:, :-1] @ gaps
    return float(chdtrc(degrees, residuals @ residuals)) if degrees > 0 else None
