"""What `calculate` takes."""

import re
from typing import Annotated

from pydantic import BeforeValidator

from fourfold.accuracy.designs import WithAnyDesign
from fourfold.accuracy.shared_fields import WithSetting
from fourfold.accuracy.study import WithIndeterminate
from fourfold.accuracy.ways import TEST_FIELDS, WithTest
from fourfold.inputs.bounds import Within
from fourfold.inputs.errors import InputError
from fourfold.inputs.fields import Percentage, optional
from fourfold.tables.column_specs import ColumnSpec
from fourfold.tables.count_columns import COUNT_COLUMNS
from fourfold.tables.printed.layouts import CHOICES, Position, Side
from fourfold.tables.printed.reading import read_printed
from fourfold.tables.small_tables import WithSmallTable

MINIMUMS = {name: f"min_{name}_pct" for name in ("sensitivity", "specificity")}
FOR_ONE_TEST = (
    *TEST_FIELDS,
    *("indeterminate_cases", "indeterminate_controls", "test_name"),
    *MINIMUMS.values(),
)


def _without_sign(value: object) -> object:
    """A laboratory writes its criterion as ≥ 90."""
    return re.sub(r"^\s*(≥|>=)", "", value) if isinstance(value, str) else value


_Minimum = Annotated[
    Percentage, BeforeValidator(_without_sign), Within(gt=1, le=100, advice="It is in percent.")
]


class CalculateInputs(WithIndeterminate, WithAnyDesign, WithSmallTable, WithSetting, WithTest):
    """Give `tp fp fn tn`; or `total cases tp fp`; or a paper's percentages or ratios.

    Or give many tests, as a table with the columns `name, tp, fp, fn, tn`. Any other table is
    read as one 2×2 table, as a paper prints it.
    """

    columns = (
        ColumnSpec("name", "Test", "name", ("test name", "study", "label", "id"), required=False),
        *COUNT_COLUMNS,
    )
    most_rows = 20_000
    table_is_optional = True
    about_the_table = (*WithSmallTable.about_the_table, *CHOICES)

    reference_in: Side | None = optional(
        "Reference standard in", "Of one printed 2×2 table. By default its labels decide."
    )
    positive_row: Position | None = optional(
        "Positive row", "Of one printed 2×2 table. By default its labels decide."
    )
    positive_column: Position | None = optional(
        "Positive column", "Of one printed 2×2 table. By default its labels decide."
    )
    min_sensitivity_pct: _Minimum | None = optional(
        "Minimum sensitivity", "The least that is acceptable, in percent. Or of positive agreement."
    )
    min_specificity_pct: _Minimum | None = optional(
        "Minimum specificity", "The least that is acceptable, in percent. Or of negative agreement."
    )

    @classmethod
    def is_another_table(cls, text: str) -> bool:
        """Four bare numbers are only cells of the grid."""
        try:
            crosstab = read_printed(text).crosstab
        except InputError:
            return False
        return crosstab is not None and all(crosstab.rows.labels + crosstab.columns.labels)
