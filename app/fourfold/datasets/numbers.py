"""A column's cells as numbers."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fourfold.datasets import spelling
from fourfold.datasets.decimal_mark import Evidence, decimal_mark
from fourfold.datasets.grid import Cells, Mask
from fourfold.datasets.plain_numbers import read_plain
from fourfold.datasets.spelling import Reading, spelled
from fourfold.document.blocks import Note
from fourfold.document.phrases import listed
from fourfold.inputs.errors import quoted


@dataclass(frozen=True)
class Numbers:
    """NaN is missing. `censored` names each value that stands for a limit, such as "<0.01".

    With `in_percent`, cells carried a % sign, and 85% is 85.
    """

    values: NDArray[np.float64]
    censored: dict[float, str]
    notes: list[Note]
    in_percent: bool = False


class CellError(Exception):
    """The cell at `index` cannot be used. `reason` follows the cell's name."""

    def __init__(self, index: int, reason: str) -> None:
        super().__init__(index, reason)
        self.index = index
        self.reason = reason


def read_numbers(
    cells: Cells, *, name: str, separator: str | None, elsewhere: Callable[[], set[str]]
) -> Numbers:
    plain = read_plain(cells)
    values, marks, doubtful = plain.values, plain.marks, plain.doubtful
    others = np.flatnonzero(~plain.accepted & (cells.lengths > 0))
    texts, codes = cells[others].distinct()
    readings = []
    for code, text in enumerate(texts):
        reading = spelling.read_cell(text)
        if reading is None and not spelling.is_missing_number(text):
            raise CellError(int(others[np.argmax(codes == code)]), why_no_number(text))
        readings.append(reading)

    def each(find: Callable[[Reading], float], absent: float = 0) -> NDArray[np.float64]:
        return np.array([find(one) if one else absent for one in readings], np.float64)[codes]

    values[others] = each(lambda one: float(one.value), math.nan)
    marks[others] = each(lambda one: ord(one.mark or "\0"))
    doubtful[others] = each(lambda one: one.doubtful and not one.percent)
    values += 0.0
    if cells.stored is not None:
        doubtful[cells.stored] = False
    notes = _settle_marks(cells, values, marks, doubtful, name, separator, elsewhere)

    percent = np.zeros(len(cells), np.bool_)
    percent[others] = each(lambda one: one.percent)
    notes += _check_percent(cells, values, percent, name)

    censored: dict[float, str] = {}
    rows_of_first = others[np.unique(codes, return_index=True)[1]]
    beyond = np.full(len(readings), np.nan)
    for code, reading in enumerate(readings):
        if reading and reading.operator:
            bound = float(values[rows_of_first[code]])
            beyond[code] = math.nextafter(
                bound, -math.inf if reading.operator in "<≤" else math.inf
            )
            censored.setdefault(float(beyond[code]), reading.operator + spelled(bound))
    if censored:
        limited = ~np.isnan(beyond[codes])
        values[others[limited]] = beyond[codes][limited]
        message = (
            f"In {quoted(name)}, values at a limit ({listed(list(censored.values())[:4])}) are "
            "ranked just beyond it, and tied with their like."
        )
        notes.append(Note("censored_values", message, "info"))
    if gaps := [quoted(text) for text, one in zip(texts, readings, strict=True) if one is None]:
        message = f"In {quoted(name)}, {listed(gaps[:4], 'or')} was read as a missing value."
        notes.append(Note("missing_spelling", message, "info"))
    values.flags.writeable = False
    return Numbers(values, censored, notes, bool(percent.any()))


def why_no_number(text: str) -> str:
    text = text.strip()
    if spelling.is_date(text):
        return (
            f"{quoted(text)} is a date or a time, not a number. Spreadsheets turn entries such "
            "as 1.5 into dates: type the number again."
        )
    if spelling.is_error(text):
        return f"{quoted(text)} is a spreadsheet error. Correct the formula, or empty the cell."
    if unit := spelling.unit_of(text):
        return (
            f"{quoted(text)} is not a number. Take {quoted(unit)} out of the cells: a unit "
            "belongs in the heading."
        )
    return f"{quoted(text)} is not a number. Correct it, or empty the cell if it is missing."


def _settle_marks(
    cells: Cells,
    values: NDArray[np.float64],
    marks: NDArray[np.uint8],
    doubtful: Mask,
    name: str,
    separator: str | None,
    elsewhere: Callable[[], set[str]],
) -> list[Note]:
    """Multiply the cells whose mark turns out to group thousands."""

    def marks_in(which: Mask) -> set[str]:
        return {mark for mark in ".," if (which & (marks == ord(mark))).any()}

    proven = marks_in(~doubtful)
    if not doubtful.any():
        message = f"{quoted(name)} mixes decimal points and decimal commas. Both were accepted."
        return [Note("mixed_decimal_marks", message)] if len(proven) > 1 else []
    whole = np.abs(values[(marks == 0) & ~np.isnan(values)])
    evidence = Evidence(
        proven=proven,
        doubtful=marks_in(doubtful),
        has_whole_numbers=bool(whole.any()),
        has_hundreds=bool(((whole >= 100) & (whole < 1000)).any()),
    )
    mark, certain = decimal_mark(evidence, separator, elsewhere)
    grouped = doubtful & (marks != ord(mark or "."))
    first = int(np.argmax(grouped if grouped.any() else doubtful))
    if mark is None:
        raise CellError(first, two_readings(cells.text(first), float(values[first])))
    values[grouped] = np.rint(values[grouped] * 1000)
    if certain:
        return []
    message = (
        f"In {quoted(name)}, {quoted(cells.text(first))} was read as {spelled(values[first])}, "
        "and others like it in the same way."
    )
    return [Note("decimal_mark_assumed", message, "warning" if grouped.any() else "info")]


def two_readings(text: str, value: float) -> str:
    return (
        f"{quoted(text)} could mean {round(value * 1000)} or {spelled(value)}, and the table does "
        "not show which. Remove the thousands marks, or give the column a fourth decimal place."
    )


def _check_percent(
    cells: Cells, values: NDArray[np.float64], percent: Mask, name: str
) -> list[Note]:
    if not percent.any():
        return []
    first = int(np.argmax(percent))
    bare = ~percent & (np.abs(values) > 0)
    if bare.any() and np.abs(values[bare]).max() <= 1:
        index = int(np.argmax(bare))
        raise CellError(
            index,
            f"{quoted(cells.text(index))} could be a fraction or a percentage, since other cells "
            f"are like {quoted(cells.text(first))}. Write them all in one way.",
        )
    message = (
        f"{quoted(name)} is in percent: {quoted(cells.text(first))} was read as "
        f"{spelled(values[first])}."
    )
    return [Note("percent_column", message, "warning" if bare.any() else "info")]
