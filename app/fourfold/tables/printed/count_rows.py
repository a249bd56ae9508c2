"""Find the lines that hold the table's counts, and set their cells under one another."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from fourfold.datasets.spelling import folded
from fourfold.inputs.errors import quoted
from fourfold.tables.polarity import is_polar
from fourfold.tables.printed.crosstab import NoCountsError, fault
from fourfold.tables.printed.lines import STATISTIC, TextLine
from fourfold.tables.totals import mentions_a_total

TWO_ROWS_OF_TWO = "It needs two rows of two counts, with or without labels and totals."
FOUR_IN_A_LINE = "Four counts in a line could be in any order. Paste two rows of two."
PERCENTAGES = "It holds percentages or fractions. A 2×2 table needs counts of people."
_CODES = ({"0", "1"}, {"1", "2"})
_DERIVED = re.compile(rf"\W*({STATISTIC}|%|percent|expected|(row|col\w*) (%|pct|percent))")


@dataclass(frozen=True)
class CountRows:
    """`above` are the lines before the counts, and `among` those without any between them."""

    rows: Sequence[TextLine]
    above: Sequence[TextLine]
    among: Sequence[TextLine]


def find_count_rows(lines: Sequence[TextLine]) -> CountRows:
    runs = [_without_coded_heading(lines, run) for run in _runs(lines)]
    runs = [run for run in runs if len(run) > 1] or runs[-1:]
    if len(runs) > 1:
        raise NoCountsError(f"It holds {len(runs)} tables of counts. Give one at a time.")
    numbers = _with_gapped_rows(lines, runs[0]) if runs else []
    if len(numbers) < 2:
        raise NoCountsError(_why_no_rows(lines))
    between = [lines[at] for at in range(numbers[0], numbers[-1]) if at not in numbers]
    above = lines[: numbers[0]]
    rows = _with_coded_labels([lines[at] for at in numbers], has_heading=bool(above))
    return CountRows(_aligned(rows), above, [line for line in between if _is_text(line)])


def _is_derived(line: TextLine) -> bool:
    """Percentages or expected counts, as programs print under each row."""
    first = line.labels[-1] if line.labels else ""
    return _DERIVED.match(folded(first)) is not None


def _values(line: TextLine) -> int:
    if _is_derived(line) or not line.values:
        return 0
    return sum(cell.is_value for cell in line.cells)


def _is_text(line: TextLine) -> bool:
    return not _values(line) and not re.search(r"\d[.,]\d|\d ?%", line.text)


def _runs(lines: Sequence[TextLine]) -> list[list[int]]:
    """Lines with two values or more. A label that wraps may stand between two of them."""
    runs: list[list[int]] = []
    for at, line in enumerate(lines):
        if _values(line) < 2:
            continue
        if runs and sum(map(_is_text, lines[runs[-1][-1] : at])) <= 1:
            runs[-1].append(at)
        else:
            runs.append([at])
    return runs


def _without_coded_heading(lines: Sequence[TextLine], run: list[int]) -> list[int]:
    """Columns headed 0 and 1 look like a row of counts."""
    first, *rest = (lines[at] for at in run)
    codes = [cell.text for cell in first.values]
    if len(codes) != 2 or set(codes) not in _CODES or not rest:
        return run
    is_wider = any(len(line.values) > 2 for line in rest) or mentions_a_total(first.text)
    data = [line for line in rest if line.label and not mentions_a_total(line.label)]
    is_heading = is_wider or (len(data) >= 2 and not is_polar(first.label))
    return run[1:] if is_heading else run


def _with_gapped_rows(lines: Sequence[TextLine], run: list[int]) -> list[int]:
    """A row with one count left is still a row, or else the totals would take its place."""
    inside = [at for at in range(run[0], run[-1] + 1) if _values(lines[at])]
    lacks_a_row = sum(not mentions_a_total(lines[at].label) for at in inside) < 2
    beside = [
        at
        for at in (run[0] - 1, run[-1] + 1)
        if 0 <= at < len(lines) and _values(line := lines[at]) == 1
        if not mentions_a_total(line.text) and "=" not in line.text
        if is_polar(line.label) or (lacks_a_row and (at > run[0] or len(inside) > 1))
    ]
    return sorted([*inside, *beside])


def _with_coded_labels(rows: list[TextLine], *, has_heading: bool) -> list[TextLine]:
    """A row's first number is its label where the rows are 0 and 1, or above and below 10."""
    data = [row for row in rows if not mentions_a_total(row.label)][:2]
    if len(data) < 2 or max(len(row.values) for row in data) < 3:
        return rows
    firsts = [row.values[0].text for row in data]
    words = [row.labels[-1] if row.labels else "" for row in data]
    are_named = all(words) and words[0] != words[1]
    adding_up = sum(map(_adds_up, data))
    if set(firsts) in _CODES and not are_named:
        are_labels = has_heading or not adding_up
    else:
        are_labels = firsts[0] == firsts[1] and are_named and data[0].is_spaced and not adding_up
    if not are_labels:
        return rows
    return [replace(row, start=row.start + 1) if row in data else row for row in rows]


def _adds_up(row: TextLine) -> bool:
    numbers = [int(cell.figure) for cell in row.values if cell.figure.isdecimal()]
    return len(row.values) == len(numbers) == 3 and 2 * max(numbers) == sum(numbers)


def _aligned(rows: list[TextLine]) -> list[TextLine]:
    """A merged cell is copied once, so the rows under it start a cell early."""
    labelled = [row for row in rows if row.start and row.cells[row.start - 1].kind != "empty"]
    if not labelled:
        return rows
    furthest = max(labelled, key=lambda row: (len(row.cells), row.start))
    shifts = [furthest.start - row.start for row in rows]
    return [
        row.moved_right(shift) if 0 < shift <= len(furthest.cells) - len(row.cells) else row
        for row, shift in zip(rows, shifts, strict=True)
    ]


def _why_no_rows(lines: Sequence[TextLine]) -> str:
    counts = [len(line.values) for line in lines if line.values]
    if counts in ([4], [1, 1, 1, 1]):
        return FOUR_IN_A_LINE
    shares = [cell for line in lines for cell in line.cells if cell.kind == "share"]
    if len(shares) >= 4 or sum(line.text.count("%") for line in lines) >= 4:
        return PERCENTAGES
    if len(shares) == 1 and sorted(counts) == [1, 2]:
        return f"{quoted(shares[0].text)} is not a whole number."
    return TWO_ROWS_OF_TWO


def check_lengths(rows: Sequence[TextLine], last_column: int) -> None:
    """A short row does not show which of its cells is missing."""
    whole = max(rows, key=lambda row: len(row.values))
    for row in rows:
        # The total of totals is often left out.
        is_total = len(rows) > 2 and row is rows[-1] and len(row.values) == len(whole.values) - 1
        if len(row.cells) > last_column or (is_total and len(row.values) > 1):
            continue
        numbers = len(row.values)
        raise fault(
            f"The row {quoted(' '.join(row.text.split()))} ends in {numbers} "
            f"{'count' if numbers == 1 else 'counts'}, but another has {len(whole.values)}. "
            "A cell is empty or mistyped. If it is 0, type 0."
        )
