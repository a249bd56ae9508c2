"""What `compare` takes."""

from typing import Any, Literal

from pydantic import Field

from fourfold.accuracy.names import WithConditionName
from fourfold.accuracy.ways import IntervalOptions
from fourfold.inputs.fields import Count, Name, optional


def _paired(group: str, positive: str) -> Any:
    return optional(
        f"{group} the condition, {positive} positive",
        f"Paired: people {group.lower()} the condition, {positive} positive.",
    )


def _unpaired(test: str, cell: str) -> Any:
    return optional(
        f"{test} test, {cell}", f"Unpaired: {cell} among those who had the {test.lower()} test."
    )


class CompareInputs(WithConditionName, IntervalOptions):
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
    first_test_name: Name | None = optional("Name of the first test", "Used in the sentences.")
    second_test_name: Name | None = optional("Name of the second test", "Used in the sentences.")
