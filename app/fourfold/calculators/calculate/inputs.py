"""What `calculate` takes."""

from dataclasses import asdict
from typing import Literal

from pydantic import Field

from fourfold.accuracy.shared_fields import WithSetting
from fourfold.accuracy.study import WithIndeterminate
from fourfold.accuracy.way_edits import typed_table
from fourfold.accuracy.ways import TEST_FIELDS, WithTest
from fourfold.calculator import Edited
from fourfold.inputs.model import Fields, Inputs, without
from fourfold.tables.column_specs import ColumnSpec
from fourfold.tables.count_columns import COUNT_COLUMNS
from fourfold.tables.small_tables import WithSmallTable

FOR_ONE_TEST = (*TEST_FIELDS, "indeterminate_cases", "indeterminate_controls", "test_name")


class _WithAnyDesign(Inputs):
    design: Literal["cohort", "case-control", "agreement"] = Field(
        default="cohort",
        title="Study design",
        description="`agreement` is for a comparator that is no reference standard.",
    )


class CalculateInputs(WithIndeterminate, _WithAnyDesign, WithSmallTable, WithSetting, WithTest):
    """Give `tp fp fn tn`; or `total cases tp fp`; or `sensitivity_pct specificity_pct`.

    Or give many tests, as a table with the columns `name, tp, fp, fn, tn`.
    """

    columns = (
        ColumnSpec("name", "Test", "name", ("test name", "study", "label", "id"), required=False),
        *COUNT_COLUMNS,
    )
    most_rows = 20_000
    table_is_optional = True


def enter_many(fields: Fields) -> Edited:
    """Open the grid, with the table that was on the page as its first row."""
    table = typed_table(fields)
    counts = ",".join(map(str, asdict(table).values())) if table else ""
    kept = without(fields, FOR_ONE_TEST)
    return Edited({"data": [f"name,tp,fp,fn,tn\nTest 1,{counts}" if table else ""]} | kept)
