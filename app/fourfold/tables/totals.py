"""Tell a row of totals, which would count everyone twice: by its name, and by its sum."""

import re
from collections.abc import Iterable, Sequence

from fourfold.datasets.spelling import folded
from fourfold.document.blocks import Note
from fourfold.inputs.errors import quoted

_SURE = r"(grand |sub)?totals?|totale|totaal|sum|summe|gesamt"
# These could name a study or a level too.
_LIKELY = r"all( studies)?|overall|pooled|combined|summary"
_SURE_NAME = re.compile(rf"({_SURE})\s*(\(.*\))?:?")
_TOTAL_WORD = re.compile(rf"\b({_SURE}|{_LIKELY})\b")
_OF_WHAT = r"(,? (n|no\.?|number|count|of|patients|subjects|samples|specimens|people|cases))*"
_LIKELY_NAME = re.compile(rf"({_SURE}|{_LIKELY}){_OF_WHAT}( ?\((n ?=.*|n|%)\))?:?")
_HEADING = re.compile(rf"((row|column|col) )?({_SURE}|{_LIKELY}){_OF_WHAT} ?(\(.*\))?:?")


def names_a_total(label: str) -> bool:
    return _SURE_NAME.fullmatch(folded(label)) is not None


def may_name_a_total(label: str) -> bool:
    return names_a_total(label) or _LIKELY_NAME.fullmatch(folded(label)) is not None


def heads_a_total(label: str) -> bool:
    """Of a row or a column of a 2×2 table, such as "Row total" or "All patients"."""
    return _HEADING.fullmatch(folded(label)) is not None


def mentions_a_total(label: str) -> bool:
    return _TOTAL_WORD.search(folded(label)) is not None


def is_sum(row: Sequence[int], others: Iterable[Sequence[int]]) -> bool:
    """Whether each count in `row` is the sum of those above it."""
    return all(total == sum(parts) for total, *parts in zip(row, *others, strict=True))


def find_total_row(
    named: Sequence[tuple[str, Sequence[int]]], *, noun: str, last_is_unnamed: bool = False
) -> tuple[int | None, list[Note]]:
    """Give the index of the row to leave out, if any. `noun` says what a row is."""
    totals = [index for index, (name, _) in enumerate(named) if may_name_a_total(name)]
    index = totals[-1] if totals else len(named) - 1
    name, counts = named[index]
    adds_up = is_sum(counts, (each for at, (_, each) in enumerate(named) if at != index))
    if adds_up and (totals or (last_is_unnamed and len(named) > 3)):
        row = f"The row {quoted(name)}" if totals else "The last row"
        message = f"{row} is the sum of the others, so it was left out."
        return index, [Note("total_row", message, "info")]
    if adds_up and len(named) > 2:
        message = (
            f"The row {quoted(name)} is the sum of the others, but was counted as a {noun}. If it "
            "is their total, remove it."
        )
        return None, [Note("total_row_counted", message)]
    if totals and len(named) > 1:
        message = (
            f"The row {quoted(name)} was counted as a {noun}, because it is not the sum of the "
            "others. If it is their total, check the counts and remove it."
        )
        return None, [Note("total_row_differs", message)]
    return None, []
