"""What `cutoffs` gives."""

from dataclasses import dataclass
from typing import Literal

from pydantic import Field

from fourfold.document import rounding
from fourfold.result import ForAPaper, Result
from fourfold.stats.accuracy import Measures
from fourfold.stats.estimate import Estimate

Direction = Literal["higher", "lower"]


@dataclass(frozen=True)
class Cutoff:
    """Whatever depends on prevalence is at `pretest_pct`, and undefined without it."""

    cutoff: float
    operator: str | None
    measures: Measures

    @property
    def rule(self) -> str:
        return (self.operator or "") + rounding.typed(self.cutoff)


class CutoffsResult(Result):
    cutoffs: list[Cutoff] = Field(description="In the order of the rows.")
    best: list[Cutoff] = Field(
        description="Every cut-off with the greatest Youden's index, if that is above 0; ascending."
    )
    direction: Direction | None = Field(
        description="Which values the rows show to be positive; null if they do not show it."
    )
    auc: Estimate = Field(description="The area under straight lines through the points.")
    paragraph: ForAPaper
