"""The curve, the regions and the HSROC parameters of a bivariate fit."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import expit, logit

from fourfold.stats.pooling import LogitFit, error_weight, least_weight
from fourfold.stats.roc import Floats
from fourfold.stats.table import Table

_POINTS = 121


def region(
    se: LogitFit, sp: LogitFit, *, covariance: float, confidence: float, between: float | None
) -> tuple[Floats, Floats]:
    """An ellipse in the logits. With the covariance `between` studies, it is for a new study."""
    degrees = min(se.degrees_of_freedom or 0, sp.degrees_of_freedom or 0)
    sd1, sd2 = se.standard_error, sp.standard_error
    if between is not None:
        # Twice the limits' weight, by simulation: either variance being too low makes a miss.
        weight = 2 * error_weight(degrees + 2) if degrees else error_weight(None)
        least = least_weight(degrees + 2 if degrees else None)
        sd1, sd2 = (
            math.sqrt(max(fit.variance + weight * error**2, least * error**2))
            for fit, error in [(se, sd1), (sp, sd2)]
        )
        covariance = between + weight * covariance
    # The quantile of χ² on 2 degrees of freedom, or twice that of F on 2 and `degrees`.
    squared = -2 * math.log1p(-confidence)
    if degrees:
        squared = degrees * math.expm1(squared / degrees)
    radius, angle = math.sqrt(squared), np.linspace(0, 2 * math.pi, _POINTS)
    correlation = max(-1, min(1, covariance / (sd1 * sd2)))
    if degrees and between is not None:
        # Few studies often put it near ±1, and so thin an ellipse would miss a new study.
        correlation *= degrees / (degrees + 2)
    lag = math.acos(correlation)
    return (
        expit(se.mean + radius * sd1 * np.cos(angle)),
        expit(sp.mean + radius * sd2 * np.cos(angle + lag)),
    )


def curve(se: LogitFit, sp: LogitFit, studies: Sequence[Table]) -> tuple[Floats, Floats] | None:
    """Rutter and Gatsonis's curve, where it is within the studies' range on both axes.

    It needs both variances, and always reaches the pooled point.
    """
    if not (se.variance and sp.variance):
        return None
    slope = math.sqrt(se.variance / sp.variance)
    low, high = _logit_range([(each.tn, each.controls) for each in studies])
    least, most = _logit_range([(each.tp, each.cases) for each in studies])
    low = max(low, sp.mean - (most - se.mean) / slope)
    high = min(high, sp.mean + (se.mean - least) / slope)
    logits = np.linspace(min(low, sp.mean), max(high, sp.mean), _POINTS)
    return expit(se.mean - slope * (logits - sp.mean)), expit(logits)


def _logit_range(counts: Sequence[tuple[int, int]]) -> tuple[float, float]:
    """0% and 100% have no logit, so such a study is taken half a person from them."""
    shares = [min(max(events, 0.5), total - 0.5) / total for events, total in counts if total]
    return float(logit(min(shares))), float(logit(max(shares)))


class HsrocParameters(NamedTuple):
    """Rutter and Gatsonis's mean accuracy Λ, mean threshold Θ and shape β, and two variances."""

    accuracy: float
    theta: float
    beta: float
    variance_accuracy: float
    variance_threshold: float


def hsroc(se: LogitFit, sp: LogitFit, between: float) -> HsrocParameters | None:
    """The same model in other terms (Harbord and others 2007). It needs both variances."""
    if not (se.variance and sp.variance):
        return None
    shape, product = math.log(sp.variance / se.variance) / 2, math.sqrt(se.variance * sp.variance)
    first, second = se.mean * math.exp(shape / 2), sp.mean * math.exp(-shape / 2)
    # At a correlation of ±1 one variance is 0, but for rounding.
    plus, minus = (
        each if each > 1e-13 * product else 0.0 for each in (product + between, product - between)
    )
    return HsrocParameters(first + second, (first - second) / 2, shape, 2 * plus, minus / 2)
