"""Find the table in a grid: its header, its rows and its columns."""

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fourfold.datasets import limits
from fourfold.datasets.figures import is_figure
from fourfold.datasets.grid import Grid, Indexes
from fourfold.datasets.row_roles import Profile, find_header
from fourfold.datasets.source import SPACES, Source
from fourfold.datasets.spelling import DASHES, folded, is_number, tidy
from fourfold.datasets.stacked_header import stacked_header
from fourfold.document.blocks import Note
from fourfold.document.phrases import listed
from fourfold.inputs.errors import InputError, quoted
from fourfold.inputs.fields import LONGEST_NAME

_LOOKED_AT = 120
_MOST_FOOTNOTES = 30
EMPTY = "The table is empty."


@dataclass(frozen=True)
class Layout:
    """`columns` gives each name's position in the grid, and `rows` the rows of data."""

    columns: dict[str, int]
    rows: Indexes
    has_header: bool
    notes: list[Note]
    # The rows that are named as totals, from the top.
    totals: Sequence[int] = ()


@dataclass(frozen=True)
class Foot:
    """What may stand below the data. `keep` gives rows that are data, though named as totals."""

    names_a_total: Callable[[str], bool]
    footnotes: bool
    keep: Sequence[int] = ()


def find_layout(
    source: Source, known_headers: Collection[str], foot: Foot, *, as_printed: bool = False
) -> Layout:
    grid = source.grid
    filled = grid.filled_rows() if len(grid.firsts) else np.empty(0, np.int32)
    if not len(filled):
        raise InputError("data", EMPTY)
    head = [grid.row(index) for index in filled[:_LOOKED_AT]]
    if any(len(row) - row.count("") > limits.MOST_COLUMNS for row in head):
        raise InputError("data", limits.TOO_MANY_COLUMNS)
    # A header that is repeated on each page would pass for a row of usual labels.
    profile = Profile(
        _without_repeated_headers(head), known_headers, is_figure if as_printed else is_number
    )
    above_gap = set(np.flatnonzero(np.diff(filled[:_LOOKED_AT]) > 1).tolist())
    at, start = find_header(head, profile, above_gap)
    header, top = (None, start) if at is None else (head[at], at)
    if as_printed and at is not None and (stacked := _stacked(head, at, profile)):
        top, header = stacked
        at, start = top + 1, max(start, top + 2)
    while (
        as_printed
        and header
        and start < len(head) - 1
        and DASHES.issuperset(filter(None, head[start]))
    ):
        start += 1

    titles = filled[:top]
    notes = _skipped(source, titles, "title_skipped", "above the table")
    if at is not None:
        notes += _skipped(source, filled[at + 1 : start], "units_skipped", "under the header")
    rows, totals, below = _without_foot(source, filled[start:], profile, foot)
    notes += below
    if header is None:
        message = "The table has no header row, so its columns are named Column 1, Column 2…"
        notes.append(Note("no_header", message))
    else:
        repeats = _repeats(grid, rows, header)
        notes += _skipped(source, repeats, "header_repeated", "as a repeat of the header")
        rows = rows[~np.isin(rows, repeats)] if len(repeats) else rows
    return replace(lay_out(source, header, rows, notes), totals=totals)


def lay_out(source: Source, header: list[str] | None, rows: Indexes, notes: list[Note]) -> Layout:
    """Check the rows against the header, and name the columns."""
    if not len(rows):
        raise InputError("data", "The table has a header, but no rows under it.", "missing")
    if len(rows) > limits.MOST_ROWS:
        raise InputError("data", limits.TOO_MANY_ROWS)
    if header is not None and _has_row_names(source, header, rows):
        header = ["", *header]
        message = "The header is one name short, so the first column was taken as row names."
        notes = [*notes, Note("row_names", message, "info")]
    used = _used_positions(source.grid, header or [], rows)
    notes = [*notes, *_check_widths(source, header, rows, used)]
    names, renamed = _names([_cell(header, position) for position in used])
    return Layout(dict(zip(names, used, strict=True)), rows, header is not None, notes + renamed)


def rows_named(numbers: Sequence[int] | Indexes) -> str:
    """Row 3; rows 3 and 5; rows 3, 5, 6, 7, 9 and 12 more."""
    shown = [str(number) for number in numbers[:5]]
    if len(numbers) > len(shown):
        shown.append(f"{len(numbers) - len(shown):,} more")
    return f"{'row' if len(numbers) == 1 else 'rows'} {listed(shown)}"


def _stacked(head: list[list[str]], at: int, profile: Profile) -> tuple[int, list[str]] | None:
    """The index of a header's upper row, and the two as one. `at` may be either."""
    for top in (at, at - 1):
        if not 0 <= top < len(head) - 2 or profile.signs(head[top + 1]).numbers:
            continue
        if header := stacked_header(head[top], head[top + 1], len(head[top + 2])):
            return top, header
    return None


def _cell(row: list[str] | None, position: int) -> str:
    return tidy(row[position]) if row and position < len(row) else ""


def _without_repeated_headers(rows: list[list[str]]) -> list[list[str]]:
    """Keep one of each row of words, where most rows hold a digit."""
    has_digit = [any(text[:1].isdigit() for text in row) for row in rows]
    if sum(has_digit) <= len(rows) / 2:
        return rows
    first = next(
        (row for row, digit in zip(rows, has_digit, strict=True) if not digit and all(row)), None
    )
    return [row for row in rows if row is first or row != first]


def _skipped(
    source: Source, rows: Indexes, code: str, why: str, *, warn: bool = False
) -> list[Note]:
    if not len(rows):
        return []
    first = ", ".join(text for text in source.grid.row(rows[0]) if text)
    message = f"Skipped {why}: {rows_named(rows + source.first_row_number)} ({quoted(first)})."
    return [Note(code, message, "warning" if warn else "info")]


def _without_foot(
    source: Source, rows: Indexes, profile: Profile, foot: Foot
) -> tuple[Indexes, list[int], list[Note]]:
    """Drop totals and footnotes from the bottom, and never the only row."""
    gaps = np.flatnonzero(np.diff(rows) > 1)
    # Where empty rows are scattered about, one more says nothing.
    gap = int(gaps[0]) + 1 if 0 < len(gaps) <= 3 else len(rows)
    end, summaries, totals = len(rows), [], list[int]()
    while end > max(1, len(rows) - _MOST_FOOTNOTES):
        row, after_gap = source.grid.row(rows[end - 1]), end > gap
        is_total = foot.names_a_total(next(text for text in row if text))
        if profile.is_summary(row, is_total=is_total, after_gap=after_gap):
            summaries.append(int(rows[end - 1]))
            if is_total:
                totals.insert(0, summaries[-1])
        elif not (foot.footnotes and profile.is_footnote(row, after_gap=after_gap)):
            break
        end -= 1
    is_kept, is_summary = np.isin(rows[end:], foot.keep), np.isin(rows[end:], summaries)
    kept, skipped = rows[end:][is_kept], rows[end:][is_summary & ~is_kept]
    notes = [
        *_skipped(source, skipped, "summary_skipped", "as a summary", warn=True),
        *_skipped(source, rows[end:][~is_summary], "footnote_skipped", "below the table"),
    ]
    if not len(kept):
        return rows[:end], totals, notes
    message = (
        f"Named as a total, but not the sum of the rows above, and so kept as data: "
        f"{rows_named(kept + source.first_row_number)}. If it is their total, check the counts."
    )
    return np.concatenate([rows[:end], kept]), totals, [*notes, Note("total_kept", message)]


def _repeats(grid: Grid, rows: Indexes, header: list[str]) -> Indexes:
    for position, name in enumerate(header):
        if name and len(rows):
            rows = rows[grid.column(position, rows).where(name)]
    return rows


def _has_row_names(source: Source, header: list[str], rows: Indexes) -> bool:
    """R writes no name above its row names, and quotes or prints them in its own way."""
    as_r_writes = source.separator == SPACES or (
        source.starts_with_quote and source.separator != ","
    )
    if not as_r_writes or (source.grid.widths[rows] != len(header) + 1).any():
        return False
    names = source.grid.column(0, rows[:_LOOKED_AT]).texts()
    return len(set(names)) == len(names) and bool(
        source.grid.column(len(header), rows).lengths.any()
    )


def _used_positions(grid: Grid, header: list[str], rows: Indexes) -> list[int]:
    """The columns that have a name or a value."""
    used = [position for position, name in enumerate(header) if name]
    named = set(used)
    reaching = rows
    for position in range(int(grid.widths[rows].max())):
        if position not in named:
            reaching = reaching[grid.widths[reaching] > position]
            if grid.column(position, reaching).lengths.any():
                used.append(position)
    if len(used) > limits.MOST_COLUMNS:
        raise InputError("data", limits.TOO_MANY_COLUMNS)
    if len(used) * len(rows) > limits.MOST_CELLS:
        raise InputError("data", limits.TOO_MANY_CELLS)
    return sorted(used)


def _check_widths(
    source: Source, header: list[str] | None, rows: Indexes, used: list[int]
) -> list[Note]:
    """A row with a cell too many has probably slipped sideways, so it is never read."""
    if source.separator is None:
        return []
    widths = source.grid.widths[rows]
    expected = len(header) if header else int(np.bincount(widths).argmax())
    named = max(at for at, name in enumerate(header) if name) + 1 if header else expected
    wrong = np.zeros(len(rows), np.bool_)
    for position in used:
        if position >= named:
            wrong |= (source.grid.column(position, rows).lengths > 0) & (widths > expected)
    short = widths < named
    if source.separator == SPACES:
        wrong |= short
    if wrong.any():
        first = int(np.argmax(wrong))
        advice = {
            ",": "Put quotes around a cell that holds a comma, such as a decimal comma.",
            SPACES: "Separate the cells with tabs or commas, or write NA in each empty one.",
        }.get(source.separator, "Name every column, and quote a cell that holds the separator.")
        raise InputError(
            "data",
            f"Row {rows[first] + source.first_row_number} has {widths[first]} cells, but "
            f"{'the header has' if header else 'most rows have'} {named}. {advice}",
        )
    if not short.any():
        return []
    message = (
        f"Fewer cells than columns in {rows_named(rows[short] + source.first_row_number)}: "
        "the last ones were taken as empty."
    )
    return [Note("short_rows", message)]


def _names(headers: list[str]) -> tuple[list[str], list[Note]]:
    names, notes = [], []
    taken = {folded(header) for header in headers}
    seen: Counter[str] = Counter()
    for number, header in enumerate(headers, start=1):
        if len(header) > LONGEST_NAME:
            raise InputError(
                "data",
                f"The header of column {number} is over the limit of {LONGEST_NAME} characters.",
            )
        name = header or f"Column {number}"
        seen[folded(name)] += 1
        if seen[folded(name)] > 1 or (not header and folded(name) in taken):
            copy = max(seen[folded(name)], 2)
            stem = name[: LONGEST_NAME - 8]
            while folded(f"{stem} ({copy})") in taken:
                copy += 1
            renamed = f"{stem} ({copy})"
            message = f"{quoted(name)} heads several columns. Column {number} is {quoted(renamed)}."
            notes.append(Note("duplicate_header", message))
            name = renamed
        taken.add(folded(name))
        names.append(name)
    return names, notes[:5]
