"""The form's tabs: the three ways to give one test, and a grid for many."""

from dataclasses import replace

from fourfold.accuracy.way_edits import in_each_way, with_another_way
from fourfold.accuracy.ways import TEST_FIELDS, WAY_FIELDS
from fourfold.inputs.model import Fields
from fourfold.inputs.tabs import Tab
from fourfold.tables.grid_cells import GridCell, with_grid
from .inputs import FOR_ONE_TEST, CalculateInputs


def _convert(fields: Fields) -> dict[str, Fields]:
    """One table becomes the grid's first row."""
    ways = in_each_way(fields)
    if not ways:
        return {}
    name = "".join(fields.get("test_name", ())).strip() or "Test 1"
    row = [name, *(ways["counts"][cell][0] for cell in WAY_FIELDS["counts"])]
    return ways | {"many": with_grid(CalculateInputs, {}, [list(map(GridCell, row))])}


_HIDDEN = [name for name in FOR_ONE_TEST if name not in TEST_FIELDS]
_MANY = Tab("many", "Many tables", ["data"], hides=_HIDDEN, holds_more=True)

TABS = replace(with_another_way(_MANY), convert=_convert)
