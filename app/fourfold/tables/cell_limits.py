"""The confidence limits that a percentage's own cell gives: in brackets, or by its counts."""

import re
from decimal import Decimal
from typing import NamedTuple

from fourfold.datasets import figures, spelling
from fourfold.document.blocks import Note
from fourfold.stats.proportions import proportion
from fourfold.tables.printed_cells import printed_limits

_OTHER_LEVEL = r"(?<![\d.,])(?!95(?![.,]\d))\d\d([.,]\d+)?"
_INTERVAL = r"(cis?|ic|ki|conf[a-z.]*( interval| limits)?)"
_SOMETHING_ELSE = re.compile(
    r"\b(ranges?|iqr|\w*quartiles?|min|max)\b"
    rf"|{_OTHER_LEVEL} ?%?[ -]?{_INTERVAL}\b|\b{_INTERVAL}[ :(]*{_OTHER_LEVEL}\b"
)
_IN_BRACKETS = Note("limits_read", "Ranges such as 90–98 were taken as confidence limits.", "info")
_FROM_COUNTS = Note("limits_from_counts", "Counts such as 47/53 gave Wilson's 95% limits.", "info")


class CellLimits(NamedTuple):
    limits: list[Decimal]
    note: Note


def counts_in(text: str) -> tuple[int, int] | None:
    """The part and the whole of `47/53` or `88.7 (47/53)`."""
    share = figures.share_in(text) or ("0", "0")
    part, whole = (int(each.replace(",", "")) for each in share)
    return (part, whole) if whole else None


def limits_at_95(text: str, heading: str) -> list[Decimal]:
    """As printed, unless the cell or its heading calls them a range, or names another level."""
    return [] if _SOMETHING_ELSE.search(spelling.folded(heading)) else printed_limits(text)


def limits_in(text: str, heading: str, scale: int) -> CellLimits | None:
    """In percent. `scale` is 100 in a column of fractions."""
    if counts := counts_in(text):
        found = proportion(events=counts[0], total=counts[1], confidence=0.95, method="wilson")
        ends = (
            Decimal(f"{100 * (end or 0):.4f}").normalize() for end in (found.lower, found.upper)
        )
        return CellLimits(list(ends), _FROM_COUNTS)
    scaled = [each * scale for each in limits_at_95(text, heading)]
    return CellLimits(scaled, _IN_BRACKETS) if scaled and scaled[-1] <= 100 else None
