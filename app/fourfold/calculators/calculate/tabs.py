"""The form's tabs: the three ways to give one test, and a grid for many."""

from dataclasses import replace

from fourfold.accuracy.way_edits import in_each_way, with_another_way
from fourfold.accuracy.ways import TEST_FIELDS, WAY_FIELDS
from fourfold.inputs.example_marks import boxes, marks_in
from fourfold.inputs.model import Fields, text_of
from fourfold.inputs.tabs import Tab, is_from_example
from fourfold.tables.grid_cells import CellGrid, GridCell, with_grid
from .inputs import FOR_ONE_TEST, CalculateInputs


def _convert(fields: Fields) -> dict[str, Fields]:
    """One table becomes the grid's first row."""
    ways = in_each_way(fields)
    if not ways:
        return {}
    name = GridCell(text_of(fields, "test_name"), "test_name" in marks_in(fields))
    counts, typed = ways["counts"], boxes(fields, TEST_FIELDS)
    cells = [GridCell(counts[key][0], is_from_example(key, typed)) for key in WAY_FIELDS["counts"]]
    grid = with_grid({}, CellGrid(CalculateInputs.columns, [[name, *cells]]))
    return ways | {"many": Fields(example=[]) | grid}


_HIDDEN = [name for name in FOR_ONE_TEST if name not in TEST_FIELDS]
_HIDING = "Any indeterminate results and minimums are left out here, and kept in the other tabs."
_MANY = Tab("many", "Many tables", ["data"], hides=_HIDDEN, hiding=_HIDING, holds_more=True)

TABS = replace(with_another_way(_MANY), convert=_convert)
