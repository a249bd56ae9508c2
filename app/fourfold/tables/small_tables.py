"""Tables of a few fixed columns, such as studies or levels, which fit in a form and a link."""

import csv
import io
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, Self

from pydantic import Field

from fourfold.datasets import spelling
from fourfold.datasets.column import Column
from fourfold.datasets.dataset import Dataset
from fourfold.document.blocks import Note
from fourfold.inputs.errors import InputError, Problem, quoted
from fourfold.tables.column_specs import ColumnSpec, match_columns
from fourfold.tables.read import read_table
from fourfold.tables.small_cells import canonical, cell_reader
from fourfold.tables.table_inputs import WithTable
from fourfold.tables.totals import is_sum

_MOST_PROBLEMS = 10
MOST_GRID_ROWS = 200


@dataclass(frozen=True)
class Row:
    """By its column's kind, a value is a str, int, Decimal, float or Bound. A blank is None."""

    number: int
    values: dict[str, Any]

    def __getitem__(self, name: str) -> Any:
        return self.values[name]


@dataclass(frozen=True)
class _Parsed:
    """A cell that has a problem is None in its row."""

    rows: list[Row]
    notes: list[Note]
    problems: list[Problem]


class WithSmallTable(WithTable):
    columns: ClassVar[tuple[ColumnSpec, ...]] = ()
    most_rows: ClassVar[int] = 1000

    grid_numbering: bool | None = Field(
        default=None,
        exclude=True,
        title="Number rows as the grid does",
        description="Whether messages count rows from 1 under the header, as the page's grid of up "
        f"to {MOST_GRID_ROWS} rows does. By default they count as the file does.",
    )

    @classmethod
    def is_from_grid(cls, source: object) -> bool:
        names = "\t".join(spec.name for spec in cls.columns)
        return isinstance(source, str) and source.startswith((f"{names}\n", f"{names}\r"))

    @classmethod
    def name_columns(cls) -> list[str]:
        return [spec.name for spec in cls.columns if spec.kind == "name"]

    def rows(self) -> list[Row]:
        if self._parsed.problems:
            raise InputError.of(self._parsed.problems)
        return list(self._parsed.rows)

    def table_notes(self) -> list[Note]:
        return [*self.dataset.notes, *self._matched[1], *self._parsed.notes]

    def has_its_columns(self) -> bool:
        """Without headings, only cells that fit show that."""
        try:
            return bool(self._matched) and (self.dataset.has_header or not self._parsed.problems)
        except InputError:
            return False

    def has_column(self, name: str) -> bool:
        return name in self._matched[0]

    def plain_cells(self) -> list[list[str]]:
        """The cells as they were understood, each with one reading."""
        return [[canonical(row[spec.name]) for spec in self.columns] for row in self.rows()]

    def grid(self) -> list[list[str]]:
        """The cells as they were given, in the order of `columns`, valid or not."""
        found, blank = self._matched[0], [""] * self.dataset.row_count
        texts = [
            found[one.name].cells.texts() if one.name in found else blank for one in self.columns
        ]
        return [[spelling.tidy(text) for text in row] for row in zip(*texts, strict=True)]

    def settled_cells(self) -> list[list[str]]:
        """`grid`, but as understood where a cell would be read otherwise without its table.

        Other columns, the separator or a workbook's types may have settled a decimal mark.
        """
        # A fault may rest on how the other cells are written, as with their % signs.
        is_sound_file = self.file is not None and not self._parsed.problems

        def settled(text: str, value: object) -> str:
            needs_its_table = is_sound_file or _is_doubtful(text)
            return canonical(value) if needs_its_table and value is not None else text

        return [
            [settled(text, row[spec.name]) for spec, text in zip(self.columns, texts, strict=True)]
            for row, texts in zip(self._parsed.rows, self.grid(), strict=True)
        ]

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
        writer.writerows([canonical(row[spec.name]) for spec in specs] for row in rows)
        table = {"file": None, "sheet": None, "data": text.getvalue().removesuffix("\n")}
        copy = self.model_copy(update=table)
        for cached in vars(copy).keys() - type(self).model_fields.keys():
            del vars(copy)[cached]
        return copy

    def _read(self, source: bytes | str | list[dict[str, Any]]) -> Dataset:
        # The form's own grid has no footnotes: a half-filled row there is still being typed.
        from_grid = self.is_from_grid(source)
        return read_table(
            source,
            sheet=self.sheet,
            known_headers=[header for spec in self.columns for header in spec.headers],
            footnotes=not from_grid,
            header_number=0 if from_grid and self.grid_numbering else None,
            ends_in_sum=self._ends_in_sum,
        )

    def _ends_in_sum(self, dataset: Dataset) -> bool:
        """Only counts add up. Other columns, such as a year, have no say."""
        if dataset.row_count > self.most_rows + 1:
            return True
        try:
            found = match_columns(self.columns, dataset)[0]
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
        return match_columns(self.columns, dataset, by_label=bool(self.grid_numbering))

    @cached_property
    def _parsed(self) -> _Parsed:
        found = self._matched[0]
        numbers = self.dataset.row_numbers.tolist()
        in_grid = self.grid_numbering and len(numbers) <= MOST_GRID_ROWS
        if in_grid and (self.file or not self.is_from_grid(self.data)):
            numbers = list(range(1, len(numbers) + 1))
        rows = [Row(at, dict.fromkeys(spec.name for spec in self.columns)) for at in numbers]
        problems: list[tuple[int, Problem]] = []
        notes: list[Note] = []
        for spec in self.columns:
            if column := found.get(spec.name):
                read = cell_reader(spec, column, self.dataset, notes)
                for index, row in enumerate(rows):
                    try:
                        row.values[spec.name] = read(index)
                    except ValueError as error:
                        in_cell = f"Row {row.number}, column {quoted(spec.label)}"
                        place = in_cell if in_grid else column.place(index)
                        problems.append((index, Problem("data", f"{place}: {error}")))
        problems.sort(key=lambda pair: pair[0])
        return _Parsed(rows, notes, [problem for _, problem in problems[:_MOST_PROBLEMS]])


def _is_doubtful(text: str) -> bool:
    reading = spelling.read_cell(text)
    return reading is not None and reading.doubtful


def _adds_up(spec: ColumnSpec, column: Column, dataset: Dataset) -> bool:
    read = cell_reader(spec, column, dataset, [])
    try:
        *above, last = map(read, range(dataset.row_count))
    except ValueError:
        return False
    counts = [[count] for count in above if isinstance(count, int)]
    return isinstance(last, int) and is_sum([last], counts)
