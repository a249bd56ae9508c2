"""A blank A4 document, its styles, and the numbering of its tables and figures."""

from collections import Counter
from datetime import UTC, datetime
from typing import Literal

import docx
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
        self.document = docx.Document()
        self.numbers: Counter[Numbered] = Counter()
        section = self.document.sections[0]
        section.page_width, section.page_height = Mm(210), Mm(297)
        section.left_margin = section.right_margin = Mm((210 - TEXT_WIDTH_MM) / 2)
        section.top_margin = section.bottom_margin = Mm(20)
        self._set_styles()
        self._leave_compatibility_mode()
        properties = self.document.core_properties
        properties.title, properties.author, properties.comments = title, "Fourfold", ""
        properties.created = properties.modified = datetime.now(UTC)
        self.document.add_heading(title, 0)

    def _set_styles(self) -> None:
        styles = self.document.styles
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

    def _leave_compatibility_mode(self) -> None:
        for setting in self.document.settings.element.iter(qn("w:compatSetting")):
            if setting.get(qn("w:name")) == "compatibilityMode":
                setting.set(qn("w:val"), _WORD_2013)

    def add_caption(self, kind: Numbered, text: str) -> WordParagraph:
        """The number is Word's own field, so it follows the manuscript that it is pasted into."""
        self.numbers[kind] += 1
        paragraph = self.document.add_paragraph(style="Caption")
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
