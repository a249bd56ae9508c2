"""A blank A4 document, its styles, and the numbering of its tables and figures."""

import io
from collections import Counter
from datetime import UTC, datetime
from functools import cache
from typing import Literal

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor
from docx.styles.style import ParagraphStyle
from docx.text.paragraph import Paragraph as WordParagraph

TEXT_WIDTH_MM = 170
SMALL_PRINT, IN_A_TABLE = "Small Print", "Table Text"

_WORD_2013 = "15"
# Each style's size, and its space before and after, in points.
_STYLES = {
    "Normal": (10.5, 0, 8),
    "Title": (20, 0, 12),
    "Heading 1": (13, 18, 4),
    "Caption": (10, 8, 4),
    SMALL_PRINT: (9, 3, 10),
    IN_A_TABLE: (9.5, 1.5, 1.5),
    "Bibliography": (9.5, 0, 4),
}

Numbered = Literal["Table", "Figure"]


class Manuscript:
    def __init__(self, title: str) -> None:
        self.document = docx.Document(io.BytesIO(_blank()))
        self.numbers: Counter[Numbered] = Counter()
        properties = self.document.core_properties
        properties.title, properties.author, properties.comments = title, "Fourfold", ""
        properties.created = properties.modified = datetime.now(UTC)
        self.add_paragraph(title, "Title")

    def add_paragraph(self, text: str = "", style: str | None = None) -> WordParagraph:
        """Python-docx would go through every style for each paragraph."""
        paragraph = self.document.add_paragraph(text)
        if style:
            paragraph._p.style = style_id(style)
        return paragraph

    def add_heading(self, text: str) -> WordParagraph:
        return self.add_paragraph(text, "Heading 1")

    def add_caption(self, kind: Numbered, text: str) -> WordParagraph:
        """The number is Word's own field, so it follows the manuscript that it is pasted into."""
        self.numbers[kind] += 1
        paragraph = self.add_paragraph(style="Caption")
        paragraph.add_run(f"{kind} ").bold = True
        instruction = OxmlElement("w:instrText", {qn("xml:space"): "preserve"})
        instruction.text = f" SEQ {kind} \\* ARABIC "
        begin, separate, end = (
            OxmlElement("w:fldChar", {qn("w:fldCharType"): part})
            for part in ("begin", "separate", "end")
        )
        for element in (begin, instruction, separate):
            paragraph.add_run()._r.append(element)
        paragraph.add_run(str(self.numbers[kind])).bold = True
        paragraph.add_run()._r.append(end)
        paragraph.add_run(". ").bold = True
        paragraph.add_run(text if text.endswith((".", "?")) else f"{text}.")
        return paragraph

    def add_link(self, opening: str, address: str) -> None:
        paragraph = self.document.add_paragraph(opening)
        run = paragraph.add_run(address)
        run.font.size, run.underline = Pt(8), True
        target = paragraph.part.relate_to(address, RELATIONSHIP_TYPE.HYPERLINK, is_external=True)
        link = OxmlElement("w:hyperlink", {qn("r:id"): target})
        link.append(run._r)
        paragraph._p.append(link)


def style_id(name: str) -> str:
    return name.replace(" ", "")


@cache
def _blank() -> bytes:
    document = docx.Document()
    section = document.sections[0]
    section.page_width, section.page_height = Mm(210), Mm(297)
    section.left_margin = section.right_margin = Mm((210 - TEXT_WIDTH_MM) / 2)
    section.top_margin = section.bottom_margin = Mm(20)
    _drop_unused_styles(document)
    _set_styles(document)
    _leave_compatibility_mode(document)
    content = io.BytesIO()
    document.save(content)
    return content.getvalue()


def _drop_unused_styles(document: Document) -> None:
    """Word has these built in. They are nine tenths of the template, and slow to read and write."""
    for style in list(document.styles):
        if style.type == WD_STYLE_TYPE.TABLE and style.name not in ("Normal Table", "Table Grid"):
            style.delete()
    # A second copy of every style, for Word 2010.
    for key, relationship in list(document.part.rels.items()):
        if relationship.reltype.endswith("/stylesWithEffects"):
            del document.part.rels[key]


def _set_styles(document: Document) -> None:
    styles = document.styles
    for name, (size, before, after) in _STYLES.items():
        if name not in styles:
            styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = styles["Normal"]
        style = styles[name]
        assert isinstance(style, ParagraphStyle)
        # A theme's font would win over the one named.
        style.element.get_or_add_rPr()._remove_rFonts()
        style.font.name, style.font.size = "Calibri", Pt(size)
        style.font.color.rgb = RGBColor(0, 0, 0)
        look = style.paragraph_format
        look.space_before, look.space_after, look.line_spacing = Pt(before), Pt(after), 1.05
        if name == "Caption":
            style.font.bold = False
        if name == "Bibliography":
            look.left_indent, look.first_line_indent = Mm(6), Mm(-6)
    for language in styles.element.iter(qn("w:lang")):
        language.set(qn("w:val"), "en-GB")


def _leave_compatibility_mode(document: Document) -> None:
    for setting in document.settings.element.iter(qn("w:compatSetting")):
        if setting.get(qn("w:name")) == "compatibilityMode":
            setting.set(qn("w:val"), _WORD_2013)
