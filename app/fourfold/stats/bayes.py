"""Bayes' theorem in odds form: post-test probability and predictive values.

The pre-test probability is taken as known, so the likelihood ratio's limits give
the interval. With the log method, that is Mercaldo's logit interval (2007).
"""

from dataclasses import dataclass
from math import inf, nextafter

from fourfold.stats.estimate import Estimate, undefined

IMPOSSIBLE_WITHOUT = (
    "This result occurs only with the condition, which a pre-test probability of 0% rules out."
)
IMPOSSIBLE_WITH = (
    "This result never occurs with the condition, which a pre-test probability of 100% "
    "makes certain."
)
ALREADY_CERTAIN = "No result changes a pre-test probability of 0% or 100%."
JUST_ABOVE_ZERO, JUST_BELOW_ONE = nextafter(0.0, 1.0), nextafter(1.0, 0.0)
SHORT_DECIMAL_SCALE = 10**8
ROUNDING_NOISE = 1e-14


@dataclass(frozen=True)
class PredictiveValues:
    """The chance that a positive result, and that a negative one, is right."""

    ppv: Estimate
    npv: Estimate


def posttest(*, pretest: float, lr: Estimate) -> Estimate:
    """Give the probability of the condition after a result with this likelihood ratio."""
    return _update(pretest, lr, of_condition=True)


def predictive_values(
    *, prevalence: float, lr_positive: Estimate, lr_negative: Estimate
) -> PredictiveValues:
    """Give the predictive values where the condition has this prevalence."""
    return PredictiveValues(
        ppv=_update(prevalence, lr_positive, of_condition=True),
        npv=_update(prevalence, lr_negative, of_condition=False),
    )


def is_bare_certainty(probability: Estimate) -> bool:
    """A 0% or 100% that a study gave, with no interval to say how far off it may be."""
    is_bare = probability.lower is None and probability.reason != ALREADY_CERTAIN
    return is_bare and probability.estimate in (0, 1)


def _update(pretest: float, lr: Estimate, *, of_condition: bool) -> Estimate:
    if not 0 <= pretest <= 1:
        raise ValueError(f"a probability must be a fraction from 0 to 1, not {pretest}")
    if lr.estimate is None:
        return undefined(lr.reason or "The likelihood ratio is undefined.")
    if pretest == 0 and lr.estimate == inf:
        return undefined(IMPOSSIBLE_WITHOUT)
    if pretest == 1 and lr.estimate == 0:
        return undefined(IMPOSSIBLE_WITH)
    estimate = _without_noise(_probability(pretest, lr.estimate, of_condition))
    if lr.lower is None or lr.upper is None:
        return Estimate(estimate, reason=ALREADY_CERTAIN if pretest in (0, 1) else lr.reason)
    first = _probability(pretest, lr.lower, of_condition)
    second = _probability(pretest, lr.upper, of_condition)
    return Estimate(estimate, min(first, second, estimate), max(first, second, estimate), lr.method)


def _probability(pretest: float, lr: float, of_condition: bool) -> float:
    """Give the post-test probability of the condition, or of its absence."""
    if pretest in (0, 1):
        return float((pretest == 1) == of_condition)
    if lr in (0, inf):
        return float((lr == inf) == of_condition)
    present, absent = pretest * lr, 1 - pretest
    probability = (present if of_condition else absent) / (present + absent)
    # Rounding must not turn a near certainty into a certainty.
    return min(max(probability, JUST_ABOVE_ZERO), JUST_BELOW_ONE)


def _without_noise(probability: float) -> float:
    """Restore a short decimal that float arithmetic just missed.

    Displays round half up, so 0.8125 must not arrive as 0.8124999999999999.
    """
    short = round(probability * SHORT_DECIMAL_SCALE) / SHORT_DECIMAL_SCALE
    if short < 1 and abs(short - probability) <= ROUNDING_NOISE * probability:
        return short
    return probability
