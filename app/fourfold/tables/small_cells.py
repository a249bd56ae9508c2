"""Read the cells of a small table's column, by the column's kind and decimal mark."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cache

from fourfold.datasets import spelling
from fourfold.datasets.column import Column
from fourfold.datasets.dataset import Dataset
from fourfold.datasets.numbers import why_no_number
from fourfold.document.blocks import Note
from fourfold.inputs.errors import quoted
from fourfold.inputs.fields import to_amount, to_count, to_name, to_percentage
from fourfold.inputs.model import as_text
from fourfold.inputs.typed_numbers import unmistakable
from fourfold.tables.column_specs import ColumnSpec

YES = "yes"


@dataclass(frozen=True)
class Bound:
    """A cut-off as a paper prints it. `operator` is one of <, ≤, ≥ and >, or empty."""

    value: float
    operator: str = ""


def cell_reader(
    spec: ColumnSpec,
    column: Column,
    texts: Sequence[str | ValueError],
    dataset: Dataset,
    notes: list[Note],
) -> Callable[[int], object]:
    """Make the reader of a column's plain `texts`. It adds to `notes` what it first assumes."""
    cells, noted = column.cells, len(notes)
    numbers = {text for text in texts if isinstance(text, str) and spec.kind != "name"}
    readings = [one for one in map(spelling.read_cell, numbers) if one]
    marks = {one.mark for one in readings if one.mark and not one.doubtful}
    has_percent = any(one.percent for one in readings)
    if not marks and any(one.doubtful for one in readings):
        marks = column.marks_elsewhere()
    if cells.stored is not None:
        marks = marks - {"."}

    @cache
    def read(text: str | ValueError, is_stored: bool) -> object:
        if isinstance(text, ValueError):
            raise text
        if spec.kind == "tick":
            return _read_tick(text)
        if not text.strip() or (spec.kind != "name" and spelling.is_missing_number(text)):
            if spec.required and not spec.blank_ok:
                raise ValueError("enter a value.")
            return None
        if spelling.is_error(text) or (spec.kind != "name" and spelling.is_date(text)):
            raise ValueError(why_no_number(text))
        if spec.kind == "name":
            return to_name(text, longest=spec.longest)
        reading = spelling.read_cell(text)
        if spec.kind == "percentage":
            if reading and has_percent and not reading.percent and 0 < reading.value <= 1:
                raise ValueError(
                    f"{quoted(text)} could be a fraction, since other cells have a % sign. "
                    "Write them all in one way."
                )
            return to_percentage(text)
        if spec.kind == "cutoff":
            operator = reading.operator if reading else ""
            bare = text.strip().lstrip("<>=≤≥＜＞ ") if operator else text
            if reading and reading.operator:
                reading = replace(reading, operator="")
            return Bound(number(bare, reading, is_stored), operator)
        return number(text, reading, is_stored)

    def number(text: str, reading: spelling.Reading | None, is_stored: bool) -> float:
        convert = to_count if spec.kind == "count" else to_amount
        if reading is None or reading.operator or (reading.percent and spec.kind == "count"):
            return convert(text)
        # A stored number that is formatted as a percentage arrives as text.
        is_formatted = cells.stored is not None and reading.percent and reading.mark == "."
        if not reading.doubtful or is_stored or is_formatted:
            return convert(reading.value)
        if len(marks) != 1:
            if reading.mark == "." and dataset.separator == ";" and spec.kind != "count":
                note_once(text, reading.value)
            return convert(text)
        value = reading.under(min(marks))
        if value != reading.value:
            note_once(text, value)
        return convert(value if value != reading.value or spec.kind != "count" else text)

    def note_once(text: str, value: Decimal) -> None:
        if len(notes) == noted:
            name = spec.label if column.name == spec.name else column.name
            message = f"In {quoted(name)}, {quoted(text)} was read as"
            notes.append(Note("decimal_mark_assumed", f"{message} {spelling.spelled(value)}."))

    return lambda at: read(texts[at], cells.stored is not None and bool(cells.stored[at]))


def _read_tick(text: str) -> str | None:
    word = spelling.folded(text)
    if word not in ("", "no", YES):
        raise ValueError(f"{quoted(text)} is not “yes”, “no” or blank.")
    return YES if word == YES else None


def canonical(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, Bound):
        return value.operator + canonical(value.value)
    return unmistakable(as_text(value)) if isinstance(value, float) else as_text(value)
