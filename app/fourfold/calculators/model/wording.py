"""The result of `model` in sentences."""

from collections.abc import Sequence

from fourfold.accuracy.names import mention
from fourfold.document import rounding
from fourfold.document.blocks import Note
from fourfold.document.phrases import SOFTWARE, interval_label, listed, people, sentences
from fourfold.inputs.errors import quoted
from fourfold.stats.estimate import Estimate
from fourfold.tables.patient_ids import REPEATS_IN_A_PAPER, has_repeats
from . import verdicts
from .held_out import FOLD_NOISE
from .inputs import ModelInputs
from .method_sentences import method_sentences
from .result import ModelFitting, ModelNumbers, ModelPerformance

_MOST_NAMED = 6
_NO_SLOPE = (
    "By Fourfold's own rule, no calibration slope is given, since the predictions barely varied "
    "beyond the noise between folds."
)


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
    chance = verdicts.against_chance(result)
    if result.fitting is None:
        predictions = f"{_predictions(inputs)} in {quoted(inputs.prediction)}"
        return sentences(
            f"{who} {predictions} have an AUC of {area}.", chance, verdicts.calibration(result)
        )
    names = _predictors(result)
    of = listed([*map(quoted, names)]) if len(names) <= _MOST_NAMED else f"{len(names)} predictors"
    model = f"a model{_in_brackets(inputs.test_name)} of {of}"
    return sentences(
        f"{who} {model} has a cross-validated AUC of {area}.",
        chance,
        verdicts.against_the_best(result),
    )


def _measures(inputs: ModelInputs, found: ModelPerformance) -> str:
    named = {
        "the Brier score": found.brier,
        "the calibration intercept": found.calibration_intercept,
        "the calibration slope": found.calibration_slope,
    }
    rest = [
        f"{name} {rounding.with_limits(each, 'index')}"
        for name, each in named.items()
        if each.reason != FOLD_NOISE
    ]
    return listed([f"the AUC was {_index(inputs, found.auc)}", *rest])


def _fitted(inputs: ModelInputs, result: ModelNumbers, fit: ModelFitting) -> str:
    method = "maximum likelihood"
    if fit.method == "firth":
        method = "Firth's penalised likelihood, because of separation"
    best, name = result.best_single, _in_brackets(inputs.test_name)
    return sentences(
        f"A logistic model{name} of {listed(_predictors(result))} was fitted by {method}.",
        f"Its apparent AUC was {rounding.show(result.auc.estimate, 'index')}.",
        f"In stratified {fit.folds}-fold cross-validation (seed {inputs.seed}), "
        f"{_measures(inputs, result.reported)}.",
        _NO_SLOPE if result.reported.calibration_slope.reason == FOLD_NOISE else "",
        f"Firth's method was used in {fit.firth_folds} of the folds." if fit.firth_folds else "",
        f"The best single predictor, {best.name}, had an AUC of "
        f"{rounding.with_limits(best.auc, 'index')}; the model's cross-validated AUC minus this "
        f"was {rounding.with_limits(best.auc_gain, 'index')}."
        if best
        else "",
    )


def paragraph(inputs: ModelInputs, result: ModelNumbers, notes: Sequence[Note]) -> str:
    skipped, fit = result.rows.skipped, result.fitting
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
        verdicts.useful_thresholds(result.reported),
        *method_sentences(result, notes),
        REPEATS_IN_A_PAPER if has_repeats(notes) else "",
        SOFTWARE,
    )
