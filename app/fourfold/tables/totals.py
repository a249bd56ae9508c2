"""Tell a row of totals, which would count everyone twice: by its name, and by its sum."""

import re
from collections.abc import Iterable, Sequence

from fourfold.datasets.spelling import folded
from fourfold.document.blocks import Note
from fourfold.document.phrases import some_quoted
from fourfold.inputs.errors import quoted
from fourfold.tables.vocabulary import words_of

_SURE = r"(grand |sub)?totals?|totale|totaal|sum|summe|gesamt"
# These could name a study or a level too.
_LIKELY = r"all( studies)?|overall|pooled|combined|summary"
_SURE_NAME = re.compile(rf"({_SURE})\s*(\(.*\))?:?")
_TOTAL_WORD = re.compile(rf"\b({_SURE}|{_LIKELY})\b")
_OF_WHAT = r"(,? (n|no\.?|number|count|of|patients|subjects|samples|specimens|people|cases))*"
_LIKELY_NAME = re.compile(rf"({_SURE}|{_LIKELY}){_OF_WHAT}( ?\((n ?=.*|n|%)\))?:?")
_PEOPLE = r"patients|subjects|participants|people|samples|tested|screened|examined"
_EVERYONE = re.compile(rf"(n|no\.|number|((n|no\.?|number)( of)? )?({_PEOPLE})(, n)?)( ?\(.*\))?")
_COMPARED_WITH = frozenset(
    {"control", "controls", "healthy", "normal", "volunteers", "donors", "cases", "y", "yes"}
)
_HEADING = re.compile(rf"((row|column|col) )?({_SURE}|{_LIKELY}){_OF_WHAT} ?(\(.*\))?:?")

_Named = Sequence[tuple[str, Sequence[int]]]


def names_a_total(label: str) -> bool:
    return _SURE_NAME.fullmatch(folded(label)) is not None


def may_name_a_total(label: str) -> bool:
    return names_a_total(label) or _LIKELY_NAME.fullmatch(folded(label)) is not None


def heads_a_total(label: str) -> bool:
    """Of a row or a column of a 2×2 table, such as "Row total" or "All patients"."""
    return _HEADING.fullmatch(folded(label)) is not None


def counts_everyone(heading: str) -> bool:
    """Of a column beside one group's, such as "Total", "N" or "No. of patients"."""
    return heads_a_total(heading) or _EVERYONE.fullmatch(folded(heading)) is not None


def may_count_everyone(heading: str, other: str) -> bool:
    """Beside "Benign", "Patients" or "No. of cases" may. Beside "Controls" they are a group."""
    if heads_a_total(heading):
        return True
    is_vague = counts_everyone(heading) or words_of(heading) in (["cases"], ["of", "cases"])
    return is_vague and _COMPARED_WITH.isdisjoint(words_of(other))


def mentions_a_total(label: str) -> bool:
    return _TOTAL_WORD.search(folded(label)) is not None


def is_sum(row: Sequence[int], others: Iterable[Sequence[int]]) -> bool:
    """Whether each count in `row` is the sum of those above it."""
    return all(total == sum(parts) for total, *parts in zip(row, *others, strict=True))


def find_total_rows(
    named: _Named, *, noun: str, last_is_unnamed: bool = False
) -> tuple[set[int], list[Note]]:
    """Give the indexes of the rows to leave out. `noun` says what a row is."""
    subtotals = _subtotals(named)
    others = [index for index in range(len(named)) if index not in subtotals]
    total, notes = _grand_total([named[index] for index in others], noun, last_is_unnamed)
    if subtotals:
        names = some_quoted([*dict.fromkeys(named[at][0] for at in sorted(subtotals))])
        message = f"Left out, as the sum of the rows just above it: {names}."
        notes.insert(0, Note("total_row", message, "info"))
    return subtotals | ({others[total]} if total is not None else set()), notes


def _subtotals(named: _Named) -> set[int]:
    """A total of only the first rows is one if more follow."""
    found, start = set(), 0
    for index, (name, counts) in enumerate(named):
        is_partial = start or index < len(named) - 1
        above = [each for _, each in named[start:index]] if mentions_a_total(name) else []
        if (
            is_partial
            and (len(above) > 1 or (above and names_a_total(name)))
            and is_sum(counts, above)
        ):
            found.add(index)
            start = index + 1
    return found


def _grand_total(named: _Named, noun: str, last_is_unnamed: bool) -> tuple[int | None, list[Note]]:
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
