"""From the inputs of `model` to its numbers."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from fourfold.document.blocks import Note
from fourfold.inputs.errors import InputError, quoted
from fourfold.stats.calibration import finite_log_odds
from fourfold.stats.logistic import Flags, NoFitError
from fourfold.tables.missing_values import declared_notes, uneven_notes
from fourfold.tables.patient_ids import repeated_id_notes
from fourfold.tables.patient_rows import count_rows, skip_notes
from fourfold.tables.truth import Truth
from . import cautions, wording
from .columns import read_predictions, read_predictors
from .design import build_design
from .fitting import fit_model
from .inputs import ModelInputs
from .performance import judge, share
from .result import ModelNumbers, ModelResult

_FEWEST_TO_FIT = 3
_FOLDS_LEAK = "One patient's rows can fall in different folds, which flatters the model too."

# The numbers, the columns that they came from, and what was assumed in reading those.
_Analysis = tuple[ModelNumbers, list[str], list[Note]]


def compute(inputs: ModelInputs) -> ModelResult:
    truth, task = inputs.read_truth(), inputs.chosen_task()
    numbers, columns, read = (_fitted if task == "fit" else _given)(inputs, truth)
    notes = [*inputs.dataset.notes, *truth.notes, *read, *skip_notes(numbers.rows)]
    notes += declared_notes(inputs.dataset, truth.column, columns)
    notes += cautions.about(inputs, numbers)
    chosen = {
        "task": task,
        "prediction": columns[0] if task == "judge" else None,
        "predictor": columns if task == "fit" else [],
    }
    return ModelResult(
        inputs=inputs.model_copy(update=truth.as_chosen() | chosen),
        summary=wording.summary(inputs, numbers),
        notes=list(dict.fromkeys(notes)),
        paragraph=wording.paragraph(inputs, numbers, notes),
        **dict(numbers),
    )


def _given(inputs: ModelInputs, truth: Truth) -> _Analysis:
    name, risks, notes = read_predictions(inputs, truth)
    complete = {name: ~np.isnan(risks)}
    used = _rows_to_use(truth, complete, "prediction", fewest=1)
    risks, is_case = risks[used], truth.is_case[used]
    found = judge(inputs, is_case, risks=risks, log_odds=finite_log_odds(risks))
    numbers = ModelNumbers(basis="given", **dict(found), **_sample(inputs, truth, complete, used))
    notes += uneven_notes(truth, complete)
    notes += repeated_id_notes(inputs.dataset, used, [truth.column, name])
    return numbers, [name], [*notes, *cautions.certain_predictions(risks, is_case)]


def _fitted(inputs: ModelInputs, truth: Truth) -> _Analysis:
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
    numbers = ModelNumbers(
        basis="apparent",
        **dict(fitted.apparent),
        **{name: each for name, each in vars(fitted).items() if name in ModelNumbers.model_fields},
        **_sample(inputs, truth, complete, used),
    )
    notes = [note for each in predictors for note in each.notes]
    notes += [*uneven_notes(truth, complete), *design.notes]
    notes += repeated_id_notes(inputs.dataset, used, [truth.column], remedy=_FOLDS_LEAK)
    notes += cautions.few_held_out(inputs, numbers, fitted.score_auc)
    return numbers, list(complete), notes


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
    inputs: ModelInputs, truth: Truth, complete: Mapping[str, Flags], used: Flags
) -> dict[str, Any]:
    """The part of a result that says who was analysed."""
    n, cases = int(used.sum()), int((used & truth.is_case).sum())
    return {
        "n": n,
        "cases": cases,
        "controls": n - cases,
        "prevalence": share(cases, n, inputs.level),
        "rows": count_rows(inputs.dataset, truth, complete, used),
        "truth": truth.column,
        "labels": truth.roles,
    }
