"""What `decision` gives."""

from pydantic import Field

from fourfold.result import Result
from fourfold.stats.estimate import Estimate
from fourfold.stats.thresholds import Action


class DecisionResult(Result):
    action: Action
    treatment_threshold: float | None = Field(description="Null if only the other two were given.")
    test_threshold: float | None = Field(description="Null if the test is never worth doing.")
    test_treatment_threshold: float | None = Field(description="Null in the same case.")
    after_positive: Estimate
    after_negative: Estimate
    result_changes_treatment: bool | None = Field(
        description="Whether the two results fall on different sides of the treatment threshold."
    )
    expected_gain: dict[str, float] | None = Field(
        description="Of each action over waiting, in units of the benefit."
    )
