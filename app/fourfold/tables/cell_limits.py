"""The confidence limits that a percentage's own cell gives: in brackets, or by its counts."""

import re
from decimal import Decimal
from typing import NamedTuple

from fourfold.datasets import figures, spelling
from fourfold.document.blocks import Note
from fourfold.stats.proportions import proportion
from fourfold.tables.printed_cells import printed_limits

_SOMETHING_ELSE = re.compile(r"\b(range|iqr|min|max|(?!95)\d\d(\.\d+)? ?% ?(ci|conf\w*))\b")
_IN_BRACKETS = Note("limits_read", "Ranges such as 90–98 were taken as confidence limits.", "info")
_FROM_COUNTS = Note("limits_from_counts", "Counts such as 47/53 gave Wilson's 95% limits.", "info")


class CellLimits(NamedTuple):
    limits: list[Decimal]
    note: Note


def limits_in(text: str, heading: str, scale: int) -> CellLimits | None:
    """In percent. `scale` is 100 in a column of fractions."""
    if share := figures.share_in(text):
        events, total = (int(each.replace(",", "")) for each in share)
        if total:
            found = proportion(events=events, total=total, confidence=0.95, method="wilson")
            ends = (
                Decimal(f"{100 * (end or 0):.4f}").normalize() for end in (found.lower, found.upper)
            )
            return CellLimits(list(ends), _FROM_COUNTS)
    limits = [] if _SOMETHING_ELSE.search(spelling.folded(heading)) else printed_limits(text)
    scaled = [each * scale for each in limits]
    return CellLimits(scaled, _IN_BRACKETS) if scaled and scaled[-1] <= 100 else None
