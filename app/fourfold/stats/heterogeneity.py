"""How far the studies of one proportion differ, and whether one value can stand for them."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import chdtrc

from fourfold.stats.bivariate_likelihood import Binomials
from fourfold.stats.outlying_studies import standing_apart
from fourfold.stats.pooling import LogitFit, PooledProportion
from fourfold.stats.proportions import proportion

ISquaredFault = Literal["discordant", "past_peak", "contradicted"]

# At this variance, 95% of the studies' odds span a factor of 2,500.
_VAST_VARIANCE = 4
_VAST_GAP = 0.2
_CLEARLY_UNLIKE = 0.01


@dataclass(frozen=True)
class StudySpread:
    """Studies are `discordant` if some are `apart`, or if they scatter with no such minority.

    `p_alike` is Pearson's test that every study has one true value. `fault` is why a model that
    was fitted has no `i_squared`.
    """

    apart: list[int]
    discordant: bool
    p_alike: float
    i_squared: float | None
    fault: ISquaredFault | None


def study_spread(group: Binomials, found: PooledProportion) -> StudySpread:
    apart, fit = standing_apart(group), found.fit
    p_alike, beyond_chance = _pearson(group)
    is_vast = fit.variance >= _VAST_VARIANCE if fit else found.basis in {"all_or_none", "failed"}
    discordant = bool(apart) or (is_vast and p_alike < _CLEARLY_UNLIKE and _gap(group) >= _VAST_GAP)
    if not fit:
        return StudySpread(apart, discordant, p_alike, None, None)
    value, is_past_peak = _i_squared(group, fit)
    fault: ISquaredFault | None = None
    if discordant:
        fault = "discordant"
    elif is_past_peak:
        fault = "past_peak"
    elif p_alike < _CLEARLY_UNLIKE and value < beyond_chance / 2:
        fault = "contradicted"
    return StudySpread(apart, discordant, p_alike, None if fault else value, fault)


def dominant_study(group: Binomials, fit: LogitFit) -> int | None:
    """The position of one with over half the weight in the pooled logit, and twice its share.

    The degrees of freedom count every study alike, so then they flatter the limits.
    """
    own = group.total / (2 + 2 * math.cosh(min(abs(fit.mean), 300)))
    weight = own / (1 + own * fit.variance)
    least = max(1 / 2, 2 / int(np.count_nonzero(group.total)))
    return int(weight.argmax()) if weight.max() > least * weight.sum() else None


def _i_squared(group: Binomials, fit: LogitFit) -> tuple[float, bool]:
    """Zhou and Dendukuri's: the variance within a study is E[1 ÷ np(1 − p)] under the model.

    That grows as exp(τ²/2), so I² has a peak, past which it falls to 0 as the studies differ more.
    """
    variance = fit.variance
    growing = sum(math.exp(min(variance / 2 + each, 300)) for each in (fit.mean, -fit.mean))
    within = (2 + growing) * float(np.mean(1 / group.total[group.total > 0]))
    return variance / (variance + within), variance * growing / 2 > 2 + growing


def _pearson(group: Binomials) -> tuple[float, float]:
    """The p value, and the share of the statistic that is beyond its degrees of freedom."""
    seen = group.total > 0
    events, total = group.events[seen], group.total[seen]
    if len(total) < 2 or not (events.any() and group.others.any()):
        return 1.0, 0.0
    share, degrees = events.sum() / total.sum(), len(total) - 1
    statistic = float(np.sum((events - total * share) ** 2 / (total * share * (1 - share))))
    return float(chdtrc(degrees, statistic)), 1 - degrees / max(statistic, degrees)


def _gap(group: Binomials) -> float:
    """From the lowest upper limit of any study to the highest lower limit."""
    found = [
        proportion(events=int(events), total=int(total), confidence=0.95, method="wilson")
        for events, total in zip(group.events, group.total, strict=True)
        if total
    ]
    return max(each.lower or 0 for each in found) - min(each.upper or 1 for each in found)
