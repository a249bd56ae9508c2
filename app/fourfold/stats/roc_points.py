"""A ROC curve of which only a few points are known, as a paper's table gives it."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple


class Point(NamedTuple):
    """One cut-off's accuracy, as fractions."""

    sensitivity: Fraction
    specificity: Fraction


def first_break(points: Sequence[Point]) -> int | None:
    """Find the first step, from point i to i + 1, that is not towards a stricter cut-off."""
    for position, (loose, strict) in enumerate(pairwise(points)):
        if strict.sensitivity > loose.sensitivity or strict.specificity < loose.specificity:
            return position
    return None


def loose_to_strict(point: Point) -> tuple[Fraction, Fraction]:
    """Give the key that sorts points along their curve."""
    return point.specificity, -point.sensitivity


def area_under(points: Sequence[Point]) -> Fraction:
    """Join the points, and both corners, by straight lines, and measure the area beneath."""
    everyone, no_one = Point(Fraction(1), Fraction(0)), Point(Fraction(0), Fraction(1))
    steps = pairwise([everyone, *sorted(points, key=loose_to_strict), no_one])
    strips = ((b.specificity - a.specificity) * (a.sensitivity + b.sensitivity) for a, b in steps)
    return sum(strips, Fraction(0)) / 2
