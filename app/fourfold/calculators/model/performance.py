"""Discrimination, calibration and net benefit of one set of predictions."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import expit

from fourfold.accuracy.curves import ONE_TO_99_PERCENT
from fourfold.inputs.fields import fraction
from fourfold.stats import calibration
from fourfold.stats.auc import auc
from fourfold.stats.estimate import Estimate, undefined
from fourfold.stats.logistic import Flags
from fourfold.stats.net_benefit import net_benefit
from fourfold.stats.proportions import proportion
from fourfold.stats.roc import Curve, Floats, curve_of
from .inputs import ModelInputs
from .result import AtRiskThreshold, ModelPerformance, ModelRocPoint, NetBenefit

MOST_CURVE_POINTS = 300
_ONLY_ENDS = "Every prediction is 0 or 1, so there are no log-odds to calibrate."


@dataclass(frozen=True)
class Discrimination:
    auc: Estimate
    curve: list[ModelRocPoint]

    @classmethod
    def of(cls, inputs: ModelInputs, curve: Curve) -> Self:
        area = auc(curve, confidence=inputs.level, method=inputs.auc_method).measure
        return cls(area, roc_points(curve))


def judge(
    inputs: ModelInputs,
    is_case: Flags,
    *,
    risks: Floats,
    log_odds: Floats | None,
    ranked: Discrimination | None = None,
) -> ModelPerformance:
    """`ranked` is for predictions that are not to be ranked by `risks`."""
    level = inputs.level
    by_risk = tally(risks, is_case)
    ranked = ranked or Discrimination.of(inputs, by_risk)
    intercept, slope, smooth = undefined(_ONLY_ENDS), undefined(_ONLY_ENDS), []
    if log_odds is not None:
        intercept = calibration.intercept(log_odds, is_case, confidence=level)
        slope = calibration.slope(log_odds, is_case, confidence=level)
        smooth = calibration.smooth_curve(log_odds, is_case, confidence=level)
    return ModelPerformance(
        auc=ranked.auc,
        brier=calibration.brier(risks, is_case, confidence=level),
        calibration_intercept=intercept,
        calibration_slope=slope,
        observed_to_expected=calibration.observed_to_expected(risks, is_case, confidence=level),
        at_threshold=_at_threshold(inputs, by_risk),
        net_benefit=decision_curve(by_risk, level),
        calibration_groups=calibration.groups(risks, is_case, confidence=level),
        calibration_curve=smooth,
        curve=ranked.curve,
    )


def risks_of(log_odds: Floats) -> Floats:
    # A group's fitted 25% must not fall a last digit short of a threshold of 25%.
    risks: Floats = expit(log_odds).round(9)
    return risks


def tally(scores: Floats, is_case: Flags) -> Curve:
    return curve_of(cases=scores[is_case], controls=scores[~is_case])


def share(events: int, total: int, level: float) -> Estimate:
    return proportion(events=events, total=total, confidence=level, method="wilson")


def roc_points(curve: Curve) -> list[ModelRocPoint]:
    at = curve.thinned(MOST_CURVE_POINTS)
    points = np.array([curve.tp[at] / curve.total_cases, 1 - curve.fp[at] / curve.total_controls])
    return [ModelRocPoint(*point) for point in points.T.tolist()]


def decision_curve(by_risk: Curve, level: float) -> list[NetBenefit]:
    return [_net_benefit(by_risk, threshold, level) for threshold in ONE_TO_99_PERCENT]


def _net_benefit(by_risk: Curve, threshold: float, level: float) -> NetBenefit:
    model, treat_all = (
        net_benefit(tp=each.tp, fp=each.fp, total=each.total, threshold=threshold, confidence=level)
        for each in (by_risk.table(by_risk.index_of(threshold, inclusive=True)), by_risk.table(0))
    )
    return NetBenefit(threshold, model, treat_all)


def _at_threshold(inputs: ModelInputs, by_risk: Curve) -> AtRiskThreshold | None:
    if inputs.threshold_pct is None:
        return None
    threshold = fraction(inputs.threshold_pct)
    table = by_risk.table(by_risk.index_of(threshold, inclusive=True))
    return AtRiskThreshold(
        table,
        share(table.tp, table.cases, inputs.level),
        share(table.tn, table.controls, inputs.level),
        _net_benefit(by_risk, threshold, inputs.level),
    )
