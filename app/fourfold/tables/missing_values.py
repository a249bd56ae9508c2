"""Say what `missing` matched, and warn where the gaps depend on who has the condition."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from fourfold.datasets.column import Column
from fourfold.datasets.dataset import Dataset
from fourfold.datasets.declared_missing import Declared
from fourfold.document.blocks import Note
from fourfold.document.phrases import listed, some_quoted
from fourfold.inputs.errors import quoted
from fourfold.stats.differences import fisher
from fourfold.tables.label_roles import obvious_role
from fourfold.tables.truth import Truth

_FALSE_ALARMS = 0.05
# In a large table, even a trivial difference is beyond chance.
_LEAST_ODDS_RATIO = 2


def declared_notes(dataset: Dataset, truth: str | None, used: Iterable[str | None]) -> list[Note]:
    """`used` names the other columns that the result rests on."""
    names = dict.fromkeys([truth, *used])
    columns = [dataset.column(name, field="missing") for name in names if name]
    said = {entry: _what_it_did(entry, columns) for entry in dataset.declared}
    # A label such as 0 or "no" was probably not meant to leave the truth column.
    risky = {entry for entry in columns[0].blanks.matched if truth and obvious_role(entry.cell)}
    notes = [
        Note("missing_declared", text, "warning" if entry in risky else "info")
        for entry, text in said.items()
        if text
    ]
    if unmatched := [entry.typed for entry, text in said.items() if not text]:
        message = (
            f"{some_quoted(unmatched)} {'was' if len(unmatched) == 1 else 'were'} given as "
            "missing, but matched no cell in the columns used."
        )
        notes.append(Note("missing_unmatched", message))
    return notes


def _what_it_did(entry: Declared, columns: Sequence[Column]) -> str:
    counts = {
        each.name: len(each.blanks.matched[entry])
        for each in columns
        if entry in each.blanks.matched
    }
    places = [
        f"{count:,} {'cell' if count == 1 else 'cells'} of {quoted(name)}"
        for name, count in counts.items()
        if count
    ]
    sentences = []
    if places:
        sentences.append(f"{quoted(entry.cell)} was treated as missing in {listed(places)}.")
    elif counts:
        sentences.append(f"{quoted(entry.typed)} repeats an earlier code for missing.")
    if spared := [each.name for each in columns if entry in each.blanks.spared]:
        sentences.append(
            f"{quoted(entry.cell)} was kept in {some_quoted(spared)}, where the only values are "
            "0 and 1."
        )
    return " ".join(sentences)


def uneven_notes(truth: Truth, complete: Mapping[str, NDArray[np.bool_]]) -> list[Note]:
    """Fisher's exact test, with Bonferroni's allowance for the columns that have gaps."""
    groups = truth.is_case, truth.usable & ~truth.is_case
    sizes = [int(rows.sum()) for rows in groups]
    gaps = {
        name: [int((rows & ~has_value).sum()) for rows in groups]
        for name, has_value in complete.items()
    }
    gaps = {name: counts for name, counts in gaps.items() if any(counts)}
    notes = []
    for name, (cases, controls) in gaps.items():
        low, high = sorted([cases * (sizes[1] - controls), controls * (sizes[0] - cases)])
        if high < _LEAST_ODDS_RATIO * low:
            continue
        if fisher((cases, sizes[0]), (controls, sizes[1])) < _FALSE_ALARMS / len(gaps):
            message = (
                f"{quoted(name)} is missing in {cases:,} of {sizes[0]:,} with the condition, and "
                f"in {controls:,} of {sizes[1]:,} without it. That is too uneven for chance, so "
                "leaving those rows out may bias the result."
            )
            notes.append(Note("missing_uneven", message))
    return notes
