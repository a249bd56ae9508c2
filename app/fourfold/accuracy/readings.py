"""Words for how good a value is. The bands are conventions, and every result says so."""

from collections.abc import Callable

from fourfold.document.phrases import capitalised
from fourfold.stats.estimate import Estimate

Banding = Callable[[float], str]

WRONG_WAY = "misleading"
BANDS_ARE_CONVENTIONS = "Words such as “good” and “strong” are conventions, not clinical standards."


def accuracy_band(value: float) -> str:
    if value >= 0.85:
        return "excellent" if value >= 0.95 else "good"
    return "moderate" if value >= 0.70 else "poor"


def lr_positive_band(value: float) -> str:
    if value >= 5:
        return "strong" if value > 10 else "moderate"
    return "weak" if value >= 2 else "minimal" if value >= 1 else WRONG_WAY


def lr_negative_band(value: float) -> str:
    if value <= 0.2:
        return "strong" if value < 0.1 else "moderate"
    return "weak" if value <= 0.5 else "minimal" if value <= 1 else WRONG_WAY


def ppv_band(value: float) -> str:
    return "high" if value > 0.80 else "moderate" if value >= 0.50 else "low"


def npv_band(value: float) -> str:
    # The bar is named, since a PPV beside it is "high" at a lower figure.
    return "high" if value > 0.95 else "not high for an NPV (95% or less)"


def auc_band(value: float) -> str:
    if value >= 0.8:
        return "excellent" if value >= 0.9 else "good"
    return "fair" if value >= 0.7 else "poor"


SCALES: dict[str, Banding] = {
    "sensitivity": accuracy_band,
    "specificity": accuracy_band,
    "lr_positive": lr_positive_band,
    "lr_negative": lr_negative_band,
    "ppv": ppv_band,
    "npv": npv_band,
    "auc": auc_band,
}


def reading(key: str, measure: Estimate) -> str:
    return capitalised(bands(key, measure))


def bands(key: str, measure: Estimate, wrong_way: str = WRONG_WAY) -> str:
    """Name the estimate's band, and the bands at its limits when they differ."""
    scale = SCALES.get(key)
    if scale is None or measure.estimate is None:
        return ""

    def named(value: float) -> str:
        return wrong_way if scale(value) == WRONG_WAY else scale(value)

    band = named(measure.estimate)
    if measure.lower is None or measure.upper is None:
        return band
    worst, best = named(measure.lower), named(measure.upper)
    if key == "lr_negative":
        worst, best = best, worst
    if worst == best:
        return band
    if key == "npv":
        return f"{band}; could be {'lower' if band == best else 'higher'}"
    return f"{band}; could be {worst} to {best}"
