"""Which of an axis's ticks have room for their text."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from fourfold.document import text_size
from fourfold.document.charts import Axis

Ticks = Sequence[tuple[float, str]]

_GAP = 0.6


def share_along(axis: Axis, value: float) -> float:
    """From 0 at the start of the axis to 1 at its end."""
    start, end, at = (math.log(each) if axis.log else each for each in (*axis.ends, value))
    return (at - start) / (end - start)


def tick_choices(axis: Axis, keep: float | None = None) -> Iterator[tuple[float, Ticks]]:
    """Ever fewer ticks, each set with the length of axis that it needs, in ems.

    Each holds the tick at `keep`, or else the first.
    """
    ticks = axis.ticks or []
    kept = next((index for index, (value, _) in enumerate(ticks) if value == keep), 0)
    step = 1
    while True:
        chosen = ticks[kept % step :: step]
        needs = [
            ((text_size.width(one) + text_size.width(other)) / 2 + _GAP)
            / (abs(share_along(axis, b) - share_along(axis, a)) or 1e-9)
            for (a, one), (b, other) in pairwise(chosen)
        ]
        yield max(needs, default=0), chosen
        if not needs:
            return
        step *= 2


def ticks_within(axis: Axis, ems: float, keep: float | None = None) -> Ticks:
    return next(ticks for needed, ticks in tick_choices(axis, keep) if needed <= max(ems, 0))


def overhang(axis: Axis, ems: float) -> tuple[float, float]:
    """How far the ticks' text can stand out past each end of an axis at least this long."""
    ticks = [(text_size.width(text) / 2, share_along(axis, at)) for at, text in axis.ticks or []]
    return (
        max((half - ems * share for half, share in ticks), default=0),
        max((half - ems * (1 - share) for half, share in ticks), default=0),
    )
