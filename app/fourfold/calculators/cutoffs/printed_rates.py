"""A sensitivity or specificity, with the counts or the limits that its cell prints beside it."""

import re
from dataclasses import dataclass
from decimal import Decimal

from fourfold.datasets import figures, spelling
from fourfold.inputs.fields import LARGEST_COUNT
from fourfold.tables.small_cells import canonical

_NUMBER = r"(?<![\d.,])(\d{1,3}(?:[.,]\d{1,6})?)(?![.,]?\d) ?%?"
_LIMITS = re.compile(rf"{_NUMBER}(?: ?(?:[-–—−;]|to) ?|, ){_NUMBER}")
_OTHER_SPREAD = re.compile(
    r"range|iqr|quartile|(?<![\d.])(?!95 ?%)[\d.]+ ?% ?(?:ci|conf)", re.IGNORECASE
)
# A printed percentage may have been rounded to a whole number.
_ROUNDING = Decimal("0.5")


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
    def cell(self) -> str:
        """Text that reads back as the same."""
        if self.counts:
            return f"{canonical(self.pct)} ({self.counts[0]}/{self.counts[1]})"
        if self.limits:
            return f"{canonical(self.pct)} ({' to '.join(map(canonical, self.limits))})"
        return canonical(self.pct)


def printed_rate(pct: Decimal, text: str, heading: str) -> PrintedRate:
    """What does not fit the percentage that was read is left unused."""
    if share := figures.share_in(text):
        part, whole = (int(each.replace(",", "")) for each in share)
        if 0 < whole <= LARGEST_COUNT and abs(Decimal(100 * part) / whole - pct) <= _ROUNDING:
            return PrintedRate(pct, counts=(part, whole))
    found = _LIMITS.search(figures.with_points(spelling.tidy(text)))
    if found and not _OTHER_SPREAD.search(f"{heading} {text}"):
        # The column may hold fractions.
        for power in (0, 2):
            lower, upper = (Decimal(x.replace(",", ".")).scaleb(power) for x in found.groups())
            if lower <= pct <= upper <= 100 and lower < upper:
                return PrintedRate(pct, limits=(lower, upper))
    return PrintedRate(pct)
