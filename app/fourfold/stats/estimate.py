"""A number with its confidence interval, or the reason why it has none."""

from dataclasses import dataclass
from functools import lru_cache

from scipy.special import ndtri


@dataclass(frozen=True)
class Estimate:
    """A value and its limits. What is missing is `None`, never NaN.

    `method` is a key of `METHOD_NAMES`. `reason` tells a clinician why the
    value is undefined, or why it has no interval.
    """

    estimate: float | None
    lower: float | None = None
    upper: float | None = None
    method: str | None = None
    reason: str | None = None


def undefined(reason: str) -> Estimate:
    """Stand in for a value that does not exist, such as 0/0."""
    return Estimate(None, reason=reason)


def with_limits(estimate: float, lower: float, upper: float, method: str) -> Estimate:
    """Give an estimate its interval, widened if need be to hold the estimate."""
    return Estimate(estimate, min(lower, estimate), max(upper, estimate), method)


@lru_cache(maxsize=16)
def two_sided_z(confidence: float) -> float:
    """Return the normal quantile for a two-sided interval: 1.96 for 0.95."""
    if not 0 < confidence < 1:
        raise ValueError(f"confidence must be a fraction between 0 and 1, not {confidence}")
    return -float(ndtri((1 - confidence) / 2))
