"""Where each text and each panel of a forest plot stands, in ems from the top left."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from statistics import median
from typing import Literal

from fourfold.document import text_size
from fourfold.document.blocks import Cell, Forest, cell_parts, cell_text
from fourfold.document.text_size import LINE
from fourfold.document.ticks import overhang
from fourfold.formats.figures.frame import BOLD, EDGE

AXIS_HEIGHT = 2.3

_GAP = 0.8
_PADDING = 0.15
_LEAST_NAME, _LEAST_PANEL, _AMPLE_PANEL = 7.5, 9.0, 14.0
_WIDEST_VALUE, _WIDEST_WORDS = 13.0, 7.0

_Align = Literal["left", "center", "right"]


@dataclass(frozen=True)
class PlacedText:
    x: float
    top: float
    text: str
    align: _Align
    is_bold: bool


@dataclass(frozen=True)
class _Column:
    """`line` is 1 for a column that stands under the row's name."""

    at: int
    left: float
    width: float
    align: _Align
    line: int = 0


@dataclass
class ForestLayout:
    """`panels` gives each panel's left and right, by its column.

    `strips` gives each row's top and bottom for its marks, and `bottoms` where each row ends.
    """

    panels: dict[int, tuple[float, float]]
    is_stacked: bool
    texts: list[PlacedText] = field(default_factory=list)
    under_headings: float = 0
    strips: list[tuple[float, float]] = field(default_factory=list)
    bottoms: list[float] = field(default_factory=list)

    @property
    def height(self) -> float:
        return self.bottoms[-1] + AXIS_HEIGHT


def lay_out_forest(forest: Forest, width: float) -> ForestLayout:
    """In columns where there is room, or else with each row's estimates under its name."""
    looks = map(forest.looks.get, range(len(forest.table.rows)))
    bold = [True, *(look in ("pooled", "heading") for look in looks)]
    lines, widths = _measured(forest, bold, " ")
    plan = _side_by_side(forest, widths, width)
    # Where most names take two lines anyway, so can an estimate, which leaves its marks more room.
    if not plan or median(text_size.width(line[0]) for line in lines) > plan[0][0].width:
        shorter, less = _measured(forest, bold, "\n")
        if roomier := _side_by_side(forest, less, width):
            lines, plan = shorter, roomier
    columns, panels = plan or _stacked(forest, widths, width)
    layout = ForestLayout(panels, is_stacked=any(column.line for column in columns))
    top = 0.0
    for number, (line, is_bold) in enumerate(zip(lines, bold, strict=True)):
        top += _PADDING + (0.5 if is_bold and number else 0)
        start = top
        if forest.looks.get(number - 1) == "heading":
            # It runs over the columns that it leaves empty, and has no marks.
            room = width - 2 * EDGE if layout.is_stacked else min(panels.values())[0] - 2 * EDGE
            layout.texts += _texts([_Column(0, EDGE, room, "left")], line, top, is_bold)
            top += text_size.height(layout.texts[-1].text) + _PADDING
            layout.strips.append((top, top))
            layout.bottoms.append(top)
            continue
        for part in range(1 + layout.is_stacked):
            texts = list(_texts([c for c in columns if c.line == part], line, top, is_bold))
            layout.texts += texts
            top += max((text_size.height(each.text) for each in texts), default=0)
        if not number:
            layout.under_headings = top = top + 2 * _PADDING
            continue
        strip = (top, top + LINE) if layout.is_stacked else (start, start + LINE)
        top = max(top, strip[1]) + _PADDING * (3 if layout.is_stacked else 1)
        layout.strips.append(strip)
        layout.bottoms.append(top)
    return layout


def _measured(
    forest: Forest, bold: Sequence[bool], before_limits: str
) -> tuple[list[list[str]], dict[int, float]]:
    """The headings and each row as text, and the width that each column needs."""

    def written(cell: Cell) -> str:
        text, limits = cell_parts(cell)
        if limits:
            return f"{text}{before_limits}({limits})"
        # Words in an estimate's place should not set the column's width.
        return text_size.wrapped(text, _WIDEST_WORDS) if isinstance(cell, str) else text

    rows = ([cell_text(name), *map(written, cells)] for name, *cells in forest.table.rows)
    lines = [forest.table.headings, *rows]
    shown = (at for at in range(len(lines[0])) if at not in forest.left_out)
    return lines, {at: _needed([line[at] for line in lines], bold) for at in shown}


def _needed(texts: Sequence[str], bold: Sequence[bool]) -> float:
    """A heading may wrap, and so needs room only for its longest word."""
    heading = max(map(text_size.width, texts[0].split()), default=0) * BOLD
    cells = zip(texts[1:], bold[1:], strict=True)
    widest = max(text_size.width(text) * (BOLD if is_bold else 1) for text, is_bold in cells)
    return max(heading, widest) + 0.01


_Plan = tuple[list[_Column], dict[int, tuple[float, float]]]


def _side_by_side(forest: Forest, widths: dict[int, float], width: float) -> _Plan | None:
    others = {at: min(each, _WIDEST_VALUE) for at, each in widths.items() if at}
    count = len(forest.panels)
    spare = width - 2 * EDGE - sum(others.values()) - _GAP * len(others)
    name = min(widths[0], max(_LEAST_NAME, spare - count * _AMPLE_PANEL, spare * 0.36))
    panel = (spare - name) / count
    if panel < _LEAST_PANEL:
        return None
    columns, panels, left = [_Column(0, EDGE, name, "left")], {}, EDGE + name
    for at, needed in others.items():
        columns.append(_Column(at, left + _GAP, needed, "right"))
        left += _GAP + needed
        if at in forest.panels:
            panels[at] = _inset(forest, at, left + 0.3, left + panel)
            left += panel
    return columns, panels


def _stacked(forest: Forest, widths: dict[int, float], width: float) -> _Plan:
    beside = {at: each for at, each in widths.items() if at and at not in forest.panels}
    room = width - 2 * EDGE
    # Counts in their millions give way, and wrap, before the name does.
    scale = min(1, (room - _LEAST_NAME) / (sum(beside.values()) + _GAP * len(beside) or 1))
    name = room - scale * (sum(beside.values()) + _GAP * len(beside))
    columns, panels, left = [_Column(0, EDGE, name, "left")], {}, EDGE + name
    for at, needed in beside.items():
        columns.append(_Column(at, left + _GAP * scale, needed * scale, "right"))
        left += (_GAP + needed) * scale
    share = room / len(forest.panels)
    for number, at in enumerate(forest.panels):
        left = EDGE + number * share
        columns.append(_Column(at, left + _GAP / 2, share - _GAP, "center", line=1))
        panels[at] = _inset(forest, at, left + 0.2, left + share - 0.2)
    return columns, panels


def _inset(forest: Forest, at: int, left: float, right: float) -> tuple[float, float]:
    """Leave room for the text of the ticks at the ends."""
    before, after = overhang(forest.panels[at].axis, (right - left) / 2)
    return left + max(0.6, before), right - max(0.6, after)


def _texts(
    columns: Sequence[_Column], line: Sequence[str], top: float, is_bold: bool
) -> Iterator[PlacedText]:
    for column in columns:
        text = text_size.wrapped(line[column.at], column.width / (BOLD if is_bold else 1))
        x = column.left + column.width * {"left": 0, "center": 0.5, "right": 1}[column.align]
        yield PlacedText(x, top, text, column.align, is_bold)
