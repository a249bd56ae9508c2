"""The four counts of a printed table, checked against whatever totals are printed with them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

from fourfold.datasets import figures
from fourfold.inputs.errors import quoted
from fourfold.inputs.fields import to_count
from fourfold.tables import vocabulary
from fourfold.tables.headings import says_only_percent
from fourfold.tables.polarity import is_polar
from fourfold.tables.printed.count_rows import (
    PERCENTAGES,
    TWO_ROWS_OF_TWO,
    check_lengths,
    find_count_rows,
)
from fourfold.tables.printed.crosstab import Crosstab, NoCountsError, Pair, TableAxis, fault
from fourfold.tables.printed.headings import find_axes, find_heading
from fourfold.tables.printed.lines import EMPTY, Piece, TextLine
from fourfold.tables.totals import heads_a_total, may_count_everyone, mentions_a_total

_PLACES = ("first", "second")
_INDETERMINATE = "Indeterminate results go under Options."


def read_block(lines: Sequence[TextLine]) -> Crosstab:
    found = find_count_rows(lines)
    rows, columns = found.rows, _without_percentages(found.rows, _value_columns(found.rows))
    if len(rows) > 3 or len(columns) not in (2, 3):
        raise NoCountsError(_why_no_shape(rows, columns, found.above))
    check_lengths(rows, columns[-1])
    # A slip in the first column of counts is no label.
    rows = [replace(row, start=min(row.start, columns[0])) for row in rows]
    rows, columns = _total_row_last(rows), _total_column_last(rows, columns, found.above)
    heading = find_heading(found.above, columns[:2], max(columns) + 1)
    if heading.line is not None:
        _check_heading(found.above[max(0, heading.line - 1) : heading.line + 1], rows, columns)
    axes = find_axes(rows[:2], heading, found.above, found.among)
    block = _Block([[_cell(row, at) for at in columns] for row in rows], *axes)
    (a, b), (c, d) = [[block.count(row, column) for column in (0, 1)] for row in (0, 1)]
    block.check_totals()
    counts = ((a, b), (c, d))
    if found.above and len(columns) == 2:
        _check_no_total(found.above[-1 if heading.line is None else heading.line], columns, counts)
    if _are_percentages(block, counts):
        raise NoCountsError(PERCENTAGES)
    return Crosstab(counts, *axes)


def _are_percentages(block: "_Block", counts: Sequence[Pair]) -> bool:
    is_bare = not any("(" in cell.text for row in block.cells for cell in row)
    is_headed = any(
        all(map(says_only_percent, each.labels)) for each in (block.rows, block.columns)
    )
    ways = (counts, list(zip(*counts, strict=True)))
    add_up = any(all(abs(sum(line) - 100) <= 1 for line in lines) for lines in ways)
    return is_bare and is_headed and add_up


def _cell(row: TextLine, at: int) -> Piece:
    return row.cells[at] if at < len(row.cells) else EMPTY


def _number(cell: Piece) -> int | None:
    return to_count(cell.figure) if cell.kind == "count" else None


def _value_columns(rows: Sequence[TextLine]) -> list[int]:
    first = min(row.start for row in rows)
    return [
        at
        for at in range(first, max(len(row.cells) for row in rows))
        if any(_cell(row, at).is_value for row in rows)
    ]


def _without_percentages(rows: Sequence[TextLine], columns: list[int]) -> list[int]:
    """Whole percentages may follow each count in a column of their own."""
    pairs = [[_number(_cell(row, at)) for at in columns] for row in rows]
    numbers = [[number or 0 for number in row] for row in pairs]
    if len(columns) not in (4, 6) or any(None in row for row in pairs):
        return columns
    everyone = sum(row[0] + row[2] for row in numbers[:2])
    # Whether each is a share of its column, of its row, and of everyone.
    fits = [
        [
            abs(100 * row[at] - row[at + 1] * whole) <= whole
            for whole in (numbers[0][at] + numbers[1][at], row[0] + row[2], everyone)
        ]
        for row in numbers[:2]
        for at in (0, 2)
    ]
    return columns[::2] if any(map(all, zip(*fits, strict=True))) else columns


def _why_no_shape(
    rows: Sequence[TextLine], columns: Sequence[int], above: Sequence[TextLine]
) -> str:
    data = [row for row in rows if not mentions_a_total(row.label)]
    if len(data) > 2:
        names = [row.label for row in data]
        advice = _INDETERMINATE if any(map(_is_unclear, names)) else "Give one 2×2 table."
        return f"It has {len(data)} rows of counts, besides any total. {advice}"
    if len(columns) > 3:
        is_unclear = any(_is_unclear(line.text) for line in above[-2:])
        advice = _INDETERMINATE if is_unclear else "Give two, with or without their total."
        return f"It has {len(columns)} columns of counts. {advice}"
    return TWO_ROWS_OF_TWO


def _is_unclear(label: str) -> bool:
    return bool(vocabulary.UNCLEAR.intersection(vocabulary.words_of(label)))


def _first_is_the_sum(triples: Sequence[Sequence[Piece]]) -> bool:
    numbers = [[_number(cell) or 0 for cell in cells] for cells in triples]
    return all(a == b + c for a, b, c in numbers) and not all(a + b == c for a, b, c in numbers)


def _total_row_last(rows: Sequence[TextLine]) -> list[TextLine]:
    if len(rows) == 2:
        if named := [row for row in rows if heads_a_total(row.label)]:
            raise fault(f"{quoted(named[0].label)} is one of only two rows. {TWO_ROWS_OF_TWO}")
        return list(rows)
    first, second, third = rows
    columns = list(zip(*(row.values for row in rows), strict=False))
    if not mentions_a_total(third.label) and (
        mentions_a_total(first.label) or (_first_is_the_sum(columns) and not is_polar(first.label))
    ):
        first, second, third = second, third, first
    is_data = is_polar(third.label) or any(_is_unclear(row.label) for row in rows)
    if is_data and not mentions_a_total(third.label):
        names = [row.label for row in rows]
        odd = next((name for name in names if _is_unclear(name)), third.label)
        raise NoCountsError(f"A third row, {quoted(odd)}, is no total. {_INDETERMINATE}")
    return [first, second, third]


def _total_column_last(
    rows: Sequence[TextLine], columns: list[int], above: Sequence[TextLine]
) -> list[int]:
    if len(columns) == 2:
        return columns
    is_headed = any(heads_a_total(_cell(line, columns[0]).text) for line in above[-2:])
    is_first = is_headed or _first_is_the_sum([[_cell(row, at) for at in columns] for row in rows])
    return [*columns[1:], columns[0]] if is_first else columns


def _check_heading(
    lines: Sequence[TextLine], rows: Sequence[TextLine], columns: Sequence[int]
) -> None:
    """The heading may show more columns than the rows do, or a third that is no total."""
    if len(columns) == 3:
        if _is_unclear(lines[-1].text):
            raise NoCountsError(f"A third column must be a total. {_INDETERMINATE}")
        return
    for line in lines:
        last = line.text.split()[-1] if rows[0].is_spaced else _cell(line, columns[1]).text
        if heads_a_total(last):
            raise fault(
                f"Each row has one count beside its {quoted(last)}, and needs two. Give "
                "the other count too. If it is 0, type 0."
            )


def _check_no_total(line: TextLine, columns: Sequence[int], counts: Sequence[Pair]) -> None:
    """Of two columns, one may count everyone and the other those with the condition."""
    headings = [_cell(line, at).text for at in columns]
    if line.is_spaced:
        # Only the last two of three words are surely whole headings.
        words = line.text.split()
        headings = words[-2:] if len(words) in (2, 3) else ["", ""]
    for at, (own, other) in enumerate((headings, headings[::-1])):
        covers = all(row[at] >= row[1 - at] for row in counts)
        if other and covers and may_count_everyone(own, other):
            raise fault(
                f"{quoted(own)} seems to count everyone in its row. In its place, give the count "
                f"of those who are not in {quoted(other)}."
            )


@dataclass(frozen=True)
class _Block:
    """Any totals are the third row and the third column."""

    cells: Sequence[Sequence[Piece]]
    rows: TableAxis
    columns: TableAxis

    def count(self, row: int, column: int) -> int:
        cell, place = self.cells[row][column], self._place(row, column)
        if cell.kind == "empty":
            raise fault(f"The cell in {place} is empty. If it is 0, type 0.")
        try:
            return to_count(cell.figure or cell.text)
        except ValueError as error:
            raise fault(f"In {place}: {error}") from None

    def check_totals(self) -> None:
        across = [(row, why) for row in (0, 1) if (why := self._wrong_sum(row, is_row=True))]
        down = [
            (column, why) for column in (0, 1) if (why := self._wrong_sum(column, is_row=False))
        ]
        if len(across) == len(down) == 1:
            (row, first), (column, second) = *across, *down
            raise fault(
                f"Check {quoted(self.cells[row][column].text)} in {self._place(row, column)}. "
                f"Both its totals disagree: {first}, and {second}."
            )
        for axis, word, wrong in ((self.rows, "row", across), (self.columns, "column", down)):
            for at, why in wrong:
                raise fault(f"The total of {_called(axis, word, at)} does not add up: {why}.")
        if (printed := self._total(2, 2)) is not None:
            everyone = sum(self.count(*place) for place in product((0, 1), repeat=2))
            if printed != everyone:
                raise fault(f"The total of all is {printed:,}, but the counts make {everyone:,}.")

    def _wrong_sum(self, at: int, *, is_row: bool) -> str:
        first, second = (self.count(at, n) if is_row else self.count(n, at) for n in (0, 1))
        label = (self.rows if is_row else self.columns).labels[at]
        totals = (self._total(at, 2) if is_row else self._total(2, at), figures.group_size(label))
        wrong = [total for total in totals if total not in (None, first + second)]
        return f"{first:,} + {second:,} is not {wrong[0]:,}" if wrong else ""

    def _total(self, row: int, column: int) -> int | None:
        if row >= len(self.cells) or column >= len(self.cells[row]):
            return None
        return self.count(row, column) if self.cells[row][column].is_value else None

    def _place(self, row: int, column: int) -> str:
        return f"{_called(self.rows, 'row', row)}, {_called(self.columns, 'column', column)}"


def _called(axis: TableAxis, word: str, at: int) -> str:
    if at == 2:
        return f"the {word} of totals"
    return f"{word} {quoted(axis.labels[at])}" if axis.labels[at] else f"the {_PLACES[at]} {word}"
