"""What `calculate` takes and gives."""

from dataclasses import dataclass
from typing import Literal

from pydantic import BaseModel, Field

from fourfold.calculator import Result
from fourfold.common.column_specs import ColumnSpec
from fourfold.common.count_columns import COUNT_COLUMNS
from fourfold.common.setting import WithSetting
from fourfold.common.small_tables import WithSmallTable
from fourfold.common.ways import WithTest
from fourfold.inputs.fields import Count
from fourfold.stats.accuracy import Measures
from fourfold.stats.bayes import PredictiveValues
from fourfold.stats.estimate import Estimate
from fourfold.stats.table import Table


class CalculateInputs(WithSmallTable, WithSetting, WithTest):
    """Give `tp fp fn tn`; or `total cases tp fp`; or `sensitivity_pct specificity_pct`.

    Or give many tests, as a table with the columns `name, tp, fp, fn, tn`.
    """

    columns = (
        ColumnSpec("name", "Test", "name", ("test name", "study", "label", "id"), required=False),
        *COUNT_COLUMNS,
    )
    most_rows = 20_000

    design: Literal["cohort", "case-control", "agreement"] = Field(
        default="cohort",
        title="Study design",
        description="`agreement` is for a comparator that is no reference standard.",
    )
    indeterminate_cases: Count | None = Field(
        default=None,
        title="Indeterminate, with the condition",
        description="People with the condition and no clear result, not counted in the table.",
    )
    indeterminate_controls: Count | None = Field(
        default=None,
        title="Indeterminate, without it",
        description="People without the condition and no clear result, not counted in the table.",
    )


@dataclass(frozen=True)
class Scenario:
    table: Table
    sensitivity: Estimate
    specificity: Estimate


class Indeterminate(BaseModel):
    """Accuracy under each way of counting indeterminate results."""

    test_yield: Estimate = Field(
        serialization_alias="yield", description="The share of results that were clear."
    )
    excluded: Scenario
    as_positive: Scenario
    as_negative: Scenario
    as_errors: Scenario


class CalculateResult(Result):
    table: Table | None = Field(description="Null for percentages without a total.")
    measures: Measures
    at_pretest: PredictiveValues | None = Field(description="Null without `pretest_pct`.")
    indeterminate: Indeterminate | None = Field(description="Null without such results.")
    paragraph: str = Field(description="Results and methods, worded for a paper.")


@dataclass(frozen=True)
class NamedTest:
    name: str
    table: Table
    measures: Measures
    at_pretest: PredictiveValues | None


class ManyTablesResult(Result):
    tests: list[NamedTest] = Field(description="One for each row, in the table's order.")
