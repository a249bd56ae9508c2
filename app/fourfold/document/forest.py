"""Forest plots: the axes for each kind of estimate, and the marks of a column."""

import math
from collections.abc import Iterable, Mapping, Sequence

from fourfold.document import rounding
from fourfold.document.blocks import Cell, Forest, Interval, RowLook, TableBlock, Term
from fourfold.document.charts import Axis, Band, Panel, Points, Symbol, Tone
from fourfold.stats.estimate import Estimate

_MOST_LOG_TICKS = 5
_MOST_DECADES = 20
_DIAMOND_HEIGHT = 0.7
# Half-widths of an axis of differences, in percentage points.
_DIFFERENCE_ENDS = (0.01, 0.02, 0.1, 0.2, 1, 2, 4, 10, 20, 30, 40, 60, 100)
_LOOKS: dict[RowLook, tuple[Tone, Symbol]] = {
    "plain": ("first", "square"),
    "second": ("second", "circle"),
    "faint": ("muted", "circle-open"),
    "pooled": ("second", "diamond"),
    "predicted": ("second", "circle-open"),
}

PROPORTION_AXIS = Axis(
    range=(-0.02, 1.02), ticks=[(step / 4, f"{step * 25}%") for step in range(5)]
)


def ratio_panel(key: str, ratios: Iterable[Estimate]) -> Panel:
    """A log axis, on which 0 and infinity become arrows at the edge."""
    powers = [
        min(max(math.log10(value), -_MOST_DECADES), _MOST_DECADES)
        for each in ratios
        for value in (each.estimate, each.lower, each.upper)
        if value and math.isfinite(value)
    ]
    low, high = math.floor(min([-1, *powers])), math.ceil(max([1, *powers]))
    step = math.ceil((high - low) / _MOST_LOG_TICKS)
    ticks = [
        (10.0**power, rounding.exact(10.0**power) if abs(power) < 4 else f"1e{power}")
        for power in range(low, high + 1)
        if power % step == 0
    ]
    margin = (high - low) * 0.02
    axis = Axis(range=(10 ** (low - margin), 10 ** (high + margin)), log=True, ticks=ticks)
    return Panel(key, axis, reference=1)


def difference_panel(key: str, differences: Iterable[Estimate]) -> Panel:
    """Of two proportions, on an axis in percentage points."""
    ends = (
        abs(end or 0) for each in differences for end in (each.estimate, each.lower, each.upper)
    )
    furthest = max(ends, default=0)
    end = next(end for end in _DIFFERENCE_ENDS if end >= 100 * furthest)
    ticks = [(end * step / 200, rounding.exact(end * step / 2)) for step in range(-2, 3)]
    return Panel(key, Axis(range=(-end * 0.0104, end * 0.0104), ticks=ticks), 0)


def simple_forest(
    panel: Panel,
    title: str,
    rows: Sequence[tuple[str | Term, Cell]],
    *,
    level: str,
    footnote: str,
    looks: Mapping[int, RowLook] | None = None,
) -> Forest:
    """A name and an estimate to a row. `level` is such as "95% CI"."""
    names_level = level and any(has_limits(cell) for _, cell in rows)
    columns = ["Measure", f"Estimate ({level})" if names_level else "Estimate"]
    table = TableBlock(title, columns, rows, footnote=footnote)
    return Forest(key=panel.key, table=table, panels={1: panel}, looks=looks or {})


def has_limits(cell: Cell) -> bool:
    """In brackets, after its estimate."""
    return isinstance(cell, Interval) and cell.measure.lower is not None and not cell.limits_only


def panel_marks(
    panel: Panel, cells: Sequence[Cell], looks: Mapping[int, RowLook] | None = None
) -> list[Points | Band]:
    """A mark's y is its row's number, and any fraction is of a line of text.

    A cell that holds no estimate has no mark. A pooled one's is a diamond from limit to limit.
    """
    diamonds = []
    left, right = panel.axis.ends
    # For each look, the x, y and bar of its marks.
    found: dict[tuple[Tone, Symbol], list[tuple[float, int, tuple[float, float]]]] = {}
    for row, cell in enumerate(cells):
        if not isinstance(cell, Interval) or (estimate := cell.measure.estimate) is None:
            continue
        tone, symbol = _LOOKS[(looks or {}).get(row, "plain")]
        lower = estimate if cell.measure.lower is None else cell.measure.lower
        upper = estimate if cell.measure.upper is None else cell.measure.upper
        bar = (min(max(lower, left), right), max(min(upper, right), left))
        if symbol == "diamond":
            low, high = ([row, row + side * _DIAMOND_HEIGHT / 2, row] for side in (-1, 1))
            diamonds.append(
                Band(x=[lower, estimate, upper], lower=low, upper=high, tone=tone, solid=True)
            )
            continue
        places: list[tuple[float, Symbol, bool]] = [
            (estimate, symbol, left <= estimate <= right),
            (left, "triangle-left", lower < left),
            (right, "triangle-right", upper > right),
        ]
        for x, shape, is_drawn in places:
            if is_drawn:
                found.setdefault((tone, shape), []).append((x, row, bar))
    points = [
        Points(x=x, y=y, bars=bars, tone=tone, symbol=symbol)
        for (tone, symbol), marks in found.items()
        for x, y, bars in [zip(*marks, strict=True)]
    ]
    return [*points, *diamonds]
