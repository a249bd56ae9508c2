"""The likelihoods of several reviews at once, as surfaces to climb."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from fourfold.stats.binomials import Binomials
from fourfold.stats.bivariate_likelihood import log_likelihood
from fourfold.stats.climbing import Position
from fourfold.stats.roc import Floats
from fourfold.stats.row_plan import Indices, RowPlan

# More reviews than fill this many points are taken in turns, which bounds the memory.
_POINTS_AT_ONCE = 300_000
# Both in standard errors. The step is for counts up to the large one.
_WELL_INSIDE = 2
_DIFFERENCE_STEP, _LARGE_COUNT = 1e-6, 1e5


@dataclass(frozen=True)
class ReviewLikelihoods:
    """Reviews with one plan. Their counts, and the parameters `theta`, have a row for each.

    One proportion has no use for the last two parameters, so its `theta` lacks them.
    """

    one: Binomials
    two: Binomials
    plan: RowPlan
    paired: bool
    grid: tuple[int, int] = (1, 1)

    def __getitem__(self, chosen: Indices) -> "ReviewLikelihoods":
        return ReviewLikelihoods(
            self.one[chosen], self.two[chosen], self.plan, self.paired, self.grid
        )

    def __len__(self) -> int:
        return len(self.one.total)

    @property
    def free(self) -> int:
        return self.plan.means + (3 if self.paired else 1)

    def with_nodes(self, count: int) -> "ReviewLikelihoods":
        return replace(self, grid=(count, count if self.paired else 1))

    @property
    def points(self) -> int:
        """Of quadrature, in one review."""
        return self.grid[0] * self.grid[1] * len(self.plan.study)

    def in_full(self, theta: Floats) -> Floats:
        return theta if self.paired else np.hstack([theta, np.zeros((len(theta), 2))])

    def at(self, theta: Floats) -> tuple[Floats, Floats]:
        at_once = max(1, _POINTS_AT_ONCE // self.points)
        if len(self) <= at_once:
            found = log_likelihood(self.in_full(theta), self.one, self.two, self.plan, self.grid)
            return found[0], found[1][:, : self.free]
        turns = np.split(np.arange(len(self)), range(at_once, len(self), at_once))
        values, gradients = zip(*(self[turn].at(theta[turn]) for turn in turns), strict=True)
        return np.concatenate(values), np.concatenate(gradients)

    def position(self, theta: Floats, curvature: Floats) -> Position:
        shape = len(self), self.free, self.free
        return Position(theta, *self.at(theta), np.broadcast_to(curvature, shape))

    def at_several(self, thetas: Floats) -> tuple[Floats, Floats]:
        """`thetas` has several rows of parameters for each review."""
        repeated = self[np.arange(len(self)).repeat(thetas.shape[1])]
        values, gradients = repeated.at(thetas.reshape(-1, self.free))
        return values.reshape(thetas.shape[:2]), gradients.reshape(thetas.shape)

    def is_near_boundary(self, theta: Floats) -> NDArray[np.bool_]:
        """Whether a or c is within a few standard errors of 0."""
        distances = np.abs(theta / self.scales(theta))[:, [self.plan.means, -1]]
        return np.asarray(distances.min(axis=1) < _WELL_INSIDE)

    def with_curvature(self, theta: Floats) -> tuple[Floats, Floats, Floats]:
        """The curvature is the observed information, by differences of the gradient."""
        # The gradient's rounding grows with the counts.
        largest = np.maximum(self.one.total, self.two.total).max(axis=1)
        size = _DIFFERENCE_STEP * np.sqrt(np.maximum(largest / _LARGE_COUNT, 1))[:, None, None]
        scales = self.scales(theta)[:, None]
        steps = size * scales * np.eye(self.free + 1, self.free, -1)
        values, gradients = self.at_several(theta[:, None] + steps)
        information = (gradients[:, :1] - gradients[:, 1:]) * scales / size
        return values[:, 0], gradients[:, 0], (information + information.mT) / 2

    def scales(self, theta: Floats) -> Floats:
        """About one standard error of each parameter.

        Counts of ten and of a billion then look alike to the optimiser.
        """
        a, b, c = self.in_full(theta).T[-3:, :, None]
        w1, w2 = self.one.rough_weight, self.two.rough_weight
        first = w1 / (1 + w1 * a * a * (1 + c * c * w2) / (1 + (b * b + c * c) * w2))
        second = w2 / (1 + w2 * (c * c + b * b / (1 + a * a * w1)))
        of_factor = np.sum([first, second, second], axis=2).T
        information = np.hstack([self.plan.by_mean(first, second), of_factor])
        return information[:, : self.free] ** -0.5
