"""How far the studies of one proportion differ, and whether one value can stand for them."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import chdtrc

from fourfold.stats.binomials import Binomials
from fourfold.stats.outlying_studies import standing_apart
from fourfold.stats.pooling import LogitFit, PooledProportion, pool_alone
from fourfold.stats.proportions import proportion

ISquaredFault = Literal["discordant", "past_peak", "few_errors", "few_right", "contradicted"]

FEW_RESULTS = 5

# At this variance, 95% of the studies' odds span a factor of 2,500.
_VAST_VARIANCE = 4
_VAST_GAP = 0.2
_CLEARLY_UNLIKE = 0.01
# A shift that matters. Near 0% or 100% a smaller one does, if it doubles or halves the odds.
_SHIFT, _SHIFT_AT_AN_END = 0.05, 0.02


@dataclass(frozen=True)
class StudySpread:
    """Studies are `discordant` if those `apart` move the pooled result, or the rest scatter.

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
    discordant = _is_spoilt_by(apart, group) if apart else _scatter(group, found)
    if not fit:
        return StudySpread(apart, discordant, p_alike, None, None)
    value, is_past_peak = _i_squared(group, fit)
    fault: ISquaredFault | None = None
    if discordant:
        fault = "discordant"
    elif is_past_peak:
        fault = _why_past_peak(group, p_alike)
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


def _scatter(group: Binomials, found: PooledProportion) -> bool:
    fit = found.fit
    is_vast = fit.variance >= _VAST_VARIANCE if fit else found.basis in {"all_or_none", "failed"}
    return is_vast and _pearson(group)[0] < _CLEARLY_UNLIKE and _gap(group) >= _VAST_GAP


def _is_spoilt_by(apart: list[int], group: Binomials) -> bool:
    """Pool with and without them, in one fixed way, so that no option changes the verdict."""
    rest = Binomials(np.delete(group.events, apart), np.delete(group.others, apart))
    with_them, without = (pool_alone(each, confidence=0.95) for each in (group, rest))
    return _scatter(rest, without) or any(
        _differ(getattr(with_them.pooled, part), getattr(without.pooled, part))
        for part in ("estimate", "lower", "upper")
    )


def _differ(one: float | None, other: float | None) -> bool:
    if one is None or other is None:
        return True
    low, high = sorted((one, other))
    doubles_the_odds = high * (1 - low) >= 2 * low * (1 - high)
    return high - low >= (_SHIFT_AT_AN_END if doubles_the_odds else _SHIFT)


def _why_past_peak(group: Binomials, p_alike: float) -> ISquaredFault:
    """A handful of errors can give a vast variance though the studies are nearly alike."""
    right, wrong = group.events.sum(), group.others.sum()
    studies = 1 if p_alike < _CLEARLY_UNLIKE else np.count_nonzero(group.total)
    if min(right, wrong) >= FEW_RESULTS * studies:
        return "past_peak"
    return "few_errors" if wrong <= right else "few_right"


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
