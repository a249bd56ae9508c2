"""Which way round a printed table is, and how much of that is only assumed."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import astuple, dataclass, replace
from itertools import product
from typing import Literal

from fourfold.stats.table import Table
from fourfold.tables.polarity import is_negative, is_polar, polarity
from fourfold.tables.printed.crosstab import Crosstab, TableAxis
from fourfold.tables.printed.sides import reference_in_rows
from fourfold.tables.vocabulary import STATUS, is_condition, words_of

Side = Literal["rows", "columns"]
Position = Literal["first", "second"]
# A value for each of CHOICES. They are fields too, by which the user settles a doubt.
Orientation = Mapping[str, str]

CHOICES = {
    "reference_in": ("columns", "rows"),
    "positive_row": ("first", "second"),
    "positive_column": ("first", "second"),
}
_PRINTED_MEASURE = re.compile(
    r"\b(sens|spec|ppv|npv|pos\w* pred|neg\w* pred)[^\d\n]{0,40}?(\d*\.\d+|\d+)( ?%)?",
    re.IGNORECASE,
)
_MEASURES = {"sen": "sensitivity", "spe": "specificity", "ppv": "ppv", "pos": "ppv"}
_POSITIVE_CLASS = re.compile(r"'Positive' Class *: *(.*\S)")


@dataclass(frozen=True)
class Guess:
    value: str
    is_sure: bool


def other_than(orientation: Orientation, choice: str) -> Orientation:
    (value,) = set(CHOICES[choice]) - {orientation[choice]}
    return {**orientation, choice: value}


def table_in(crosstab: Crosstab, orientation: Orientation) -> Table:
    rows = crosstab.counts[:: 1 if orientation["positive_row"] == "first" else -1]
    (a, b), (c, d) = (
        row[:: 1 if orientation["positive_column"] == "first" else -1] for row in rows
    )
    if orientation["reference_in"] == "rows":
        b, c = c, b
    return Table(tp=a, fp=b, fn=c, tn=d)


def guess_orientation(crosstab: Crosstab, text: str) -> dict[str, Guess]:
    """`text` is all that was pasted, where a printed sensitivity may settle the matter."""
    in_rows, is_sure = reference_in_rows(crosstab.rows, crosstab.columns, text)
    row, column = _positives(crosstab, text, is_test=(not in_rows, in_rows))
    guesses = {
        "reference_in": Guess("rows" if in_rows else "columns", is_sure),
        "positive_row": row,
        "positive_column": column,
    }
    fitting = list(_fitting_printed_measures(crosstab, text))
    for name, guess in guesses.items():
        if len(values := {each[name] for each in fitting}) != 1:
            continue
        if guess.is_sure and guess.value not in values:
            guesses[name] = Guess(guess.value, is_sure=False)
        else:
            guesses[name] = Guess(values.pop(), is_sure=True)
    return guesses


def _positives(crosstab: Crosstab, text: str, is_test: tuple[bool, bool]) -> list[Guess]:
    axes = (crosstab.rows, crosstab.columns)
    found = [_by_labels(axis, text) for axis in axes]
    (a, b), (c, d) = crosstab.counts
    for at, axis in enumerate(axes):
        own, other = found[at], found[1 - at]
        if (own and own.is_sure) or not (other and other.is_sure and all(axis.labels)):
            continue
        # The label that goes with the other side's positive is the likelier.
        goes_with = "first" if (a * d >= b * c) == (other.value == "first") else "second"
        basis = pair.basis if (pair := polarity(*axis.labels)) else None
        if own is None or basis in ("scale", "hint"):
            is_high = own is not None and own.value == goes_with and basis == "scale"
            found[at] = Guess(goes_with, is_sure=is_high and is_test[at])
    row, column = (each or Guess("first", is_sure=False) for each in found)
    is_worse_than_chance = a * d < b * c if row.value == column.value else a * d > b * c
    if is_worse_than_chance and row.is_sure and column.is_sure:
        return _with_doubt([row, column], axes)
    return [row, column]


def _with_doubt(guesses: list[Guess], axes: tuple[TableAxis, TableAxis]) -> list[Guess]:
    """Labels such as "Unstable" or "Non-union" may be the positive ones, though they negate."""
    doubted = [at for at, axis in enumerate(axes) if not _is_plain(axis)]
    for at in doubted:
        other = "second" if guesses[at].value == "first" else "first"
        guesses[at] = Guess(other if len(doubted) == 1 else guesses[at].value, is_sure=False)
    return guesses


def _is_plain(axis: TableAxis) -> bool:
    found = polarity(*axis.labels)
    if found is None or found.basis != "negation":
        return True
    words = words_of(axis.labels[found.positive])
    return any(is_polar(word) or word in STATUS or is_condition(word) for word in words) and not (
        is_negative(axis.labels[found.positive])
    )


def _by_labels(axis: TableAxis, text: str) -> Guess | None:
    found = polarity(*axis.labels)
    position = CHOICES["positive_row"]
    if (named := _POSITIVE_CLASS.search(text)) and named[1] in axis.labels:
        # caret takes the first level unless it is told, and that is often "no".
        at = axis.labels.index(named[1])
        return Guess(position[at], is_sure=found is None or found.positive == at)
    if found is None:
        return None
    if found.basis == "answer" and is_negative(axis.title or axis.loose):
        # Under "Normal scan", yes is the negative result.
        return Guess(position[1 - found.positive], is_sure=False)
    return Guess(position[found.positive], found.is_sure)


def _fitting_printed_measures(crosstab: Crosstab, text: str) -> Iterator[Orientation]:
    printed = {
        _MEASURES.get(name[:3].lower(), "npv"): (digits, bool(sign) or float(digits) > 1)
        for name, digits, sign in reversed(_PRINTED_MEASURE.findall(text))
    }
    if len(printed) < 2:
        return
    for values in product(*CHOICES.values()):
        orientation = dict(zip(CHOICES, values, strict=True))
        shares = table_in(crosstab, orientation).proportions()
        if all(_rounds_to(*shares[name], *figure) for name, figure in printed.items()):
            yield orientation


def _rounds_to(events: int, total: int, digits: str, is_percent: bool) -> bool:
    step = 10.0 ** -len(digits.partition(".")[2])
    scale = 100 if is_percent else 1
    return total > 0 and abs(scale * events / total - float(digits)) <= step * 0.51


def places_in(orientation: Orientation) -> Table:
    """Where each count stands, from 0 at the top left to 3."""
    return table_in(Crosstab(((0, 1), (2, 3)), TableAxis(), TableAxis()), orientation)


def with_counts(crosstab: Crosstab, orientation: Orientation, table: Table) -> Crosstab:
    placed = dict(zip(astuple(places_in(orientation)), astuple(table), strict=True))
    return replace(crosstab, counts=((placed[0], placed[1]), (placed[2], placed[3])))
