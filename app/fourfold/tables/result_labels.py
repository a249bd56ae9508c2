"""Columns of results or readings: which of their cells are gaps, and which only may be."""

from collections.abc import Sequence

import numpy as np

from fourfold.datasets import spelling
from fourfold.datasets.column import Column
from fourfold.datasets.labels import label_key
from fourfold.datasets.value_labels import stands_apart
from fourfold.document.blocks import Note
from fourfold.document.phrases import some
from fourfold.inputs.errors import quoted
from fourfold.tables.grades import MOST_GRADES
from fourfold.tables.label_roles import means_no_reading, obvious_role

_MOST_NAMED = 5


def _is_dash(label: str) -> bool:
    return label_key(label) == "-"


def with_dashes_settled(columns: Sequence[Column]) -> list[Column]:
    """A dash means the same in all of them: a gap if they have another word for negative."""
    kept = [column.with_dash(is_label=True) for column in columns]
    labels = [label for column in kept for label in column.few_labels(MOST_GRADES) or []]
    has_word = any(obvious_role(each) == "negative" and not _is_dash(each) for each in labels)
    if has_word and not any("+" in label for label in labels):
        return [column.with_dash(is_label=False) for column in columns]
    return kept


def may_be_a_gap(label: str, labels: Sequence[str]) -> bool:
    """A word such as "not done", a code such as 9 among 0 and 1, or a dash among grades."""
    if _is_dash(label):
        return len(labels) > 2 and not any("+" in each for each in labels)
    return means_no_reading(label) or (len(labels) > 2 and stands_apart(label, labels))


def gap_notes(column: Column, *, field: str) -> list[Note]:
    """Name the marks that were read as missing, since "?" or a dash may have been a result."""
    texts, codes = column.cells[column.labels(field=field).codes < 0].distinct()
    marks = [
        f"{quoted(spelling.tidy(text))} ({count:,})"
        for text, count in zip(texts, np.bincount(codes).tolist(), strict=True)
        if _is_dash(text) or text.strip() == "?"
    ]
    message = f"In {quoted(column.name)}, this was read as missing: {some(marks, _MOST_NAMED)}."
    return [Note("missing_spelling", message, "info")] if marks else []
