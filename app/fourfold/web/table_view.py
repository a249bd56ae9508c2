"""A user's table as its form shows it back: to edit if it is small, and to review if not."""

from collections.abc import Sequence
from dataclasses import dataclass

from fourfold.datasets.dataset import Dataset
from fourfold.inputs.errors import InputError
from fourfold.inputs.example_marks import marks_in
from fourfold.inputs.model import Fields, Inputs
from fourfold.tables.column_choice import ColumnMenu
from fourfold.tables.grid_cells import CellGrid, grid_of
from fourfold.tables.small_tables import MOST_GRID_ROWS, WithSmallTable
from fourfold.tables.table_inputs import WithTable
from fourfold.web.form import Form

_MOST_CELLS_AS_TEXT = 50_000


@dataclass(frozen=True)
class TableView:
    """`review` is whatever the calculator's own review template needs."""

    dataset: Dataset
    review: object
    column_menus: Sequence[ColumnMenu] = ()
    has_its_columns: bool = False

    def as_fields(self) -> Fields:
        """Without a script the browser forgets the file, so its rows go back as pasted text."""
        if self.dataset.row_count * len(self.dataset.names) > _MOST_CELLS_AS_TEXT:
            return {}
        return {"data": [self.dataset.as_text()], "sheet": [""]}


def view_table(form: Form, inputs: Inputs | None) -> TableView | None:
    """None when there is no table, or it cannot be read; the result then says why."""
    if not isinstance(inputs, WithTable) or (inputs.file is None and inputs.data is None):
        return None
    try:
        dataset = inputs.dataset
    except InputError:
        return None
    review = form.calculator.review
    findings = review(inputs) if review else None
    if not isinstance(inputs, WithSmallTable):
        return TableView(dataset, findings)
    has_its_columns = inputs.has_its_columns() or not inputs.table_is_optional
    return TableView(dataset, findings, inputs.column_menus(), has_its_columns)


def view_grid(form: Form, inputs: Inputs | None, table: TableView | None) -> CellGrid | None:
    """None where the table can only be shown as text."""
    if table and table.dataset.row_count > MOST_GRID_ROWS:
        return None
    if not isinstance(inputs, WithSmallTable):
        grid = form.grid()
    else:
        try:
            grid = grid_of(inputs, marks_in(form.fields))
        except InputError:
            grid = None
    return grid if grid and len(grid.rows) <= MOST_GRID_ROWS else None
