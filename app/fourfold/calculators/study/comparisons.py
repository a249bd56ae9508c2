"""Differences between two tests in the same rows, and between one test's subgroups."""

from collections.abc import Mapping, Sequence
from itertools import combinations

import numpy as np

from fourfold.accuracy.contrasts import (
    MeasureContrast,
    no_contrast,
    paired_contrast,
    unpaired_contrast,
)
from fourfold.accuracy.measure_names import MAIN_PROPORTIONS
from fourfold.document.blocks import Note
from fourfold.inputs import progress
from fourfold.stats.cluster_tests import Among, clustered_difference
from fourfold.stats.differences import Pairs
from fourfold.stats.estimate import undefined
from fourfold.stats.logistic import Flags
from fourfold.stats.multiplicity import holm
from fourfold.stats.subgroups import group_test, has_thin_groups
from .measuring import Cohort, count
from .reading import ReadTest
from .result import RATES, AdjustedContrast, GroupContrasts, GroupTests, NamedTable, PairedTests

# Rows summed over all pairs: about ten seconds, with clusters.
_MOST_COMPARED = 30_000_000
_NO_ONE = MeasureContrast(difference=undefined("No one has a clear result of both tests."))


def compare_tests(
    cohort: Cohort, tests: Sequence[ReadTest]
) -> tuple[list[PairedTests], list[Note]]:
    pairs, notes = list(combinations(tests, 2)), []
    if len(pairs) * len(cohort.usable) > _MOST_COMPARED:
        pairs = pairs[: len(tests) - 1]
        message = "With this many rows and tests, each is compared with the first one only."
        notes.append(Note("comparisons_limited", message, "info"))
    compared = [_compare(cohort, first, second) for first, second in pairs]
    return _adjusted(compared) if len(compared) > 1 else compared, notes


def _compare(cohort: Cohort, first: ReadTest, second: ReadTest) -> PairedTests:
    progress.report(f"Comparing {first.plan.name} with {second.plan.name}")
    rows = cohort.usable & first.clear & second.clear
    one, other = (cohort.measured(test.plan.name, test.positive, rows) for test in (first, second))
    cases, controls = (
        _pairs(first.positive, second.positive, rows & group)
        for group in (cohort.is_case, ~cohort.is_case)
    )

    def contrast(key: str) -> MeasureContrast:
        if lacking := no_contrast(key, one, other):
            return lacking if one.table.total else _NO_ONE
        if cohort.clusters is None:
            return paired_contrast(key, cases, controls, cohort.inputs.level)
        return _clustered(cohort, *(cohort.among(key, t.positive, rows) for t in (first, second)))

    contrasts = {key: AdjustedContrast(**dict(contrast(key))) for key in MAIN_PROPORTIONS}
    return PairedTests(paired=True, n=one.table.total, first=one, second=other, **contrasts)


def _pairs(first: Flags, second: Flags, rows: Flags) -> Pairs:
    both, one, other = count(rows & first & second), count(rows & first), count(rows & second)
    return Pairs(both, one - both, other - both, count(rows) - one - other + both)


def _clustered(cohort: Cohort, first: Among, second: Among) -> MeasureContrast:
    assert cohort.clusters is not None
    difference, p_value = clustered_difference(
        first=first, second=second, clusters=cohort.clusters, confidence=cohort.inputs.level
    )
    return MeasureContrast(difference=difference, p_value=p_value)


def _adjusted(pairs: list[PairedTests]) -> list[PairedTests]:
    tested = {
        (at, key): p_value
        for at, pair in enumerate(pairs)
        for key in RATES
        if (p_value := getattr(pair, key).safest_p_value) is not None
    }
    adjusted = dict(zip(tested, holm(list(tested.values())), strict=True))
    return [
        pair.model_copy(
            update={
                key: getattr(pair, key).model_copy(
                    update={"adjusted_p_value": adjusted.get((at, key))}
                )
                for key in RATES
            }
        )
        for at, pair in enumerate(pairs)
    ]


class Subgroups:
    """`members` has the rows of each subgroup, in order of first appearance."""

    def __init__(self, cohort: Cohort, members: Mapping[str, Flags]) -> None:
        self._cohort = cohort
        in_order = sorted(members.items(), key=lambda item: int(item[1].argmax()))
        self.members = {name: rows for name, rows in in_order if (rows & cohort.usable).any()}
        self._codes = np.full(len(cohort.usable), -1, np.int32)
        for code, rows in enumerate(self.members.values()):
            self._codes[rows] = code

    def measured(self, test: ReadTest) -> list[NamedTable]:
        clear = self._cohort.usable & test.clear
        return [
            self._cohort.measured(name, test.positive, clear & rows)
            for name, rows in self.members.items()
        ]

    def tested(self, test: ReadTest) -> GroupTests | None:
        if not self.members:
            return None
        clusters, found = self._cohort.clusters, {}
        for key in RATES:
            events, rows = self._among(key, test, self._codes >= 0)
            among = None if clusters is None else clusters[rows]
            found[key] = group_test(events[rows], self._codes[rows], among)
        return GroupTests(**found)

    def are_thin(self, test: ReadTest) -> bool:
        """Whether a chi-squared test is rough, where there is no exact one."""
        if len(self.members) < 2 or (len(self.members) == 2 and self._cohort.clusters is None):
            return False
        shares = (self._among(key, test, self._codes >= 0) for key in RATES)
        return any(has_thin_groups(events[rows], self._codes[rows]) for events, rows in shares)

    def contrasted(self, test: ReadTest, groups: Sequence[NamedTable]) -> GroupContrasts | None:
        if len(groups) != 2:
            return None

        def contrast(key: str) -> MeasureContrast:
            for group in groups:
                if (own := getattr(group.measures, key)).estimate is None:
                    return MeasureContrast(difference=undefined(f"{group.name}: {own.reason}"))
            if self._cohort.clusters is None:
                level = self._cohort.inputs.level
                return unpaired_contrast(key, groups[0].table, groups[1].table, level)
            shares = (self._among(key, test, rows) for rows in self.members.values())
            return _clustered(self._cohort, *shares)

        return GroupContrasts(**{key: contrast(key) for key in RATES})

    def _among(self, key: str, test: ReadTest, rows: Flags) -> Among:
        return self._cohort.among(key, test.positive, rows & self._cohort.usable & test.clear)
