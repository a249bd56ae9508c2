"""A chart or a forest plot as SVG, PDF or PNG, one or two of a journal's columns wide.

Plotly's own export needs a browser on the server, so matplotlib draws these.
"""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Literal

import matplotlib as mpl
from matplotlib.figure import Figure
from matplotlib.text import Text

from fourfold.document.blocks import Drawing, Forest
from fourfold.formats.figures import fonts
from fourfold.formats.figures.chart import draw_chart
from fourfold.formats.figures.forest import draw_forest
from fourfold.formats.figures.frame import POINTS_AN_EM, Frame
from fourfold.formats.figures.png import write_png

Suffix = Literal["svg", "pdf", "png"]

ONE_COLUMN, TWO_COLUMNS = 85, 170
_DOTS_PER_INCH = 300
_STYLE: dict[Any, Any] = {
    "font.size": POINTS_AN_EM,
    "font.family": [fonts.OWN, "sans-serif"],
    # Between dollar signs, a user's label would be read as a formula.
    "text.parse_math": False,
    "text.usetex": False,
    # Hinting would make text wider at some resolutions than it was laid out.
    "text.hinting": "none",
    "figure.facecolor": "white",
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": "#e2e2e2",
    "grid.linewidth": 0.4,
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    # Journals ask for text that stays text.
    "svg.fonttype": "none",
    "svg.hashsalt": "fourfold",
    "pdf.fonttype": 42,
}


def usual_width(drawing: Drawing) -> int:
    return TWO_COLUMNS if isinstance(drawing, Forest) and drawing.is_wide else ONE_COLUMN


def write_figure(
    drawing: Drawing, suffix: Suffix, width_mm: int | None = None, *, titled: bool = True
) -> bytes:
    """Raises `NoFontError` where a PNG or a PDF would have boxes for letters."""
    content = io.BytesIO()
    with drawn(drawing, width_mm, titled=titled, embeds_fonts=suffix != "svg") as figure:
        if suffix == "png":
            return write_png(figure, _DOTS_PER_INCH, drawing.title)
        metadata = {"Title": drawing.title}
        figure.savefig(content, format=suffix, dpi=_DOTS_PER_INCH, metadata=metadata)
    return content.getvalue()


@contextmanager
def drawn(
    drawing: Drawing, width_mm: int | None, *, titled: bool = True, embeds_fonts: bool = False
) -> Iterator[Figure]:
    """The figure, for as long as its style is in force."""

    def draw() -> Figure:
        width, title = width_mm or usual_width(drawing), drawing.title if titled else ""
        if isinstance(drawing, Forest):
            return draw_forest(drawing, Frame(width, title, drawing.table.footnote))
        return draw_chart(drawing, Frame(width, title, drawing.footnote))

    with mpl.rc_context(_STYLE), warnings.catch_warnings():
        # Its warnings, such as for a missing glyph, would put users' text in the log.
        warnings.simplefilter("ignore")
        figure = draw()
        written = "".join(each.get_text() for each in figure.findobj(Text))
        if embeds_fonts and (settings := fonts.settings_for(written)):
            mpl.rcParams.update(settings)
            figure = draw()
        yield figure
