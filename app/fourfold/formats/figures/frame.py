"""What every exported figure has: a width, a title above and a footnote below."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from matplotlib.figure import Figure

from fourfold.document import text_size

POINTS_AN_EM = 7.0
# How much wider bold text is.
BOLD = 1.18
EDGE = 0.4

_TITLE_SIZE, _FOOTNOTE_SIZE = 1.15, 0.92
_GAP = 0.6


@dataclass(frozen=True)
class Frame:
    """Lengths are in ems, from the left and from the top."""

    width_mm: int
    title: str
    footnote: str

    @property
    def width(self) -> float:
        return self.width_mm / 25.4 * 72 / POINTS_AN_EM

    @cached_property
    def _title(self) -> str:
        return text_size.wrapped(self.title, (self.width - 2 * EDGE) / _TITLE_SIZE / BOLD)

    @cached_property
    def _footnote(self) -> str:
        return text_size.wrapped(self.footnote, (self.width - 2 * EDGE) / _FOOTNOTE_SIZE)

    @property
    def above(self) -> float:
        return EDGE + (text_size.height(self._title) * _TITLE_SIZE + _GAP if self.title else 0)

    @property
    def below(self) -> float:
        lines = text_size.height(self._footnote) * _FOOTNOTE_SIZE
        return EDGE + (lines + _GAP if self.footnote else 0)

    def figure(self, body: float) -> Figure:
        """With the title and the footnote written, and `body` ems left between them."""
        height = self.above + body + self.below
        figure = Figure((self.width_mm / 25.4, height * POINTS_AN_EM / 72))
        write(figure, EDGE, EDGE, self._title, scale=_TITLE_SIZE, weight="bold")
        top = self.above + body + _GAP
        write(figure, EDGE, top, self._footnote, scale=_FOOTNOTE_SIZE, color="#404040")
        return figure


def place(figure: Figure, x: float, y: float) -> tuple[float, float]:
    """From ems to matplotlib's shares of the figure."""
    width, height = figure.get_size_inches() * 72 / POINTS_AN_EM
    return x / width, 1 - y / height


def write(figure: Figure, x: float, top: float, text: str, scale: float = 1, **style: Any) -> None:
    """A line at a time, so that the spacing is the same in every font and script."""
    for number, line in enumerate(text.split("\n") if text else []):
        baseline = top + (number * text_size.LINE + 1) * scale
        figure.text(*place(figure, x, baseline), line, size=POINTS_AN_EM * scale, **style)
