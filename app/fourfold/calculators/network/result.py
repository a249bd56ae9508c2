"""What `network` gives."""

from pydantic import Field

from fourfold.result import FrozenModel, Result


class NetworkNumbers(FrozenModel):
    probabilities: dict[str, float] = Field(
        description="Each node's chance of being present, given the findings."
    )
    before_findings: dict[str, float] = Field(description="The same with no findings.")
    probability_of_findings: float = Field(
        description="The chance of all the findings together. 1 when there are none."
    )
    parents: dict[str, list[str]] = Field(description="The nodes that each node depends on.")


class NetworkResult(NetworkNumbers, Result):
    """Each chance is a fraction."""
