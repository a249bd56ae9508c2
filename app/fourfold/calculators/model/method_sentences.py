"""How each figure in the paragraph for a paper was found, and which steps are Fourfold's own."""

from collections.abc import Iterator, Sequence

from fourfold.document.blocks import Note
from fourfold.document.phrases import listed
from fourfold.stats.estimate import Estimate
from .result import ModelNumbers, ModelPerformance

_WIDENED = "-widened"
_LEDELL = "the influence curve of LeDell and colleagues"
_CENTRED = "centred on the mean of all folds, which is Fourfold's own adaptation"
_AUC_INTERVALS = {
    "delong-logit": "DeLong's method on the logit scale",
    "delong-wald": "DeLong's method with Wald limits",
    "newcombe-score": "Newcombe's score method",
    "ledell-logit": f"{_LEDELL}, taken on the logit scale and {_CENTRED}",
    "ledell-wald": f"{_LEDELL}, with Wald limits, {_CENTRED}",
    "fold-score": "Newcombe's score method, in Fourfold's own adaptation to folds",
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
    if found.calibration_intercept.method or found.calibration_slope.method:
        yield from (
            "Predictions of exactly 0 or 1 were moved just inside that range, by Fourfold's own "
            "rule, to take their log-odds."
            for note in notes
            if note.code == "certain_predictions"
        )
    if result.fitting:
        yield _overlap(found)
    if best := result.best_single:
        yield f"The single predictor's interval is by {_auc_interval(best.auc)}."
        if best.auc_gain.method:
            yield (
                "The difference has paired DeLong limits, in Fourfold's own adaptation: the model "
                "is ranked within folds, and the upper limit is that of the apparent difference "
                "where that is higher."
            )
    yield (
        "Net benefit (Vickers and Elkin) counts a prediction at or above the threshold as "
        "positive; its limits are Fourfold's own extension of Newcombe's square-and-add method."
    )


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
            "the larger of the model-based and sandwich variances (Fourfold's own rule)."
        )


def _overlap(found: ModelPerformance) -> str:
    named = {"the AUC": found.auc, "the slope": found.calibration_slope}
    widened = [name for name, each in named.items() if (each.method or "").endswith(_WIDENED)]
    if not widened:
        return "The intervals treat the held-out predictions as fixed, and so may be too narrow."
    return (
        f"For {listed(widened)}, Fourfold's own allowance for overlapping folds was added to the "
        "variance: the squared optimism over the number of terms. The other intervals treat the "
        "held-out predictions as fixed."
    )
