"""Likelihood ratios and the odds ratio at the pooled sensitivity and specificity."""

import math
from collections.abc import Callable

import numpy as np
from scipy.special import expit, log_expit

from fourfold.stats.estimate import Estimate, undefined
from fourfold.stats.pooling import LogitFit, Pooling, quantile

_LARGEST_EXPONENT = 700


def pooled_ratios(pooling: Pooling, *, confidence: float) -> list[Estimate]:
    """LR+, LR− and the diagnostic odds ratio. Ratios are never pooled across studies directly."""
    se, sp = pooling.sensitivity, pooling.specificity
    if se.fit and sp.fit:
        covariance = float(pooling.joint.error[0, 1]) if pooling.joint else 0.0
        return _by_delta_method(se.fit, sp.fit, covariance, confidence)
    parts: list[Callable[[float, float], tuple[float, float]]] = [
        lambda se, sp: (se, 1 - sp),
        lambda se, sp: (1 - se, sp),
        lambda se, sp: (se * sp, (1 - se) * (1 - sp)),
    ]
    return [_from_limits(each, se.pooled, sp.pooled) for each in parts]


def _by_delta_method(
    se: LogitFit, sp: LogitFit, covariance: float, confidence: float
) -> list[Estimate]:
    degrees = min(se.degrees_of_freedom or 0, sp.degrees_of_freedom or 0) or None
    error = np.array([[se.standard_error**2, covariance], [covariance, sp.standard_error**2]])
    a, b = se.mean, sp.mean

    def ratio(log: float, *slopes: float) -> Estimate:
        margin = quantile(confidence, degrees) * math.sqrt(slopes @ error @ slopes)
        estimate, lower, upper = (
            math.exp(each) if each < _LARGEST_EXPONENT else math.inf
            for each in (log, log - margin, log + margin)
        )
        return Estimate(estimate, lower, upper, "pooled-t" if degrees else "pooled-wald")

    return [
        ratio(log_expit(a) - log_expit(-b), expit(-a), expit(b)),
        ratio(log_expit(-a) - log_expit(b), -expit(a), -expit(-b)),
        ratio(a + b, 1, 1),
    ]


def _from_limits(
    parts: Callable[[float, float], tuple[float, float]], se: Estimate, sp: Estimate
) -> Estimate:
    """Take both lower limits together, and both upper. That errs wide, and survives 100%."""

    def at(sensitivity: float | None, specificity: float | None) -> float | None:
        if sensitivity is None or specificity is None:
            return None
        above, below = parts(sensitivity, specificity)
        return above / below if below else math.inf if above else None

    if se.estimate is None or sp.estimate is None:
        return undefined("It needs both a pooled sensitivity and a pooled specificity.")
    if (estimate := at(se.estimate, sp.estimate)) is None:
        return undefined("The ratio is 0 ÷ 0.")
    one, other = at(se.lower, sp.lower), at(se.upper, sp.upper)
    if one is None or other is None or one == other:
        return Estimate(estimate, reason="The limits of sensitivity and specificity give none.")
    return Estimate(estimate, min(one, other), max(one, other), "joint-limits")
