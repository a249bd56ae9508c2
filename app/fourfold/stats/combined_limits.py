"""Confidence limits for independent tests as one, from each test's own limits.

A combined rate is a product, so the distances to the limits are squared and added on the log
scale (Zou and Donner 2008).
"""

from collections.abc import Sequence
from math import exp, expm1, fsum, hypot, inf, log
from typing import NamedTuple

from fourfold.stats.bayes import JUST_ABOVE_ZERO, JUST_BELOW_ONE
from fourfold.stats.combined import CombiningRule
from fourfold.stats.published import Span


class Uncertain(NamedTuple):
    """One test, done `times` times. A rate that is taken as exact has no width."""

    sensitivity: Span
    specificity: Span
    times: int


class Outcomes(NamedTuple):
    """In one group, the chance of a positive answer and of a negative. Either may be tiny."""

    positive: Span
    negative: Span


def combined_limits(tests: Sequence[Uncertain], rule: CombiningRule) -> tuple[Outcomes, Outcomes]:
    """For those with the condition, and for those without."""
    times = [test.times for test in tests]
    cases = [test.sensitivity for test in tests]
    controls = [test.specificity for test in tests]
    if rule == "serial":
        false_alarms = [each.complement for each in controls]
        return Outcomes(*_all_and_not(cases, times)), Outcomes(*_all_and_not(false_alarms, times))
    missed = [each.complement for each in cases]
    return (
        Outcomes(*reversed(_all_and_not(missed, times))),
        Outcomes(*reversed(_all_and_not(controls, times))),
    )


def _all_and_not(chances: Sequence[Span], times: Sequence[int]) -> tuple[Span, Span]:
    logs = [
        Span(*(n * _log(each) for each in span)) for span, n in zip(chances, times, strict=True)
    ]
    centre = fsum(each.estimate for each in logs)
    # A chance of 0 has no log, so its upper limit stands in for it.
    tops = [each.upper if each.estimate == -inf else each.estimate for each in logs]
    lower = upper = -inf
    if centre > -inf:
        lower = centre - hypot(*(each.estimate - each.lower for each in logs))
    if -inf not in tops:
        rises = (each.upper - top for each, top in zip(logs, tops, strict=True))
        upper = min(fsum(tops) + hypot(*rises), 0.0)
    every = Span(*(_inside(exp(each), each) for each in (centre, lower, upper)))
    return every, Span(*(_inside(-expm1(each), each) for each in (centre, upper, lower)))


def _log(chance: float) -> float:
    return log(chance) if chance else -inf


def _inside(chance: float, logarithm: float) -> float:
    """Rounding must not make a certainty."""
    return (
        abs(chance) if logarithm in (0, -inf) else min(max(chance, JUST_ABOVE_ZERO), JUST_BELOW_ONE)
    )
