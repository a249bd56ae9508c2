"""Which columns the page ticks as readers in a new table."""

import re

from fourfold.datasets.column import Column
from fourfold.datasets.dataset import Dataset
from fourfold.datasets.labels import label_key
from fourfold.document.blocks import Note
from fourfold.document.phrases import some_quoted
from fourfold.tables.grades import MOST_GRADES
from fourfold.tables.headings import heading_words
from .inputs import FEWEST_READERS, MOST_READERS, AgreementInputs

_READER = re.compile(
    r"(reader|rater|observer|reviewer|judge|grader|assessor|examiner|coder|doctor|\w+ologist)[a-z]?"
    r"|r|obs|dr|rad|read|reading|rating"
)


def could_be_a_reader(column: Column) -> bool:
    return bool(column.few_labels(MOST_GRADES)) and not column.looks_like_identifier


def suggested_readers(dataset: Dataset) -> list[str]:
    """Those headed as readers, or else the only columns that have the same categories."""
    columns = [column for column in dataset.columns if could_be_a_reader(column)]
    names = [
        column.name
        for column in columns
        if any(map(_READER.fullmatch, heading_words(f"{column.name} {column.description}")))
    ]
    if len(names) < FEWEST_READERS:
        alike: dict[frozenset[object], list[str]] = {}
        for column in columns:
            labels = frozenset(map(label_key, column.few_labels(MOST_GRADES) or []))
            alike.setdefault(labels, []).append(column.name)
        sets = [names for names in alike.values() if len(names) >= FEWEST_READERS]
        names = sets[0] if len(sets) == 1 else []
    return names if len(names) <= MOST_READERS else []


def suggest(inputs: AgreementInputs) -> AgreementInputs:
    if "reader" in inputs.model_fields_set:
        return inputs
    names = suggested_readers(inputs.dataset)
    message = f"Ticked for you as readers: {some_quoted(names)}."
    return inputs.suggesting({"reader": names}, Note("readers_assumed", message, "info"))
