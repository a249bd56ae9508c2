"""Deeks, Macaskill and Irwig's (2005) test of whether small studies report higher accuracy."""

import math
from collections.abc import Sequence
from dataclasses import astuple, dataclass

import numpy as np
from scipy.special import stdtr

from fourfold.stats.table import Table

FEWEST_FOR_FUNNEL = 3
# Under this many studies the test has little power.
FEW_FOR_FUNNEL = 10
ASYMMETRIC = 0.1
_ROUNDING = 1e-9


@dataclass(frozen=True)
class FunnelTest:
    """The line of the log odds ratio on 1/√(effective size), through so many `studies`.

    It is null under three studies, or if they are all of one size. `p_value` is also null if
    every study is on the line.
    """

    studies: int
    slope: float | None = None
    intercept: float | None = None
    standard_error: float | None = None
    p_value: float | None = None


def funnel_point(table: Table) -> tuple[float, float] | None:
    """1/√(effective size), and the log odds ratio. A study needs both cases and controls."""
    if not (table.cases and table.controls):
        return None
    tp, fp, fn, tn = (count + table.has_zero_cell / 2 for count in astuple(table))
    size = 4 * table.cases * table.controls / table.total
    return size**-0.5, math.log(tp * tn / (fp * fn))


def funnel_test(tables: Sequence[Table]) -> FunnelTest:
    points = [point for point in map(funnel_point, tables) if point]
    if len(points) < FEWEST_FOR_FUNNEL:
        return FunnelTest(len(points))
    x, y = np.transpose(points)
    if np.ptp(x) < _ROUNDING * x.max():
        return FunnelTest(len(points))
    weights, degrees = x**-2, len(points) - 2
    across, up = x - np.average(x, weights=weights), y - np.average(y, weights=weights)
    squares = weights @ across**2
    slope = float(weights @ (across * up) / squares)
    intercept, residuals = float(np.average(y - slope * x, weights=weights)), up - slope * across
    if np.abs(residuals).max() < _ROUNDING:
        return FunnelTest(len(points), slope, intercept)
    error = math.sqrt(weights @ residuals**2 / degrees / squares)
    p_value = 2 * float(stdtr(degrees, -abs(slope) / error))
    return FunnelTest(len(points), slope, intercept, error, p_value)
