"""The area under a ROC curve, and the difference between two areas.

Variances follow DeLong, DeLong and Clarke-Pearson (1988). A person's placement is the share
of the other group that the score ranks them correctly against, with a tie counted as half.
"""

from dataclasses import dataclass
from math import hypot, sqrt
from typing import Literal

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit, logit, ndtr, stdtr, stdtrit

from fourfold.stats.estimate import Estimate, two_sided_z, with_limits
from fourfold.stats.roc import Counts, Curve, Floats
from fourfold.stats.roots import crossing

AucMethod = Literal["logit", "wald", "score"]

TOO_FEW = "A comparison needs at least two people with the condition and two without."
NO_VARIANCE = "The two markers differ by the same amount for everyone, so there is no variance."
SAME_RANKS = "The two markers rank people with and without the condition alike."


@dataclass(frozen=True)
class Auc:
    """An area from so many people. `standard_error` is `None` where DeLong's is 0 or undefined."""

    measure: Estimate
    standard_error: float | None
    people: int


@dataclass(frozen=True)
class PartialAuc:
    """The area over part of the curve, and McClish's (1989) rescaling of it to 0.5–1.

    The rescaling is undefined, so `None`, where the area is less than the diagonal's.
    """

    raw: float
    mcclish: float | None


@dataclass(frozen=True)
class Difference:
    """The first area minus the second, with a two-sided test of no difference."""

    difference: Estimate
    p_value: float | None


def auc(curve: Curve, *, confidence: float, method: AucMethod) -> Auc:
    """Estimate the chance that a case scores higher than a control, a tie counting half."""
    cases, controls = curve.total_cases, curve.total_controls
    of_cases, of_controls = _doubled_placements(curve)
    # Python's own integers take over where the number of pairs would overflow.
    whole = np.int64 if cases * controls < 2**62 else object
    area = int(np.asarray(curve.cases, whole) @ np.asarray(of_cases, whole)) / (
        2 * cases * controls
    )

    error = 0.0
    if min(cases, controls) > 1 and 0 < area < 1:
        error = sqrt(
            _variance_of_mean(of_cases, controls, area, curve.cases)
            + _variance_of_mean(of_controls, cases, area, curve.controls)
        )
    if method == "score" or not error:
        measure = score_interval(area, cases=cases, controls=controls, confidence=confidence)
        return Auc(measure, error or None, cases + controls)
    z = two_sided_z(confidence)
    if method == "wald":
        lower, upper = max(area - z * error, 0.0), min(area + z * error, 1.0)
    else:
        margin = z * error / (area * (1 - area))
        lower, upper = float(expit(logit(area) - margin)), float(expit(logit(area) + margin))
    return Auc(with_limits(area, lower, upper, f"delong-{method}"), error, cases + controls)


def score_interval(area: float, *, cases: float, controls: float, confidence: float) -> Estimate:
    """Invert Hanley and McNeil's variance, made symmetric (Newcombe 2006, method 5)."""
    z = two_sided_z(confidence)

    def lower_limit(observed: float) -> float:
        def excess(true: float) -> float:
            shape = (1 - true) / (2 - true) + true / (1 + true)
            spread = z**2 * true * (1 + ((cases + controls) / 2 - 1) * shape) / (cases * controls)
            # At an observed 1, dividing by 1 − true removes the root at 1 itself.
            if observed == 1:
                return spread - (1 - true)
            return spread * (1 - true) - (observed - true) ** 2

        return crossing(excess, 0.0, observed) if observed else 0.0

    return with_limits(area, lower_limit(area), 1 - lower_limit(1 - area), "newcombe-score")


def partial_auc(
    curve: Curve, *, min_specificity: float | None = None, min_sensitivity: float | None = None
) -> PartialAuc:
    """Measure the area where either specificity or sensitivity is at least the given fraction."""
    sensitivity, false_positive = curve.tp / curve.total_cases, curve.fp / curve.total_controls
    if min_specificity is not None and min_sensitivity is None:
        width, x, y = 1 - float(min_specificity), false_positive[::-1], sensitivity[::-1]
    elif min_sensitivity is not None and min_specificity is None:
        width, x, y = 1 - float(min_sensitivity), 1 - sensitivity, 1 - false_positive
    else:
        raise ValueError("give either a minimum specificity or a minimum sensitivity")
    if not 0 < width <= 1:
        raise ValueError("the minimum must be at least 0 and less than 1")

    end = int(np.searchsorted(x, width))
    at_edge = np.interp(width, x[end - 1 : end + 1], y[end - 1 : end + 1])
    x, y = np.append(x[:end], width), np.append(y[:end], at_edge)
    raw = float(np.sum(np.diff(x) * (y[1:] + y[:-1]))) / 2
    chance = width**2 / 2
    gain = (raw - chance) / (width - chance)
    # The margin lets a curve that lies on the diagonal survive rounding.
    return PartialAuc(raw, (1 + min(max(gain, 0.0), 1.0)) / 2 if gain > -1e-12 else None)


def compare_paired(
    *, first: Floats, second: Floats, is_case: NDArray[np.bool_], confidence: float
) -> Difference:
    """Compare two scores that were measured in the same people."""
    gaps = _doubled_placement_of_each(first, is_case) - _doubled_placement_of_each(second, is_case)
    of_cases, of_controls = gaps[is_case], gaps[~is_case]
    cases, controls = len(of_cases), len(of_controls)
    difference = int(of_cases.sum()) / (2 * cases * controls)
    if not gaps.any():
        return Difference(Estimate(0.0, reason=SAME_RANKS), 1.0)
    if min(cases, controls) < 2:
        return Difference(Estimate(difference, reason=TOO_FEW), None)
    error = hypot(
        float(of_cases.std(ddof=1)) / (2 * controls * sqrt(cases)),
        float(of_controls.std(ddof=1)) / (2 * cases * sqrt(controls)),
    )
    if not error:
        return Difference(Estimate(difference, reason=NO_VARIANCE), None)
    return Difference(
        _around(difference, two_sided_z(confidence) * error, "delong-paired"),
        2 * float(ndtr(-abs(difference) / error)),
    )


def compare_unpaired(first: Auc, second: Auc, *, confidence: float) -> Difference:
    """Compare areas from different people, each estimated at this `confidence`.

    As in pROC, the test is Welch's. Where an area has no standard error, the interval is
    built from the two areas' own limits, and there is no test.
    """
    area, lower, upper = _numbers(first.measure)
    other, other_lower, other_upper = _numbers(second.measure)
    difference = area - other
    if first.standard_error is None or second.standard_error is None:
        below, above = (
            hypot(area - lower, other_upper - other),
            hypot(upper - area, other - other_lower),
        )
        return Difference(
            with_limits(difference, difference - below, difference + above, "newcombe"), None
        )
    error = hypot(first.standard_error, second.standard_error)
    freedom = error**4 / (
        first.standard_error**4 / (first.people - 1)
        + second.standard_error**4 / (second.people - 1)
    )
    return Difference(
        _around(
            difference, -float(stdtrit(freedom, (1 - confidence) / 2)) * error, "delong-unpaired"
        ),
        2 * float(stdtr(freedom, -abs(difference) / error)),
    )


def _doubled_placements(curve: Curve) -> tuple[Counts, Counts]:
    """Count, for a case and for a control at each value, twice the wins plus the ties."""
    return 2 * curve.total_controls - curve.fp[:-1] - curve.fp[1:], curve.tp[:-1] + curve.tp[1:]


def _doubled_placement_of_each(scores: Floats, is_case: NDArray[np.bool_]) -> Counts:
    values, position = np.unique(scores, return_inverse=True)
    of_cases, of_controls = _doubled_placements(
        Curve(
            values,
            np.bincount(position[is_case], minlength=len(values)),
            np.bincount(position[~is_case], minlength=len(values)),
        )
    )
    return np.where(is_case, of_cases[position], of_controls[position])


def _variance_of_mean(doubled: Counts, others: int, mean: float, counts: Counts) -> float:
    total, deviations = int(counts.sum()), doubled / (2 * others)
    deviations -= mean
    return float(np.einsum("i,i,i", counts, deviations, deviations)) / (total * (total - 1))


def _around(difference: float, margin: float, method: str) -> Estimate:
    return with_limits(
        difference, max(difference - margin, -1.0), min(difference + margin, 1.0), method
    )


def _numbers(area: Estimate) -> tuple[float, float, float]:
    if area.estimate is None or area.lower is None or area.upper is None:
        raise ValueError("an area needs its interval to be compared")
    return area.estimate, area.lower, area.upper
