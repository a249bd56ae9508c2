"""From a table's columns to predicted probabilities, or to the terms of a model."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fourfold.datasets.column import Column
from fourfold.datasets.spelling import folded, spelled
from fourfold.document.blocks import Note
from fourfold.document.phrases import listed
from fourfold.inputs.errors import InputError, quoted
from fourfold.stats.logistic import Flags
from fourfold.stats.roc import Floats
from fourfold.tables.label_roles import obvious_role
from fourfold.tables.truth import Truth
from .inputs import ModelInputs

MOST_LABELS = 20
# Beyond these, squares leave a float's range.
_SMALLEST, _LARGEST = 1e-100, 1e100


@dataclass(frozen=True)
class DesignTerm:
    """A number, or 1 for `label` and 0 for the column's other labels."""

    name: str
    column: str
    label: str | None = None
    reference: str | None = None


@dataclass(frozen=True)
class Predictor:
    """`values` are numbers or positions in `labels`, with NaN for missing."""

    name: str
    values: Floats
    labels: Sequence[str]
    notes: Sequence[Note]

    def terms(self, used: Flags) -> list[tuple[DesignTerm, Floats]]:
        """Compare each label with "no", or else with the commonest."""
        values = self.values[used]
        if not self.labels:
            return [(DesignTerm(self.name, self.name), values)]
        counts = np.bincount(values.astype(np.int64))
        present = sorted(np.flatnonzero(counts).tolist(), key=lambda at: folded(self.labels[at]))
        roles = {at: obvious_role(self.labels[at]) for at in present}
        candidates = [at for at in present if roles[at] == "negative"]
        if not candidates and len(present) == 2:
            candidates = [at for at in present if roles[at] != "positive"]
        base = max(candidates or present, key=lambda at: counts[at])
        others = [at for at in present if at != base]
        if not others:
            return [(DesignTerm(self.name, self.name), np.zeros(len(values)))]
        return [
            (
                DesignTerm(
                    self.name if len(others) == 1 else f"{self.name}: {self.labels[at]}",
                    self.name,
                    self.labels[at],
                    self.labels[base],
                ),
                (values == at).astype(np.float64),
            )
            for at in others
        ]


def read_predictions(inputs: ModelInputs, truth: Truth) -> tuple[str, Floats, list[Note]]:
    if inputs.prediction is None:
        message = "choose its column. If there is none, fit a model instead."
        raise inputs.refusal("prediction", message, "missing")
    column = _column(inputs, inputs.prediction, truth, "prediction")
    name, numbers = quoted(column.name), column.numbers(field="prediction")
    values, notes = np.where(truth.usable, numbers.values, np.nan), list(numbers.notes)
    whole = 100 if numbers.in_percent or inputs.in_percent else 1
    if (outside := (values < 0) | (values > whole)).any():
        first = int(np.argmax(outside))
        advice = "If the column is a score or a marker, fit a model with it as a predictor."
        if whole == 1 and np.nanmin(values) >= 0 and np.nanmax(values) <= 100:
            box = inputs.label("in_percent")
            advice = f"If these are percentages, say so under “{box}”. {advice}"
        raise InputError(
            "prediction",
            f"{column.place(first)}: {quoted(column.cells.text(first).strip())} is not a "
            f"{'probability' if whole == 1 else 'percentage'} from 0 to {whole}. {advice}",
        )
    if inputs.in_percent and not numbers.in_percent and not (values > 1).any():
        message = f"{name} was read as percentages, so no prediction is over 1%. Is that right?"
        notes.append(Note("small_percentages", message))
    if numbers.censored:
        message = f"In {name}, a prediction given as a limit counts as that limit in calibration."
        notes.append(Note("censored_predictions", message))
    return column.name, values / whole, notes


def read_predictors(inputs: ModelInputs, truth: Truth) -> list[Predictor]:
    if not inputs.predictor:
        raise inputs.refusal("predictor", "choose the columns to combine.", "missing")
    columns = (_column(inputs, name, truth, "predictor") for name in inputs.predictor)
    return [_predictor(column) for column in {each.name: each for each in columns}.values()]


def _column(inputs: ModelInputs, name: str, truth: Truth, field: str) -> Column:
    column = inputs.dataset.column(name, field=field)
    if column.name == truth.column:
        raise InputError(field, f"{quoted(column.name)} cannot be both the truth and a {field}.")
    if column.kind == "empty":
        raise InputError(field, f"{quoted(column.name)} has no values.")
    return column


def _predictor(column: Column) -> Predictor:
    name = quoted(column.name)
    if column.kind == "words" and column.few_labels(MOST_LABELS) is not None:
        labels = column.labels(field="predictor")
        codes = np.where(labels.codes < 0, np.nan, labels.codes)
        return Predictor(column.name, codes, labels.names, [])
    if column.kind == "words" and not column.hides_numbers:
        message = f"{name} holds neither numbers nor up to {MOST_LABELS} labels."
        raise InputError("predictor", message)

    numbers = column.numbers(field="predictor")
    values = numbers.values.copy()
    notes = [note for note in numbers.notes if note.code != "censored_values"]
    for beyond, text in numbers.censored.items():
        limit = np.nextafter(beyond, np.inf if text[0] in "<≤" else -np.inf)
        values[numbers.values == beyond] = limit
    if numbers.censored:
        message = (
            f"In {name}, values at a limit ({listed(sorted(numbers.censored.values())[:4])}) were "
            "set to that limit. Where there are many, this biases the coefficient."
        )
        notes.append(Note("censored_values", message))
    sizes = np.abs(values)
    if (wild := (sizes > _LARGEST) | ((sizes > 0) & (sizes < _SMALLEST))).any():
        first = int(np.argmax(wild))
        raise InputError(
            "predictor",
            f"{column.place(first)}: {quoted(spelled(values[first]))} is too large or too small "
            "to fit. Change the column's units, or take its logarithm.",
        )
    if column.looks_like_identifier:
        message = f"{name} looks like an identifier, which should not predict anything."
        notes.append(Note("identifier_as_predictor", message))
    return Predictor(column.name, values, [], notes)
