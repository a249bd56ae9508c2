"""A table whose header has been found."""

import csv
import io
from collections.abc import Sequence
from functools import cache, partial

from fourfold.datasets import spelling
from fourfold.datasets.column import Column
from fourfold.datasets.declared_missing import Declared, read_declared
from fourfold.datasets.layout import Layout
from fourfold.datasets.source import Source
from fourfold.document.phrases import some_quoted
from fourfold.inputs.errors import InputError, quoted
from fourfold.inputs.typed_numbers import unmistakable

_MOST_LISTED = 40


class Dataset:
    """`row_numbers` are the rows' numbers in the user's file, where the header counts too."""

    def __init__(self, source: Source, layout: Layout, marks: set[str] | None = None) -> None:
        """`marks` are the table's decimal marks, where they are known already."""
        self.source = source
        self.layout = layout
        self.names = list(layout.columns)
        self.has_header = layout.has_header
        self.row_count = len(layout.rows)
        self.row_numbers = layout.rows + source.first_row_number
        self.separator = source.separator
        self.sheets = source.sheets
        self.sheet = source.sheet
        self.notes = [*source.notes, *layout.notes]
        # Not a method: a cycle of references would keep the rows in memory after the request.
        self.decimal_marks = cache(
            partial(_proven_marks, source, layout) if marks is None else marks.copy
        )
        self.columns = [Column(name, source, layout, self.decimal_marks) for name in self.names]
        self.declared: list[Declared] = []
        self._as_written = self.columns

    def declare_missing(self, entries: Sequence[str]) -> None:
        self.declared = [
            read_declared(text, self.name_of) for text in dict.fromkeys(entries) if text
        ]
        self.columns = [column.with_missing(self.declared) for column in self._as_written]

    def name_of(self, typed: str) -> str | None:
        """The column with this name, or else the only one with this description."""
        for texts in (self.names, [column.description for column in self.columns]):
            if meant := spelling.the_one_meant(typed, texts):
                return self.names[texts.index(meant)]
        return None

    def column(self, name: str, *, field: str) -> Column:
        if (meant := self.name_of(name)) is not None:
            return self.columns[self.names.index(meant)]
        names = some_quoted(self.names, _MOST_LISTED)
        raise InputError(field, f"There is no column {quoted(name)}. The table has {names}.")

    def preview(self, rows: int) -> list[list[str]]:
        columns = (column.preview(rows) for column in self.columns)
        return [list(row) for row in zip(*columns, strict=True)]

    def as_text(self) -> str:
        """Tab-separated text that reads back to the same values.

        Cells that were declared missing stay, so that the choice can be undone.
        """
        columns = []
        for column in self._as_written:
            texts = column.understood(self.row_count)
            if column.is_all_numbers():
                texts = [unmistakable(text) for text in texts]
            columns.append(texts)
        text = io.StringIO()
        writer = csv.writer(text, delimiter="\t", lineterminator="\n")
        writer.writerow(self.names)
        # A row of nothing but missing values must not turn into an empty line.
        rows = zip(*columns, strict=True)
        writer.writerows(row if any(row) else ["NA"] * len(row) for row in rows)
        return text.getvalue()


def _proven_marks(source: Source, layout: Layout) -> set[str]:
    """The decimal marks that some column of numbers shows beyond doubt."""
    marks = set()
    for position in list(layout.columns.values())[:200]:
        texts = source.grid.column(position, layout.rows).sample(100).texts()
        readings = [one for one in map(spelling.read_cell, texts) if one]
        if len(readings) > len(texts) / 2:
            marks |= {one.mark for one in readings if one.mark and not one.doubtful}
    return marks
