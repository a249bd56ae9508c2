"""The empirical ROC curve of a score on which higher values suggest the condition."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from fourfold.stats.table import Table

Floats = NDArray[np.float64]
Counts = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Curve:
    """Ascending distinct values, with the number of cases and of controls at each.

    Index i stands for the rule "positive if ≥ values[i]", and one more index,
    `len(values)`, for "no one is positive".
    """

    values: Floats
    cases: Counts
    controls: Counts

    def __post_init__(self) -> None:
        if not len(self.values) == len(self.cases) == len(self.controls):
            raise ValueError("each value needs a count of cases and a count of controls")
        if not (self.cases.any() and self.controls.any()):
            raise ValueError("a ROC curve needs at least one case and one control")
        if np.isnan(self.values).any() or (self.values[1:] <= self.values[:-1]).any():
            raise ValueError("values must be distinct, ascending and not missing")

    @classmethod
    def of_levels(cls, *, cases: Iterable[int], controls: Iterable[int]) -> Self:
        """Make the curve of ordered levels, whose values are their positions."""
        at_level = np.fromiter(cases, np.int64)
        positions = np.arange(len(at_level), dtype=np.float64)
        return cls(positions, at_level, np.fromiter(controls, np.int64))

    @cached_property
    def tp(self) -> Counts:
        """True positives at each index."""
        return at_or_above(self.cases)

    @cached_property
    def fp(self) -> Counts:
        """False positives at each index."""
        return at_or_above(self.controls)

    @property
    def total_cases(self) -> int:
        """People with the condition."""
        return int(self.tp[0])

    @property
    def total_controls(self) -> int:
        """People without the condition."""
        return int(self.fp[0])

    def table(self, index: int) -> Table:
        """Give the 2×2 table of one rule."""
        tp, fp = int(self.tp[index]), int(self.fp[index])
        return Table(tp=tp, fp=fp, fn=self.total_cases - tp, tn=self.total_controls - fp)

    def index_of(self, cutoff: float, *, inclusive: bool) -> int:
        """Find the rule that sorts people as "≥ cutoff" does, or as "> cutoff" does."""
        return int(np.searchsorted(self.values, cutoff, side="left" if inclusive else "right"))

    def thinned(self, limit: int, keep: Iterable[int] = ()) -> Counts:
        """Choose at most `limit` ascending indexes, evenly spaced along the curve.

        Both ends and `keep` are always among them, even if they alone pass the limit.
        """
        last = len(self.values)
        if last < limit:
            return np.arange(last + 1)
        kept = np.unique(np.fromiter((0, last, *keep), np.int64))
        travelled = 2 - self.tp / self.total_cases - self.fp / self.total_controls
        stops = np.linspace(0, 2, max(limit - len(kept), 0) + 2)[1:-1]
        return np.union1d(kept, np.searchsorted(travelled, stops))


def curve_of(*, cases: Floats, controls: Floats) -> Curve:
    """Tally the scores of people with and without the condition."""
    scores = np.concatenate([cases, controls], dtype=np.float64)
    scores.sort()
    # Adding zero turns −0.0 into 0.0, whichever of them came first.
    scores += 0.0
    edges = np.flatnonzero(np.concatenate([[True], scores[1:] != scores[:-1], [True]]))
    values, everyone = scores[edges[:-1]], np.diff(edges)
    at_value = np.bincount(np.searchsorted(values, np.sort(cases)), minlength=len(values))
    everyone -= at_value
    return Curve(values, at_value, everyone)


def at_or_above(counts: Counts) -> Counts:
    """Sum the counts from each position to the end of the last axis, and append a zero."""
    sums = np.zeros((*counts.shape[:-1], counts.shape[-1] + 1), np.int64)
    np.cumsum(counts[..., ::-1], axis=-1, out=sums[..., -2::-1])
    return sums
