"""How a fitted model fares on the people that each fold held out."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fourfold.stats import calibration
from fourfold.stats.auc import AucMethod
from fourfold.stats.cross_validation import is_fold_noise, refitting_error, widened_slope
from fourfold.stats.estimate import Estimate, undefined
from fourfold.stats.fold_auc import FoldRanking, fold_auc, mean_curve, rank_within_folds
from fourfold.stats.logistic import Flags
from fourfold.stats.roc import Counts, Floats
from .inputs import ModelInputs
from .performance import MOST_CURVE_POINTS, Discrimination, judge, risks_of
from .result import ModelPerformance, ModelRocPoint

FOLD_NOISE = (
    "The predictions barely vary beyond the noise between folds, so a slope would mean nothing. "
    "Do not rely on them as risks."
)


@dataclass(frozen=True)
class FoldPredictions:
    """Each person's log-odds from the fit that left out their fold, and from the fit to all."""

    held_out: Floats
    apparent: Floats
    is_case: Flags
    fold_of: Counts
    terms: int

    @cached_property
    def ranking(self) -> FoldRanking:
        return rank_within_folds(self.held_out, self.is_case, self.fold_of)

    @cached_property
    def _refitting(self) -> float:
        # Ranked in the same pairs, so that only the fits differ.
        apparent = rank_within_folds(self.apparent, self.is_case, self.fold_of).area
        return refitting_error(apparent=apparent, held_out=self.ranking.area, terms=self.terms)

    def auc(self, confidence: float, method: AucMethod, *, widened: bool) -> Estimate:
        refitting = self._refitting if widened else None
        return fold_auc(self.ranking, confidence=confidence, method=method, refitting=refitting)

    def slope(self, pooled: Estimate, confidence: float, *, widened: bool) -> Estimate:
        """`pooled` is the calibration slope that takes the held-out predictions as given."""
        if is_fold_noise(self.held_out, self.is_case):
            return undefined(FOLD_NOISE)
        return widened_slope(pooled, terms=self.terms, confidence=confidence) if widened else pooled


def judge_held_out(inputs: ModelInputs, predictions: FoldPredictions) -> ModelPerformance:
    log_odds, is_case, level = predictions.held_out, predictions.is_case, inputs.level
    risks, widened = risks_of(log_odds), inputs.cv_method == "corrected"
    points = mean_curve(log_odds, is_case, predictions.fold_of, MOST_CURVE_POINTS)
    ranked = Discrimination(
        predictions.auc(level, inputs.auc_method, widened=widened),
        [ModelRocPoint(*point) for point in points.tolist()],
    )
    found = judge(inputs, is_case, risks=risks, log_odds=log_odds, ranked=ranked)
    slope = predictions.slope(found.calibration_slope, level, widened=widened)
    shared = _mean_among_alike(risks, predictions.apparent)
    has_no_curve = calibration.has_few_values(predictions.apparent) or slope.reason == FOLD_NOISE
    return found.model_copy(
        update={
            "calibration_slope": slope,
            "calibration_groups": calibration.groups(shared, is_case, confidence=level),
            "calibration_curve": [] if has_no_curve else found.calibration_curve,
        }
    )


def _mean_among_alike(risks: Floats, apparent: Floats) -> Floats:
    """Keep people with the same values in one group, which their folds' fits would part."""
    alike = np.unique(apparent, return_inverse=True)[1]
    means: Floats = np.bincount(alike, risks) / np.bincount(alike)
    return means[alike]
