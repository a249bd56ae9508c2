"""A result as a Word document, with tables and figures that a manuscript can take as they are."""

import io

from fourfold import __version__
from fourfold.document.blocks import (
    Block,
    Drawing,
    Estimates,
    Heading,
    Note,
    Paragraph,
    SignOff,
    TableBlock,
    unfolded,
)
from fourfold.document.report import MOST_FIGURES, MethodsUsed, Report
from fourfold.formats.tabulate import estimates_table, inputs_table, sources_table
from fourfold.formats.word.figures import add_figure
from fourfold.formats.word.manuscript import SMALL_PRINT, Manuscript
from fourfold.formats.word.sign_off import add_sign_off
from fourfold.formats.word.tables import add_table

# Word cuts a longer address short, and the link would then give another result.
_LONGEST_LINK = 2000
_PURPOSE = "a calculator for learning and research, which does not replace clinical judgement"


def write_docx(report: Report, *, link: str, methods: MethodsUsed) -> bytes:
    record = next((block for block in report.blocks() if isinstance(block, SignOff)), None)
    manuscript = Manuscript(record.title if record else report.title)
    figures = 0
    for block in unfolded(report.blocks(), ["all"]):
        figures += isinstance(block, Drawing)
        if not isinstance(block, Drawing) or figures <= MOST_FIGURES:
            _add(manuscript, block)
    if figures > MOST_FIGURES:
        manuscript.add_paragraph(
            f"Only the first {MOST_FIGURES} of {figures} figures are included."
        )

    manuscript.add_heading("Methods")
    for text in methods.paragraphs:
        manuscript.add_paragraph(text)
    if methods.sources:
        add_table(manuscript, sources_table(methods))
    add_table(manuscript, inputs_table(report))
    manuscript.add_paragraph(f"Made with Fourfold {__version__}, {_PURPOSE}.")
    if 0 < len(link) <= _LONGEST_LINK:
        manuscript.add_link("This link gives the same result: ", link)
    else:
        cause = (
            "These inputs are too long for a link in Word"
            if link
            else "No link can hold these inputs"
        )
        manuscript.add_paragraph(f"{cause}. To repeat this, save them as a file.")
    if methods.references:
        manuscript.add_heading("References")
    for text in methods.references:
        manuscript.add_paragraph(text, "Bibliography")
    content = io.BytesIO()
    manuscript.document.save(content)
    return content.getvalue()


def _add(manuscript: Manuscript, block: Block) -> None:
    match block:
        case Heading():
            manuscript.add_heading(block.text)
        case Paragraph(role="verdict" | "failure"):
            manuscript.add_paragraph().add_run(f"Verdict. {block.text}").bold = True
        case Paragraph():
            if block.role == "report":
                manuscript.add_heading("For your paper")
            style = SMALL_PRINT if block.role in ("aside", "source") else None
            for text in block.parts:
                manuscript.add_paragraph(text, style)
        case Note():
            paragraph = manuscript.add_paragraph()
            paragraph.add_run("Caution. " if block.level == "warning" else "Note. ").bold = True
            paragraph.add_run(block.message)
            if block.shows:
                add_table(
                    manuscript, TableBlock("The table, as read", block.shows[0], block.shows[1:])
                )
        case SignOff():
            add_sign_off(manuscript, block)
        case Estimates():
            add_table(manuscript, estimates_table(block))
        case TableBlock():
            add_table(manuscript, block)
        case _ if isinstance(block, Drawing):
            add_figure(manuscript, block)
