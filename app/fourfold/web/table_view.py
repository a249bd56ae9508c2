"""A user's table as its form shows it back: to edit if it is small, and to review if not."""

from dataclasses import dataclass

from fourfold.datasets.dataset import Dataset
from fourfold.inputs.errors import InputError
from fourfold.inputs.example_marks import marks_in
from fourfold.inputs.model import Fields, Inputs
from fourfold.tables.grid_cells import GridRow, grid_of
from fourfold.tables.small_tables import MOST_GRID_ROWS, WithSmallTable
from fourfold.tables.table_inputs import WithTable
from fourfold.web.form import Form

_MOST_CELLS_AS_TEXT = 50_000


@dataclass(frozen=True)
class TableView:
    """`review` is whatever the calculator's own review template needs."""

    dataset: Dataset
    review: object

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
    return TableView(dataset, review(inputs) if review else None)


def view_grid(form: Form, inputs: Inputs | None, table: TableView | None) -> list[GridRow] | None:
    """None where the table can only be shown as text."""
    if table and table.dataset.row_count > MOST_GRID_ROWS:
        return None
    if not isinstance(inputs, WithSmallTable):
        rows = form.grid()
    else:
        try:
            rows = grid_of(inputs, marks_in(form.fields))
        except InputError:
            rows = None
    return rows if rows is not None and len(rows) <= MOST_GRID_ROWS else None
