"""What `prevalence` gives."""

from pydantic import Field

from fourfold.result import ForAPaper, FrozenModel, Result
from fourfold.stats.estimate import Estimate


class PrevalenceNumbers(FrozenModel):
    apparent: Estimate = Field(description="The share of the survey that tested positive.")
    true: Estimate = Field(description="The share that has the condition, cut at 0 and 1.")
    uncut: float = Field(description="Rogan and Gladen's estimate, before it is cut.")
    sensitivity: Estimate = Field(description="Of the test.")
    specificity: Estimate = Field(description="Of the test.")


class PrevalenceResult(PrevalenceNumbers, Result):
    paragraph: ForAPaper
