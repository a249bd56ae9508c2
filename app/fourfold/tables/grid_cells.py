"""A small table as the cells of the form's grid, and back as the field `data`."""

import csv
import io
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from fourfold.inputs.decode import from_fields
from fourfold.inputs.errors import InputError
from fourfold.inputs.example_marks import marks_in, unmarked, with_marks
from fourfold.inputs.model import Fields, only, without
from fourfold.inputs.upload import Upload
from fourfold.tables.column_specs import ColumnSpec, extra_columns
from fourfold.tables.extra_columns import MOST_EXTRAS
from fourfold.tables.small_tables import MOST_GRID_ROWS, WithSmallTable

_Model = type[WithSmallTable]


@dataclass(frozen=True)
class GridCell:
    text: str = ""
    is_example: bool = False


GridRow = list[GridCell]


@dataclass(frozen=True)
class CellGrid:
    """The boxes' columns come first, and then any of tick boxes."""

    columns: Sequence[ColumnSpec]
    rows: Sequence[GridRow]

    @property
    def boxes(self) -> list[ColumnSpec]:
        return [spec for spec in self.columns if spec.kind != "tick"]

    @property
    def tick(self) -> ColumnSpec | None:
        return next((spec for spec in self.columns if spec.kind == "tick"), None)

    def holding(self, rows: Sequence[GridRow]) -> "CellGrid":
        return CellGrid(self.columns, rows)

    def with_column(self, heading: str) -> "CellGrid":
        extras = [spec.label for spec in self.columns if spec.kind == "extra"]
        new, at = extra_columns([*extras, heading])[-1], len(self.boxes)
        rows = [[*row[:at], GridCell(), *row[at:]] for row in self.rows]
        return CellGrid([*self.columns[:at], new, *self.columns[at:]], rows)


def is_blank(row: GridRow) -> bool:
    return not any(cell.text.strip() for cell in row)


def is_example(cells: Sequence[GridCell]) -> bool:
    """Whether some of these cells are filled in, and none by the user."""
    filled = [cell for cell in cells if cell.text.strip()]
    return bool(filled) and all(cell.is_example for cell in filled)


def own_cells(row: GridRow) -> GridRow:
    return [GridCell() if cell.is_example else cell for cell in row]


def paste_refusal(cause: str) -> InputError:
    return InputError("pasted", f"The pasted cells were not used. {cause}")


def split_cells(text: str) -> list[list[str]]:
    """Tab-separated text, as the grid and a spreadsheet's clipboard write it."""
    try:
        return list(csv.reader(io.StringIO(text, newline=""), delimiter="\t", strict=True))
    except csv.Error:
        return [line.split("\t") for line in text.splitlines()]


def read_grid(model: _Model, fields: Fields, upload: Upload | None = None) -> CellGrid | None:
    """None where the table cannot be set out in the model's columns."""
    table = only(fields, ["data", "sheet", "column"]) | ({"file": [upload]} if upload else {})
    try:
        return grid_of(from_fields(model, table), marks_in(fields))
    except InputError:
        return None


def grid_of(inputs: WithSmallTable, marks: Iterable[str]) -> CellGrid:
    headings, lines = _texts(inputs)
    columns, marked, rows, position = (*inputs.columns, *extra_columns(headings)), set(marks), [], 0
    for texts in lines:
        position += any(map(str.strip, texts))
        whole = not marked.isdisjoint(["data", f"data.{position}"])
        rows.append(
            [
                GridCell(
                    text,
                    bool(text.strip()) and (whole or f"data.{position}.{spec.name}" in marked),
                )
                for spec, text in zip(columns, texts, strict=True)
            ]
        )
    return _with_last("tick", CellGrid(columns, rows))


def _with_last(kind: str, grid: CellGrid) -> CellGrid:
    order = sorted(range(len(grid.columns)), key=lambda at: grid.columns[at].kind == kind)
    rows = [[row[at] for at in order] for row in grid.rows]
    return CellGrid([grid.columns[at] for at in order], rows)


def _texts(inputs: WithSmallTable) -> tuple[list[str], list[list[str]]]:
    """The headings of any extra columns, and the rows."""
    if inputs.file is None and inputs.data is None:
        return [], []
    is_typed = inputs.file is None and not inputs.column and inputs.is_from_grid(inputs.data)
    if is_typed and str(inputs.data).count("\n") <= inputs.most_rows:
        # As typed, with blank rows and mistakes, and so without the reader.
        header, *rows = split_cells(str(inputs.data))
        headings = header[len(inputs.columns) :]
        width = len(inputs.columns) + len(headings)
        if all(len(row) <= width for row in rows) and len(headings) <= MOST_EXTRAS:
            return headings, [row + [""] * (width - len(row)) for row in rows]
    extras = inputs.extras()
    pairs = zip(inputs.settled_cells(), *extras.values(), strict=True)
    return list(extras), [[*own, *more] for own, *more in pairs]


def with_grid(fields: Fields, grid: CellGrid) -> Fields:
    """Ticks are written only if one is off, or to part the extra columns from the others."""
    width = len(grid.boxes)
    rows = [[GridCell()] * len(row) if is_blank(row[:width]) else row for row in grid.rows]
    while rows and is_blank(rows[-1]):
        rows.pop()
    has_extras = any(spec.kind == "extra" for spec in grid.columns)
    if not has_extras and all(is_blank(row[width:]) for row in rows):
        grid = CellGrid(grid.boxes, [row[:width] for row in rows])
    else:
        grid = _with_last("extra", grid.holding(rows))
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    writer.writerow(spec.heading for spec in grid.columns)
    writer.writerows([cell.text for cell in row] for row in grid.rows)
    data = text.getvalue()[:-1] if rows else text.getvalue() if has_extras else ""
    fields = without(fields, ["sheet", "column"]) | {"data": [data]}
    return with_grid_marks(fields, grid)


def with_grid_marks(fields: Fields, grid: CellGrid) -> Fields:
    return with_marks(fields, [*marks_in(unmarked(fields, ["data"])), *_marks(grid)])


def _marks(grid: CellGrid) -> list[str]:
    """A tick is a choice, and so is neither the example's nor the user's."""
    boxes = grid.boxes
    filled = [row[: len(boxes)] for row in _with_last("tick", grid).rows if not is_blank(row)]
    if filled and all(map(is_example, filled)):
        return ["data"]
    marks = []
    for position, row in enumerate(filled, 1):
        names = [spec.name for spec, cell in zip(boxes, row, strict=True) if cell.is_example]
        whole = is_example(row)
        marks += [f"data.{position}"] if whole else [f"data.{position}.{name}" for name in names]
    return marks


def with_earlier_marks(row: Sequence[str], earlier: GridRow) -> GridRow:
    """A cell that has not changed keeps its mark."""
    cells = [*earlier, *[GridCell()] * len(row)]
    return [
        cell if cell.text == text else GridCell(text)
        for text, cell in zip(row, cells, strict=False)
    ]


def remarked(rows: Sequence[GridRow], earlier: Sequence[GridRow]) -> list[GridRow]:
    """After a change to the text, a row is an earlier one if half of its cells are."""
    marked = [row for row in earlier if any(cell.is_example for cell in row)]

    def likeness(row: GridRow, other: GridRow) -> int:
        return sum(a.text == b.text for a, b in zip(row, other, strict=False) if a.text)

    found = []
    for row in rows[:MOST_GRID_ROWS]:
        nearest = max(marked, key=lambda other: likeness(row, other), default=[])
        filled = sum(bool(cell.text) for cell in row)
        is_same = nearest and 2 * likeness(row, nearest) >= filled
        found.append(with_earlier_marks([cell.text for cell in row], nearest if is_same else []))
    return [*found, *([GridCell(cell.text) for cell in row] for row in rows[len(found) :])]
