"""Find many maxima at once, by BFGS with a limit on each step.

The climbs are independent. They go in step, since NumPy takes hardly longer over many small
problems than over one.
"""

from typing import NamedTuple, Protocol, Self

import numpy as np

from fourfold.stats.roc import Floats
from fourfold.stats.row_plan import Indices

_MOST_STEPS = 300
# A fall this small is rounding.
_NO_FALL = 1e-10
# Powell's damping: a direction keeps this share of its curvature, however flat a step finds it.
_LEAST_KEPT = 0.2
_MOST_SHRUNK = 0.7


class Surfaces(Protocol):
    """Functions of the same parameters. Every array has a leading axis, which runs over them."""

    def __getitem__(self, chosen: Indices) -> Self: ...

    def at(self, points: Floats) -> tuple[Floats, Floats]:
        """The values and the gradients."""

    def scales(self, points: Floats) -> Floats:
        """For each parameter, a step over which the slope changes the value by about 1."""


class Position(NamedTuple):
    """`curvature` estimates minus the Hessian. It is in the point's scales, and so follows them."""

    point: Floats
    value: Floats
    gradient: Floats
    curvature: Floats

    def of(self, chosen: Indices) -> "Position":
        return Position(*(each[chosen] for each in self))


def climb(surfaces: Surfaces, start: Position, last_step: float = 1e-6) -> Position:
    """Each climb ends with a step under `last_step`, in its scales, which is taken on trust."""
    point, value, gradient, curvature = end = Position(*(each.copy() for each in start))
    going, reach = np.arange(len(point)), np.ones(len(point))
    for _ in range(_MOST_STEPS):
        scales = surfaces.scales(point[going])
        slope = gradient[going] * scales
        step: Floats = np.linalg.solve(curvature[going], slope[..., None])[..., 0].astype(float)
        wanted = np.sqrt(np.vecdot(step, step))
        length = np.minimum(wanted, reach[going])
        step *= (reach[going] / np.maximum(wanted, reach[going]))[:, None]
        if (is_last := length < last_step).any():
            point[going[is_last]] += (step * scales)[is_last]
            if not len(rest := np.flatnonzero(~is_last)):
                break
            surfaces, going = surfaces[rest], going[rest]
            scales, step, length = scales[rest], step[rest], length[rest]
        tried = point[going] + step * scales
        new_value, new_gradient = surfaces.at(tried)
        fall = (gradient[going] - new_gradient) * scales
        curvature[going] = _updated(curvature[going], step, fall)
        gains = new_value > value[going] - _NO_FALL
        reach[going] = np.where(gains, np.maximum(reach[going], 2 * length), length / 2)
        moved = going[gains]
        point[moved], value[moved] = tried[gains], new_value[gains]
        gradient[moved] = new_gradient[gains]
    return end


def _updated(curvature: Floats, step: Floats, fall: Floats) -> Floats:
    """BFGS's update for this `fall` in the gradient, damped to stay positive definite."""
    foreseen = np.matvec(curvature, step)
    expected, found = np.vecdot(step, foreseen), np.vecdot(step, fall)
    allowed = (1 - _LEAST_KEPT) * expected
    trust = allowed / np.maximum(expected - found, allowed)
    fall = foreseen + trust[:, None] * (fall - foreseen)

    def term(change: Floats) -> Floats:
        outer = change[:, :, None] * change[:, None]
        return np.asarray(outer / np.vecdot(step, change)[:, None, None])

    # A flatter step suggests that the other directions are flatter too.
    shrunk = np.clip(found / expected, _MOST_SHRUNK, 1)[:, None, None]
    updated: Floats = shrunk * (curvature - term(foreseen)) + term(fall)
    return updated
