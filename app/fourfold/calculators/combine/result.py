"""What `combine` gives."""

from dataclasses import dataclass

from pydantic import Field

from fourfold.result import Result
from fourfold.stats.combined import Chance
from fourfold.stats.estimate import Estimate
from fourfold.stats.published import limited, span_of


def opposite(measure: Estimate, exactly: Chance | None) -> Estimate:
    """One minus a measure. `exactly` is its estimate, with the digits that a float would lose."""
    if exactly is None:
        return Estimate(None)
    bare, span = Estimate(float(exactly.opposite)), span_of(measure)
    return limited(bare, *span.complement[1:], measure.method or "") if span else bare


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
