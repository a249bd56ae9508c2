"""Which study each row of a review is of, and which of the model's means it takes."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from fourfold.stats.roc import Floats

Indices = NDArray[np.intp]


@dataclass(frozen=True)
class RowPlan:
    """`study` counts from 0, with each study's rows together.

    `first` and `second` are the positions, among the `means`, of each row's two mean logits.
    """

    study: Indices
    first: Indices
    second: Indices
    means: int

    @classmethod
    def ungrouped(cls, studies: int, means: int) -> "RowPlan":
        """A row for each study, and one mean for each proportion."""
        first = np.zeros(studies, np.intp)
        return cls(np.arange(studies), first, first + means - 1, means)

    @cached_property
    def studies(self) -> int:
        return int(self.study[-1]) + 1

    def by_study(self, of_rows: Floats) -> Floats:
        """Add up each study's rows, which are the second axis. The first runs over reviews."""
        if self._starts is None:
            return of_rows
        return np.add.reduceat(of_rows, self._starts, axis=1)

    def by_row(self, of_studies: Floats) -> Floats:
        return of_studies if self._starts is None else of_studies[:, self.study]

    def by_mean(self, first: Floats, second: Floats) -> Floats:
        """Add up what each row gives to its two means."""
        return first @ self._takes[0] + second @ self._takes[1]

    @cached_property
    def _takes(self) -> tuple[Floats, Floats]:
        unit = np.eye(self.means)
        return unit[self.first], unit[self.second]

    @cached_property
    def _starts(self) -> Indices | None:
        """Each study's first row, unless every study has only one."""
        starts = np.flatnonzero(np.diff(self.study, prepend=-1))
        return starts if len(starts) < len(self.study) else None
