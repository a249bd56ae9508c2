"""The assumptions and weaknesses that a reader of a model's result should know."""

from collections.abc import Iterator

from fourfold.accuracy.against_chance import CHANCE
from fourfold.accuracy.few_cases import USE_SCORE, few_cases_notes, has_few_cases
from fourfold.document import rounding
from fourfold.document.blocks import Note
from fourfold.document.phrases import people
from fourfold.stats.calibration import stand_in_for_zero
from fourfold.stats.estimate import Estimate
from fourfold.stats.logistic import Flags
from fourfold.stats.roc import Floats
from .inputs import ModelInputs
from .result import ModelFitting, ModelNumbers
from .verdicts import side

_ENOUGH_TO_VALIDATE = 100
_ENOUGH_FOR_A_TERM = 10
_MANY_SKIPPED = 0.05


def is_small_validation(cases: int, controls: int) -> bool:
    return min(cases, controls) < _ENOUGH_TO_VALIDATE


def has_few_events(cases: int, controls: int, terms: int) -> bool:
    return min(cases, controls) < _ENOUGH_FOR_A_TERM * terms


def few_held_out(inputs: ModelInputs, result: ModelNumbers, score: Estimate) -> list[Note]:
    """`score` is the cross-validated AUC with its score interval."""
    if not has_few_cases(result.cases, result.controls):
        return []
    group = "with" if result.cases <= result.controls else "without"
    message = (
        f"The cross-validated figures rest on only {people(min(result.cases, result.controls))} "
        f"{group} the condition. Their intervals are rough, and another seed may move them a lot."
    )
    if result.reported.auc.method == score.method:
        return [Note("few_cases", message)]
    message += (
        f" The AUC's interval is {rounding.limits(result.reported.auc, 'index')}. Newcombe's score "
        f"interval, adapted to the folds, is {rounding.limits(score, 'index')}."
    )
    return [Note("few_cases", message, offers=(USE_SCORE,))]


def certain_predictions(risks: Floats, is_case: Flags) -> list[Note]:
    certain = (risks == 0) | (risks == 1)
    if not certain.any():
        return []
    least = stand_in_for_zero(risks)
    if least is None:
        message = (
            "Every prediction is 0 or 1. These are verdicts, not probabilities: use the model's "
            "probabilities if it has them."
        )
        return [Note("certain_predictions", message)]
    wrong = int((certain & (risks != is_case)).sum())
    message = (
        f"{people(int(certain.sum()))} had a prediction of exactly 0 or 1, which was wrong for "
        f"{f'{wrong:,}' if wrong else 'none'}. Such a prediction has no log-odds, so for the "
        f"calibration intercept, slope and smooth curve only, it was moved inwards by {least:.3g}."
    )
    if wrong:
        message += " Those three depend on that choice."
    return [Note("certain_predictions", message, "warning" if wrong else "info")]


def about(inputs: ModelInputs, result: ModelNumbers) -> Iterator[Note]:
    if result.fitting:
        yield from _about_the_fit(inputs, result, result.fitting)
    else:
        yield from _about_given_predictions(inputs, result)
    usable = sum(label.count for label in result.labels if label.role != "exclude")
    if (lost := 1 - result.n / usable) > _MANY_SKIPPED:
        message = (
            f"Missing values cost {rounding.percent(lost)} of the rows. If those people differ "
            "from the rest, the results are biased."
        )
        yield Note("complete_cases", message)
    message = (
        "Calibration, the Brier score and net benefit hold where the condition is as common as "
        f"here ({rounding.show(result.prevalence.estimate, 'percent')}). They do not carry over "
        "from a case-control sample."
    )
    yield Note("sample_prevalence", message, "info")


def _about_given_predictions(inputs: ModelInputs, result: ModelNumbers) -> Iterator[Note]:
    if side(result.auc, CHANCE) < 0:
        message = (
            "The predictions are lower in people with the condition. Check whether the column "
            "holds the probability of not having it, or the labels are the wrong way round."
        )
        yield Note("predictions_reversed", message)
    yield from few_cases_notes(
        result.auc,
        cases=result.cases,
        controls=result.controls,
        confidence=inputs.level,
        method=inputs.auc_method,
    )
    if is_small_validation(result.cases, result.controls):
        message = (
            f"With under {_ENOUGH_TO_VALIDATE} people in one of the two groups, calibration is "
            "measured only roughly."
        )
        yield Note("small_validation", message)
    message = "If the model was built or tuned on any of these people, these figures flatter it."
    yield Note("independent_data_assumed", message, "info")


def _about_the_fit(inputs: ModelInputs, result: ModelNumbers, fit: ModelFitting) -> Iterator[Note]:
    fewer = min(result.cases, result.controls)
    if fit.method == "firth":
        message = (
            "The predictors separate some or all of the people with and without the condition "
            "perfectly, so maximum likelihood has no finite answer. Firth's penalised likelihood "
            "was used. The largest coefficients are very uncertain."
        )
        if any(each.method == "wald" for each in result.coefficients.values()):
            message += " Some limits could not be profiled, and are Wald's, which are rough here."
        yield Note("separation", message)
    elif fit.firth_folds:
        message = (
            f"In {fit.firth_folds} of the {fit.folds} folds the training rows were separated, so "
            "Firth's penalised likelihood was used there."
        )
        yield Note("separation_in_folds", message, "info")
    if has_few_events(result.cases, result.controls, fit.parameters):
        message = (
            f"The smaller group has {people(fewer)}, which is under {_ENOUGH_FOR_A_TERM} for each "
            "term of the model. Expect overfitting, and rough intervals."
        )
        yield Note("few_events", message)
    if fit.folds < inputs.folds:
        message = f"Each fold needs someone from both groups, so there are {fit.folds} folds."
        yield Note("fewer_folds", message, "info")
    message = (
        "Each numeric predictor is assumed to act in a straight line on the log-odds, with no "
        "interactions, and each row to be a different person. Cross-validation does not allow for "
        "predictors that were chosen by looking at these data, nor replace a test in new patients."
    )
    yield Note("model_assumptions", message, "info")
