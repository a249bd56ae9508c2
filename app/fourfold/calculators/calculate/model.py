"""What `calculate` takes and gives."""

from dataclasses import dataclass
from typing import Literal

from pydantic import BaseModel, Field

from fourfold.calculator import Result
from fourfold.common.ways import WithTest
from fourfold.inputs.fields import Count, Name, Percentage
from fourfold.stats.accuracy import Measures
from fourfold.stats.bayes import PredictiveValues
from fourfold.stats.estimate import Estimate
from fourfold.stats.table import Table


class CalculateInputs(WithTest):
    """Give `tp fp fn tn`; or `total cases tp fp`; or `sensitivity_pct specificity_pct`."""

    pretest_pct: Percentage | None = Field(
        default=None,
        title="Pre-test probability",
        description="The prevalence in your own setting, in percent.",
    )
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
    test_name: Name | None = Field(
        default=None, title="Name of the test", description="Used in the sentences."
    )
    condition_name: Name | None = Field(
        default=None, title="Name of the condition", description="Used in the sentences."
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
