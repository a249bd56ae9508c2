"""The difference between two proportions of rows, where a patient may give several.

The test is Obuchowski's (1998). The limits are those of `differences.py` at an effective size,
which is Fourfold's adaptation. Every difference is the first minus the second.
"""

from math import sqrt
from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc

from fourfold.stats.cluster_shares import NO_ROWS, ClusterShare
from fourfold.stats.correlated_limits import negative, sum_limits
from fourfold.stats.differences import Pairs, tango
from fourfold.stats.effective_size import (
    BoolArray,
    FloatArray,
    IntArray,
    compact,
    design_effect,
    small_sample_factor,
    sum_of_squares,
)
from fourfold.stats.estimate import Estimate, two_sided_z, undefined, with_limits
from fourfold.stats.proportions import Limits, wilson_limits
from fourfold.stats.published import Span

ONE_ON_A_SIDE = "An interval and a p value need rows from at least two patients on each side."

# For each proportion a row is outside it (0), a non-event (1) or an event (2). Its cell is three
# times its state in the first, plus its state in the second.
_STATES = np.array(np.divmod(np.arange(9), 3))
_IS_IN, _IS_EVENT = _STATES > 0, _STATES == 2
_IS_IN_BOTH = _IS_IN.all(axis=0)
# Half a person joins each cell that two predictive values can fill.
_PADDING = 0.5 * (_IS_IN.any(axis=0) & ~(_IS_IN_BOTH & (_STATES[0] != _STATES[1])))
_AS_PAIRS = [8, 7, 5, 4]


class Among(NamedTuple):
    """`rows` marks a proportion's denominator. Events outside it are ignored."""

    events: BoolArray
    rows: BoolArray


class _CrossedRows(NamedTuple):
    """The rows that are in either proportion."""

    cells: IntArray
    counts: IntArray
    clusters: IntArray
    patients: int

    def inflation(self, influence: FloatArray, fewest: int, confidence: float) -> float:
        effect = design_effect(**self._asdict(), influence=influence)
        return max(effect * small_sample_factor(fewest, confidence), 1.0)


def clustered_difference(
    *, first: Among, second: Among, clusters: IntArray, confidence: float
) -> tuple[Estimate, float | None]:
    """Give the difference with its limits, and a two-sided p value where there can be one."""
    if not (first.rows.any() and second.rows.any()):
        return undefined(NO_ROWS), None
    rows = _crossed(first, second, clusters)
    (events, other_events), (total, other_total) = (
        (marks @ rows.counts).tolist() for marks in (_IS_EVENT, _IS_IN)
    )
    difference = (events * other_total - other_events * total) / (total * other_total)
    shared = int(_IS_IN_BOTH @ rows.counts)
    is_paired = shared == total == other_total
    fewest = rows.patients if is_paired else min(_patients(rows, side) for side in (0, 1))
    if fewest < 2:
        return Estimate(difference, reason=ONE_ON_A_SIDE), None
    if is_paired:
        (lower, upper), method = _tango(rows, confidence), "cluster-tango"
    elif shared:
        (lower, upper), method = _adjusted_wald(rows, fewest, confidence), "cluster-adjusted-wald"
    else:
        (lower, upper), method = _square_and_add(rows, confidence), "cluster-mover"
    found = with_limits(difference, max(lower, -1.0), min(upper, 1.0), method)
    return found, _p_value(rows, difference, is_paired=is_paired)


def _crossed(first: Among, second: Among, clusters: IntArray) -> _CrossedRows:
    one, other = (side.rows.astype(np.int8) + (side.events & side.rows) for side in (first, second))
    kept = np.flatnonzero(first.rows | second.rows)
    cells, codes = (3 * one + other)[kept].astype(np.intp), compact(clusters[kept])
    patients = int(np.count_nonzero(np.bincount(codes)))
    return _CrossedRows(cells, np.bincount(cells, minlength=9), codes, patients)


def _patients(rows: _CrossedRows, side: int) -> int:
    return int(np.count_nonzero(np.bincount(rows.clusters, _IS_IN[side][rows.cells]) > 0))


def _influence(shares: FloatArray, totals: FloatArray) -> FloatArray:
    """How far one row in each cell moves the difference."""
    first, second = (_IS_EVENT - shares[:, None] * _IS_IN) / totals[:, None]
    return np.asarray(first - second)


def _p_value(rows: _CrossedRows, difference: float, *, is_paired: bool) -> float:
    """Divide by the variance between patients, taken about the pooled proportion."""
    if difference == 0:
        return 1.0
    totals = (_IS_IN @ rows.counts).astype(float)
    pooled = (_IS_EVENT @ rows.counts).sum() / totals.sum()
    by_patient = np.bincount(rows.clusters, _influence(np.full(2, pooled), totals)[rows.cells])
    variance = sum_of_squares(by_patient) * rows.patients / (rows.patients - 1)
    if not is_paired:
        # A small side with no errors shows too little variance. Kosinski's, for independent
        # rows, is the floor; with no row on both sides it is Pearson's.
        overlap = rows.counts @ (_IS_IN_BOTH * (_IS_EVENT - pooled).prod(axis=0))
        independent = (pooled * (1 - pooled) * totals.sum() - 2 * overlap) / totals.prod()
        variance = max(variance, independent)
    return float(chdtrc(1, difference**2 / variance))


def _tango(rows: _CrossedRows, confidence: float) -> Limits:
    influence = _IS_IN_BOTH * (_IS_EVENT[0].astype(float) - _IS_EVENT[1])
    effective = rows.counts / rows.inflation(influence, rows.patients, confidence)
    # Tango's equation holds for fractions of a person too.
    found = tango(Pairs(*effective[_AS_PAIRS].tolist()), confidence=confidence)
    return found.lower or 0.0, found.upper or 0.0


def _adjusted_wald(rows: _CrossedRows, fewest: int, confidence: float) -> Limits:
    def at(inflation: float) -> tuple[float, float, FloatArray]:
        padded = rows.counts / inflation + _PADDING
        totals = _IS_IN @ padded
        shares = _IS_EVENT @ padded / totals
        influence = _influence(shares, totals) * (padded > 0)
        margin = two_sided_z(confidence) * sqrt(padded @ influence**2)
        centre = float(shares[0] - shares[1])
        return centre - margin, centre + margin, influence

    plain_lower, plain_upper, influence = at(1.0)
    lower, upper, _ = at(rows.inflation(influence, fewest, confidence))
    # The padding moves the centre, so a wider interval need not hold the narrower.
    return min(lower, plain_lower), max(upper, plain_upper)


def _square_and_add(rows: _CrossedRows, confidence: float) -> Limits:
    def by_cluster(marks: BoolArray) -> IntArray:
        return np.bincount(rows.clusters, marks[rows.cells]).astype(np.intp)

    shares = [ClusterShare(by_cluster(_IS_EVENT[at]), by_cluster(_IS_IN[at])) for at in (0, 1)]
    first, second = (
        Span(each.share, *wilson_limits(each.share, each.effective_size(confidence), confidence))
        for each in shares
    )
    return sum_limits(first, negative(second), -shares[0].correlation(shares[1]))
