"""The binomial likelihood of one proportion in each row of a review, on the logit scale."""

import numpy as np
from numpy.typing import ArrayLike

from fourfold.stats.roc import Floats
from fourfold.stats.row_plan import Indices

_LARGEST_EXPONENT = 300.0


class Binomials:
    """One proportion in every row. A row with no one in the group adds nothing.

    The rows are the last axis. An axis before it runs over several reviews.
    """

    def __init__(self, events: ArrayLike, others: ArrayLike) -> None:
        self.events = np.asarray(events, dtype=float)
        self.others = np.asarray(others, dtype=float)
        self.total = self.events + self.others
        # The halves give a point of reference only; they never enter the likelihood.
        self.rough_logit = np.log((self.events + 0.5) / (self.others + 0.5))
        self.rough_weight = (self.events + 0.5) * (self.others + 0.5) / (self.total + 1)
        self.rough_weight[self.total == 0] = 0
        self._sign = np.where(self.events > self.others, -1.0, 1.0)
        self._rarer = np.minimum(self.events, self.others)
        self._share = (self._rarer + 0.5) / (self.total + 1)

    def __getitem__(self, reviews: Indices | int) -> "Binomials":
        return Binomials(self.events[reviews], self.others[reviews])

    def among(self, rows: ArrayLike) -> "Binomials":
        """With every other row emptied."""
        return Binomials(self.events * rows, self.others * rows)

    def log_likelihood(self, logit: Floats) -> Floats:
        """Less its value at the rough logit."""
        return self._terms((self._sign * (logit - self.rough_logit))[..., None])[0][..., 0]

    def on_grid(self, logit: Floats, steps: list[Floats], powers: Floats) -> tuple[Floats, Floats]:
        """The log-likelihood, and the chance of the rarer outcome, with a last axis for nodes.

        `powers` has a column for each node: 1, and how many of each of the `steps` it is away.
        """
        return self._terms(combined([logit - self.rough_logit, *steps] * self._sign[None], powers))

    def slope_sums(self, weights: Floats, weighted_chances: Floats) -> Floats:
        """Weighted sums of the slope, from those of 1 and of `on_grid`'s chances."""
        return np.asarray(self._sign * (self._rarer * weights - self.total * weighted_chances))

    def derivatives(self, logit: Floats) -> tuple[Floats, Floats]:
        """The slope, and the information."""
        rare, common = self._chances(logit)
        expected = self.total * rare
        return self._sign * (self._rarer - expected), expected * common

    def information(self, logit: Floats) -> tuple[Floats, Floats]:
        """With its own slope."""
        rare, common = self._chances(logit)
        weight = self.total * rare * common
        return weight, self._sign * weight * (common - rare)

    def _chances(self, logit: Floats) -> tuple[Floats, Floats]:
        """Of the rarer outcome, and of the other."""
        odds = np.exp(np.minimum(self._sign * logit, _LARGEST_EXPONENT))
        common = 1 / (1 + odds)
        return odds * common, common

    def _terms(self, shift: Floats) -> tuple[Floats, Floats]:
        """Working from the rough logit, on the rarer outcome, keeps the digits of counts near 1e9.

        All is done in place, in one block, since fresh memory costs more than the arithmetic.
        """
        share, total = self._share[..., None], self.total[..., None]
        growth, value, chance = np.empty((3, *shift.shape))
        np.minimum(shift, _LARGEST_EXPONENT, out=growth)
        np.subtract(growth, shift, out=value)
        np.expm1(growth, out=growth)
        growth *= share
        value -= np.log1p(growth, out=chance)
        value *= total
        shift *= self._rarer[..., None]
        value += shift
        np.add(growth, share, out=chance)
        growth += 1
        chance /= growth
        return value, chance


def combined(coefficients: ArrayLike, powers: Floats) -> Floats:
    """Sum each array of `coefficients` times its row of `powers`, which gives a last axis."""
    count, *shape = (stacked := np.asarray(coefficients)).shape
    return np.reshape(stacked.reshape(count, -1).T @ powers, (*shape, -1))
