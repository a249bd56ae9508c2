"""What `compare` takes and gives."""

from typing import Any, Literal

from pydantic import BaseModel, Field

from fourfold.calculator import Result
from fourfold.common.ways import IntervalOptions
from fourfold.inputs.fields import Count, Name
from fourfold.stats.accuracy import Measures
from fourfold.stats.estimate import Estimate
from fourfold.stats.table import Table


def _paired(group: str, positive: str) -> Any:
    return Field(
        default=None,
        title=f"{group} the condition, {positive} positive",
        description=f"Paired: people {group.lower()} the condition, {positive} positive.",
    )


def _unpaired(test: str, cell: str) -> Any:
    return Field(
        default=None,
        title=f"{test} test, {cell}",
        description=f"Unpaired: {cell} among those who had the {test.lower()} test.",
    )


class CompareInputs(IntervalOptions):
    """Give the eight `cases_` and `controls_` counts, or the eight `first_` and `second_` ones."""

    cases_both: Count | None = _paired("With", "both tests")
    cases_first_only: Count | None = _paired("With", "only the first test")
    cases_second_only: Count | None = _paired("With", "only the second test")
    cases_neither: Count | None = _paired("With", "neither test")
    controls_both: Count | None = _paired("Without", "both tests")
    controls_first_only: Count | None = _paired("Without", "only the first test")
    controls_second_only: Count | None = _paired("Without", "only the second test")
    controls_neither: Count | None = _paired("Without", "neither test")
    first_tp: Count | None = _unpaired("First", "true positives")
    first_fp: Count | None = _unpaired("First", "false positives")
    first_fn: Count | None = _unpaired("First", "false negatives")
    first_tn: Count | None = _unpaired("First", "true negatives")
    second_tp: Count | None = _unpaired("Second", "true positives")
    second_fp: Count | None = _unpaired("Second", "false positives")
    second_fn: Count | None = _unpaired("Second", "false negatives")
    second_tn: Count | None = _unpaired("Second", "true negatives")
    design: Literal["cohort", "case-control"] = Field(
        default="cohort",
        title="Study design",
        description="A case-control study has no predictive values to compare.",
    )
    first_test_name: Name | None = Field(
        default=None, title="Name of the first test", description="Used in the sentences."
    )
    second_test_name: Name | None = Field(
        default=None, title="Name of the second test", description="Used in the sentences."
    )


class ComparedTest(BaseModel):
    """One of the two tests, on its own."""

    table: Table
    measures: Measures


class MeasureContrast(BaseModel):
    """How the two tests differ in one measure. P values are two-sided."""

    difference: Estimate = Field(description="The first test's value minus the second's.")
    p_value: float | None = Field(
        default=None,
        description="Paired: McNemar's test, or Kosinski's for a predictive value. Unpaired: "
        "Pearson's chi-squared test. Uncorrected. Null if the difference is undefined.",
    )
    exact_p_value: float | None = Field(
        default=None,
        description="Paired: the exact McNemar test, and null for a predictive value. "
        "Unpaired: Fisher's exact test.",
    )


class CompareResult(Result):
    paired: bool = Field(description="Whether everyone had both tests.")
    sensitivity: MeasureContrast
    specificity: MeasureContrast
    ppv: MeasureContrast
    npv: MeasureContrast
    first: ComparedTest
    second: ComparedTest
    paragraph: str = Field(description="Results and methods, for a paper.")
