"""Charts and sliders as HTML, with the data that the page's scripts draw them from."""

from base64 import b64encode
from html import escape

from pydantic_core import to_json

from fourfold.document.blocks import Slider, cell_text
from fourfold.document.charts import Chart
from fourfold.document.query import to_query
from fourfold.formats.html.page import ResultPage
from fourfold.formats.html.tables import write_table
from fourfold.formats.plotly import figure
from fourfold.inputs import progress


def _data(value: object) -> str:
    """JSON that cannot close the script element that holds it. What cannot be drawn is a gap."""
    text = to_json(value, inf_nan_mode="null").decode().replace("<", "\\u003c")
    return f'<script type="application/json">{text}</script>'


def write_chart(chart: Chart, page: ResultPage) -> str:
    description = escape(chart.description)
    picture = downloads = ""
    if not page.is_part:
        picture = f'<noscript><img alt="{description}" src="{_picture(chart, page)}"></noscript>'
    if not page.is_excerpt:
        downloads = f'<p class="save">{page.figure_downloads(chart)}</p>'
    return (
        f'<figure class="chart{" half" * chart.half_width}">'
        f"<figcaption>{escape(chart.title)}</figcaption> "
        f'<div class="plot with-script" data-chart="{chart.key}" role="img" '
        f'aria-label="{description}"></div>{_data(figure(chart))}{picture}{downloads}</figure>'
    )


def _picture(chart: Chart, page: ResultPage) -> str:
    """The figure's address, or the figure itself for a result that no link can name."""
    if page.query is not None or page.is_example:
        return f"{page.path}.svg?{page.fields or 'edit=example'}&amp;chart={chart.key}"
    from fourfold.formats.figures import write_figure

    progress.report("Drawing the figures")
    return "data:image/svg+xml;base64," + b64encode(write_figure(chart, "svg")).decode()


def write_slider(slider: Slider, page: ResultPage) -> str:
    """Each stop is sent with its cells already written, so that the page rounds nothing itself."""
    stops = [
        {
            "label": stop.label,
            "cells": [cell_text(c) for table in stop.tables for row in table.rows for c in row[1:]],
            "query": to_query(stop.link.fields),
            "point": stop.point,
            "at": stop.at,
        }
        for stop in slider.stops
    ]
    start, identifier = slider.stops[slider.start], f"slider-{slider.key}"
    label, tables = escape(start.label), "".join(write_table(each, page) for each in start.tables)
    return (
        f'<div class="slider" data-handle="{slider.key}">'
        f'<p><label for="{identifier}">{escape(slider.label)}</label> '
        f'<output for="{identifier}" aria-live="off">{label}</output></p>'
        f'<input type="range" id="{identifier}" class="with-script" autocomplete="off" min="0" '
        f'max="{len(stops) - 1}" value="{slider.start}" aria-valuetext="{label}">'
        f"{tables}{page.handover(start.link)}{_data(stops)}</div>"
    )
