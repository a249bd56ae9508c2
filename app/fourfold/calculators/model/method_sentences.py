"""How each figure in the paragraph for a paper was found, and which steps are Fourfold's own."""

from collections.abc import Iterator, Sequence

from fourfold.accuracy.auc_methods import AUC_METHOD_NAMES
from fourfold.document.blocks import Note
from fourfold.document.phrases import listed
from fourfold.stats.estimate import Estimate
from .result import ModelNumbers, ModelPerformance

_WIDENED = "-widened"
_LEDELL = "the influence curve of LeDell and colleagues"
_AUC_INTERVALS = {
    **AUC_METHOD_NAMES,
    "ledell-logit": f"{_LEDELL}, taken on the logit scale",
    "ledell-wald": f"{_LEDELL}, with Wald limits",
    "fold-score": "Newcombe's score method for a fold of average size",
}


def method_sentences(result: ModelNumbers, notes: Sequence[Note]) -> Iterator[str]:
    found = result.reported
    if result.fitting:
        yield (
            "The cross-validated AUC is the mean of the folds' AUCs; the other measures pool the "
            "held-out predictions."
        )
    yield f"The AUC's interval is by {_auc_interval(found.auc)}."
    yield from _calibration(found)
    if result.fitting:
        yield _overlap(found)
    if best := result.best_single:
        yield f"The single predictor's interval is by {_auc_interval(best.auc)}."
        if best.auc_gain.method:
            yield "The difference has paired DeLong limits."
    yield (
        "Net benefit (Vickers and Elkin) counts a prediction at or above the threshold as positive."
    )
    own = list(_own_steps(result, notes))
    steps = "One step is" if len(own) == 1 else "These steps are"
    yield f"{steps} Fourfold's own: {'; '.join(own)}."


def _own_steps(result: ModelNumbers, notes: Sequence[Note]) -> Iterator[str]:
    found, best = result.reported, result.best_single
    area_method = found.auc.method or ""
    if area_method.startswith("ledell"):
        yield "centring the influence curve on the mean of all folds"
    if area_method.startswith("fold-score"):
        yield "adapting the score method to folds"
    if _widened(found):
        yield "the allowance for overlapping folds"
    if found.calibration_intercept.method:
        yield "taking the larger variance for the intercept"
    is_calibrated = found.calibration_intercept.method or found.calibration_slope.method
    if is_calibrated and any(note.code == "certain_predictions" for note in notes):
        yield "moving predictions of exactly 0 or 1 just inside that range, to take their log-odds"
    if best and best.auc_gain.method:
        yield (
            "for the difference, ranking the model within folds, and taking the apparent "
            "difference's upper limit where that is higher"
        )
    yield "extending Newcombe's square-and-add limits to net benefit"


def _auc_interval(area: Estimate) -> str:
    return _AUC_INTERVALS[(area.method or "").removesuffix(_WIDENED)]


def _calibration(found: ModelPerformance) -> Iterator[str]:
    if found.brier.method:
        yield "The Brier score has Wald limits on the logit scale."
    if found.calibration_slope.method:
        yield "The calibration slope has Wald limits."
    if found.calibration_intercept.method:
        yield (
            "The calibration intercept, estimated with the slope fixed at 1, has Wald limits from "
            "the larger of the model-based and sandwich variances."
        )


def _widened(found: ModelPerformance) -> list[str]:
    named = {"the AUC": found.auc, "the slope": found.calibration_slope}
    return [name for name, each in named.items() if (each.method or "").endswith(_WIDENED)]


def _overlap(found: ModelPerformance) -> str:
    if not (widened := _widened(found)):
        return "The intervals treat the held-out predictions as fixed, and so may be too narrow."
    return (
        f"For {listed(widened)}, an allowance for overlapping folds was added to the "
        "variance: the squared optimism over the number of terms. The other intervals treat the "
        "held-out predictions as fixed."
    )
