"""A chart as a Plotly figure, in plain dicts, which cost a tenth of Plotly's own classes.

Traces carry a tone in `meta`, not a colour: the page paints them from its light or dark theme.
The page also sets the legend and a forest plot's text, since it can wrap them.
"""

import math
from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

from fourfold.document import text_size
from fourfold.document.blocks import Block, Cell, Estimates, Forest, RowLook
from fourfold.document.charts import (
    MARGIN,
    X_AXIS_ROOM,
    Y_AXIS_ROOM,
    Axis,
    Band,
    Chart,
    Label,
    Line,
    Panel,
    Points,
    guide_line,
)
from fourfold.document.forest import panel_marks
from fourfold.document.ticks import Ticks, overhang, tick_choices

Json = dict[str, Any]

_STANDOFF_PIXELS = 3
_SHORTEST_PANEL = 5
_WIDEST_TITLE = 20.5


def has_figure(blocks: Sequence[Block]) -> bool:
    """Whether any of these is drawn. What a fold holds does not count."""
    return any(
        isinstance(block, Chart | Forest)
        or (isinstance(block, Estimates) and any(row.panel for row in block.rows))
        for block in blocks
    )


def figure(chart: Chart) -> Json:
    """Margins are in ems. The page chooses from `ticks` the first set that has room."""
    title = text_size.wrapped(chart.x.title, _WIDEST_TITLE)
    tick_lines = max((text.count("\n") for _, text in chart.x.ticks or []), default=0)
    more = text_size.LINE * (title.count("\n") + tick_lines)
    past = overhang(chart.x, chart.least_plot[0]) if chart.x.ticks else (1.6, 1.6)
    left, right = (max(MARGIN, each if chart.x.visible else 0) for each in past)
    margins = {
        "l": Y_AXIS_ROOM if chart.y.visible else left,
        "r": right,
        "t": MARGIN,
        "b": X_AXIS_ROOM + more if chart.x.visible else MARGIN,
    }
    return {
        "data": [_trace(mark) for mark in chart.marks if not isinstance(mark, Label)],
        "layout": {
            "xaxis": _axis(chart.x, title),
            "yaxis": _axis(chart.y, chart.y.title),
            "annotations": [_label(mark, chart) for mark in chart.marks if isinstance(mark, Label)],
            "meta": {
                "height": chart.height,
                "aspect": chart.aspect,
                "ems": chart.ems,
                "moreEms": more,
                "margins": margins,
                "ticks": _tick_choices(chart.x),
            },
        },
    }


def panel_figure(
    panel: Panel, cells: Sequence[Cell], looks: Mapping[int, RowLook] | None = None
) -> Json:
    """One column of a forest plot. Each y is a row's number, and the page finds that row."""
    marks: list[Line | Band | Points] = [*panel_marks(panel, cells, looks)]
    if panel.reference is not None:
        marks.append(guide_line([panel.reference] * 2, [-1, len(cells)]))
    left, right = (max(1, each) for each in overhang(panel.axis, _SHORTEST_PANEL))
    return {
        "data": [_trace(mark) for mark in marks],
        "layout": {
            "xaxis": _axis(panel.axis),
            "yaxis": {"visible": False},
            "meta": {
                "margins": {"l": left, "r": right, "t": 0, "b": 1.8},
                "ticks": _tick_choices(panel.axis, panel.reference),
            },
        },
    }


def _text(text: str) -> str:
    """Plotly reads tags, and %{…} templates, in labels."""
    return escape(text, quote=False).replace("%{", "%&#123;").replace("\n", "<br>")


def _short(values: Sequence[float | None]) -> list[float | None]:
    """Drop digits far finer than a pixel, which would double the size of the page."""
    return [value if value is None else float(f"{value:.8g}") for value in values]


def _position(value: float, axis: Axis) -> float:
    return math.log10(value) if axis.log else value


def _ticks(ticks: Ticks) -> Json:
    return {"tickvals": [at for at, _ in ticks], "ticktext": [_text(text) for _, text in ticks]}


def _tick_choices(axis: Axis, keep: float | None = None) -> list[tuple[float, Json]]:
    choices = tick_choices(axis, keep) if axis.ticks else ()
    return [(round(ems, 1), _ticks(ticks)) for ems, ticks in choices]


def _axis(axis: Axis, title: str = "") -> Json:
    settings: Json = {
        "type": "log" if axis.log else "linear",
        "visible": axis.visible,
        "showgrid": axis.grid,
    }
    if title:
        settings["title"] = {"text": _text(title)}
    if axis.range:
        settings["range"] = [_position(end, axis) for end in axis.range]
    if axis.percent:
        settings["tickformat"] = ".2~%"
    return settings if axis.ticks is None else settings | _ticks(axis.ticks)


def _label(label: Label, chart: Chart) -> Json:
    across, up = label.side
    return {
        "x": _position(label.x, chart.x),
        "y": _position(label.y, chart.y),
        "text": _text(label.text),
        "name": label.handle,
        "showarrow": False,
        "borderpad": 0,
        "align": ("right", "center", "left")[across + 1],
        "xanchor": ("right", "center", "left")[across + 1],
        "yanchor": ("top", "middle", "bottom")[up + 1],
        "xshift": across * _STANDOFF_PIXELS,
        "yshift": 0 if across else up * _STANDOFF_PIXELS,
    }


def _trace(mark: Line | Band | Points) -> Json:
    trace: Json = {
        "type": "scatter",
        "name": mark.name and _text(mark.name),
        "hoverinfo": "skip",
        "meta": {"tone": mark.tone},
    }
    if isinstance(mark, Band):
        x, y = [*mark.x, *reversed(mark.x)], [*mark.upper, *reversed(mark.lower)]
        edge = {"mode": "lines", "line": {"width": 1.5}} if mark.solid else {"mode": "none"}
        return trace | edge | {"x": _short(x), "y": _short(y), "fill": "toself"}
    trace |= {"x": _short(mark.x), "y": _short(mark.y)}
    if mark.handle:
        trace["meta"]["handle"] = mark.handle
    if mark.hover is not None:
        trace |= {"hoverinfo": "text", "hovertext": [_text(text) for text in mark.hover]}
    if isinstance(mark, Line):
        if mark.leads:
            trace["meta"]["leads"] = mark.leads
        line = {"dash": mark.dash, "width": 1.25 if mark.thin else 2.5}
        return trace | {"mode": "lines", "line": line}
    trace |= {
        "mode": "markers",
        "marker": {"symbol": mark.symbol, "size": 13 if mark.large else 7 if mark.bars else 9},
        "cliponaxis": False,
    }
    if mark.diameter is not None:
        trace["meta"]["diameter"] = mark.diameter
    if mark.bars is not None:
        spans = list(zip(mark.x, mark.bars, strict=True))
        trace["error_x"] = {
            "type": "data",
            "symmetric": False,
            "array": _short([upper - x for x, (_, upper) in spans]),
            "arrayminus": _short([x - lower for x, (lower, _) in spans]),
            "width": 0,
            "thickness": 2,
        }
    return trace
