"""The net benefit of acting on a result (Vickers and Elkin 2006)."""

from math import sqrt

from fourfold.stats.estimate import Estimate, with_limits
from fourfold.stats.proportions import proportion


def net_benefit(*, tp: int, fp: int, total: int, threshold: float, confidence: float) -> Estimate:
    """True positives per person, less false positives weighted by the threshold's odds.

    The limits square and add the Wilson limits of the two shares, allowing for their
    multinomial correlation, so they keep a width where nobody is positive.
    """
    weight = threshold / (1 - threshold)
    gain, gain_below, gain_above = _share(tp, total, confidence)
    harm, harm_below, harm_above = (weight * each for each in _share(fp, total, confidence))
    opposition = sqrt(tp * fp / ((total - tp) * (total - fp))) if tp and fp else 0.0

    def margin(one: float, other: float) -> float:
        return sqrt(one**2 + other**2 + 2 * opposition * one * other)

    net = gain - harm
    return with_limits(
        net, net - margin(gain_below, harm_above), net + margin(gain_above, harm_below), "newcombe"
    )


def _share(events: int, total: int, confidence: float) -> tuple[float, float, float]:
    """A share, and how far its limits lie below and above it."""
    share = events / total
    found = proportion(events=events, total=total, confidence=confidence, method="wilson")
    return share, share - (found.lower or 0.0), (found.upper or 0.0) - share
