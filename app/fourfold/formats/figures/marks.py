"""Axes and marks, in matplotlib."""

import math
from dataclasses import replace
from typing import Any, Literal

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, NullLocator

from fourfold.document.charts import Axis, Band, Dash, Line, Points, Symbol, Tone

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


def set_axis(axes: Axes, name: Literal["x", "y"], axis: Axis) -> None:
    drawn = axes.xaxis if name == "x" else axes.yaxis
    axes.set(**{f"{name}scale": "log" if axis.log else "linear"})
    drawn.set_label_text(axis.title)
    drawn.set_minor_locator(NullLocator())
    if axis.ticks is not None:
        drawn.set_ticks([value for value, _ in axis.ticks], [text for _, text in axis.ticks])
    else:
        scale, unit = (100, "%") if axis.percent else (1, "")
        drawn.set_major_formatter(
            FuncFormatter(
                lambda value, _: f"{round(value * scale, 12) + 0:,.8g}{unit}".replace("-", "−")
            )
        )
        if not axis.log:
            axes.locator_params(name, nbins=4 if name == "x" and not axis.percent else 5)
    if axis.range:
        axes.set(**{f"{name}lim": axis.range})
    drawn.grid(axis.grid and axis.visible)
    drawn.set_visible(axis.visible)
    axes.spines["bottom" if name == "x" else "left"].set_visible(axis.visible)


def draw_mark(axes: Axes, mark: Line | Band | Points, points_a_unit: float = 0) -> Artist:
    """`points_a_unit` sizes the marks that have a diameter."""
    style = _style(mark, points_a_unit)
    if isinstance(mark, Band):
        return axes.fill_between(mark.x, mark.lower, mark.upper, **style)
    x, y = ([math.nan if value is None else value for value in each] for each in (mark.x, mark.y))
    if isinstance(mark, Points) and mark.bars:
        lower, upper = zip(*mark.bars, strict=True)
        axes.hlines(y, lower, upper, colors=style["color"], linewidth=1.1)
    return axes.plot(x, y, **style)[0]


def legend_sample(
    mark: Line | Band | Points, start: float, end: float, low: float, high: float
) -> Artist:
    """It needs no axes, which take as long to make as a simple chart takes to draw."""
    middle = (high + low) / 2
    if isinstance(mark, Band):
        corners = [(start, high), (start, low), (end, low), (end, high)]
        return PolyCollection([corners], **_style(mark))
    if isinstance(mark, Line):
        return Line2D([start, end], [middle] * 2, **_style(mark))
    return Line2D([(start + end) / 2], [middle], **_style(replace(mark, bars=None, diameter=None)))


def _style(mark: Line | Band | Points, points_a_unit: float = 0) -> dict[str, Any]:
    colour = _COLOURS[mark.tone]
    if isinstance(mark, Band):
        alpha, edge = (1, 0.6) if mark.solid else (0.2, 0)
        return {"color": colour, "alpha": alpha, "linewidth": edge}
    if isinstance(mark, Line):
        width = 0.7 if mark.thin else 1.4
        return {"color": colour, "linestyle": _DASHES[mark.dash], "linewidth": width}
    size = 5.8 if mark.large else 3 if mark.bars else 4
    return {
        "linestyle": "none",
        "marker": _SYMBOLS[mark.symbol],
        "markersize": mark.diameter * points_a_unit if mark.diameter else size,
        "markeredgewidth": 0.6,
        "color": colour,
        "markerfacecolor": "white" if mark.symbol.endswith("open") else colour,
        "clip_on": False,
        "in_layout": False,
    }
