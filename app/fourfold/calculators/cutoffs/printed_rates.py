"""A sensitivity or specificity, with the counts or the limits that its cell prints beside it."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from fourfold.inputs.fields import LARGEST_COUNT
from fourfold.tables.cell_limits import counts_in, limits_at_95
from fourfold.tables.small_cells import canonical

# A printed percentage may have been rounded to a whole number.
_ROUNDING = Decimal("0.5")
# Enough to keep one person in the largest count from rounding away.
_PLACES = 7


@dataclass(frozen=True)
class PrintedRate:
    """`counts` are the part and the whole. `limits` are percentages."""

    pct: Decimal
    counts: tuple[int, int] | None = None
    limits: tuple[Decimal, Decimal] | None = None

    @property
    def is_bare(self) -> bool:
        return not (self.counts or self.limits)

    @property
    def share(self) -> Fraction:
        """Counts are exact, where the percentage beside them is rounded."""
        return Fraction(*self.counts) if self.counts else Fraction(self.pct) / 100

    @property
    def unrounded_pct(self) -> Decimal:
        if self.counts is None:
            return self.pct
        pct = round(Decimal(100 * self.counts[0]) / self.counts[1], _PLACES)
        return Decimal(f"{pct.normalize():f}")

    @property
    def cell(self) -> str:
        """Text that reads back as the same."""
        if self.counts:
            return f"{canonical(self.pct)} ({self.counts[0]}/{self.counts[1]})"
        if self.limits:
            return f"{canonical(self.pct)} ({' to '.join(map(canonical, self.limits))})"
        return canonical(self.pct)


def printed_rate(pct: Decimal, text: str, heading: str) -> PrintedRate:
    """What does not fit the percentage that was read is left unused."""
    if counts := counts_in(text):
        part, whole = counts
        if whole <= LARGEST_COUNT and abs(Decimal(100 * part) / whole - pct) <= _ROUNDING:
            return PrintedRate(pct, counts=counts)
    if limits := limits_at_95(text, heading):
        # The column may hold fractions.
        for power in (0, 2):
            lower, upper = (each.scaleb(power) for each in limits)
            if lower <= pct <= upper <= 100 and lower < upper:
                return PrintedRate(pct, limits=(lower, upper))
    return PrintedRate(pct)
