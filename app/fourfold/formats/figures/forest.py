"""A forest plot: its table as text, with a panel of marks beside each column that has one."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from fourfold.document.blocks import VERDICT_SIGNS, Forest, TrafficLights
from fourfold.document.charts import Axis, Band, guide_line
from fourfold.document.forest import panel_marks
from fourfold.document.text_size import LINE
from fourfold.document.ticks import ticks_within
from fourfold.formats.figures.forest_layout import AXIS_HEIGHT, ForestLayout, lay_out_forest
from fourfold.formats.figures.frame import EDGE, POINTS_AN_EM, Frame, place, write
from fourfold.formats.figures.marks import draw_mark, set_axis

_FAINT = "#dcdcdc"
# The room for one traffic light, in ems. Their fills differ in lightness too, for greyscale.
_LIGHT = 1.2
_LIGHT_COLOURS = {
    "low": ("#6fd3a4", "black"),
    "unclear": ("#f7e26b", "black"),
    "high": ("#b3261e", "white"),
}


def draw_forest(forest: Forest, frame: Frame) -> Figure:
    layout = _layout(forest, frame)
    figure = frame.figure(layout.height)
    for each in layout.texts:
        weight = "bold" if each.is_bold else "normal"
        write(figure, each.x, frame.above + each.top, each.text, ha=each.align, weight=weight)
    between_rows = layout.bottoms[:-1] if layout.is_stacked else []
    for at_height, colour in [
        (layout.under_headings, "black"),
        *((y, _FAINT) for y in between_rows),
    ]:
        left, y = place(figure, EDGE, frame.above + at_height)
        figure.add_artist(Line2D([left, 1 - left], [y, y], color=colour, linewidth=0.6))
    for at in forest.panels:
        _draw_panel(figure, forest, at, layout, frame.above)
    if forest.lights:
        _draw_lights(figure, forest.lights, layout, frame)
    return figure


def _layout(forest: Forest, frame: Frame) -> ForestLayout:
    lights = _LIGHT * (len(forest.lights.domains) + 0.5) if forest.lights else 0
    return lay_out_forest(forest, frame.width - lights)


def _draw_lights(figure: Figure, lights: TrafficLights, layout: ForestLayout, frame: Frame) -> None:
    count = len(lights.domains)
    middles = [frame.width - EDGE - _LIGHT * (count - at - 0.5) for at in range(count)]
    for x, letter in zip(middles, lights.letters, strict=True):
        write(figure, x, frame.above + layout.texts[0].top, letter, ha="center", weight="bold")
    for row, verdicts in lights.rows.items():
        y = frame.above + sum(layout.strips[row]) / 2
        for x, verdict in zip(middles, verdicts, strict=True):
            if verdict:
                fill, ink = _LIGHT_COLOURS[verdict]
                across, up = place(figure, x, y)
                size = 0.92 * _LIGHT * POINTS_AN_EM
                figure.add_artist(Line2D([across], [up], marker="o", ms=size, mew=0, color=fill))
                write(figure, x, y - 0.62, VERDICT_SIGNS[verdict], 0.9, ha="center", color=ink)


def _draw_panel(
    figure: Figure, forest: Forest, at: int, layout: ForestLayout, above: float
) -> None:
    panel, (start, end) = forest.panels[at], layout.panels[at]
    first, last = layout.under_headings, layout.bottoms[-1]
    (left, top), (right, bottom) = (
        place(figure, start, above + first),
        place(figure, end, above + last),
    )
    axes = figure.add_axes((left, bottom, right - left, top - bottom), facecolor="none")
    ticks = ticks_within(panel.axis, end - start, panel.reference)
    set_axis(axes, "x", replace(panel.axis, ticks=ticks, grid=False))
    set_axis(axes, "y", Axis(range=(last, first), visible=False))

    # Under a name, upright lines break off, or they would strike through the text.
    spans = layout.strips if layout.is_stacked else [(first, last)]
    for low, high in spans:
        axes.vlines([x for x, _ in ticks], low, high, colors=_FAINT, linewidth=0.4, zorder=0)
    if panel.reference is not None:
        line = guide_line([panel.reference] * (3 * len(spans)), [])
        draw_mark(axes, replace(line, y=[y for span in spans for y in (*span, None)]))
    middles = [(low + high) / 2 for low, high in layout.strips]

    def level_with(rows: Sequence[float]) -> list[float]:
        return [middles[round(row)] + (row - round(row)) * LINE for row in rows]

    for mark in panel_marks(panel, forest.column(at), forest.looks):
        if isinstance(mark, Band):
            draw_mark(
                axes, replace(mark, lower=level_with(mark.lower), upper=level_with(mark.upper))
            )
        else:
            draw_mark(axes, replace(mark, y=level_with(mark.y)))


def _between(lights: TrafficLights, rows: range) -> TrafficLights:
    kept = {row - rows.start: each for row, each in lights.rows.items() if row in rows}
    return replace(lights, rows=kept)


def in_parts(forest: Forest, width_mm: int, most_mm: float) -> Iterator[Forest]:
    """Split by rows, so that each part fits on a page."""
    frame = Frame(width_mm, "", forest.table.footnote)
    layout = _layout(forest, frame)
    room = most_mm / 25.4 * 72 / POINTS_AN_EM - frame.above - frame.below - AXIS_HEIGHT
    starts, used = [0], 0.0
    for row, bottom in enumerate(layout.bottoms):
        if row > starts[-1] and bottom - used > room:
            starts.append(row)
            used = layout.bottoms[row - 1] - layout.under_headings
    for start, end in zip(starts, [*starts[1:], None], strict=True):
        yield replace(
            forest,
            lights=forest.lights and _between(forest.lights, range(len(layout.bottoms))[start:end]),
            table=replace(forest.table, rows=forest.table.rows[start:end]),
            looks={row - start: look for row, look in forest.looks.items()},
        )
