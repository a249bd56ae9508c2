"""The result of `model` in sentences."""

from collections.abc import Sequence
from itertools import groupby

from fourfold.accuracy.names import mention
from fourfold.document import rounding
from fourfold.document.blocks import Note
from fourfold.document.phrases import SOFTWARE, interval_label, listed, people, sentences
from fourfold.inputs.errors import quoted
from fourfold.stats.estimate import Estimate
from .inputs import ModelInputs
from .result import ModelFitting, ModelNumbers, ModelPerformance

_MOST_NAMED = 6
_MOST_RANGES = 3

_HELD_OUT_INTERVALS = {
    "corrected": "The intervals of the cross-validated AUC and slope have Nadeau and Bengio's "
    "correction for overlapping folds; the others treat the held-out predictions as fixed.",
    "fixed": "The intervals treat the held-out predictions as fixed, and so are approximate.",
}


def _index(inputs: ModelInputs, measure: Estimate) -> str:
    return rounding.with_limits(measure, "index", interval_label(inputs.level))


def _predictors(result: ModelNumbers) -> list[str]:
    return list(dict.fromkeys(term.column for term in result.terms))


def _in_brackets(name: str | None) -> str:
    return f" ({name})" if name else ""


def _predictions(inputs: ModelInputs) -> str:
    return f"the predictions{mention('of', inputs.test_name)}"


def summary(inputs: ModelInputs, result: ModelNumbers) -> str:
    who = f"In {people(result.n)}, {result.cases:,} with {inputs.the_condition},"
    area = _index(inputs, result.reported.auc)
    if result.fitting is None:
        predictions = f"{_predictions(inputs)} in {quoted(inputs.prediction)}"
        return sentences(f"{who} {predictions} have an AUC of {area}.", _calibration(result))
    names = _predictors(result)
    of = listed([*map(quoted, names)]) if len(names) <= _MOST_NAMED else f"{len(names)} predictors"
    model = f"a model{_in_brackets(inputs.test_name)} of {of}"
    return sentences(f"{who} {model} has a cross-validated AUC of {area}.", _verdict(result))


def _verdict(result: ModelNumbers) -> str:
    if (best := result.best_single) is None:
        return ""
    alone = (
        f"the best single predictor, {quoted(best.name)} "
        f"(AUC {rounding.show(best.auc.estimate, 'index')})"
    )
    if (best.auc_gain.lower or 0) > 0:
        return f"That is higher than {alone}."
    if (best.auc_gain.upper or 0) < 0:
        return f"That is lower than {alone}."
    return f"These data do not show whether it is better or worse than {alone}."


def _side(measure: Estimate, ideal: float) -> int:
    """Which side of the ideal the whole interval lies, or 0."""
    if measure.lower is None or measure.upper is None:
        return 0
    return (measure.lower > ideal) - (measure.upper < ideal)


def _calibration(found: ModelPerformance) -> str:
    slope = found.calibration_slope
    faults = [
        ["", "too low on average", "too high on average"][_side(found.calibration_intercept, 0)],
        ["", "too close together", "too extreme"][_side(slope, 1)],
    ]
    if _side(slope, 0) < 0:
        return "They run the wrong way."
    if any(faults):
        return f"As probabilities they are {listed([each for each in faults if each])}."
    if slope.estimate is None:
        return ""
    return "The calibration intercept and slope show no clear fault, which does not rule one out."


def useful_thresholds(found: ModelPerformance) -> str:
    """Say where the model's estimate beats both treating everyone and treating no one."""
    runs = [
        [round(100 * each.threshold) for each in run]
        for wins, run in groupby(
            found.net_benefit,
            lambda each: (each.model.estimate or 0) > max(each.treat_all.estimate or 0, 0) + 1e-12,
        )
        if wins
    ]
    beats = "By its point estimate, the net benefit beat both treating everyone and treating no one"
    if not runs:
        return f"{beats} at no threshold from 1% to 99%."
    spans = [f"{run[0]}%" if len(run) == 1 else f"{run[0]}% to {run[-1]}%" for run in runs]
    if len(runs) > _MOST_RANGES:
        longest = spans[runs.index(max(runs, key=len))]
        return f"{beats} at thresholds of {longest}, and at some others."
    return f"{beats} at thresholds of {listed(spans)}."


def _measures(inputs: ModelInputs, found: ModelPerformance) -> str:
    named = {
        "the Brier score": found.brier,
        "the calibration intercept": found.calibration_intercept,
        "the calibration slope": found.calibration_slope,
    }
    rest = [f"{name} {rounding.with_limits(each, 'index')}" for name, each in named.items()]
    return listed([f"the AUC was {_index(inputs, found.auc)}", *rest])


def _fitted(inputs: ModelInputs, result: ModelNumbers, fit: ModelFitting) -> str:
    method = "maximum likelihood"
    if fit.method == "firth":
        method = "Firth's penalised likelihood, because of separation"
    best, name = result.best_single, _in_brackets(inputs.test_name)
    return sentences(
        f"A logistic model{name} of {listed(_predictors(result))} was fitted by {method}.",
        f"Its apparent AUC was {rounding.show(result.auc.estimate, 'index')}.",
        f"In stratified {fit.folds}-fold cross-validation (seed {inputs.seed}), with the held-out "
        f"predictions pooled, {_measures(inputs, result.reported)}.",
        f"Firth's method was used in {fit.firth_folds} of the folds." if fit.firth_folds else "",
        f"The best single predictor, {best.name}, had an AUC of "
        f"{rounding.with_limits(best.auc, 'index')}; the model's cross-validated AUC minus this "
        f"was {rounding.with_limits(best.auc_gain, 'index')}, with paired DeLong limits, the "
        "upper one being the higher of those for the cross-validated and apparent differences."
        if best
        else "",
    )


def paragraph(inputs: ModelInputs, result: ModelNumbers, notes: Sequence[Note]) -> str:
    skipped, fit = result.rows.skipped, result.fitting
    scale = " on the logit scale" if inputs.auc_method == "logit" else ""
    area = f"DeLong's method{scale}"
    if result.reported.auc.method == "newcombe-score":
        area = "Newcombe's score method"
    return sentences(
        f"We analysed {people(result.n)}, of whom {result.cases:,} "
        f"({rounding.show(result.prevalence.estimate, 'percent')}) had {inputs.the_condition}.",
        f"Of {result.rows.read:,} rows, {skipped:,} {'was' if skipped == 1 else 'were'} left out "
        "as incomplete or excluded."
        if skipped
        else "",
        _fitted(inputs, result, fit)
        if fit
        else f"For {_predictions(inputs)} in {inputs.prediction}, {_measures(inputs, result)}.",
        useful_thresholds(result.reported),
        f"The AUC's interval is by {area}. The calibration intercept was estimated with the slope "
        "fixed at 1. Both have Wald intervals, the intercept's from the larger of the model-based "
        "and sandwich variances.",
        "Predictions of exactly 0 or 1 were moved just inside that range to take their log-odds."
        if result.calibration_intercept.estimate is not None
        and any(note.code == "certain_predictions" for note in notes)
        else "",
        "Net benefit (Vickers and Elkin) counts a prediction at or above the threshold as "
        "positive.",
        _HELD_OUT_INTERVALS[inputs.cv_method] if fit else "",
        SOFTWARE,
    )
