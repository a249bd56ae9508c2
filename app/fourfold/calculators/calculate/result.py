"""What `calculate` gives."""

from dataclasses import dataclass, fields

from pydantic import BaseModel, Field

from fourfold.result import ForAPaper, Result
from fourfold.stats.accuracy import Measures
from fourfold.stats.bayes import PredictiveValues
from fourfold.stats.estimate import Estimate
from fourfold.stats.table import Table

ALL_MEASURES = [field.name for field in fields(Measures)]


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
    paragraph: ForAPaper


@dataclass(frozen=True)
class NamedTest:
    name: str
    table: Table
    measures: Measures
    at_pretest: PredictiveValues | None


class ManyTablesResult(Result):
    tests: list[NamedTest] = Field(description="One for each row, in the table's order.")


OneOrMany = CalculateResult | ManyTablesResult
