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


@dataclass(frozen=True, kw_only=True)
class Line:
    """A None among the values breaks the line. A named mark appears in the legend."""

    x: Sequence[float | None]
    y: Sequence[float | None]
    name: str = ""
    tone: Tone = "first"
    dash: Dash = "solid"
    thin: bool = False
    # A slider moves an upright line, or a single point, by this name.
    handle: str = ""
    hover: Sequence[str] | None = None


@dataclass(frozen=True, kw_only=True)
class Band:
    x: Sequence[float]
    lower: Sequence[float]
    upper: Sequence[float]
    name: str = ""
    tone: Tone = "first"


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
    """`side` is where the text stands, seen from its point."""

    x: float
    y: float
    text: str
    side: Literal["left", "right", "above", "below", "centre"] = "centre"


Mark = Line | Band | Points | Label


@dataclass(frozen=True, kw_only=True)
class Chart:
    """`description` stands in for the picture. `aspect` lets a narrow chart be less high."""

    key: str
    title: str
    description: str
    x: Axis
    y: Axis
    marks: Sequence[Mark]
    height: int = 340
    aspect: float | None = None
    half_width: bool = False
    # For a figure that is taken away from the result's notes.
    footnote: str = ""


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
