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

    @cached_property
    def unit_steps(self) -> tuple[Floats, ...]:
        """The derivative, along each parameter, of each row's two means and of the last three."""
        unit = np.eye(self.means + 3)
        return unit[:, self.first], unit[:, self.second], *unit[-3:, :, None]

    def by_study(self, of_rows: Floats) -> Floats:
        """Add up each study's rows, along the last axis."""
        if self._starts is None:
            return of_rows
        return np.add.reduceat(of_rows, self._starts, axis=-1)

    def by_row(self, of_studies: Floats) -> Floats:
        return of_studies if self._starts is None else of_studies[..., self.study]

    def by_mean(self, first: Floats, second: Floats) -> Floats:
        """Add up what each row gives to its two means."""
        takes, given = np.r_[self.first, self.second], np.r_[first, second]
        return np.bincount(takes, given, self.means).astype(float)

    @cached_property
    def _starts(self) -> Indices | None:
        """Each study's first row, unless every study has only one."""
        starts = np.flatnonzero(np.diff(self.study, prepend=-1))
        return starts if len(starts) < len(self.study) else None
