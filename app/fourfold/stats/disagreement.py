"""How much readers disagree about each subject, and how much they would by chance.

Cohen's kappa (1960, 1968), Fleiss' kappa (1971) and Gwet's AC1 and AC2 (2008) are each
1 − observed / chance disagreement, and differ only in the chance. So one linearised variance
serves all: Gwet's, which for Cohen's kappa is that of Fleiss, Cohen and Everitt (1969).
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from fourfold.stats.effective_size import FloatArray, IntArray

Weights = Literal["none", "linear", "quadratic"]

# Subjects are taken this many at a time, so that millions need no copy as floats.
_BLOCK = 32_768
# Against the disagreement, a spread this small is rounding.
_NO_SPREAD = 1e-12


@dataclass(frozen=True)
class Disagreement:
    """An entry for each kind of subject, of which there are `frequencies`.

    `by_chance` is how far the subject's readings are from one drawn by chance.
    """

    frequencies: FloatArray
    seen: FloatArray
    by_chance: FloatArray

    @cached_property
    def subjects(self) -> int:
        return round(float(self.frequencies.sum()))

    @cached_property
    def observed(self) -> float:
        return min(self._mean(self.seen), 1.0)

    @cached_property
    def chance(self) -> float:
        return self._mean(self.by_chance)

    @cached_property
    def spread(self) -> float:
        """One subject's variance, on the scale of disagreement: divide by chance² for kappa's."""
        pull = 2 * self.observed / self.chance * (self.by_chance - self.chance)
        spread = self._mean((self.seen - self.observed - pull) ** 2)
        return spread if spread > (_NO_SPREAD * self.observed) ** 2 else 0.0

    @property
    def coefficient(self) -> float:
        return 1 - self.observed / self.chance

    def uncorrected(self) -> "Disagreement":
        """With no agreement by chance, the coefficient is the share of agreement itself."""
        return Disagreement(self.frequencies, self.seen, np.ones_like(self.seen))

    def _mean(self, values: FloatArray) -> float:
        return float((self.frequencies * values).sum()) / self.subjects


def distances(categories: int, weights: Weights) -> FloatArray:
    """One minus the credit for each pair of grades: 0 for the same, and 1 for the furthest."""
    steps = np.abs(np.subtract.outer(np.arange(categories), np.arange(categories)))
    if weights == "none":
        return (steps > 0).astype(float)
    return np.asarray((steps / max(categories - 1, 1)) ** (1 if weights == "linear" else 2))


def of_table(table: IntArray, weights: Weights) -> tuple[Disagreement, Disagreement]:
    """Give Cohen's disagreement and Gwet's, for a table that is not empty."""
    apart = distances(len(table), weights)
    first, second = table.sum(axis=1) / table.sum(), table.sum(axis=0) / table.sum()
    cohen = np.add.outer(apart @ second, apart @ first) / 2
    each = _gwet_distances((first + second) / 2, apart)
    frequencies = table.ravel().astype(float)
    return (
        Disagreement(frequencies, apart.ravel(), cohen.ravel()),
        Disagreement(frequencies, apart.ravel(), np.add.outer(each, each).ravel() / 2),
    )


def of_counts(counts: IntArray, weights: Weights) -> tuple[Disagreement, Disagreement]:
    """Give Fleiss' disagreement and Gwet's. Each subject counts once, however many read it."""
    subjects, categories = counts.shape
    apart = distances(categories, weights)
    readings = np.einsum("ij->i", counts, dtype=float)
    if readings.min() < 2:
        raise ValueError("every subject needs at least two readings")
    blocks = [slice(start, start + _BLOCK) for start in range(0, subjects, _BLOCK)]
    shares = np.sum([(1 / readings[at]) @ counts[at] for at in blocks], axis=0)
    shares /= shares.sum()
    from_chance = np.array([apart @ shares, _gwet_distances(shares, apart)])
    seen, by_chance = np.empty(subjects), np.empty((2, subjects))
    for at in blocks:
        block = counts[at].astype(float)
        seen[at] = np.einsum("ij,ij->i", block @ apart, block)
        by_chance[:, at] = from_chance @ block.T / readings[at]
    seen /= readings * (readings - 1)
    once = np.ones(subjects)
    return Disagreement(once, seen, by_chance[0]), Disagreement(once, seen, by_chance[1])


def _gwet_distances(shares: FloatArray, apart: FloatArray) -> FloatArray:
    """What a reading in each category adds to Gwet's chance disagreement."""
    categories = len(shares)
    credit = (1 - apart).sum() / (categories * max(categories - 1, 1))
    return np.asarray(1 - credit * (1 - shares))
