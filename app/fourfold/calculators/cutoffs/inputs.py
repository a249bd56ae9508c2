"""What `cutoffs` takes."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

from fourfold.accuracy.shared_fields import WithSetting
from fourfold.document import rounding
from fourfold.stats.roc_points import Point
from fourfold.tables.column_specs import ColumnSpec
from fourfold.tables.known_columns import SENSITIVITY, SPECIFICITY
from fourfold.tables.small_tables import WithSmallTable

_CUTOFF = (
    *("threshold", "cutpoint", "cutoff value", "criterion", "value", "score", "thresholds"),
    *("cutoffs", "cutoff point", "cutoff score", "threshold value", "prob"),
)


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
        SENSITIVITY,
        SPECIFICITY,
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
