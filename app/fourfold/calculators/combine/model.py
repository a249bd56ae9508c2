"""What `combine` takes and gives."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from pydantic import Field

from fourfold.calculator import Result
from fourfold.common.column_specs import ColumnSpec
from fourfold.common.small_tables import WithSmallTable
from fourfold.inputs.fields import Percentage
from fourfold.stats.combined import Combination, Component, Rule, combine
from fourfold.stats.estimate import Estimate

RULES: tuple[Rule, ...] = ("serial", "parallel")
MEASURES = ("sensitivity", "specificity", "ppv", "npv")

_TEST = ("name", "test name", "assay", "marker")
_TIMES = ("repeats", "repetitions", "number of times", "number of tests")


class CombineInputs(WithSmallTable):
    """A table of `test, sensitivity_pct, specificity_pct, times`, in the order they are done."""

    columns = (
        ColumnSpec("test", "Test", "name", _TEST, required=False),
        ColumnSpec("sensitivity_pct", "Sensitivity, %", "percentage", ("sens", "se", "sn")),
        ColumnSpec("specificity_pct", "Specificity, %", "percentage", ("spec", "sp")),
        ColumnSpec("times", "Times", "count", _TIMES, required=False),
    )

    pretest_pct: Percentage | None = Field(
        default=None,
        title="Pre-test probability",
        description="The chance of the condition before any of the tests, in percent.",
    )

    @property
    def pretest(self) -> Decimal | None:
        return None if self.pretest_pct is None else Decimal(str(self.pretest_pct)) / 100

    @cached_property
    def components(self) -> list[Component]:
        return [
            Component(row["sensitivity_pct"] / 100, row["specificity_pct"] / 100, row["times"] or 1)
            for row in self.rows()
        ]

    @cached_property
    def combinations(self) -> dict[Rule, Combination]:
        return {rule: combine(self.components, rule) for rule in RULES}


@dataclass(frozen=True)
class DependenceRange:
    """What any dependence between the tests could give. It is not a confidence interval."""

    lowest: float
    highest: float


@dataclass(frozen=True)
class DependenceRanges:
    """A range is null where its measure is undefined."""

    sensitivity: DependenceRange
    specificity: DependenceRange
    ppv: DependenceRange | None
    npv: DependenceRange | None


@dataclass(frozen=True)
class CombinedTest:
    """For independent tests. `tests_per_person` assumes a stop once the answer is settled."""

    sensitivity: Estimate
    specificity: Estimate
    ppv: Estimate
    npv: Estimate
    dependence: DependenceRanges
    tests_per_person: float | None


@dataclass(frozen=True)
class CombinedStep:
    """The shares of people who need this test under each rule; null without `pretest_pct`."""

    test: str
    times: int
    needed_serial: float | None
    needed_parallel: float | None


class CombineResult(Result):
    serial: CombinedTest = Field(description="Positive only if every test is positive.")
    parallel: CombinedTest = Field(description="Positive if any test is positive.")
    any_false_positive: Estimate = Field(
        description="The chance of at least one positive result, without the condition."
    )
    any_false_positive_dependence: DependenceRange
    test_count: int = Field(description="The number of tests, with repeats.")
    steps: list[CombinedStep] = Field(description="One for each row, in order.")
