"""A result as a Word document, with real tables that a manuscript can take as they are."""

import io
from datetime import UTC, datetime

import docx
from docx.document import Document
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Inches, Mm, Pt, RGBColor
from docx.styles.style import ParagraphStyle
from docx.text.paragraph import Paragraph as WordParagraph

from fourfold import __version__
from fourfold.document.blocks import (
    Block,
    Estimates,
    Heading,
    Note,
    Paragraph,
    TableBlock,
    cell_text,
    unfolded,
)
from fourfold.document.charts import Chart
from fourfold.document.report import MethodsUsed, Report
from fourfold.formats.figures import COLUMN_INCHES, write_figure
from fourfold.formats.tabulate import estimates_table, inputs_table, sources_table

_TEXT_WIDTH_MM = 166
_MOST_FIGURES = 12
_MOST_ROWS = 1000
_PURPOSE = "a calculator for learning and research, which does not replace clinical judgement"


def write_docx(report: Report, *, link: str, methods: MethodsUsed) -> bytes:
    document = _blank(report.title)
    figures = 0
    for block in unfolded(report.blocks()):
        figures += isinstance(block, Chart)
        if not isinstance(block, Chart) or figures <= _MOST_FIGURES:
            _add(document, block, report.level)
    if figures > _MOST_FIGURES:
        document.add_paragraph(f"Only the first {_MOST_FIGURES} of {figures} figures are included.")

    document.add_heading("Methods", 1)
    for text in methods.paragraphs:
        document.add_paragraph(text)
    if methods.sources:
        _add_table(document, sources_table(methods))
    _add_table(document, inputs_table(report))
    document.add_paragraph(f"Made with Fourfold {__version__}, {_PURPOSE}.")
    if link:
        _add_link(document.add_paragraph("This link gives the same result: "), link)
    else:
        document.add_paragraph(
            "No link can hold these inputs. To repeat this, save them as a file."
        )
    if methods.references:
        document.add_heading("References", 1)
    for text in methods.references:
        _add_reference(document, text)
    content = io.BytesIO()
    document.save(content)
    return content.getvalue()


def _blank(title: str) -> Document:
    document = docx.Document()
    section = document.sections[0]
    section.page_width, section.page_height = Mm(210), Mm(297)
    section.left_margin = section.right_margin = Mm((210 - _TEXT_WIDTH_MM) / 2)
    for name, size in {"Normal": 10.5, "Title": 20, "Heading 1": 13, "Caption": 10}.items():
        style = document.styles[name]
        if isinstance(style, ParagraphStyle):
            style.font.name, style.font.size = "Calibri", Pt(size)
            style.font.color.rgb = RGBColor(0, 0, 0)
    properties = document.core_properties
    properties.title, properties.author, properties.comments = title, "Fourfold", ""
    properties.created = properties.modified = datetime.now(UTC)
    document.add_heading(title, 0)
    return document


def _add(document: Document, block: Block, level: str) -> None:
    match block:
        case Heading():
            document.add_heading(block.text, 1)
        case Paragraph():
            if block.role == "report":
                document.add_heading("For your paper", 1)
            run = document.add_paragraph().add_run(block.text)
            run.font.size = Pt(9) if block.role == "aside" else None
        case Note():
            paragraph = document.add_paragraph()
            paragraph.add_run("Caution. " if block.level == "warning" else "Note. ").bold = True
            paragraph.add_run(block.message)
        case Estimates():
            _add_table(document, estimates_table(block, level))
        case TableBlock():
            _add_table(document, block)
        case Chart():
            _add_caption(document, block.title)
            picture = io.BytesIO(write_figure(block, "png"))
            shape = document.add_picture(picture, width=Inches(COLUMN_INCHES))
            shape._inline.docPr.set("descr", block.description)


def _add_caption(document: Document, text: str) -> None:
    document.add_paragraph(text, "Caption").paragraph_format.keep_with_next = True


def _add_table(document: Document, block: TableBlock) -> None:
    if block.caption:
        _add_caption(document, block.caption)
    rows = block.rows[:_MOST_ROWS]
    texts = [block.headings, *([cell_text(cell) for cell in row] for row in rows)]
    columns = range(len(block.columns))
    numeric = block.numeric
    # Prose may wrap, but a figure should keep to one line with its interval.
    weights = [
        4 + min(26, max(len(line[at]) for line in texts)) + 5 * numeric[at] for at in columns
    ]
    table = document.add_table(0, len(columns), "Table Grid")
    table.autofit = False
    for column, weight in zip(table.columns, weights, strict=True):
        column.width = Mm(_TEXT_WIDTH_MM * weight / sum(weights))
    for number, line in enumerate(texts):
        row = table.add_row()
        if number == 0:
            row._tr.get_or_add_trPr().append(OxmlElement("w:tblHeader"))
        for cell, text, is_numeric in zip(row.cells, line, numeric, strict=True):
            paragraph = cell.paragraphs[0]
            paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT if is_numeric else None
            # A short table stays on one page.
            paragraph.paragraph_format.keep_with_next = number < len(texts) - 1 < 15
            run = paragraph.add_run(text)
            run.font.size, run.bold = Pt(9.5), number == 0
    left_out = len(block.rows) - len(rows)
    after = document.add_paragraph(f"The CSV has {left_out:,} more rows." if left_out else "")
    after.paragraph_format.space_after = Pt(0)


def _add_reference(document: Document, text: str) -> None:
    paragraph = document.add_paragraph()
    paragraph.add_run(text).font.size = Pt(9.5)
    look = paragraph.paragraph_format
    look.left_indent, look.first_line_indent, look.space_after = Mm(6), Mm(-6), Pt(4)


def _add_link(paragraph: WordParagraph, address: str) -> None:
    run = paragraph.add_run(address)
    run.font.size, run.underline = Pt(8), True
    target = paragraph.part.relate_to(address, RELATIONSHIP_TYPE.HYPERLINK, is_external=True)
    link = OxmlElement("w:hyperlink", {qn("r:id"): target})
    link.append(run._r)
    paragraph._p.append(link)
