"""What `sample-size` gives."""

from typing import Literal

from pydantic import BaseModel, Field

from fourfold.result import FrozenModel, Result

Goal = Literal["margin", "minimum", "auc"]


class BudererSizes(BaseModel):
    """People to enrol by Buderer's formula, drop-out included. Null for a measure not given."""

    for_sensitivity: int | None
    for_specificity: int | None
    assurance: float | None = Field(
        description="The chance of meeting the goal with the larger number. Null past the limit."
    )


class SizeOutlook(BaseModel):
    """What a study of one size can expect."""

    enrolled: int
    assurance: float = Field(description="The chance of meeting the goal.")
    margins: dict[str, float] = Field(
        description="Each measure's half-width, were the results just as expected."
    )


class SampleSizeNumbers(FrozenModel):
    goal: Goal
    recommended: int = Field(description="People to enrol, drop-out included.")
    analysed: int = Field(description="How many of them must give a usable result.")
    expected_cases: float = Field(description="Among those analysed, on average.")
    expected_controls: float = Field(description="Among those analysed, on average.")
    assurance: float = Field(description="The chance of meeting the goal with `recommended`.")
    buderer: BudererSizes | None = Field(description="Null unless the goal is `margin`.")
    curve: list[SizeOutlook] = Field(description="Smaller and larger studies, in rising order.")


class SampleSizeResult(SampleSizeNumbers, Result):
    paragraph: str = Field(description="A justification of the size, for a protocol.")
