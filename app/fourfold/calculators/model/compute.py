"""From the inputs of `model` to its numbers."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from fourfold.calculators.model import cautions, wording
from fourfold.calculators.model.columns import read_predictions, read_predictors
from fourfold.calculators.model.design import build_design
from fourfold.calculators.model.fitting import fit_model
from fourfold.calculators.model.inputs import MOST_FOLDS, ModelInputs
from fourfold.calculators.model.performance import judge, share
from fourfold.calculators.model.result import ModelResult
from fourfold.inputs.errors import InputError, quoted
from fourfold.stats.calibration import finite_log_odds
from fourfold.stats.logistic import Flags, NoFitError
from fourfold.tables.patient_rows import count_rows, skip_notes
from fourfold.tables.truth import Truth

_FEWEST_TO_FIT = 3


def compute(inputs: ModelInputs) -> ModelResult:
    truth = inputs.read_truth()
    result = (_fitted if inputs.chosen_task() == "fit" else _given)(inputs, truth)
    notes = [
        *inputs.dataset.notes,
        *truth.notes,
        *result.notes,
        *skip_notes(result.rows),
        *cautions.about(inputs, result),
    ]
    return result.model_copy(
        update={
            "notes": list(dict.fromkeys(notes)),
            "summary": wording.summary(inputs, result),
            "paragraph": wording.paragraph(inputs, result),
        }
    )


def _given(inputs: ModelInputs, truth: Truth) -> ModelResult:
    name, risks, notes = read_predictions(inputs, truth)
    complete = {name: ~np.isnan(risks)}
    used = _rows_to_use(truth, complete, "prediction", fewest=1)
    risks, is_case = risks[used], truth.is_case[used]
    found = judge(inputs, is_case, risks=risks, scores=risks, log_odds=finite_log_odds(risks))
    return ModelResult(
        **dict(found),
        **_sample(inputs, truth, complete, used, task="judge", prediction=name, predictor=[]),
        basis="given",
        notes=[*notes, *cautions.certain_predictions(risks, is_case)],
    )


def _fitted(inputs: ModelInputs, truth: Truth) -> ModelResult:
    if not 2 <= inputs.folds <= MOST_FOLDS:
        message = f"Cross-validation folds: enter a number from 2 to {MOST_FOLDS}."
        raise InputError("folds", message)
    predictors = read_predictors(inputs, truth)
    complete = {each.name: ~np.isnan(each.values) for each in predictors}
    used = _rows_to_use(truth, complete, "predictor", fewest=_FEWEST_TO_FIT)
    design = build_design(predictors, used, truth.is_case[used])
    try:
        fitted = fit_model(inputs, design)
    except NoFitError:
        raise InputError(
            "predictor",
            "The fit did not settle. Look for predictors that nearly repeat each other, or for "
            "values far from the rest.",
        ) from None
    names = list(complete)
    return ModelResult(
        **dict(fitted.apparent),
        **{name: value for name, value in vars(fitted).items() if name != "apparent"},
        **_sample(inputs, truth, complete, used, task="fit", prediction=None, predictor=names),
        basis="apparent",
        notes=[*(note for each in predictors for note in each.notes), *design.notes],
    )


def _rows_to_use(truth: Truth, complete: Mapping[str, Flags], field: str, fewest: int) -> Flags:
    used: Flags = truth.usable & np.all(list(complete.values()), axis=0)
    for side, rows in (("with", truth.is_case), ("without", truth.usable & ~truth.is_case)):
        if (count := int((used & rows).sum())) >= fewest:
            continue
        message = (
            f"This needs at least {fewest} complete {'row' if fewest == 1 else 'rows'} {side} the "
            f"condition, and the table has {count}."
        )
        gaps = {name: int((rows & ~has_value).sum()) for name, has_value in complete.items()}
        worst = max(gaps, key=gaps.__getitem__)
        if gaps[worst]:
            message += f" {quoted(worst)} is missing in {gaps[worst]:,} of {int(rows.sum()):,}."
        raise InputError(field, message)
    return used


def _sample(
    inputs: ModelInputs,
    truth: Truth,
    complete: Mapping[str, Flags],
    used: Flags,
    **chosen: object,
) -> dict[str, Any]:
    """The part of a result that says who was analysed."""
    n, cases = int(used.sum()), int((used & truth.is_case).sum())
    positive = [label.name for label in truth.roles if label.role == "positive"]
    return {
        "inputs": inputs.model_copy(update={"truth": truth.column, "positive": positive} | chosen),
        "summary": "",
        "n": n,
        "cases": cases,
        "controls": n - cases,
        "prevalence": share(cases, n, inputs.level),
        "rows": count_rows(inputs.dataset, truth, complete, used),
        "truth": truth.column,
        "labels": truth.roles,
    }
