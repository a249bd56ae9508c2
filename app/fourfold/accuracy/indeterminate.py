"""A test's accuracy under each way of counting its indeterminate results."""

from dataclasses import dataclass

from pydantic import BaseModel, Field

from fourfold.stats.estimate import Estimate
from fourfold.stats.table import Table


@dataclass(frozen=True)
class Scenario:
    table: Table
    sensitivity: Estimate
    specificity: Estimate


class Indeterminate(BaseModel):
    """Accuracy under each way of counting indeterminate results."""

    test_yield: Estimate = Field(
        serialization_alias="yield", description="The share of results that were clear."
    )
    excluded: Scenario
    as_positive: Scenario
    as_negative: Scenario
    as_errors: Scenario

    def by_label(self) -> dict[str, Scenario]:
        return {
            "Excluded": self.excluded,
            "As positive": self.as_positive,
            "As negative": self.as_negative,
            "As errors": self.as_errors,
        }
