"""Forest plots: one estimate and its interval to a line."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from fourfold.document import rounding
from fourfold.document.charts import Axis, Chart, Mark, Points, Symbol, Tone, guide_line
from fourfold.document.rounding import Kind
from fourfold.stats.estimate import Estimate

_ROW_HEIGHT = 30
_AXIS_HEIGHT = 56
_MOST_LOG_TICKS = 5
_MOST_DECADES = 20


@dataclass(frozen=True)
class ForestRow:
    label: str
    measure: Estimate
    tone: Tone = "first"
    symbol: Symbol = "square"


def proportion_forest(key: str, title: str, rows: Sequence[ForestRow]) -> Chart:
    ticks = [(step / 4, f"{step * 25}%") for step in range(5)]
    axis = Axis(range=(-0.03, 1.03), ticks=ticks)
    return forest(key, title, rows, kind="percent", axis=axis)


def ratio_forest(key: str, title: str, rows: Sequence[ForestRow]) -> Chart:
    """Plot on a log axis, where 0 and infinity become arrows at the edge."""
    powers = [
        min(max(math.log10(value), -_MOST_DECADES), _MOST_DECADES)
        for row in rows
        for value in (row.measure.estimate, row.measure.lower, row.measure.upper)
        if value and math.isfinite(value)
    ]
    low, high = math.floor(min([-1, *powers])), math.ceil(max([1, *powers]))
    step = math.ceil((high - low) / _MOST_LOG_TICKS)
    ticks = [
        (10.0**power, rounding.exact(10.0**power) if abs(power) < 5 else f"1e{power}")
        for power in range(low, high + 1)
        if power % step == 0
    ]
    margin = (high - low) * 0.08
    axis = Axis(range=(10 ** (low - margin), 10 ** (high + margin)), log=True, ticks=ticks)
    return forest(key, title, rows, kind="ratio", axis=axis, reference=1)


def forest(
    key: str,
    title: str,
    rows: Sequence[ForestRow],
    *,
    kind: Kind,
    axis: Axis,
    reference: float | None = None,
) -> Chart:
    """Plot the rows that have an estimate. `reference` marks the value of no effect."""
    drawn = [row for row in rows if row.measure.estimate is not None]
    top, bottom = 0.6, 0.4 - len(drawn)
    marks: list[Mark] = []
    if reference is not None:
        marks.append(guide_line([reference] * 2, [bottom, top]))
    texts = [f"{row.label} {rounding.with_limits(row.measure, kind)}" for row in drawn]
    for position, (row, text) in enumerate(zip(drawn, texts, strict=True)):
        marks += _row_marks(row, -position, text, axis.range or (-math.inf, math.inf))
    labels = [(-position, row.label) for position, row in enumerate(drawn)]
    return Chart(
        key=key,
        title=title,
        description="Forest plot. " + "; ".join(texts) + ".",
        x=axis,
        y=Axis(range=(bottom, top), ticks=labels, grid=False),
        marks=marks,
        height=_AXIS_HEIGHT + _ROW_HEIGHT * len(drawn),
        half_width=True,
    )


def _row_marks(row: ForestRow, y: float, text: str, span: tuple[float, float]) -> list[Points]:
    left, right = span
    estimate = row.measure.estimate or 0.0
    lower = estimate if row.measure.lower is None else row.measure.lower
    upper = estimate if row.measure.upper is None else row.measure.upper
    bar = (max(lower, left), min(upper, right))

    def mark(x: float, symbol: Symbol) -> Points:
        bars = [bar] if bar[0] < bar[1] else None
        return Points(x=[x], y=[y], bars=bars, tone=row.tone, symbol=symbol, hover=[text])

    marks = [mark(estimate, row.symbol)] if left <= estimate <= right else []
    if lower < left:
        marks.append(mark(left, "triangle-left"))
    if upper > right:
        marks.append(mark(right, "triangle-right"))
    return marks
