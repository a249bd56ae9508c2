"""What `calculate` gives."""

from dataclasses import dataclass, fields

from pydantic import Field

from fourfold.accuracy.indeterminate import Indeterminate
from fourfold.result import ForAPaper, Result
from fourfold.stats.accuracy import Measures
from fourfold.stats.bayes import PredictiveValues
from fourfold.stats.table import Table

ALL_MEASURES = [field.name for field in fields(Measures)]


@dataclass(frozen=True)
class MinimumCheck:
    """Each is null where there is no estimate, or no interval, to judge by."""

    minimum: float
    estimate_meets: bool | None
    lower_limit_meets: bool | None


@dataclass(frozen=True)
class Acceptance:
    """Null for a measure that has no minimum."""

    sensitivity: MinimumCheck | None
    specificity: MinimumCheck | None

    @property
    def checks(self) -> dict[str, MinimumCheck]:
        return {name: check for name, check in vars(self).items() if check}

    @property
    def is_met(self) -> bool:
        """By every estimate, and by every lower limit that there is."""
        checks = self.checks.values()
        return all(each.estimate_meets and each.lower_limit_meets is not False for each in checks)


class CalculateResult(Result):
    table: Table | None = Field(description="Null for percentages without a total.")
    measures: Measures
    at_pretest: PredictiveValues | None = Field(description="Null without `pretest_pct`.")
    indeterminate: Indeterminate | None = Field(description="Null without such results.")
    acceptance: Acceptance | None = Field(description="Null without a minimum.")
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
