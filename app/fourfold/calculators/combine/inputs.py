"""What `combine` takes."""

from decimal import Decimal
from functools import cached_property

from fourfold.accuracy.names import WithConditionName
from fourfold.accuracy.way_fields import WithLimitsLevel
from fourfold.inputs.fields import Percentage, optional
from fourfold.inputs.model import WithConfidence
from fourfold.stats.combined import Combination, CombiningRule, Component, combine
from fourfold.tables.column_specs import ColumnSpec
from fourfold.tables.known_columns import LIMITS, SENSITIVITY, SPECIFICITY
from fourfold.tables.small_tables import WithSmallTable

_TEST = ("name", "test name", "assay", "marker")
_TIMES = ("repeats", "repetitions", "number of times", "number of tests")
RULES: tuple[CombiningRule, ...] = ("serial", "parallel")


class CombineInputs(WithLimitsLevel, WithConfidence, WithConditionName, WithSmallTable):
    """A table of `test, sensitivity_pct, specificity_pct, times`, in the order they are done.

    Any limits go in `sensitivity_lower_pct` and `sensitivity_upper_pct`, and the like.
    """

    columns = (
        ColumnSpec("test", "Test", "name", _TEST, required=False),
        SENSITIVITY,
        SPECIFICITY,
        ColumnSpec("times", "Times", "count", _TIMES, required=False),
        *LIMITS,
    )

    pretest_pct: Percentage | None = optional(
        "Pre-test probability", "The chance of the condition before any of the tests, in percent."
    )

    @property
    def pretest(self) -> Decimal | None:
        return None if self.pretest_pct is None else Decimal(str(self.pretest_pct)) / 100

    @cached_property
    def components(self) -> list[Component]:
        return [
            Component(row["sensitivity_pct"] / 100, row["specificity_pct"] / 100, row["times"] or 1)
            for row in self.rows()
        ]

    @cached_property
    def combinations(self) -> dict[CombiningRule, Combination]:
        return {rule: combine(self.components, rule) for rule in RULES}
