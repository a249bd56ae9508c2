"""Find the whole-number table behind any set of rounded figures that determines one.

Each rounded percentage is two linear inequalities on the cells. Fourier-Motzkin elimination
gives each unknown's range from those before it, and each range is walked from its likeliest value.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from itertools import islice, zip_longest
from math import gcd

from fourfold.stats.figures import CASES, CONTROLS, FN, FP, SHARES, TN, TP
from fourfold.stats.rebuild import MOST_TABLES_COUNTED, Rounded
from fourfold.stats.table import Table

_MOST_STEPS, _QUICK_STEPS = 2000, 30
_MOST_PEOPLE = 10**9
_PROBES = 7

# A constant and a weight for each unknown, whose sum is not negative.
_Inequality = tuple[int, ...]
_Point = tuple[int, ...]


@dataclass(frozen=True)
class Search:
    """As `Rebuilt`. `others` are tables that fit, among them those furthest apart."""

    table: Table
    fitting: int
    more: bool
    others: Sequence[Table]


def search_table(
    percentages: Mapping[str, Decimal],
    ideal: Sequence[Fraction],
    *,
    total: int | None,
    cases: int | None,
) -> Search | None:
    """`ideal` is what `figures.solve` gave. None where no table of this size has such figures."""
    figures = {name: Rounded.from_percent(percent) for name, percent in percentages.items()}
    region = _Region(figures, total, cases, slack=1)
    found, more = region.nearest(ideal, _MOST_STEPS)
    far = region.probes() if more else []
    if found or far:
        tables = [region.table(point) for point in found or far]
        others = [region.table(point) for point in [*found, *far]]
        return Search(_closest(tables, figures), len(tables), more, others)
    slack = 1
    while not found and slack < 2 * max(each.scale for each in figures.values()):
        slack *= 2
        region = _Region(figures, total, cases, slack=slack)
        found = region.nearest(ideal, _QUICK_STEPS)[0] or region.probes()
    tables = [region.table(point) for point in [*found, *region.nearest(ideal, _MOST_STEPS)[0]]]
    return Search(_closest(tables, figures), 0, more, []) if tables else None


def misfits(table: Table, percentages: Mapping[str, Decimal]) -> list[str]:
    """The figures that this table does not round to."""
    shares = table.proportions()
    return [
        name
        for name, percent in percentages.items()
        if shares[name][0] not in Rounded.from_percent(percent).counts(shares[name][1])
    ]


def _closest(tables: Sequence[Table], figures: Mapping[str, Rounded]) -> Table:
    def distance(table: Table) -> tuple[float, float]:
        shares = table.proportions()
        gaps = [
            abs(shares[name][0] * each.scale / shares[name][1] - each.units)
            for name, each in figures.items()
        ]
        return max(gaps), sum(gap**2 for gap in gaps)

    return min(tables, key=distance)


class _Region:
    """The tables within `slack` half units of each figure.

    A point is the size of one group, then TP, then TN: the total or the cases give the other group.
    """

    def __init__(
        self, figures: Mapping[str, Rounded], total: int | None, cases: int | None, *, slack: int
    ) -> None:
        self._total, self._cases = total, cases
        rows = [self._row(cell) for cell in (TP, TN, FP, FN)]
        rows += [self._row(group, least=1) for group in (CASES, CONTROLS)]
        rows.append((_MOST_PEOPLE, -1, 0, 0))
        if total is not None and cases is not None:
            rows += [(-cases, 1, 0, 0), (cases, -1, 0, 0)]
        for name, figure in figures.items():
            rows.append(self._row(SHARES[name][1], least=1))
            for sign in (1, -1):
                edge = 2 * figure.units - sign * slack
                pairs = zip(*SHARES[name], strict=True)
                rows.append(self._row([sign * (2 * figure.scale * a - edge * b) for a, b in pairs]))
        middle = _without_last(rows)
        # Each has a constant, weights for two known values, and one for its own unknown.
        self._levels = [
            [(*row[:-1], *(0,) * (4 - len(row)), row[-1]) for row in level]
            for level in (_without_last(middle), middle, rows)
        ]

    def _row(self, weights: Sequence[int], least: int = 0) -> _Inequality:
        cases, controls, tp, tn = weights
        if self._total is None:
            return (cases * (self._cases or 0) - least, controls, tp, tn)
        return (controls * self._total - least, cases - controls, tp, tn)

    def table(self, point: _Point) -> Table:
        group, tp, tn = point
        cases, controls = (
            (self._cases or 0, group) if self._total is None else (group, self._total - group)
        )
        return Table(tp=tp, fp=controls - tn, fn=cases - tp, tn=tn)

    def nearest(self, ideal: Sequence[Fraction], steps: int) -> tuple[list[_Point], bool]:
        """The points, and whether the walk stopped before its end."""
        centre = [round(each) for each in (ideal[self._total is None], *ideal[2:])]
        walk = self._walk((), centre)
        found = filter(None, islice(walk, steps))
        points = list(islice(found, MOST_TABLES_COUNTED))
        return points, any(True for _ in walk)

    def _walk(self, known: _Point, centre: Sequence[int]) -> Iterator[_Point | None]:
        """None is a step that led to no point."""
        values, middle = self._range(known), centre[len(known)]
        if not values:
            yield from [None] if known else []
            return
        for value in _outwards(values, middle):
            point = (*known, value)
            yield from [point] if len(point) == len(centre) else self._walk(point, centre)

    def probes(self) -> list[_Point]:
        """Points spread over the whole region, for one that is too large to walk."""
        points: list[_Point] = [()]
        for _ in self._levels:
            points = [
                (*known, values[at])
                for known in points
                if (values := self._range(known))
                for at in {step * (len(values) - 1) // (_PROBES - 1) for step in range(_PROBES)}
            ]
        return points

    def _range(self, known: _Point) -> range:
        least, most = 0, _MOST_PEOPLE
        group, tp, *_ = *known, 0, 0
        for constant, of_group, of_tp, own in self._levels[len(known)]:
            rest = constant + of_group * group + of_tp * tp
            if rest + own * least >= 0 and rest + own * most >= 0:
                continue
            if own > 0:
                least = max(least, -(rest // own))
            elif own < 0:
                most = min(most, rest // -own)
            if own == 0 or least > most:
                return range(0)
        return range(least, most + 1)


def _outwards(values: range, middle: int) -> Iterator[int]:
    """The nearest to `middle` first, and of two as near, the higher."""
    if middle in values:
        yield middle
    above = range(max(middle + 1, values.start), values.stop)
    below = reversed(range(values.start, min(middle, values.stop)))
    for pair in zip_longest(above, below):
        yield from (value for value in pair if value is not None)


def _without_last(rows: Sequence[_Inequality]) -> list[_Inequality]:
    """What these inequalities imply for all their unknowns but the last."""
    implied = {row[:-1] for row in rows if not row[-1]}
    for low in (row for row in rows if row[-1] > 0):
        for high in (row for row in rows if row[-1] < 0):
            terms = [b * low[-1] - a * high[-1] for a, b in zip(low[:-1], high[:-1], strict=True)]
            common = gcd(*terms) or 1
            implied.add(tuple(term // common for term in terms))
    # With no negative term, one says only that the unknowns are not negative.
    return [row for row in implied if min(row) < 0]
