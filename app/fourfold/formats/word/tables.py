"""A table as journals set it: a caption above, three rules, and a note below."""

import re
from collections.abc import Sequence
from xml.sax.saxutils import escape

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Mm

from fourfold.document.blocks import TableBlock, cell_text
from fourfold.document.phrases import sentences
from fourfold.document.report import MOST_TABLE_ROWS
from fourfold.formats.word.manuscript import (
    IN_A_TABLE,
    SMALL_PRINT,
    TEXT_WIDTH_MM,
    Manuscript,
    style_id,
)

MOST_TABLE_ROWS_KEPT_TOGETHER = 15
_RULE = 'w:val="single" w:sz="6" w:color="000000"'
_TO_THE_RIGHT = '<w:jc w:val="right"/>'
_BREAKS = {"\t": "<w:tab/>", "\n": "<w:br/>", "\r": "<w:br/>"}


def add_table(manuscript: Manuscript, block: TableBlock) -> None:
    manuscript.add_caption("Table", block.caption).paragraph_format.keep_with_next = True
    rows, numeric = block.rows[:MOST_TABLE_ROWS], block.numeric
    texts = [block.headings, *([cell_text(cell) for cell in row] for row in rows)]
    # Prose may wrap, but a figure should keep to one line with its interval.
    weights = [
        3 + max(*map(len, heading.split()), 0, min(34, max(map(len, cells), default=0))) + 3 * flag
        for (heading, *cells), flag in zip(zip(*texts, strict=True), numeric, strict=True)
    ]
    table = manuscript.document.add_table(0, len(weights))
    table.autofit = False
    widths = [Mm(TEXT_WIDTH_MM * weight / sum(weights)) for weight in weights]
    for column, width in zip(table.columns, widths, strict=True):
        column.width = width
    left_out = len(block.rows) - len(rows)
    note = sentences(block.footnote, f"The CSV has {left_out:,} more rows." if left_out else "")
    columns = [(width.twips, flag) for width, flag in zip(widths, numeric, strict=True)]
    lines = []
    for number, line in enumerate(texts):
        is_head, is_last = number == 0, number == len(rows)
        is_kept = bool(note) if is_last else is_head or len(rows) < MOST_TABLE_ROWS_KEPT_TOGETHER
        lines.append(_row(line, columns, is_head=is_head, is_last=is_last, keeps_with_next=is_kept))
    # As XML, since python-docx takes ten times as long to build a table cell by cell.
    table._tbl.extend(parse_xml(f"<w:tbl {nsdecls('w')}>{''.join(lines)}</w:tbl>"))
    manuscript.add_paragraph(note, SMALL_PRINT)


def _row(
    texts: Sequence[str],
    columns: Sequence[tuple[int, bool]],
    *,
    is_head: bool,
    is_last: bool,
    keeps_with_next: bool,
) -> str:
    """Each column is its width in twips, and whether it holds numbers."""
    rules = f"<w:top {_RULE}/>" * is_head + f"<w:bottom {_RULE}/>" * (is_head or is_last)
    borders = rules and f"<w:tcBorders>{rules}</w:tcBorders>"
    look = f'<w:pStyle w:val="{style_id(IN_A_TABLE)}"/>' + "<w:keepNext/>" * keeps_with_next
    bold = "<w:rPr><w:b/></w:rPr>" * is_head
    cells = "".join(
        f'<w:tc><w:tcPr><w:tcW w:type="dxa" w:w="{width}"/>{borders}</w:tcPr>'
        f"<w:p><w:pPr>{look}{_TO_THE_RIGHT * is_numeric}</w:pPr>"
        f"<w:r>{bold}{_run_text(text)}</w:r></w:p></w:tc>"
        for text, (width, is_numeric) in zip(texts, columns, strict=True)
    )
    return f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' * is_head}</w:trPr>{cells}</w:tr>"


def _run_text(text: str) -> str:
    return "".join(
        _BREAKS.get(part) or f'<w:t xml:space="preserve">{escape(part)}</w:t>'
        for part in re.split(r"([\t\n\r])", text)
        if part
    )
