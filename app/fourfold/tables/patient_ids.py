"""Which rows belong to one patient, and a warning where an ID repeats unheeded."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fourfold.datasets.column import Column
from fourfold.datasets.dataset import Dataset
from fourfold.datasets.identifiers import might_repeat, read_identifiers
from fourfold.document.blocks import Note
from fourfold.inputs.errors import quoted
from fourfold.inputs.offer import Offer
from fourfold.tables.headings import heading_words

# For a link, which holds no text from the rows.
REPEATS_IGNORED = (
    "Some patients gave several of these results, which were counted as independent. The "
    "intervals may be too narrow."
)
REPEATS_IN_A_PAPER = (
    "Some patients gave more than one result, which the analysis did not allow for."
)

_NUMBER = r"(id|identifier|no|nr|num|number|code|name)"
_PERSON = r"(patient|pat|pt|subject|subj|participant|person|individual|child|animal)s?"
_KIND = r"(study|trial|unique|anon|anonymous|anonymi[sz]ed|pseudo|coded)"
# Headings with their words run together, from the surest to the least sure.
_HEADINGS = (
    re.compile(
        rf"{_NUMBER}?{_KIND}?{_PERSON}{_KIND}?{_NUMBER}{{0,2}}|mrn|[ps]id|u?subjid"
        r"|(hosp|hospital|nhs|medicalrecord|chart)(no|nr|num|number)"
    ),
    re.compile(rf"{_KIND}?(id|identifier){_NUMBER}?|uid|uuid|name"),
    re.compile(rf"(study|case|record|sample|specimen|lab|accession){_NUMBER}"),
)
_ASIDE = re.compile(r"\(.*\)")
# With fewer, the column holds labels, such as "patient" and "control".
_FEWEST_IDS = 3
_MOST_ROWS_EACH = 100


@dataclass(frozen=True)
class PatientIds:
    """A code for each row, from 0. A row that is `unnamed` has one of its own."""

    column: str
    codes: NDArray[np.int32]
    unnamed: NDArray[np.bool_]

    def count(self, rows: NDArray[np.bool_]) -> int:
        return int(np.count_nonzero(np.bincount(self.codes[rows])))


def read_ids(column: Column) -> PatientIds:
    codes = read_identifiers(column.cells)
    unnamed = codes < 0
    codes[unnamed] = codes.max() + 1 + np.arange(unnamed.sum())
    return PatientIds(column.name, codes, unnamed)


def _run_together(heading: str) -> str:
    return "".join(heading_words(_ASIDE.sub("", heading).replace("#", " no")))


def _id_columns(dataset: Dataset, in_use: Collection[str | None]) -> list[list[Column]]:
    headed = [
        (column, [_run_together(text) for text in (column.name, column.description)])
        for column in dataset.columns
        if column.name not in in_use
    ]
    return [
        [column for column, headings in headed if any(map(pattern.fullmatch, headings))]
        for pattern in _HEADINGS
    ]


def repeated_ids(
    dataset: Dataset, rows: NDArray[np.bool_], in_use: Collection[str | None]
) -> PatientIds | None:
    """Only the surest ID column decides: beside a patient's, a sample's number may well repeat."""
    # A weighted file's row stands for several people, under one ID.
    rows = rows & np.r_[True, np.diff(dataset.row_numbers) != 0]
    for columns in _id_columns(dataset, in_use):
        for column in columns:
            if column.few_labels(_FEWEST_IDS - 1) is not None:
                continue
            if not might_repeat(column.cells):
                return None
            ids = read_ids(column)
            named = rows & ~ids.unnamed
            count, total = ids.count(named), int(named.sum())
            if count * _MOST_ROWS_EACH >= total:
                return ids if count < total else None
    return None


def has_repeats(notes: Iterable[Note]) -> bool:
    return any(note.code == "repeated_ids" for note in notes)


def repeated_id_notes(
    dataset: Dataset,
    rows: NDArray[np.bool_],
    in_use: Collection[str | None],
    *,
    remedy: str = "",
    can_cluster: bool = False,
) -> list[Note]:
    """`in_use` names the columns that are analysed, and so are no IDs."""
    ids = repeated_ids(dataset, rows, in_use)
    if ids is None:
        return []
    message = (
        f"{quoted(ids.column)} repeats: {int(rows.sum()):,} rows come from {ids.count(rows):,} "
        "patients. Each row was counted as a different person, so the intervals may be too narrow "
        f"and p values too small. {remedy}"
    )
    offer = Offer.of("Allow for several rows a patient", cluster=[ids.column])
    return [Note("repeated_ids", message.strip(), offers=(offer,) if can_cluster else ())]
