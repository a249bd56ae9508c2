"""A result as an Excel workbook. Numbers are numbers, and text is only ever text."""

import io
import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import islice
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from fourfold import __version__
from fourfold.document.blocks import (
    Block,
    Cell,
    Estimates,
    Heading,
    Interval,
    Note,
    Number,
    Paragraph,
    Sheet,
    TableBlock,
    Term,
    cell_text,
    unfolded,
)
from fourfold.document.report import MethodsUsed, Report
from fourfold.document.rounding import UNDEFINED, Kind, show
from fourfold.formats.tabulate import estimates_table, inputs_table, sources_table

# A workbook is built in memory, at about a kilobyte a row.
_MOST_DATA_CELLS = 1_000_000
_PROSE_COLUMNS = 7
_CHARACTERS_A_LINE = 130
_LINE_POINTS = 15
# Room for a method and its source, with prose as wide as on the other sheets.
_ABOUT_WIDTHS = (60, 39, 9, 9, 9, 9, 9)


def write_xlsx(report: Report, *, link: str, methods: MethodsUsed) -> bytes:
    content = io.BytesIO()
    # Without in_memory, the cells would pass through temporary files.
    with Workbook(content, {"in_memory": True}) as workbook:
        workbook.set_properties({"title": report.title, "author": "Fourfold"})
        result = _Writer(workbook, "Result")
        for block in [Heading(report.title), *unfolded(report.blocks(), ["all"])]:
            result.add(block, report.level)
        _Writer(workbook, "Data").add_sheet(report.sheet())
        about = _Writer(workbook, "About")
        for column, width in enumerate(_ABOUT_WIDTHS):
            about.sheet.set_column(column, column, width)
        for block in _about(report, link, methods):
            about.add(block, report.level)
    return content.getvalue()


def _about(report: Report, link: str, methods: MethodsUsed) -> list[Block]:
    texts = [*methods.paragraphs, f"Made with Fourfold {__version__}.", link]
    blocks: list[Block] = [inputs_table(report), *(Paragraph(text) for text in texts if text)]
    if methods.references:
        blocks += [sources_table(methods), Heading("References")]
    return [*blocks, *map(Paragraph, methods.references)]


def _number_format(value: float, kind: Kind) -> str:
    """Show as many decimals as the page does, so that 99.96% does not appear as 100.0%."""
    shown = show(value, kind)
    if kind == "exact" or shown[0] in "<>":
        return "General"
    decimals = len(shown.removesuffix("%").partition(".")[2])
    fraction = "." + "0" * min(decimals, 30) if decimals else ""
    return f"#,##0{fraction}%" if kind == "percent" else f"#,##0{fraction}"


class _Writer:
    def __init__(self, workbook: Workbook, name: str) -> None:
        self.sheet: Worksheet = workbook.add_worksheet(name)
        self.sheet.set_column(0, 0, 36)
        self.sheet.set_column(1, 80, 18)
        self.sheet.fit_to_pages(1, 0)
        self.style = cache(lambda **properties: workbook.add_format(properties))
        self.row = 0

    def add(self, block: Block, level: str) -> None:
        match block:
            case Heading():
                self._line([block.text], bold=True, font_size=13)
            case Paragraph():
                for text in block.parts:
                    self._prose(text)
            case Note():
                self._prose(f"{'Caution' if block.level == 'warning' else 'Note'}. {block.message}")
            case Estimates():
                self._table(estimates_table(replace(block, level="")), level)
            case TableBlock():
                self._table(block, level)
            case _:
                return
        self.row += 1

    def add_sheet(self, sheet: Sheet) -> None:
        self._line(sheet.columns, bold=True, bottom=1)
        self.sheet.freeze_panes(1, 1)
        rows, most = iter(sheet.rows), _MOST_DATA_CELLS // len(sheet.columns)
        for values in islice(rows, most):
            self._line(values)
        if next(rows, None):
            self._line([f"Only the first {most:,} rows are here. The CSV has them all."], bold=True)

    def _write(self, column: int, value: str | float | None, **style: Any) -> None:
        """Never `write`, which would turn text that starts with = into a formula."""
        if isinstance(value, float) and math.isinf(value):
            value, style = "Infinity" if value > 0 else "-Infinity", {"align": "right"}
        look = self.style(**style) if style else None
        if isinstance(value, str):
            self.sheet.write_string(self.row, column, value, look)
        elif value is not None:
            self.sheet.write_number(self.row, column, value, look)

    def _line(self, values: Sequence[str | float | None], **style: Any) -> None:
        for column, value in enumerate(values):
            self._write(column, value, **style)
        self.row += 1

    def _prose(self, text: str) -> None:
        self.sheet.merge_range(self.row, 0, self.row, _PROSE_COLUMNS - 1, "")
        self.sheet.set_row(
            self.row, min(400, _LINE_POINTS * math.ceil(len(text) / _CHARACTERS_A_LINE))
        )
        self._line([text], text_wrap=True, valign="top")

    def _table(self, table: TableBlock, level: str) -> None:
        if table.caption:
            self._line([table.caption], bold=True)
        has_limits = [
            any(isinstance(row[at], Interval) for row in table.rows)
            for at in range(len(table.columns))
        ]
        limits = [f"{side} {level}".strip() for side in ("Lower", "Upper")]
        pairs = zip(table.headings, has_limits, strict=True)
        headings = [text for heading, wide in pairs for text in [heading, *limits * wide]]
        for column, heading in enumerate(headings):
            align = "right" if column else "left"
            self._write(column, heading, bold=True, bottom=1, text_wrap=True, align=align)
        self.row += 1
        for row in table.rows:
            column = 0
            for cell, wide in zip(row, has_limits, strict=True):
                self._cell(column, cell)
                column += 3 if wide else 1
            self.row += 1
        if table.footnote:
            self._prose(table.footnote)

    def _cell(self, column: int, cell: Cell) -> None:
        if isinstance(cell, str | Term):
            self._write(
                column, cell_text(cell), text_wrap=True, align="right" if column else "left"
            )
            return
        if isinstance(cell, Number):
            values = [cell.value]
        else:
            values = [cell.measure.estimate, cell.measure.lower, cell.measure.upper]
        if values[0] is None:
            self._write(column, UNDEFINED, align="right")
        for offset, value in enumerate(values):
            if value is not None:
                number = value * 100 if cell.kind == "points" else value
                self._write(column + offset, number, num_format=_number_format(value, cell.kind))
