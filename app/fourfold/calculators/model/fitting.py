"""Fit the model, cross-validate it, and set it against each predictor alone."""

from dataclasses import dataclass
from math import exp

import numpy as np

from fourfold.accuracy.against_chance import CHANCE
from fourfold.inputs import progress
from fourfold.stats import calibration, logistic
from fourfold.stats.auc import auc
from fourfold.stats.cross_validation import cross_validate, stratified_folds
from fourfold.stats.estimate import Estimate, undefined
from fourfold.stats.fold_auc import auc_gain
from fourfold.stats.logistic_limits import Coefficient, coefficients
from fourfold.stats.roc import Floats
from .columns import DesignTerm
from .design import Design
from .held_out import FoldPredictions, judge_held_out
from .inputs import ModelInputs
from .performance import Discrimination, decision_curve, judge, risks_of, roc_points, tally
from .result import BestSinglePredictor, ModelFitting, ModelPerformance, ModelTerm, SinglePredictor

BY_CONSTRUCTION = "The fit itself sets this on its own rows, so it says nothing of calibration."
_LARGEST_EXPONENT = 700


@dataclass(frozen=True)
class Fitted:
    """`score_auc` is the cross-validated AUC with its score interval, whichever was chosen."""

    apparent: ModelPerformance
    cross_validated: ModelPerformance
    score_auc: Estimate
    fitting: ModelFitting
    intercept: Estimate
    coefficients: dict[str, Estimate]
    terms: list[ModelTerm]
    single_predictors: list[SinglePredictor]
    best_single: BestSinglePredictor | None


def fit_model(inputs: ModelInputs, design: Design) -> Fitted:
    is_case, matrix = design.is_case, design.standardised.design
    progress.report("Fitting the model")
    fit = logistic.fit(matrix, is_case)
    intercept, *slopes = coefficients(design.standardised, is_case, fit, confidence=inputs.level)
    found = dict(zip(design.kept, slopes, strict=True))

    folds = min(inputs.folds, int(is_case.sum()), int((~is_case).sum()))
    fold_of = stratified_folds(is_case, folds=folds, seed=inputs.seed)
    held_out = cross_validate(
        matrix,
        is_case,
        fold_of,
        fit,
        lambda fold: progress.report(f"Cross-validating: fold {fold} of {folds}"),
    )
    apparent = logistic.log_odds(matrix, fit.coefficients)
    predictions = FoldPredictions(held_out.log_odds, apparent, is_case, fold_of, len(found))
    progress.report("Judging the predictions")
    singles = [_alone(inputs, design, name) for name in dict.fromkeys(t.column for t in found)]
    singles.sort(key=lambda each: (-(each.auc.estimate or 0), each.name))
    return Fitted(
        apparent=_apparent(inputs, design, apparent),
        cross_validated=judge_held_out(inputs, predictions),
        score_auc=predictions.auc(inputs.level, "score", widened=inputs.cv_method == "corrected"),
        fitting=ModelFitting(
            "firth" if fit.firth else "maximum-likelihood", len(found), folds, held_out.firth_folds
        ),
        intercept=intercept.measure,
        coefficients={
            term.name: found[term].measure if term in found else undefined(design.dropped[term])
            for term in design.offered
        },
        terms=[_term(design, term, coefficient) for term, coefficient in found.items()],
        single_predictors=singles,
        best_single=_best(inputs, design, singles[0], predictions) if singles[1:] else None,
    )


def _apparent(inputs: ModelInputs, design: Design, log_odds: Floats) -> ModelPerformance:
    """Measures that cannot vary between samples get no limits."""
    # Risks would tie where they round to 0 or 1.
    ranked = Discrimination.of(inputs, tally(log_odds, design.is_case))
    performance = judge(
        inputs, design.is_case, risks=risks_of(log_odds), log_odds=log_odds, ranked=ranked
    )
    settled = {
        name: Estimate(round(value, 7) + 0.0, reason=BY_CONSTRUCTION)
        for name in ("calibration_intercept", "calibration_slope", "observed_to_expected")
        if (value := getattr(performance, name).estimate) is not None
    }
    return performance.model_copy(update=settled)


def _term(design: Design, term: DesignTerm, found: Coefficient) -> ModelTerm:
    values = design.values[design.offered.index(term)]
    spread = None if term.label or np.isin(values, (0, 1)).all() else float(values.std(ddof=1))
    return ModelTerm(
        name=term.name,
        column=term.column,
        label=term.label,
        reference=term.reference,
        odds_ratio=_odds_ratio(found.measure, 1),
        standard_deviation=spread,
        odds_ratio_per_sd=_odds_ratio(found.measure, spread) if spread else None,
        p_value=found.p_value,
    )


def _odds_ratio(coefficient: Estimate, step: float) -> Estimate:
    logs = [
        step * (each or 0) for each in (coefficient.estimate, coefficient.lower, coefficient.upper)
    ]
    if max(map(abs, logs)) > _LARGEST_EXPONENT:
        return undefined("The odds ratio for so large a step is too extreme to write.")
    estimate, lower, upper = map(exp, logs)
    return Estimate(estimate, lower, upper, coefficient.method)


def _scores(design: Design, column: str) -> Floats:
    """A number stands for itself, and each of several labels for its share of cases."""
    values = design.values_of(column)
    codes: Floats = np.arange(1, len(values) + 1) @ values
    if len(values) == 1:
        return codes
    labels = codes.astype(np.int64)
    shares: Floats = np.bincount(labels, design.is_case) / np.bincount(labels)
    return shares[labels]


def _alone(inputs: ModelInputs, design: Design, column: str) -> SinglePredictor:
    def area(scores: Floats) -> Estimate:
        curve = tally(scores, design.is_case)
        return auc(curve, confidence=inputs.level, method=inputs.auc_method).measure

    scores = _scores(design, column)
    found = area(scores)
    is_lower = (found.estimate or 0) < CHANCE
    if is_lower:
        found = area(-scores)
    if any(term.label for term in design.kept if term.column == column):
        return SinglePredictor(column, "labels", found)
    return SinglePredictor(column, "lower" if is_lower else "higher", found)


def _best(
    inputs: ModelInputs, design: Design, best: SinglePredictor, model: FoldPredictions
) -> BestSinglePredictor:
    is_case, level = design.is_case, inputs.level
    scores = _scores(design, best.name)
    curve = tally(scores, is_case)
    if (auc(curve, confidence=level, method="wald").measure.estimate or 0) < CHANCE:
        scores, curve = -scores, tally(-scores, is_case)
    matrix = logistic.standardise(design.values_of(best.name)).design
    alone = cross_validate(matrix, is_case, model.fold_of, logistic.fit(matrix, is_case))
    risks = risks_of(alone.log_odds)
    gain = auc_gain(
        model.ranking, apparent=model.apparent, marker=scores, is_case=is_case, confidence=level
    )
    return BestSinglePredictor(
        name=best.name,
        auc=best.auc,
        auc_gain=gain,
        brier=calibration.brier(risks, is_case, confidence=level),
        net_benefit=decision_curve(tally(risks, is_case), level),
        curve=roc_points(curve),
    )
