"""The cross-validated AUC: the mean of the folds' own (LeDell, Petersen and van der Laan 2015).

Each fold has its own fit, so people from different folds are never compared. Pooling would rank
people with the same values by their folds' fits, which lean against whoever was left out.
"""

from dataclasses import dataclass, replace
from math import erf, hypot, sqrt

import numpy as np
from scipy.special import expit, logit

from fourfold.stats.auc import NO_VARIANCE, AucMethod, compare_paired, score_interval
from fourfold.stats.estimate import Estimate, two_sided_z, with_limits
from fourfold.stats.logistic import Flags
from fourfold.stats.roc import Counts, Curve, Floats, curve_of

_ROUNDING_ERROR = 1e-12


@dataclass(frozen=True)
class FoldRanking:
    """A placement is the share of the other group, in a person's fold, that they rank rightly."""

    area: float
    of_cases: Floats
    of_controls: Floats
    folds: int


def rank_within_folds(scores: Floats, is_case: Flags, fold_of: Counts) -> FoldRanking:
    """Every fold must hold a case and a control."""
    placements, areas = np.empty(len(scores)), []
    for fold in range(int(fold_of.max()) + 1):
        held = np.flatnonzero(fold_of == fold)
        held = held[np.argsort(scores[held])]
        cases, controls = held[is_case[held]], held[~is_case[held]]
        placements[cases] = _share_below(scores[cases], scores[controls])
        placements[controls] = 1 - _share_below(scores[controls], scores[cases])
        areas.append(placements[cases].mean())
    return FoldRanking(float(np.mean(areas)), placements[is_case], placements[~is_case], len(areas))


def fold_auc(
    ranking: FoldRanking, *, confidence: float, method: AucMethod, refitting: float | None
) -> Estimate:
    """`refitting` is the error that overlapping folds add, or `None` to take the fits as fixed."""
    area, z, added = ranking.area, two_sided_z(confidence), refitting or 0.0
    error = _error(ranking.of_cases, ranking.of_controls)
    if method == "score" or error < _ROUNDING_ERROR:
        below, above = (hypot(each, z * added) for each in _score_margins(ranking, z))
        lower, upper, name = area - below, area + above, "fold-score"
    elif method == "wald":
        margin = z * hypot(error, added)
        lower, upper, name = area - margin, area + margin, "ledell-wald"
    else:
        margin = z * hypot(error, added) / (area * (1 - area))
        lower, upper = expit(logit(area) + np.array([-margin, margin])).tolist()
        name = "ledell-logit"
    name += "" if refitting is None else "-widened"
    return with_limits(area, max(lower, 0.0), min(upper, 1.0), name)


def auc_gain(
    ranking: FoldRanking, *, apparent: Floats, marker: Floats, is_case: Flags, confidence: float
) -> Estimate:
    """A model's cross-validated AUC minus a marker's own, which needs no folds.

    In small samples this understates the gain, and DeLong's upper limit often falls short of the
    truth. The apparent gain overstates it, so the upper limit is the higher of the two.
    """
    alone = rank_within_folds(marker, is_case, np.zeros(len(marker), np.int64))
    gain = ranking.area - alone.area
    error = _error(ranking.of_cases - alone.of_cases, ranking.of_controls - alone.of_controls)
    if error < _ROUNDING_ERROR:
        return Estimate(gain, reason=NO_VARIANCE)
    margin = two_sided_z(confidence) * error
    cautious = with_limits(
        gain, max(gain - margin, -1.0), min(gain + margin, 1.0), "delong-widened"
    )
    hopeful = compare_paired(
        first=apparent, second=marker, is_case=is_case, confidence=confidence
    ).difference
    highest = hopeful.estimate if hopeful.upper is None else hopeful.upper
    return replace(cautious, upper=max(cautious.upper or 0.0, highest or 0.0))


def mean_curve(scores: Floats, is_case: Flags, fold_of: Counts, most_points: int) -> Floats:
    """Rows of sensitivity and specificity: the folds' mean sensitivity at each specificity.

    Until it is thinned, the area under it is the cross-validated AUC.
    """
    curves = [
        curve_of(cases=scores[held & is_case], controls=scores[held & ~is_case])
        for held in (fold_of == fold for fold in range(int(fold_of.max()) + 1))
    ]
    corners = np.unique(np.concatenate([_specificities(each) for each in curves]))
    sensitivity = sum(_top_and_foot(each, corners) for each in curves) / len(curves)
    points: Floats = np.column_stack([np.ravel(sensitivity), corners.repeat(2)])
    points = points[np.r_[True, np.diff(points, axis=0).any(axis=1)]]
    if len(points) <= most_points:
        return points
    travelled = 1 - points[:, 0] + points[:, 1]
    return points[np.unique(np.searchsorted(travelled, np.linspace(0, 2, most_points)))]


def _share_below(values: Floats, others: Floats) -> Floats:
    """`others` are ascending, and a tie counts half."""
    doubled = np.searchsorted(others, values, "left") + np.searchsorted(others, values, "right")
    return doubled / (2 * len(others))


def _error(of_cases: Floats, of_controls: Floats) -> float:
    """LeDell centres each fold on its own AUC, so that a fold's only case adds no variance.

    Here all the folds share one centre.
    """
    return sqrt(sum(float(each.var(ddof=1)) / len(each) for each in (of_cases, of_controls)))


def _score_margins(ranking: FoldRanking, z: float) -> tuple[float, float]:
    """Newcombe's variance for a fold of average size, divided by the number of folds."""
    found = score_interval(
        ranking.area,
        cases=len(ranking.of_cases) / ranking.folds,
        controls=len(ranking.of_controls) / ranking.folds,
        confidence=erf(z / sqrt(2 * ranking.folds)),
    )
    return ranking.area - (found.lower or 0.0), (found.upper or 0.0) - ranking.area


def _specificities(curve: Curve) -> Floats:
    return (curve.total_controls - curve.fp) / curve.total_controls


def _top_and_foot(curve: Curve, at: Floats) -> Floats:
    """The curve's two sensitivities at each specificity, which differ where it drops straight."""
    x, y = _specificities(curve), curve.tp / curve.total_cases
    first, last = np.searchsorted(x, at, "left"), np.searchsorted(x, at, "right") - 1
    # Between two of the curve's own points, `last` is the one before and `first` the one after.
    between = first > last
    along = np.divide(at - x[last], x[first] - x[last], out=np.zeros(len(at)), where=between)
    foot = y[last] + along * (y[first] - y[last])
    return np.column_stack([np.where(between, foot, y[first]), foot])
