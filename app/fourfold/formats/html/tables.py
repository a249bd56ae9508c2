"""Tables and lists of estimates as HTML."""

from html import escape

from fourfold.document import rounding
from fourfold.document.blocks import Cell, EstimateRow, Estimates, Interval, TableBlock, cell_text
from fourfold.formats.html.page import ResultPage
from fourfold.stats.method_names import METHOD_NAMES

# About what fits across a phone, in characters.
_NARROW_TABLE = 44
_SAMPLED_ROWS = 30
# Under any other first heading, a row's heading is the user's own name for something.
_OVER_MEASURES = {"Measure", "Quantity", "Threshold"}
_COPY = (
    '<p class="save with-script"><button type="button" data-copy="table">Copy table</button></p>'
)


def _copyable(html: str, page: ResultPage, style: str = "") -> str:
    return f'<div class="copyable{style}">{html}{"" if page.is_excerpt else _COPY}</div>'


def _span(style: str, text: str | None) -> str:
    return f'<span class="{style}">{escape(text)}</span> ' if text else ""


def _limits(interval: str) -> str:
    return f' <span class="limits">({escape(interval)})</span>' if interval else ""


def write_estimates(block: Estimates, identifier: str, page: ResultPage) -> str:
    items = (
        _estimate(row, f"{identifier}-{escape(row.key)}-{at}", page)
        for at, row in enumerate(block.rows, 1)
    )
    style = "cards" if block.prominent else "rows"
    return _copyable(f'<ul class="estimates {style}">{"".join(items)}</ul>', page)


def _estimate(row: EstimateRow, identifier: str, page: ResultPage) -> str:
    measure = row.measure
    interval = rounding.limits(measure, row.kind)
    style = ' class="undefined"' if measure.estimate is None else ""
    figures = (
        f"<b{style}>{escape(rounding.show(measure.estimate, row.kind))}</b>{_limits(interval)}"
    )
    method = f" Interval: {METHOD_NAMES[measure.method]}." if interval and measure.method else ""
    address = page.explain_heading(row.label) or page.explain_name(row.key)
    more = page.explanation(address, "More in the guide")
    return (
        f'<li data-measure="{escape(row.key)}"><details id="{identifier}">'
        f'<summary id="{identifier}-summary">{_span("name", row.label)}{_span("plain", row.plain)}'
        f'<span class="figures">{figures}</span> '
        f"{_span('reading', row.reading)}{_span('reason', measure.reason)}</summary>"
        f"<p>{escape(row.explanation + method)} {more}</p></details></li>\n"
    )


def _cell(cell: Cell) -> str:
    if isinstance(cell, Interval) and not cell.limits_only:
        estimate = escape(rounding.show(cell.measure.estimate, cell.kind))
        return estimate + _limits(rounding.limits(cell.measure, cell.kind))
    return escape(cell_text(cell))


def _heading(cell: Cell, page: ResultPage) -> str:
    html = _cell(cell)
    address = page.explain_heading(cell) if isinstance(cell, str) else None
    return page.explanation(address, html, "term") or html


def write_table(block: TableBlock, page: ResultPage) -> str:
    first, *others = block.columns
    styles = [
        ' class="number"' if any(not isinstance(row[at], str) for row in block.rows) else ""
        for at in range(1, len(block.columns))
    ]
    columns = list(zip(others, styles, strict=True))
    head = "".join(
        f'<th scope="col"{style}>{_heading(text, page)}</th>'
        for text, style in [(first, ""), *columns]
    )
    openings = [f'<td data-label="{escape(text)}"{style}><span>' for text, style in columns]
    lines = []
    for name, *cells in block.rows:
        heading = _heading(name, page) if first in _OVER_MEASURES else _cell(name)
        pairs = zip(openings, cells, strict=True)
        data = "".join([f"{opening}{_cell(cell)}</span></td>" for opening, cell in pairs])
        lines.append(f'<tr><th scope="row">{heading}</th>{data}</tr>\n')
    wide = not block.repeats_form and _is_wide(block)
    html = (
        f'<table class="data{" wide" * wide}"><caption>{escape(block.caption)}</caption>'
        f"<thead><tr>{head}</tr></thead><tbody>{''.join(lines)}</tbody></table>"
    )
    return _copyable(html, page, " repeats-form" * block.repeats_form)


def _is_wide(table: TableBlock) -> bool:
    """A wide table becomes a list of cards on a phone, so that nothing scrolls sideways."""
    width = 0
    for position, heading in enumerate(table.columns):
        cells = [row[position] for row in table.rows[:_SAMPLED_ROWS]]
        # Text and intervals can wrap at a space.
        words = " ".join([heading, *map(cell_text, cells)]).split()
        is_prose = position > 0 and any(isinstance(c, str) and len(c) > 20 for c in cells)
        width += 2 + (20 if is_prose else max(map(len, words), default=0))
    return width > _NARROW_TABLE
