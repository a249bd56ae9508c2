"""What `cutoffs` takes and gives."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Literal

from pydantic import Field

from fourfold.calculator import Result
from fourfold.common.column_specs import ColumnSpec
from fourfold.common.setting import WithSetting
from fourfold.common.small_tables import WithSmallTable
from fourfold.document import rounding
from fourfold.stats.accuracy import Measures
from fourfold.stats.estimate import Estimate
from fourfold.stats.roc_points import Point

Direction = Literal["higher", "lower"]

_CUTOFF = ("threshold", "cutpoint", "cutoff value", "criterion", "value", "score")


@dataclass(frozen=True)
class Reported:
    cutoff: float
    operator: str
    sensitivity_pct: Decimal
    specificity_pct: Decimal

    @property
    def rule(self) -> str:
        return self.operator + rounding.exact(self.cutoff)

    @property
    def position(self) -> tuple[float, bool]:
        """Where it divides the scale: >4 and ≤4 do so just above ≥4 and <4."""
        return self.cutoff, self.operator in {">", "≤"}

    @cached_property
    def point(self) -> Point:
        return Point(Fraction(self.sensitivity_pct) / 100, Fraction(self.specificity_pct) / 100)


class CutoffsInputs(WithSetting, WithSmallTable):
    """A table of `cutoff, sensitivity_pct, specificity_pct`, in any order."""

    columns = (
        ColumnSpec("cutoff", "Cut-off", "cutoff", _CUTOFF),
        ColumnSpec("sensitivity_pct", "Sensitivity, %", "percentage", ("sens", "se", "sn")),
        ColumnSpec("specificity_pct", "Specificity, %", "percentage", ("spec", "sp")),
    )

    def reported(self) -> list[Reported]:
        return [
            Reported(
                row["cutoff"].value,
                row["cutoff"].operator,
                row["sensitivity_pct"],
                row["specificity_pct"],
            )
            for row in self.rows()
        ]


@dataclass(frozen=True)
class Cutoff:
    """Whatever depends on prevalence is at `pretest_pct`, and undefined without it."""

    cutoff: float
    operator: str | None
    measures: Measures

    @property
    def rule(self) -> str:
        return (self.operator or "") + rounding.exact(self.cutoff)


class CutoffsResult(Result):
    cutoffs: list[Cutoff] = Field(description="In the order of the rows.")
    best: list[Cutoff] = Field(
        description="Every cut-off with the greatest Youden's index, if that is above 0; ascending."
    )
    direction: Direction | None = Field(
        description="Which values the rows show to be positive; null if they do not show it."
    )
    auc: Estimate = Field(description="The area under straight lines through the points.")
    paragraph: str = Field(description="Results and methods, worded for a paper.")
