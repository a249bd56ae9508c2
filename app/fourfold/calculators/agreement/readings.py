"""The readers' columns, coded by one list of categories."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fourfold.datasets.column import Column
from fourfold.datasets.labels import label_key
from fourfold.document.blocks import Note
from fourfold.document.phrases import some_quoted
from fourfold.inputs.errors import quoted
from fourfold.inputs.fields import to_amount
from fourfold.stats.logistic import Flags
from fourfold.tables.grades import (
    MOST_GRADES,
    are_numbers,
    coded_order,
    obvious_order,
    whole_order,
)
from fourfold.tables.result_labels import gap_notes, with_dashes_settled
from .inputs import FEWEST_READERS, MOST_READERS, AgreementInputs


@dataclass(frozen=True)
class Readings:
    """`codes` has each reader's category in every row, or −1. `used` rows have two or more."""

    codes: dict[str, NDArray[np.int8]]
    categories: list[str]
    # The values or codes that gave that order, if the user did not.
    numbers: dict[str, float]
    used: Flags
    notes: list[Note]


def reader_columns(inputs: AgreementInputs) -> list[Column]:
    columns = [inputs.dataset.column(name, field="reader") for name in inputs.reader]
    if len(columns) < FEWEST_READERS:
        text = f"choose from {FEWEST_READERS} to {MOST_READERS} columns, one for each reader."
        raise inputs.refusal("reader", text, "missing")
    for at, column in enumerate(columns):
        name, labels = quoted(column.name), column.few_labels(MOST_GRADES)
        if column in columns[:at]:
            raise inputs.refusal("reader", f"{name} is given twice.")
        if labels is None:
            # A cell that can be no label has its own message.
            column.labels(field="reader")
            text = f"{name} has over {MOST_GRADES} values. Kappa is for categories or grades."
            raise inputs.refusal("reader", text)
        if not labels:
            raise inputs.refusal("reader", f"{name} has no readings.")
    return with_dashes_settled(columns)


def categories_of(columns: Sequence[Column]) -> list[str]:
    """In order of appearance, each as its first reader spells it."""
    names: dict[object, str] = {}
    for column in columns:
        for label in column.few_labels(MOST_GRADES) or []:
            names.setdefault(label_key(label), label)
    return list(names.values())


def _own_numbers(columns: Sequence[Column], labels: Sequence[str]) -> dict[str, float]:
    """Each label's value, or its code in a file whose readers share one coding. Else empty."""
    if are_numbers(labels):
        return {label: to_amount(label) for label in labels}
    if not all(map(coded_order, columns)):
        return {}
    pairs = {pair for each in columns for pair in each.labels(field="reader").by_code.items()}
    codes = {label: float(code) for code, label in pairs if label in labels}
    is_shared = len(pairs) == len(dict(pairs)) == len({label for _, label in pairs})
    return codes if is_shared and len(codes) == len(labels) else {}


def plain_order(columns: Sequence[Column], labels: Sequence[str]) -> list[str] | None:
    """The order that needs no word from the user."""
    numbers = _own_numbers(columns, labels)
    return obvious_order(labels) or sorted(numbers, key=numbers.__getitem__) or None


def _in_order(inputs: AgreementInputs, columns: Sequence[Column], labels: list[str]) -> list[str]:
    if len(labels) > MOST_GRADES:
        text = f"they use {len(labels)} categories between them, and the limit is {MOST_GRADES}."
        raise inputs.refusal("reader", text)
    if given := whole_order(inputs.order, labels):
        if len(given) > MOST_GRADES:
            raise inputs.refusal(
                "order", f"{len(given)} grades is over the limit of {MOST_GRADES}."
            )
        return given
    order = None if inputs.order else plain_order(columns, labels)
    if order is None and (inputs.order or (inputs.weights != "none" and len(labels) > 2)):
        text = (
            f"put {some_quoted(labels, MOST_GRADES)} in order from lowest to highest, once each, "
            "with < between them."
        )
        raise inputs.refusal("order", text, "missing")
    return order or labels


def read_readings(inputs: AgreementInputs) -> Readings:
    columns = reader_columns(inputs)
    read = {column.name: column.labels(field="reader") for column in columns}
    used = sum((labels.codes >= 0).astype(np.int8) for labels in read.values()) >= FEWEST_READERS
    if not np.any(used):
        raise inputs.refusal("reader", "no row has readings by two of them.")
    seen = {
        label_key(labels.names[code])
        for labels in read.values()
        for code in np.flatnonzero(np.bincount(labels.codes[used] + 1)[1:])
    }
    labels = [label for label in categories_of(columns) if label_key(label) in seen]
    categories = _in_order(inputs, columns, labels)
    places = {label_key(name): at for at, name in enumerate(categories)}
    codes = {
        # A missing cell's code of −1 picks the last entry. A label not placed is in no used row.
        name: np.array([*(places.get(label_key(n), 0) for n in each.names), -1], np.int8)[
            each.codes
        ]
        for name, each in read.items()
    }
    notes = [note for column in columns for note in gap_notes(column, field="reader")]
    numbers = {} if inputs.order else _own_numbers(columns, categories)
    return Readings(codes, categories, numbers, np.asarray(used), notes)
