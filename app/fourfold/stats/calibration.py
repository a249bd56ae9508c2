"""Whether predicted probabilities can be taken at face value."""

from dataclasses import dataclass
from math import exp, log, sqrt

import numpy as np
from scipy.special import expit, logit

from fourfold.stats.estimate import Estimate, two_sided_z, undefined, with_limits
from fourfold.stats.logistic import (
    Flags,
    NoFitError,
    independent_terms,
    maximum_likelihood,
    standardise,
)
from fourfold.stats.proportions import proportion
from fourfold.stats.roc import Floats

ALL_ALIKE = "Everyone has the same prediction, so there is no slope."
NO_OVERLAP = "The predictions separate the two groups, so the slope has no finite estimate."
NEARLY_ALIKE = "The predictions are too much alike to settle a slope."
NEAR_THE_ENDS = "The predictions are too near 0 and 1 to settle an intercept."
NO_SPREAD = "These rows show no variation from which to find an interval."

_MOST_GROUPS, _PEOPLE_IN_A_GROUP = 10, 20
_FARTHEST_FROM_AN_END = 0.005
_CURVE_POINTS = 41
# Beyond this, a limit of the intercept or slope says only that the data do not settle it.
_FARTHEST_LIMIT = 1e4


@dataclass(frozen=True)
class CalibrationGroup:
    """People with similar predictions: their mean prediction, and the share with the condition."""

    n: int
    cases: int
    predicted: float
    observed: Estimate


@dataclass(frozen=True)
class CalibrationPoint:
    predicted: float
    observed: Estimate


def stand_in_for_zero(risks: Floats) -> float | None:
    """Halve the least distance of any other prediction from 0 or 1, which keeps their order."""
    distances = np.minimum(risks, 1 - risks)
    if not distances.any():
        return None
    return min(max(float(distances[distances > 0].min()) / 2, 5e-324), _FARTHEST_FROM_AN_END)


def finite_log_odds(risks: Floats) -> Floats | None:
    """None where every prediction is 0 or 1."""
    least = stand_in_for_zero(risks)
    if least is None:
        return None
    clipped: Floats = np.clip(logit(risks), logit(least), -logit(least))
    return clipped


def brier(risks: Floats, is_case: Flags, *, confidence: float) -> Estimate:
    """The mean squared error. Its limits are found on the logit scale, as it is skewed."""
    losses = (risks - is_case) ** 2
    mean, error = float(losses.mean()), float(losses.std(ddof=1)) / sqrt(len(losses))
    if error <= 1e-12 * mean or not 0 < mean < 1:
        return Estimate(mean, reason=NO_SPREAD)
    margin = two_sided_z(confidence) * error / (mean * (1 - mean))
    lower, upper = expit(logit(mean) + np.array([-margin, margin])).tolist()
    return with_limits(mean, lower, upper, "logit-wald")


def observed_to_expected(risks: Floats, is_case: Flags, *, confidence: float) -> Estimate:
    """Cases seen over cases predicted, with delta-method limits on the log scale."""
    observed, expected = float(is_case.mean()), float(risks.mean())
    if expected < 1e-12:
        return undefined("The model predicts no cases at all.")
    ratio = observed / expected
    error = float((is_case / observed - risks / expected).std(ddof=1)) / sqrt(len(risks))
    if error < 1e-12:
        return Estimate(ratio, reason=NO_SPREAD)
    factor = exp(two_sided_z(confidence) * error)
    return with_limits(ratio, ratio / factor, ratio * factor, "log")


def intercept(log_odds: Floats, is_case: Flags, *, confidence: float) -> Estimate:
    """The shift in log-odds that makes the predicted cases add up to those seen."""
    cases = int(is_case.sum())
    overall = log(cases / (len(is_case) - cases))
    low, high = overall - float(log_odds.max()), overall - float(log_odds.min())
    shift = min(max(0.0, low), high)
    # Newton's method, which falls back on bisection when it leaves the bracket.
    for _ in range(200):
        risks = expit(log_odds + shift)
        excess, information = float(risks.sum()) - cases, float((risks * (1 - risks)).sum())
        if abs(excess) <= 1e-11 * information:
            break
        low, high = (low, shift) if excess > 0 else (shift, high)
        newton = shift - excess / max(information, 1e-200)
        shift = newton if low < newton < high else (low + high) / 2
    if information < 1e-12:
        return undefined(NEAR_THE_ENDS)
    # The model's own variance is too small where the slope is under 1; the sandwich's is not.
    spread = max(information, float(((is_case - risks) ** 2).sum()))
    found = _wald(shift, sqrt(spread) / information, confidence, "robust-wald")
    return found or undefined(NEAR_THE_ENDS)


def slope(log_odds: Floats, is_case: Flags, *, confidence: float) -> Estimate:
    """The coefficient of the predicted log-odds, in a logistic model with its own intercept."""
    if np.ptp(log_odds) < 1e-9:
        return undefined(ALL_ALIKE)
    terms = standardise(log_odds[None])
    try:
        fit = maximum_likelihood(terms.design, is_case)
    except NoFitError:
        return undefined(NEARLY_ALIKE)
    if fit is None:
        return undefined(NO_OVERLAP)
    unit = float(terms.to_own_units[1, 1])
    estimate, error = float(fit.coefficients[1]) * unit, sqrt(fit.covariance[1, 1]) * unit
    return _wald(estimate, error, confidence, "wald") or undefined(NEARLY_ALIKE)


def groups(risks: Floats, is_case: Flags, *, confidence: float) -> list[CalibrationGroup]:
    """Up to ten groups of like size. People with the same prediction stay together."""
    edges = np.unique(risks)
    if len(edges) > _MOST_GROUPS:
        count = min(max(len(risks) // _PEOPLE_IN_A_GROUP, 2), _MOST_GROUPS)
        edges = np.sort(risks)[np.arange(1, count + 1) * len(risks) // count - 1]
    group_of = np.searchsorted(edges, risks)
    sums = (np.bincount(group_of, each).tolist() for each in (None, is_case, risks))
    return [
        CalibrationGroup(
            n,
            int(cases),
            total / n,
            proportion(events=int(cases), total=n, confidence=confidence, method="wilson"),
        )
        for n, cases, total in zip(*sums, strict=True)
        if n
    ]


def has_few_values(predictions: Floats) -> bool:
    """Each is then a group of its own, and a curve between them would be invented."""
    return len(np.unique(predictions)) <= _MOST_GROUPS


def smooth_curve(log_odds: Floats, is_case: Flags, *, confidence: float) -> list[CalibrationPoint]:
    """Regress the truth on a restricted cubic spline of the log-odds, if the data can bear one."""
    fewer = min(int(is_case.sum()), int((~is_case).sum()))
    knots = np.quantile(log_odds, [0.1, 0.5, 0.9] if fewer < 100 else [0.05, 0.35, 0.65, 0.95])
    if fewer < 20 or np.diff(knots).min() < 1e-6 or has_few_values(log_odds):
        return []
    terms = standardise(_spline(log_odds, knots))
    if len(independent_terms(terms.design)) < len(terms.design):
        return []
    try:
        fit = maximum_likelihood(terms.design, is_case)
    except NoFitError:
        return []
    if fit is None:
        return []
    ends = expit(np.quantile(log_odds, [0.01, 0.99])).clip(1e-9, 1 - 1e-9)
    risks = np.linspace(ends[0], ends[1], _CURVE_POINTS)
    at = terms.to_own_units.T @ np.vstack([np.ones(len(risks)), _spline(logit(risks), knots)])
    centres = fit.coefficients @ at
    margins = two_sided_z(confidence) * np.sqrt(np.abs((fit.covariance @ at * at).sum(axis=0)))
    limits = expit([centres, centres - margins, centres + margins]).T.tolist()
    return [
        CalibrationPoint(risk, with_limits(centre, lower, upper, "logit-wald"))
        for risk, (centre, lower, upper) in zip(risks.tolist(), limits, strict=True)
    ]


def _spline(x: Floats, knots: Floats) -> Floats:
    """A basis that is cubic between the knots and straight beyond them."""
    inside = np.minimum(x, knots[-1])

    def cubic(knot: float) -> Floats:
        # Continued by its tangent, since far out the cubes would cancel with no digits left.
        past = np.maximum(inside - knot, 0)
        value: Floats = past * past * (past + 3 * (x - inside)) / (knots[-1] - knot)
        return value

    return np.array([x, *(cubic(knot) - cubic(knots[-2]) for knot in knots[:-2])])


def _wald(estimate: float, error: float, confidence: float, method: str) -> Estimate | None:
    margin = two_sided_z(confidence) * error
    if abs(estimate) + margin > _FARTHEST_LIMIT:
        return None
    return with_limits(estimate, estimate - margin, estimate + margin, method)
