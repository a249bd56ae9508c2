"""A chart, with its legend above it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.patheffects import Stroke

from fourfold.document import text_size
from fourfold.document.charts import PIXELS_AN_EM, Band, Chart, Label, Line, Points
from fourfold.document.ticks import ticks_within
from fourfold.formats.figures.frame import EDGE, POINTS_AN_EM, Frame, place, write
from fourfold.formats.figures.marks import draw_mark, legend_sample, set_axis

_SAMPLE, _AFTER_SAMPLE, _BETWEEN_ENTRIES = 2.2, 0.5, 1.2
_AXIS_ROOM = 8
# A chart two columns wide is higher too, but not twice as high.
_MOST_STRETCH = 1.3
_STANDOFF_POINTS = 2.5

_Entry = tuple[Line | Band | Points, str, float, float]


def draw_chart(chart: Chart, frame: Frame) -> Figure:
    entries = list(_legend(chart.legend, frame.width - 2 * EDGE))
    legend = max((top + text_size.height(text) + 0.3 for _, text, _, top in entries), default=0)
    room = frame.width - _AXIS_ROOM
    x_axis = replace(chart.x, title=text_size.wrapped(chart.x.title, room - 2))
    if x_axis.ticks:
        x_axis = replace(x_axis, ticks=ticks_within(x_axis, room))
    body = chart.height / PIXELS_AN_EM * min(max(frame.width / 40, 1), _MOST_STRETCH)
    body = frame.width * chart.aspect * 0.96 if chart.aspect else body
    body += text_size.height(x_axis.title) - text_size.LINE

    figure = frame.figure(legend + body)
    _, top = place(figure, 0, frame.above + legend)
    _, bottom = place(figure, 0, frame.above + legend + body)
    figure.set_layout_engine(ConstrainedLayoutEngine(rect=(0, bottom, 1, top - bottom)))
    axes = figure.add_subplot()
    set_axis(axes, "x", x_axis)
    set_axis(axes, "y", chart.y)
    points_a_unit = frame.width * POINTS_AN_EM / abs(chart.x.ends[1] - chart.x.ends[0])
    for mark in chart.marks:
        if isinstance(mark, Label):
            _label(axes, mark)
        else:
            draw_mark(axes, mark, points_a_unit)
    _draw_legend(figure, entries, frame.above)
    return figure


def _legend(marks: Sequence[Line | Band | Points], width: float) -> Iterator[_Entry]:
    """Entries run on like words in a paragraph. Each has its text, its left and its top."""
    left, top, line_height = 0.0, 0.0, 0.0
    for mark in marks:
        text = text_size.wrapped(mark.name, width - _SAMPLE - _AFTER_SAMPLE)
        needed = _SAMPLE + _AFTER_SAMPLE + text_size.width(text)
        if left and left + needed > width:
            left, top, line_height = 0, top + line_height + 0.1, 0
        yield mark, text, left, top
        left += needed + _BETWEEN_ENTRIES
        line_height = max(line_height, text_size.height(text))


def _draw_legend(figure: Figure, entries: Sequence[_Entry], above: float) -> None:
    for mark, text, left, top in entries:
        start, high = place(figure, EDGE + left, above + top + 0.25)
        end, low = place(figure, EDGE + left + _SAMPLE, above + top + 1.05)
        figure.add_artist(legend_sample(mark, start, end, low, high))
        write(figure, EDGE + left + _SAMPLE + _AFTER_SAMPLE, above + top, text)


def _label(axes: Axes, label: Label) -> None:
    """Over a halo, which keeps it legible where a line passes. A halo is no longer text."""
    across, up = label.side
    for effects in ([Stroke(linewidth=2, foreground="white", alpha=0.75)], []):
        axes.annotate(
            label.text,
            (label.x, label.y),
            xytext=(across * _STANDOFF_POINTS, 0 if across else up * _STANDOFF_POINTS),
            textcoords="offset points",
            horizontalalignment=("right", "center", "left")[across + 1],
            verticalalignment=("top", "center", "bottom")[up + 1],
            annotation_clip=False,
            in_layout=False,
            path_effects=effects,
            color="none" if effects else "black",
        )
