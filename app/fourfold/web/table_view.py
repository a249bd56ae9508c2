"""A user's table as its form shows it back: to edit if it is small, and to review if not."""

from dataclasses import dataclass

from fourfold.calculator import AnyCalculator
from fourfold.datasets.dataset import Dataset
from fourfold.inputs.errors import InputError
from fourfold.inputs.model import Inputs
from fourfold.tables.small_tables import WithSmallTable
from fourfold.tables.table_inputs import WithTable

_MOST_GRID_ROWS = 200
_MOST_CELLS_AS_TEXT = 50_000


@dataclass(frozen=True)
class TableView:
    """`review` is whatever the calculator's own review template needs."""

    dataset: Dataset
    grid: list[list[str]] | None
    review: object

    def as_text(self) -> str:
        cells = self.dataset.row_count * len(self.dataset.names)
        return self.dataset.as_text() if cells <= _MOST_CELLS_AS_TEXT else ""


def view_table(calculator: AnyCalculator, inputs: Inputs | None) -> TableView | None:
    """None when there is no table, or it cannot be read; the result then says why."""
    if not isinstance(inputs, WithTable) or (inputs.file is None and inputs.data is None):
        return None
    try:
        dataset = inputs.dataset
    except InputError:
        return None
    return TableView(dataset, _grid(inputs), calculator.review(inputs))


def _grid(inputs: WithTable) -> list[list[str]] | None:
    if not isinstance(inputs, WithSmallTable) or inputs.dataset.row_count > _MOST_GRID_ROWS:
        return None
    try:
        return inputs.grid()
    except InputError:
        return None
