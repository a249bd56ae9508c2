"""What the block templates need in order to write blocks as HTML."""

import json
from base64 import b64encode
from collections.abc import Callable
from typing import Any
from urllib.parse import urlencode

from markupsafe import Markup

from fourfold.document import rounding
from fourfold.document.blocks import Interval, Slider, Table, cell_text
from fourfold.document.charts import Chart
from fourfold.formats.plotly import figure
from fourfold.stats.method_names import METHOD_NAMES

# About what fits across a phone, in characters.
_NARROW_TABLE = 44
_SAMPLED_ROWS = 30


def _script_json(value: object) -> Markup:
    """JSON that cannot close the script element that holds it."""
    text = json.dumps(value, separators=(",", ":"), ensure_ascii=False, allow_nan=False)
    return Markup(text.replace("<", "\\u003c"))


def slider_json(slider: Slider) -> Markup:
    """Each stop with its cells already written, so that the page rounds nothing itself."""
    return _script_json(
        [
            {
                "label": stop.label,
                "cells": [cell_text(c) for t in stop.tables for row in t.rows for c in row[1:]],
                "query": urlencode(stop.link.fields, doseq=True),
                "point": stop.point,
                "at": stop.at,
            }
            for stop in slider.stops
        ]
    )


def inline_figure(chart: Chart) -> str:
    """The picture as an address of its own, for a result that no link can name."""
    from fourfold.formats.figures import write_figure

    return "data:image/svg+xml;base64," + b64encode(write_figure(chart, "svg")).decode()


def is_wide(table: Table) -> bool:
    """A wide table becomes a list of cards on a phone, so that nothing scrolls sideways."""
    width = 0
    for position, heading in enumerate(table.columns):
        cells = [row[position] for row in table.rows[:_SAMPLED_ROWS]]
        # Text and intervals can wrap at a space.
        texts = [heading, *map(cell_text, cells)]
        longest_word = max((len(word) for text in texts for word in text.split()), default=0)
        is_prose = position > 0 and any(isinstance(c, str) and len(c) > 20 for c in cells)
        width += 2 + (20 if is_prose else longest_word)
    return width > _NARROW_TABLE


def numeric_columns(table: Table) -> list[bool]:
    return [
        any(not isinstance(row[position], str) for row in table.rows)
        for position in range(len(table.columns))
    ]


TEMPLATE_HELPERS: dict[str, Callable[..., Any]] = {
    "kind_of": lambda block: type(block).__name__,
    "show": rounding.show,
    "limits": rounding.limits,
    "cell_text": cell_text,
    "has_both_parts": lambda cell: isinstance(cell, Interval) and not cell.limits_only,
    "method_name": METHOD_NAMES.__getitem__,
    "figure_json": lambda chart: _script_json(figure(chart)),
    "slider_json": slider_json,
    "inline_figure": inline_figure,
    "is_wide": is_wide,
    "numeric_columns": numeric_columns,
}
