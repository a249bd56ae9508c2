"""What the limits of the test's accuracy mean for the thresholds and the action."""

from collections.abc import Sequence
from fractions import Fraction
from typing import get_args

from fourfold.stats.published import Rates
from fourfold.stats.thresholds import Action, Stakes, thresholds
from .result import DecisionAtLimits, ThresholdRange


def at_limits(
    stakes: Stakes, pretest: Fraction, estimate: Rates, corners: Sequence[Rates]
) -> DecisionAtLimits | None:
    """Each action's gain is linear in the rates, so the extremes lie at the corners."""
    if not corners:
        return None
    found = [thresholds(stakes, **rates._asdict()) for rates in (estimate, *corners)]
    actions = {each.action(pretest) for each in found}
    # A test that is never worth doing has both its thresholds at that for treatment.
    ends = zip(*(each.testing or [stakes.treatment] * 2 for each in found), strict=True)
    lower, upper = (ThresholdRange(float(min(end)), float(max(end))) for end in ends)
    return DecisionAtLimits([each for each in get_args(Action) if each in actions], lower, upper)
