"""A figure with its caption below. A long forest plot goes on over several pages."""

import io

from docx.shared import Mm

from fourfold.document.blocks import Drawing, Forest
from fourfold.formats.figures import ONE_COLUMN, TWO_COLUMNS, write_figure
from fourfold.formats.figures.fonts import NoFontError
from fourfold.formats.figures.forest import in_parts
from fourfold.formats.word.manuscript import Manuscript

# A page, less a heading and the caption.
_HIGHEST_MM = 225


def add_figure(manuscript: Manuscript, drawing: Drawing) -> None:
    # A page has room for two columns, whatever the width of the same figure's download.
    is_wide = isinstance(drawing, Forest) and (len(drawing.panels) > 1 or drawing.is_wide)
    width = TWO_COLUMNS if is_wide else ONE_COLUMN
    parts = in_parts(drawing, width, _HIGHEST_MM) if isinstance(drawing, Forest) else [drawing]
    try:
        pictures = [write_figure(part, "png", width, titled=False) for part in parts]
    except NoFontError as error:
        manuscript.add_paragraph(
            f"[This server has no font for “{error.letters}”. Download this figure as SVG, which "
            "takes the fonts of your own computer, and insert it here.]"
        ).paragraph_format.keep_with_next = True
        manuscript.add_caption("Figure", drawing.title)
        return
    for number, picture in enumerate(pictures):
        paragraph = manuscript.add_paragraph()
        paragraph.paragraph_format.keep_with_next, paragraph.paragraph_format.space_after = (
            True,
            Mm(0),
        )
        shape = paragraph.add_run().add_picture(io.BytesIO(picture), width=Mm(width))
        if shape.height > Mm(_HIGHEST_MM):
            shape.width = Mm(width * Mm(_HIGHEST_MM) / shape.height)
            shape.height = Mm(_HIGHEST_MM)
        shape._inline.docPr.set("descr", drawing.description)
        if number:
            continued = f"Figure {manuscript.numbers['Figure']}, continued."
            manuscript.add_paragraph(style="Caption").add_run(continued).bold = True
        else:
            manuscript.add_caption("Figure", drawing.title)
