"""The column that parts a table of patients into subgroups."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fourfold.datasets.dataset import Dataset
from fourfold.document.blocks import Note
from fourfold.inputs.errors import InputError, Problem, quoted
from fourfold.tables.truth import Truth

MOST_GROUPS = 20


@dataclass(frozen=True)
class Groups:
    """The rows of each label, in the order of `Labels`."""

    members: dict[str, NDArray[np.bool_]]
    notes: list[Note]


def read_groups(dataset: Dataset, group: str | None, truth: Truth) -> Groups:
    if group is None:
        return Groups({}, [])
    column = dataset.column(group, field="group")
    name = quoted(column.name)
    if column.name == truth.column:
        raise InputError("group", f"{name} cannot be both the truth and the subgroups.")
    if not column.few_labels(MOST_GROUPS):
        text = f"{name} must hold from 1 to {MOST_GROUPS} labels."
        raise InputError.of([Problem("group", text, label="Subgroups")])
    labels = column.labels(field="group")
    notes = []
    if ungrouped := int((truth.usable & (labels.codes < 0)).sum()):
        message = f"{name} is missing in {ungrouped:,} of the rows, which are in no subgroup."
        notes.append(Note("group_missing", message, "info"))
    return Groups({label: labels.codes == code for code, label in enumerate(labels.names)}, notes)


def group_options(dataset: Dataset, truth: str | None) -> list[str]:
    return [
        column.name
        for column in dataset.columns
        if column.name != truth and len(column.few_labels(MOST_GROUPS) or []) > 1
    ]
