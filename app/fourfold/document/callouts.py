"""Labels for points of a chart, placed clear of each other and, if they can be, of its lines.

They are placed for the narrowest that the chart is drawn. In a larger one each label takes a
smaller share of the plot, about the same anchor, and so is clear there too.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, pairwise
from typing import NamedTuple

from fourfold.document import text_size
from fourfold.document.charts import Chart, Label, Line, Mark, Points, Side
from fourfold.document.phrases import sentences
from fourfold.document.ticks import share_along

UNDER: tuple[Side, ...] = ((1, -1), (1, 0), (0, -1), (-1, -1), (-1, 0), (-1, 1), (1, 1))
OVER: tuple[Side, ...] = ((0, 1), (-1, 1), (1, 1), (1, 0), (-1, 0), (0, -1))
ON: tuple[Side, ...] = ((0, 0), (-1, 0), (1, 0), (0, -1), (-1, -1), (1, -1))

_WIDEST = 12.5
_MOST_LINES = 3
_DISTANCES = (0.4, 1.8, 3.2, 4.6, 6.0, 7.4)
# Formats set text this far from its anchor.
_STANDOFF = 0.4
_POINT_RADIUS = 0.35
_STEP = 0.6


@dataclass(frozen=True, kw_only=True)
class Callout:
    """`directions` are tried in turn, and then again from further away, with a leading line."""

    x: float
    y: float
    text: str
    directions: Sequence[Side] = UNDER
    handle: str = ""


class _Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    def holds(self, point: tuple[float, float]) -> bool:
        return self.left < point[0] < self.right and self.bottom < point[1] < self.top

    def meets(self, other: "_Box") -> bool:
        across = self.left < other.right and other.left < self.right
        return across and self.bottom < other.top and other.bottom < self.top


def with_callouts(chart: Chart, callouts: Sequence[Callout], roomier: Chart | None = None) -> Chart:
    """Texts that have no room go in the `roomier` chart, or else by number in the footnote."""
    placed = list(_placed(chart, callouts))
    if not all(placed) and roomier:
        return with_callouts(roomier, callouts)
    if not all(placed):
        numbered = [replace(each, text=str(number)) for number, each in enumerate(callouts, 1)]
        placed = list(_placed(chart, numbered))
        key = numbered_key(each.text for each in callouts)
        chart = replace(chart, footnote=sentences(key, chart.footnote))
    return replace(chart, marks=[*chart.marks, *(mark for marks in placed for mark in marks)])


def numbered_key(names: Iterable[str]) -> str:
    """What the numbers in a figure stand for."""
    entries = (f"{number} = {' '.join(name.split())}" for number, name in enumerate(names, 1))
    return f"{'; '.join(entries)}."


def _placed(chart: Chart, callouts: Sequence[Callout]) -> Iterator[list[Mark]]:
    """Each callout's marks, or none where it has no room."""
    width, height = chart.least_plot

    def in_ems(x: float, y: float) -> tuple[float, float]:
        return share_along(chart.x, x) * width, share_along(chart.y, y) * height

    def in_data(x: float, y: float) -> tuple[float, float]:
        (left, right), (bottom, top) = chart.x.ends, chart.y.ends
        return left + x / width * (right - left), bottom + y / height * (top - bottom)

    taken = [
        _Box(x - _POINT_RADIUS, y - _POINT_RADIUS, x + _POINT_RADIUS, y + _POINT_RADIUS)
        for mark in chart.marks
        if isinstance(mark, Points)
        for x, y in map(in_ems, mark.x, mark.y)
    ]
    on_lines = [
        point
        for mark in chart.marks
        if isinstance(mark, Line)
        for point in _along(
            [
                in_ems(x, y)
                for x, y in zip(mark.x, mark.y, strict=True)
                if x is not None and y is not None
            ]
        )
    ]
    for given in callouts:
        callout = replace(given, text=text_size.wrapped(given.text, _WIDEST))
        marks: list[Mark] = []
        places = list(_places(in_ems(callout.x, callout.y), callout))
        # A label that names the spot where it stands must not leave it for a line's sake.
        near = [] if (0, 0) in callout.directions else places[: 4 * len(callout.directions)]
        clear = (place for place in near if not any(map(place[2].holds, on_lines)))
        for anchor, side, box, is_far in chain(clear, places):
            is_inside = box.left >= 0 <= box.bottom and box.right <= width and box.top <= height
            if is_inside and not any(box.meets(other) for other in taken):
                taken.append(box)
                x, y = in_data(*anchor)
                handle = callout.handle
                marks.append(Label(x=x, y=y, text=callout.text, side=side, handle=handle))
                if is_far:
                    ends = [callout.x, x], [callout.y, y]
                    marks.append(Line(x=ends[0], y=ends[1], tone="muted", thin=True, leads=handle))
                break
        yield marks


def _along(corners: Sequence[tuple[float, float]]) -> Iterator[tuple[float, float]]:
    """Points of a line, closer together than a label is high."""
    for start, end in pairwise(corners):
        steps = math.ceil(math.dist(start, end) / _STEP)
        for step in range(steps):
            yield (
                start[0] + (end[0] - start[0]) * step / steps,
                start[1] + (end[1] - start[1]) * step / steps,
            )


def _places(
    point: tuple[float, float], callout: Callout
) -> Iterator[tuple[tuple[float, float], Side, _Box, bool]]:
    width, height = text_size.width(callout.text), text_size.height(callout.text)
    for distance in _DISTANCES if callout.text.count("\n") < _MOST_LINES else ():
        for across, up in callout.directions:
            # At a corner, the text's own side keeps it clear of the point across.
            x = point[0] + across * (distance - (_STANDOFF if up else 0))
            y = point[1] + up * distance
            left = x + across * _STANDOFF - width * (1 - across) / 2
            bottom = y + up * (0 if across else _STANDOFF) - height * (1 - up) / 2
            box = _Box(left, bottom, left + width, bottom + height)
            yield (x, y), (across, up), box, distance > _DISTANCES[0]
