"""A user's table as its form shows it back: to edit if it is small, and to review if not."""

from dataclasses import dataclass

from fourfold.calculator import AnyCalculator
from fourfold.datasets.dataset import Dataset
from fourfold.inputs.errors import InputError
from fourfold.inputs.model import Fields, Inputs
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

    def as_fields(self) -> Fields:
        """Without a script the browser forgets the file, so its rows go back as pasted text."""
        if self.dataset.row_count * len(self.dataset.names) > _MOST_CELLS_AS_TEXT:
            return {}
        return {"data": [self.dataset.as_text()], "sheet": [""]}


def view_table(calculator: AnyCalculator, inputs: Inputs | None) -> TableView | None:
    """None when there is no table, or it cannot be read; the result then says why."""
    if not isinstance(inputs, WithTable) or (inputs.file is None and inputs.data is None):
        return None
    try:
        dataset = inputs.dataset
    except InputError:
        return None
    review = calculator.review(inputs) if calculator.review else None
    return TableView(dataset, _grid(inputs), review)


def _grid(inputs: WithTable) -> list[list[str]] | None:
    if not isinstance(inputs, WithSmallTable) or inputs.dataset.row_count > _MOST_GRID_ROWS:
        return None
    try:
        return inputs.grid()
    except InputError:
        return None
