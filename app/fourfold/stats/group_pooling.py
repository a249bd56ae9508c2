"""Pool each group of studies, in one model where the studies can support it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy.special import expit

from fourfold.stats.bivariate import MixedFit
from fourfold.stats.estimate import Estimate, undefined
from fourfold.stats.group_model import (
    GroupedRows,
    GroupFit,
    TestsOfMeans,
    compare_groups,
    fit_groups,
    steadiness_of_gaps,
)
from fourfold.stats.pooling import (
    FEWEST_FOR_BIVARIATE,
    PooledMethod,
    Pooling,
    groups,
    modelled,
    pool,
    quantile,
    unmodelled,
)
from fourfold.stats.proportions import ProportionMethod
from fourfold.stats.table import Table

_FEWEST_IN_A_GROUP = 2
# With fewer studies than this to show the spread, the tests' p values are too small.
FEW_FOR_TESTS = 30
UNSTEADY = 0.05
# The fit cannot tell two proportions this close apart.
_SAME = 1e-7


@dataclass(frozen=True)
class GroupedStudy:
    """Rows with the same `study` share its random effects. Groups count from 0."""

    table: Table
    study: int
    group: int


@dataclass(frozen=True)
class JointPooling:
    """What the groups `within` one model share. Pairs are of sensitivity and specificity.

    `spread_from` is the number of studies, in one group, that would show the spread as well.
    `differences` are each group's less the first's.
    """

    within: list[int]
    spread_from: int
    tests: TestsOfMeans
    differences: dict[int, list[Estimate]]
    steadiness: list[float | None]


@dataclass(frozen=True)
class GroupPooling:
    """A group that is not within the `joint` model was pooled on its own."""

    each: list[Pooling]
    joint: JointPooling | None


def pool_groups(
    studies: Sequence[GroupedStudy],
    *,
    confidence: float,
    pooled_method: PooledMethod,
    method: ProportionMethod,
    as_one: MixedFit | None = None,
) -> GroupPooling:
    """`as_one` is the bivariate fit of these same tables, which can save a fit."""
    count = max(each.group for each in studies) + 1
    members = [[each for each in studies if each.group == group] for group in range(count)]
    within = [group for group, own in enumerate(members) if len(own) >= _FEWEST_IN_A_GROUP]
    rows = _rows([each for each in studies if each.group in within]) if within[1:] else None
    fit = rows and fit_groups(rows)
    alone = partial(pool, confidence=confidence, pooled_method=pooled_method, method=method)
    if not (rows and fit):
        return GroupPooling([alone([each.table for each in own]) for own in members], None)
    model = _JointModel(rows, fit, confidence, pooled_method, method)
    pooled = [
        model.pooling(group, tables) if group in within else alone(tables)
        for group, own in enumerate(members)
        for tables in [[each.table for each in own]]
    ]
    has_each_as_a_study = len(set(rows.study.tolist())) == len(studies)
    joint = JointPooling(
        within=within,
        spread_from=model.spread_from,
        tests=compare_groups(rows, fit, as_one if has_each_as_a_study else None),
        differences={
            group: [model.difference(side, group, within[0]) for side in (0, 1)]
            for group in within[1:]
        },
        steadiness=[steadiness_of_gaps(rows, side) for side in (0, 1)],
    )
    return GroupPooling(pooled, joint)


def _rows(studies: Sequence[GroupedStudy]) -> GroupedRows | None:
    """None where the likelihood has no finite maximum, or too few studies show the spread."""
    studies = sorted(studies, key=lambda each: each.study)
    both = groups([each.table for each in studies])
    study = np.unique([each.study for each in studies], return_inverse=True)[1]
    sides = [side for side in (0, 1) if both[side].events.any() and both[side].others.any()]
    rows = GroupedRows(both, study, np.array([each.group for each in studies]), sides)
    can_be_fitted = all(
        (both[side].events * both[side].others).any()
        and _spread_from(rows, side) >= FEWEST_FOR_BIVARIATE
        for side in sides
    )
    return rows if sides and can_be_fitted else None


def _studies_and_sets(rows: GroupedRows, side: int) -> tuple[int, int]:
    """The studies that show this side's spread, and the sets of groups that share none of them."""
    from scipy.sparse.csgraph import connected_components

    counts = rows.both[side]
    has_both = np.bincount(rows.group, counts.events) * np.bincount(rows.group, counts.others) > 0
    seen = (counts.total > 0) & has_both[rows.group]
    study, group = (
        np.unique(each[seen], return_inverse=True)[1] for each in (rows.study, rows.group)
    )
    is_in = np.zeros((study.max() + 1, group.max() + 1))
    is_in[study, group] = 1
    return len(is_in), int(connected_components(is_in.T @ is_in)[0])


def _spread_from(rows: GroupedRows, side: int) -> int:
    studies, sets = _studies_and_sets(rows, side)
    return studies - sets + 1


class _JointModel:
    def __init__(
        self,
        rows: GroupedRows,
        fit: GroupFit,
        confidence: float,
        pooled_method: PooledMethod,
        method: ProportionMethod,
    ) -> None:
        self._sides, self._places = list(rows.sides), fit.places
        self._confidence, self._pooled_method, self._method = confidence, pooled_method, method
        studies, sets = min(_studies_and_sets(rows, side) for side in rows.sides)
        self.spread_from = min(_spread_from(rows, side) for side in rows.sides)
        # Maximum likelihood takes no account of the further means, and so understates the errors.
        widening = (studies - 1) / (studies - sets) if pooled_method == "t" else 1
        self._fit = replace(fit.mixed, error=fit.mixed.error * widening)

    def pooling(self, group: int, tables: Sequence[Table]) -> Pooling:
        sides = [side for side in self._sides if (side, group) in self._places]
        own = self._part(group, sides)
        se, sp = (
            modelled(
                counts,
                own,
                sides.index(side),
                self._confidence,
                self._pooled_method,
                spread_from=self.spread_from,
            )
            if side in sides
            else unmodelled(
                counts,
                "summed" if counts.total.any() else "no_data",
                self._confidence,
                self._method,
            )
            for side, counts in enumerate(groups(tables))
        )
        return Pooling(se, sp, own if sides[1:] else None, [own] if sides else [])

    def _part(self, group: int, sides: Sequence[int]) -> MixedFit:
        means = np.array([self._places[side, group] for side in sides], np.intp)
        effects = np.array([self._sides.index(side) for side in sides], np.intp)
        return replace(
            self._fit,
            mean=self._fit.mean[means],
            error=self._fit.error[np.ix_(means, means)],
            between=self._fit.between[np.ix_(effects, effects)],
        )

    def difference(self, side: int, group: int, other: int) -> Estimate:
        """By the delta method, with the covariance that shared studies give the two means."""
        if not ((side, group) in self._places and (side, other) in self._places):
            return undefined("One of the two groups has no modelled value.")
        means = [self._places[side, group], self._places[side, other]]
        values = expit(self._fit.mean[means])
        slopes = values * (1 - values) * [1, -1]
        error = np.sqrt(slopes @ self._fit.error[np.ix_(means, means)] @ slopes)
        degrees = self.spread_from - len(self._sides) if self._pooled_method == "t" else None
        gap, margin = float(values[0] - values[1]), quantile(self._confidence, degrees) * error
        gap = gap if abs(gap) > _SAME else 0.0
        lower, upper = np.clip([gap - margin, gap + margin], -1, 1).tolist()
        return Estimate(gap, lower, upper, f"pooled-{self._pooled_method}")
