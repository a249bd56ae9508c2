"""What `cutoffs` takes."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

from fourfold.accuracy.shared_fields import WithSetting
from fourfold.document import rounding
from fourfold.stats.published import Span
from fourfold.stats.roc_points import Point
from fourfold.stats.table import Table
from fourfold.tables.column_specs import ColumnSpec
from fourfold.tables.known_columns import SENSITIVITY, SPECIFICITY
from fourfold.tables.small_tables import WithSmallTable
from .printed_rates import PrintedRate, printed_rate

_CUTOFF = (
    *("threshold", "cutpoint", "cutoff value", "criterion", "value", "score", "thresholds"),
    *("cutoffs", "cutoff point", "cutoff score", "threshold value", "prob"),
)


@dataclass(frozen=True)
class Reported:
    cutoff: float
    operator: str
    sensitivity: PrintedRate
    specificity: PrintedRate

    @property
    def rule(self) -> str:
        return self.operator + rounding.typed(self.cutoff)

    @property
    def position(self) -> tuple[float, bool]:
        """Where it divides the scale: >4 and ≤4 do so just above ≥4 and <4."""
        return self.cutoff, self.operator in {">", "≤"}

    @property
    def rates(self) -> tuple[PrintedRate, PrintedRate]:
        return self.sensitivity, self.specificity

    @cached_property
    def point(self) -> Point:
        return Point(self.sensitivity.share, self.specificity.share)

    @cached_property
    def table(self) -> Table | None:
        if not (self.sensitivity.counts and self.specificity.counts):
            return None
        (tp, cases), (tn, controls) = self.sensitivity.counts, self.specificity.counts
        return Table(tp=tp, fp=controls - tn, fn=cases - tp, tn=tn)

    @cached_property
    def spans(self) -> tuple[Span, Span] | None:
        spans = [
            Span(*(float(each / 100) for each in (rate.pct, *rate.limits)))
            for rate in self.rates
            if rate.limits
        ]
        return (spans[0], spans[1]) if len(spans) == len(self.rates) else None


class CutoffsInputs(WithSetting, WithSmallTable):
    """A table of `cutoff, sensitivity_pct, specificity_pct`, in any order.

    A percentage may have its counts, as `47/53`, or its 95% limits, as `88.7 (77.4–94.7)`.
    """

    columns = (
        ColumnSpec("cutoff", "Cut-off", "cutoff", _CUTOFF),
        SENSITIVITY,
        SPECIFICITY,
    )

    @property
    def level(self) -> float:
        """That of published limits, and so of every interval here."""
        return 0.95

    def reported(self) -> list[Reported]:
        return [
            Reported(row["cutoff"].value, row["cutoff"].operator, *rates.values())
            for row, rates in zip(self.rows(), self._rates, strict=True)
        ]

    def plain_cells(self) -> list[list[str]]:
        return self._with_rates(super().plain_cells())

    def settled_cells(self) -> list[list[str]]:
        return self._with_rates(super().settled_cells())

    def understood(self) -> Self:
        lines = [[spec.name for spec in self.columns], *self.plain_cells()]
        return super().understood().model_copy(update={"data": "\n".join(map(",".join, lines))})

    def _with_rates(self, rows: list[list[str]]) -> list[list[str]]:
        """Put back the counts and limits, which a cell that is tidied to a number would lose."""
        for cells, rates in zip(rows, self._rates, strict=True):
            for at, rate in rates.items():
                if not rate.is_bare:
                    cells[at] = rate.cell
        return rows

    @cached_property
    def _rates(self) -> list[dict[int, PrintedRate]]:
        """Each row's readable percentages, by their column's position."""
        headings = {name: column.name for name, column in self._matched.found.items()}
        return [
            {
                at: printed_rate(row[spec.name], texts[at], headings.get(spec.name, ""))
                for at, spec in enumerate(self.columns)
                if spec.kind == "percentage" and row[spec.name] is not None
            }
            for row, texts in zip(self._parsed.rows, self.grid(), strict=True)
        ]
