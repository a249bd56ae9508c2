"""The optimiser, on functions whose peaks are known by derivation."""

from dataclasses import dataclass

import numpy as np
from pytest import approx

from fourfold.stats.climbing import Position, climb


@dataclass(frozen=True)
class Ridges:
    """Rosenbrock's function upside down: two squares, which are both 0 only at (top, top²)."""

    top: np.ndarray

    def __getitem__(self, chosen):
        return Ridges(self.top[chosen])

    def at(self, points):
        x, y = points.T
        short, off = self.top - x, y - x * x
        return -(short**2) - 100 * off**2, np.c_[2 * short + 400 * x * off, -200 * off]

    def scales(self, points):
        return np.ones_like(points)


def test_each_climb_ends_at_its_own_peak_however_long_the_others_take():
    ridges = Ridges(np.array([1.0, -2.0, 0.5, 3.0]))
    points = np.array([[-1.2, 1], [2, -3], [0.5, 0.25], [3.001, 9]])

    end = climb(ridges, Position(points, *ridges.at(points), np.tile(np.eye(2), (4, 1, 1))))

    assert end.point == approx(np.c_[ridges.top, ridges.top**2], abs=1e-4)
    assert end.value == approx(0, abs=1e-8)
