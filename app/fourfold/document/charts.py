"""A chart is two axes and a few kinds of mark. Each format draws these and nothing else."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

Tone = Literal["first", "second", "third", "fourth", "fifth", "sixth", "muted"]
Symbol = Literal[
    "circle",
    "circle-open",
    "square",
    "square-open",
    "diamond",
    "triangle-left",
    "triangle-right",
    "triangle-down",
]
Dash = Literal["solid", "dash", "dot", "dashdot"]
# Across and up, each −1, 0 or 1.
Side = tuple[int, int]

# A chart's `height` is in pixels of a page whose text is this size.
PIXELS_AN_EM = 12
# What a visible axis takes for its ticks and its title, in ems.
Y_AXIS_ROOM, X_AXIS_ROOM = 5.8, 4.4
MARGIN = 0.6
# The most that the last tick's text stands out.
_PAST_THE_END = 2.0

SERIES_TONES: tuple[Tone, ...] = ("first", "second", "third", "fourth", "fifth", "sixth")
SERIES_DASHES: tuple[Dash, ...] = ("solid", "dash", "dashdot", "dot")


@dataclass(frozen=True, kw_only=True)
class Axis:
    """Values, range and ticks are in the data's own units, also on a log or percent axis."""

    title: str = ""
    range: tuple[float, float] | None = None
    log: bool = False
    percent: bool = False
    ticks: Sequence[tuple[float, str]] | None = None
    grid: bool = True
    visible: bool = True

    @property
    def ends(self) -> tuple[float, float]:
        return self.range or (0, 1)


@dataclass(frozen=True)
class Panel:
    """The axis of one column of a forest plot. A dotted line stands at the `reference`.

    One of several has a `title`, for when it is drawn alone.
    """

    key: str
    axis: Axis
    reference: float | None = None
    title: str = ""


@dataclass(frozen=True, kw_only=True)
class Line:
    """A None among the values breaks the line. A named mark appears in the legend."""

    x: Sequence[float | None]
    y: Sequence[float | None]
    name: str = ""
    tone: Tone = "first"
    dash: Dash = "solid"
    thin: bool = False
    # A slider moves an upright line, a single point or a label by this name.
    handle: str = ""
    # The handle of the label that this line leads to. It goes when that label moves.
    leads: str = ""
    hover: Sequence[str] | None = None


@dataclass(frozen=True, kw_only=True)
class Band:
    x: Sequence[float]
    lower: Sequence[float]
    upper: Sequence[float]
    name: str = ""
    tone: Tone = "first"
    solid: bool = False


@dataclass(frozen=True, kw_only=True)
class Points:
    """`bars` are horizontal intervals. `diameter` is in x units, for marks that tile."""

    x: Sequence[float]
    y: Sequence[float]
    bars: Sequence[tuple[float, float]] | None = None
    name: str = ""
    tone: Tone = "first"
    symbol: Symbol = "circle"
    diameter: float | None = None
    large: bool = False
    handle: str = ""
    hover: Sequence[str] | None = None


@dataclass(frozen=True, kw_only=True)
class Label:
    """`side` is where the text stands, seen from its point. The text may hold line breaks."""

    x: float
    y: float
    text: str
    side: Side = (0, 0)
    handle: str = ""


Mark = Line | Band | Points | Label


@dataclass(frozen=True, kw_only=True)
class Chart:
    """`description` stands in for the picture. `aspect` lets a narrow chart be less high.

    Its text is laid out for a width of `ems`. Where there is less room, the text is set smaller.
    """

    key: str
    title: str
    description: str
    x: Axis
    y: Axis
    marks: Sequence[Mark]
    height: int = 340
    aspect: float | None = None
    half_width: bool = False
    ems: float = 25
    # What it takes to read the figure alone: the sample, the level, and any warning.
    footnote: str = ""
    # A download that names no chart gives this one, or else the first.
    is_default: bool = False

    @property
    def legend(self) -> list[Line | Band | Points]:
        return [mark for mark in self.marks if not isinstance(mark, Label) and mark.name]

    @property
    def least_plot(self) -> tuple[float, float]:
        """The width and height inside the axes at their smallest, in ems."""
        height = min(self.height / PIXELS_AN_EM, self.ems * (self.aspect or math.inf))
        side = _PAST_THE_END if self.x.visible else MARGIN
        return (
            self.ems - side - (Y_AXIS_ROOM if self.y.visible else side),
            height - MARGIN - (X_AXIS_ROOM if self.x.visible else MARGIN),
        )


def log_ticks(low: float, high: float) -> list[tuple[float, str]]:
    """A handful of round values, written in full: a bare 2 between 10 and 100 misleads."""
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    digits = (1, 2, 5) if high < 100 * low else (1,)
    values = [float(f"{digit}e{power}") for power in powers for digit in digits]
    values = [value for value in values if low <= value <= high]
    return [(value, f"{value:g}") for value in values[:: 1 + len(values) // 7]]


def percent_axis(title: str) -> Axis:
    ticks = [(step / 5, f"{step * 20}%") for step in range(6)]
    return Axis(title=title, range=(-0.01, 1.01), ticks=ticks)


def guide_line(x: Sequence[float], y: Sequence[float], name: str = "") -> Line:
    """A faint line to read the others against."""
    return Line(x=x, y=y, name=name, tone="muted", dash="dot", thin=True)
