"""A table as journals set it: a caption above, three rules, and a note below."""

from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm
from docx.table import _Cell

from fourfold.document.blocks import TableBlock, cell_text
from fourfold.document.phrases import sentences
from fourfold.document.report import MOST_TABLE_ROWS
from fourfold.formats.word.manuscript import IN_A_TABLE, SMALL_PRINT, TEXT_WIDTH_MM, Manuscript

MOST_TABLE_ROWS_KEPT_TOGETHER = 15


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
    for column, weight in zip(table.columns, weights, strict=True):
        column.width = Mm(TEXT_WIDTH_MM * weight / sum(weights))
    left_out = len(block.rows) - len(rows)
    note = sentences(block.footnote, f"The CSV has {left_out:,} more rows." if left_out else "")
    # By its id, since looking a style up by name for each cell takes most of the time.
    style = manuscript.document.styles[IN_A_TABLE].style_id
    for number, line in enumerate(texts):
        row, is_last = table.add_row(), number == len(rows)
        row._tr.get_or_add_trPr().append(OxmlElement("w:cantSplit"))
        if number == 0:
            row._tr.get_or_add_trPr().append(OxmlElement("w:tblHeader"))
        for cell, text, is_numeric in zip(row.cells, line, numeric, strict=True):
            _rule(cell, top=number == 0, bottom=number == 0 or is_last)
            paragraph = cell.paragraphs[0]
            paragraph._p.style = style
            paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT if is_numeric else None
            if bool(note) if is_last else number == 0 or len(rows) < MOST_TABLE_ROWS_KEPT_TOGETHER:
                paragraph.paragraph_format.keep_with_next = True
            paragraph.add_run(text).bold = number == 0 or None
    manuscript.document.add_paragraph(note, SMALL_PRINT)


def _rule(cell: _Cell, **sides: bool) -> None:
    if any(sides.values()):
        borders = OxmlElement("w:tcBorders")
        look = {qn("w:val"): "single", qn("w:sz"): "6", qn("w:color"): "000000"}
        borders.extend(
            OxmlElement(f"w:{side}", look) for side, is_ruled in sides.items() if is_ruled
        )
        cell._tc.get_or_add_tcPr().append(borders)
