"""A chart as a Plotly figure, in plain dicts, which cost a tenth of Plotly's own classes.

Traces carry a tone in `meta`, not a colour: the page paints them from its light or dark theme.
"""

import math
from collections.abc import Sequence
from html import escape
from typing import Any

from fourfold.document.charts import Axis, Band, Chart, Label, Line, Points

Json = dict[str, Any]

_ANCHORS: dict[str, Json] = {
    "left": {"xanchor": "right", "xshift": -4},
    "right": {"xanchor": "left", "xshift": 4},
    "above": {"yanchor": "bottom", "yshift": 4},
    "below": {"yanchor": "top", "yshift": -4},
    "centre": {},
}


def figure(chart: Chart) -> Json:
    traces = [_trace(mark) for mark in chart.marks if not isinstance(mark, Label)]
    return {
        "data": traces,
        "layout": {
            "xaxis": _axis(chart.x),
            "yaxis": _axis(chart.y),
            "annotations": [_label(mark, chart) for mark in chart.marks if isinstance(mark, Label)],
            "showlegend": any(trace["showlegend"] for trace in traces),
            "meta": {"height": chart.height, "aspect": chart.aspect},
        },
    }


def _text(text: str) -> str:
    """Plotly reads tags, and %{…} templates, in labels."""
    return escape(text, quote=False).replace("%{", "%&#123;")


def _short(values: Sequence[float | None]) -> list[float | None]:
    """Drop digits far finer than a pixel, which would double the size of the page."""
    return [value if value is None else float(f"{value:.8g}") for value in values]


def _position(value: float, axis: Axis) -> float:
    return math.log10(value) if axis.log else value


def _axis(axis: Axis) -> Json:
    settings: Json = {
        "type": "log" if axis.log else "linear",
        "visible": axis.visible,
        "showgrid": axis.grid,
    }
    if axis.title:
        settings["title"] = {"text": _text(axis.title)}
    if axis.range:
        settings["range"] = [_position(end, axis) for end in axis.range]
    if axis.percent:
        settings["tickformat"] = ".2~%"
    if axis.ticks is not None:
        settings["tickvals"] = [value for value, _ in axis.ticks]
        settings["ticktext"] = [_text(text) for _, text in axis.ticks]
    return settings


def _label(label: Label, chart: Chart) -> Json:
    return {
        "x": _position(label.x, chart.x),
        "y": _position(label.y, chart.y),
        "text": _text(label.text),
        "showarrow": False,
        **_ANCHORS[label.side],
    }


def _trace(mark: Line | Band | Points) -> Json:
    trace: Json = {
        "type": "scatter",
        "name": mark.name and _text(mark.name),
        "showlegend": bool(mark.name),
        "hoverinfo": "skip",
        "meta": {"tone": mark.tone},
    }
    if isinstance(mark, Band):
        x, y = [*mark.x, *reversed(mark.x)], [*mark.upper, *reversed(mark.lower)]
        return trace | {"x": _short(x), "y": _short(y), "mode": "none", "fill": "toself"}
    trace |= {"x": _short(mark.x), "y": _short(mark.y)}
    if mark.handle:
        trace["meta"]["handle"] = mark.handle
    if mark.hover is not None:
        trace |= {"hoverinfo": "text", "hovertext": [_text(text) for text in mark.hover]}
    if isinstance(mark, Line):
        line = {"dash": mark.dash, "width": 1.25 if mark.thin else 2.5}
        return trace | {"mode": "lines", "line": line}
    trace |= {
        "mode": "markers",
        "marker": {"symbol": mark.symbol, "size": 14 if mark.large else 9},
        "cliponaxis": False,
    }
    if mark.diameter is not None:
        trace["meta"]["diameter"] = mark.diameter
    if mark.bars is not None:
        spans = list(zip(mark.x, mark.bars, strict=True))
        trace["error_x"] = {
            "type": "data",
            "symmetric": False,
            "array": [upper - x for x, (_, upper) in spans],
            "arrayminus": [x - lower for x, (lower, _) in spans],
            "width": 0,
            "thickness": 2,
        }
    return trace
