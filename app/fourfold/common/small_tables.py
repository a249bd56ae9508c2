"""Tables of a few fixed columns, such as studies or levels, which fit in a form and a link."""

import csv
import io
from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cache, cached_property
from typing import Any, ClassVar, Literal, Self

from fourfold.common.table_inputs import WithTable
from fourfold.datasets import spelling
from fourfold.datasets.column import Column
from fourfold.datasets.dataset import Dataset, unmistakable
from fourfold.datasets.numbers import why_no_number
from fourfold.datasets.packing import TYPED
from fourfold.datasets.read import read_table
from fourfold.datasets.spelling import header_key
from fourfold.document.blocks import Note
from fourfold.document.phrases import listed
from fourfold.inputs.errors import InputError, Problem, quoted
from fourfold.inputs.fields import LONGEST_NAME, to_amount, to_count, to_name, to_percentage
from fourfold.inputs.model import as_text

_MOST_PROBLEMS = 10
_MOST_LISTED = 12


@dataclass(frozen=True)
class ColumnSpec:
    """A column that is not `required` may be absent, and may have blank cells."""

    name: str
    label: str
    kind: Literal["name", "count", "percentage", "number", "cutoff"]
    synonyms: tuple[str, ...] = ()
    required: bool = True
    blank_ok: bool = False
    longest: int = LONGEST_NAME

    @property
    def headers(self) -> tuple[str, ...]:
        return (self.name, self.label, self.name.removesuffix("_pct"), *self.synonyms)


@dataclass(frozen=True)
class Bound:
    """A cut-off as a paper prints it. `operator` is one of <, ≤, ≥ and >, or empty."""

    value: float
    operator: str = ""


@dataclass(frozen=True)
class Row:
    """By its column's kind, a value is a str, int, Decimal, float or Bound. A blank is None."""

    number: int
    values: dict[str, Any]

    def __getitem__(self, name: str) -> Any:
        return self.values[name]


class WithSmallTable(WithTable):
    columns: ClassVar[tuple[ColumnSpec, ...]] = ()
    most_rows: ClassVar[int] = 1000

    def rows(self) -> list[Row]:
        return list(self._parsed[0])

    def table_notes(self) -> list[Note]:
        return [*self.dataset.notes, *self._matched[1], *self._parsed[1]]

    def grid(self) -> list[list[str]]:
        """The cells as they were given, in the order of `columns`, valid or not."""
        found, blank = self._matched[0], [""] * self.dataset.row_count
        texts = [
            found[one.name].cells.texts() if one.name in found else blank for one in self.columns
        ]
        return [[spelling.tidy(text) for text in row] for row in zip(*texts, strict=True)]

    def texts(self, name: str) -> list[str]:
        """One required column of `grid`."""
        return [spelling.tidy(text) for text in self._matched[0][name].cells.texts()]

    def understood(self) -> Self:
        """The same inputs with the table as short, plain CSV."""
        rows = self.rows()
        specs = [
            spec
            for spec in self.columns
            if spec.required or any(row[spec.name] is not None for row in rows)
        ]
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(spec.name for spec in specs)
        writer.writerows([_canonical(row[spec.name]) for spec in specs] for row in rows)
        table = {"file": None, "sheet": None, "data": text.getvalue().removesuffix("\n")}
        copy = self.model_copy(update=table)
        for cached in vars(copy).keys() - type(self).model_fields.keys():
            del vars(copy)[cached]
        return copy

    def _read(self, source: bytes | str | list[dict[str, Any]]) -> Dataset:
        # The form's own grid has no footnotes: a half-filled row there is still being typed.
        names = "\t".join(spec.name for spec in self.columns)
        from_grid = isinstance(source, str) and source.startswith((f"{names}\n", f"{names}\r"))
        return read_table(
            source,
            sheet=self.sheet,
            known_headers=[header for spec in self.columns for header in spec.headers],
            footnotes=not from_grid,
            ends_in_sum=self._ends_in_sum,
        )

    def _ends_in_sum(self, dataset: Dataset) -> bool:
        """Only counts add up. Other columns, such as a year, have no say."""
        if dataset.row_count > self.most_rows + 1:
            return True
        try:
            found = (_by_header if dataset.has_header else _in_order)(self.columns, dataset)[0]
        except InputError:
            # The same fault is reported once the table has been read.
            return True
        filled = {
            spec: column
            for spec in self.columns
            if spec.kind != "name"
            and (column := found.get(spec.name))
            and spelling.is_number(column.cells.texts()[-1])
        }
        counts = [(spec, column) for spec, column in filled.items() if spec.kind == "count"]
        return all(_adds_up(*pair, dataset) for pair in counts) if counts else not filled

    @cached_property
    def _matched(self) -> tuple[dict[str, Column], list[Note]]:
        dataset = self.dataset
        if dataset.row_count > self.most_rows:
            raise InputError(
                "data",
                f"The table has {dataset.row_count:,} rows, over the limit of {self.most_rows:,}.",
            )
        match = _by_header if dataset.has_header else _in_order
        return match(self.columns, dataset)

    @cached_property
    def _parsed(self) -> tuple[list[Row], list[Note]]:
        found = self._matched[0]
        rows = [
            Row(number, dict.fromkeys(spec.name for spec in self.columns))
            for number in self.dataset.row_numbers.tolist()
        ]
        problems: list[tuple[int, Problem]] = []
        notes: list[Note] = []
        for spec in self.columns:
            if column := found.get(spec.name):
                read = _cell_reader(spec, column, self.dataset, notes)
                for index, text in enumerate(column.cells.texts()):
                    try:
                        rows[index].values[spec.name] = read(text)
                    except ValueError as error:
                        problems.append((index, Problem("data", f"{column.place(index)}: {error}")))
        if problems:
            problems.sort(key=lambda pair: pair[0])
            raise InputError.of([problem for _, problem in problems[:_MOST_PROBLEMS]])
        return rows, notes


def _by_header(
    specs: tuple[ColumnSpec, ...], dataset: Dataset
) -> tuple[dict[str, Column], list[Note]]:
    found: dict[str, Column] = {}
    notes = []
    # Names before synonyms, since one column's synonym may be another's name.
    for exact in (True, False):
        for spec in specs:
            keys = {header_key(header) for header in ((spec.name,) if exact else spec.headers)}
            free = [column for column in dataset.columns if column not in found.values()]
            matches = [column for column in free if header_key(column.name) in keys]
            if spec.name in found or not matches:
                continue
            if len(matches) > 1 and spec.kind != "name":
                raise InputError(
                    "data",
                    f"{_names(matches)} could each be the column {spec.name}. Keep only one.",
                )
            found[spec.name] = matches[0]
    unused = [column for column in dataset.columns if column not in found.values()]
    absent = [spec for spec in specs if spec.name not in found]
    first = dataset.columns[0]
    # The column that names the rows goes by many headers, or none. Cut-offs go by their marker's,
    # but of two unknown columns at the start, the first may only number the rows.
    names_rows = specs[0].kind == "name" or (
        specs[0].kind == "cutoff" and not any(each in unused for each in dataset.columns[1:2])
    )
    if absent[:1] == [specs[0]] and names_rows and found and first in unused:
        found[absent.pop(0).name] = unused.pop(0)
        message = f"The first column, {quoted(first.name)}, was taken as {specs[0].name}."
        notes.append(Note("column_assumed", message, "info"))
    if needed := [spec.name for spec in absent if spec.required]:
        raise InputError(
            "data",
            f"The table needs {'a column' if len(needed) == 1 else 'columns'} headed "
            f"{listed(needed)}. It has {_names(dataset.columns)}.",
        )
    if unused:
        notes.append(Note("columns_unused", f"Not used: {_names(unused)}.", "info"))
    return found, notes


def _in_order(
    specs: tuple[ColumnSpec, ...], dataset: Dataset
) -> tuple[dict[str, Column], list[Note]]:
    required = [spec for spec in specs if spec.required]
    named = [spec for spec in specs if spec.required or spec.kind == "name"]
    for chosen in (specs, named, required):
        if len(chosen) == len(dataset.columns):
            names = [spec.name for spec in chosen]
            message = f"The columns were taken in this order: {listed(names)}."
            return dict(zip(names, dataset.columns, strict=True)), [Note("column_order", message)]
    raise InputError(
        "data",
        f"The table has no header, and {len(dataset.columns)} columns. Add a header row with "
        f"{listed([spec.name for spec in specs])}.",
    )


def _adds_up(spec: ColumnSpec, column: Column, dataset: Dataset) -> bool:
    read = _cell_reader(spec, column, dataset, [])
    try:
        *above, last = (read(text) for text in column.cells.texts())
    except ValueError:
        return False
    return last == sum(count for count in above if isinstance(count, int))


def _names(columns: list[Column]) -> str:
    names = [quoted(column.name) for column in columns[:_MOST_LISTED]]
    more = len(columns) - len(names)
    return listed([*names, f"{more:,} more"] if more else names)


def _cell_reader(
    spec: ColumnSpec, column: Column, dataset: Dataset, notes: list[Note]
) -> Callable[[str], object]:
    """Make the reader of a column's cells. It adds to `notes` what it assumes."""
    numbers = set() if spec.kind == "name" else set(column.cells.texts())
    readings = [one for one in map(spelling.read_cell, numbers) if one]
    marks = {one.mark for one in readings if one.mark and not one.doubtful}
    has_percent = any(one.percent for one in readings)
    if not marks and any(one.doubtful for one in readings):
        marks = column.marks_elsewhere()
    stored = dataset.separator is None
    if stored:
        marks = marks - {"."}

    @cache
    def read(text: str) -> object:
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
            return Bound(number(bare, reading), operator)
        return number(text, reading)

    def number(text: str, reading: spelling.Reading | None) -> float:
        convert = to_count if spec.kind == "count" else to_amount
        if reading is None or reading.operator or (reading.percent and spec.kind == "count"):
            return convert(text)
        if not reading.doubtful or (stored and reading.mark == "." and not text.endswith(TYPED)):
            return convert(reading.value)
        if len(marks) != 1:
            if reading.mark == "." and dataset.separator == ";" and spec.kind != "count":
                _note_once(notes, column, text, reading.value)
            return convert(text)
        value = reading.under(min(marks))
        if value != reading.value:
            _note_once(notes, column, text, value)
        return convert(value if value != reading.value or spec.kind != "count" else text)

    return read


def _note_once(notes: list[Note], column: Column, text: str, value: Decimal) -> None:
    start = f"In {quoted(column.name)}, "
    if not any(note.message.startswith(start) for note in notes):
        message = f"{start}{quoted(text)} was read as {spelling.spelled(value)}."
        notes.append(Note("decimal_mark_assumed", message))


def _canonical(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, Bound):
        return value.operator + _canonical(value.value)
    return unmistakable(as_text(value)) if isinstance(value, float) else as_text(value)
