"""What `decision` gives."""

from dataclasses import dataclass

from pydantic import Field

from fourfold.result import Result
from fourfold.stats.estimate import Estimate
from fourfold.stats.thresholds import Action


@dataclass(frozen=True)
class ThresholdRange:
    lowest: float
    highest: float


@dataclass(frozen=True)
class DecisionAtLimits:
    """`actions` are all that are best for some test within the limits of the two ratios."""

    actions: list[Action]
    test_threshold: ThresholdRange
    test_treatment_threshold: ThresholdRange


class DecisionResult(Result):
    action: Action = Field(description="Where the thresholds put the patient.")
    recommended: Action | None = Field(
        description="`action`, or null where the test's figures do not bear it out."
    )
    treatment_threshold: float | None = Field(description="Null if only the other two were given.")
    test_threshold: float | None = Field(description="Null if the test is never worth doing.")
    test_treatment_threshold: float | None = Field(description="Null in the same case.")
    after_positive: Estimate
    after_negative: Estimate
    result_changes_treatment: bool | None = Field(
        description="Whether the two results fall on different sides of the treatment threshold."
    )
    at_limits: DecisionAtLimits | None = Field(
        description="Null without limits, and for thresholds that were typed."
    )
    expected_gain: dict[str, float] | None = Field(
        description="Of each action over waiting, in units of the benefit."
    )
