"""A chart as SVG, PDF or PNG, at the width of a journal's column.

Plotly's own export needs a browser on the server, so matplotlib draws these.
"""

import io
import math
import textwrap
import warnings
from typing import Any, Literal

import matplotlib as mpl
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis as DrawnAxis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullLocator

from fourfold.document.charts import Axis, Band, Chart, Dash, Label, Line, Points, Symbol, Tone

COLUMN_INCHES = 85 / 25.4
_PAGE_INCHES = 9.0
_DOTS_PER_INCH = 300
# A column is drawn like a chart this many pixels wide on screen.
_COLUMN_PIXELS = 345
_LONGEST_TICK = 26
_LONGEST_NAME = 48

# The screen's hues, with the first two set far apart in lightness for greyscale.
_COLOURS: dict[Tone, str] = {
    "first": "#004f7c",
    "second": "#e8781e",
    "third": "#00875f",
    "fourth": "#c06c9c",
    "fifth": "#8a6000",
    "sixth": "#20204f",
    "muted": "#858f97",
}
_DASHES: dict[Dash, Any] = {"solid": "-", "dash": "--", "dot": ":", "dashdot": "-."}
_SYMBOLS: dict[Symbol, str] = {
    "circle": "o",
    "circle-open": "o",
    "square": "s",
    "square-open": "s",
    "diamond": "D",
    "triangle-left": "<",
    "triangle-right": ">",
    "triangle-down": "v",
}
# Horizontal alignment, vertical alignment, and the offset in points.
_SIDES = {
    "left": ("right", "center", (-3, 0)),
    "right": ("left", "center", (3, 0)),
    "above": ("center", "bottom", (0, 3)),
    "below": ("center", "top", (0, -3)),
    "centre": ("center", "center", (0, 0)),
}
_STYLE: dict[Any, Any] = {
    "font.size": 7.5,
    # Between dollar signs, a user's label would be read as a formula.
    "text.parse_math": False,
    "text.usetex": False,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": "#e2e2e2",
    "grid.linewidth": 0.4,
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    # Journals ask for text that stays text.
    "svg.fonttype": "none",
    "svg.hashsalt": "fourfold",
    "pdf.fonttype": 42,
}


def write_figure(chart: Chart, suffix: Literal["svg", "pdf", "png"]) -> bytes:
    content = io.BytesIO()
    with mpl.rc_context(_STYLE), warnings.catch_warnings():
        # Its warnings, such as for a missing glyph, would put users' text in the log.
        warnings.simplefilter("ignore")
        metadata = {"Title": chart.title}
        _draw(chart).savefig(content, format=suffix, dpi=_DOTS_PER_INCH, metadata=metadata)
    return content.getvalue()


def _shortened(text: str, length: int) -> str:
    """Cut from the middle, since labels often differ at their ends."""
    return text if len(text) <= length else f"{text[: length - 8]}…{text[-7:]}"


def _draw(chart: Chart) -> Figure:
    named = [mark for mark in chart.marks if not isinstance(mark, Label) and mark.name]
    names = [_shortened(mark.name, _LONGEST_NAME) for mark in named]
    columns = max(1, min(3, 50 // (max(map(len, names), default=0) + 7)))
    legend = 0.16 * math.ceil(len(names) / columns)
    height = min(chart.height / _COLUMN_PIXELS, chart.aspect or math.inf) * COLUMN_INCHES
    figure = Figure((COLUMN_INCHES, min(height + legend, _PAGE_INCHES)), layout="constrained")
    axes = figure.add_subplot()
    _set_axis(axes, "x", chart.x)
    _set_axis(axes, "y", chart.y)

    keys: list[Artist] = []
    for mark in chart.marks:
        if isinstance(mark, Label):
            _label(axes, mark)
        else:
            artist = _mark(axes, mark, chart.x)
            keys += [artist] if mark.name else []
    if keys:
        spacing = {"handlelength": 2.2, "columnspacing": 1.0, "handletextpad": 0.5, "borderpad": 0}
        figure.legend(
            keys, names, loc="outside upper center", ncols=columns, frameon=False, **spacing
        )
    if chart.footnote:
        figure.supxlabel(chart.footnote, x=0.985, ha="right", size="medium", style="italic")
    return figure


def _set_axis(axes: Axes, name: Literal["x", "y"], axis: Axis) -> None:
    drawn: DrawnAxis = axes.xaxis if name == "x" else axes.yaxis
    axes.set(**{f"{name}scale": "log" if axis.log else "linear"})
    drawn.set_label_text(textwrap.fill(axis.title[:120], 52))
    drawn.set_minor_locator(NullLocator())
    if axis.ticks is not None:
        texts = [_shortened(text, _LONGEST_TICK) for _, text in axis.ticks]
        drawn.set_ticks([value for value, _ in axis.ticks], texts)
    else:
        scale, unit = (100, "%") if axis.percent else (1, "")
        drawn.set_major_formatter(
            FuncFormatter(
                lambda value, _: f"{round(value * scale, 12) + 0:,.8g}{unit}".replace("-", "−")
            )
        )
        if not axis.log:
            axes.locator_params(name, nbins=5)
    if axis.range:
        axes.set(**{f"{name}lim": axis.range})
    drawn.grid(axis.grid and axis.visible)
    drawn.set_visible(axis.visible)
    axes.spines["bottom" if name == "x" else "left"].set_visible(axis.visible)


def _label(axes: Axes, label: Label) -> None:
    horizontal, vertical, offset = _SIDES[label.side]
    drawn = axes.annotate(
        label.text,
        (label.x, label.y),
        xytext=offset,
        textcoords="offset points",
        horizontalalignment=horizontal,
        verticalalignment=vertical,
        fontsize=7,
    )
    drawn.set_in_layout(False)


def _mark(axes: Axes, mark: Line | Band | Points, x_axis: Axis) -> Artist:
    colour = _COLOURS[mark.tone]
    if isinstance(mark, Band):
        return axes.fill_between(
            mark.x, mark.lower, mark.upper, color=colour, alpha=0.2, linewidth=0
        )
    x, y = ([math.nan if value is None else value for value in each] for each in (mark.x, mark.y))
    if isinstance(mark, Line):
        width = 0.7 if mark.thin else 1.4
        return axes.plot(x, y, color=colour, linestyle=_DASHES[mark.dash], linewidth=width)[0]
    if mark.bars:
        lower, upper = zip(*mark.bars, strict=True)
        axes.hlines(y, lower, upper, colors=colour, linewidth=1.1)
    size = 6.5 if mark.large else 4.2
    if mark.diameter and x_axis.range:
        size = mark.diameter * COLUMN_INCHES * 72 / abs(x_axis.range[1] - x_axis.range[0])
    (points,) = axes.plot(
        x,
        y,
        linestyle="none",
        marker=_SYMBOLS[mark.symbol],
        markersize=size,
        markeredgewidth=0.6,
        color=colour,
        markerfacecolor="white" if mark.symbol.endswith("open") else colour,
        clip_on=False,
        in_layout=False,
    )
    return points
