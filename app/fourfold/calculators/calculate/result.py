"""What `calculate` gives."""

from dataclasses import dataclass, fields

from pydantic import Field

from fourfold.accuracy.indeterminate import Indeterminate
from fourfold.result import ForAPaper, Result
from fourfold.stats.accuracy import Measures
from fourfold.stats.bayes import PredictiveValues
from fourfold.stats.table import Table

ALL_MEASURES = [field.name for field in fields(Measures)]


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
