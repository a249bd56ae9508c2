"""Set out spaced rows under their header, so that a name of several words moves no column."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise, takewhile

from fourfold.datasets import figures
from fourfold.datasets.grid import Grid
from fourfold.datasets.packing import pack_rows
from fourfold.datasets.source import Source
from fourfold.document.blocks import Note
from fourfold.tables import known_columns as known
from fourfold.tables.column_specs import ColumnSpec
from fourfold.tables.printed.lines import without_decoration
from fourfold.tables.spaced.atoms import (
    atoms_of,
    is_value,
    is_year,
    longest_run,
    with_limits_attached,
)
from fourfold.tables.spaced.checks import doubts, refuse_borrowed, refuse_if_a_row, refuse_years
from fourfold.tables.spaced.header import (
    SpacedHeader,
    SpacedHeading,
    coded_header,
    read_header,
    unknown_header,
)
from fourfold.tables.spaced.row import SpacedRow, cut_row

LONGEST_SPACED = 100_000
_LONGEST_LINE = 500
_MOST_TITLES = 30
_NOT_TEXT = re.compile(r"[\x00-\x08\ud800-\udfff]")
# The scale under a forest plot, and the line of types under a tibble's header.
_NO_ROW = re.compile(r"(0 0\.2 0\.4 0\.6 0\.8 1 ?)+|(<\w+> ?)+")
_BARE_LIMITS = re.compile(r" \d\d% CI\b")
_NUMBERED = "The first number in each row has no heading, so it was taken as the row’s number."
_INDEX = re.compile(r"\[?(\d{1,6})(?:[.:]|,\])?")


def spaced_source(text: str, notes: list[Note], specs: tuple[ColumnSpec, ...]) -> Source | None:
    """None where something other than spaces parts the cells, or no such table is found."""
    if sum(spec.required and spec.kind != "name" for spec in specs) < 2:
        return None
    if len(text) > LONGEST_SPACED or _NOT_TEXT.search(text):
        return None
    if any(len(line) > _LONGEST_LINE for line in text.splitlines()):
        return None
    texts = [without_decoration(line) for line in text.splitlines()]
    if _has_a_separator(texts):
        return None
    lines = [with_limits_attached(atoms_of(line.replace("|", " "))) for line in texts]
    lines = [[] if _NO_ROW.fullmatch(" ".join(atoms)) else atoms for atoms in lines]
    found = _find_header(texts, lines, specs)
    if found is None:
        return None
    at, header = found
    if (
        _BARE_LIMITS.search(texts[at])
        and len({len(each.split()) for each in texts[at:]} - {0}) == 1
    ):
        # The two words of "95% CI" then head a limit each.
        return None
    if lines[at + 1 : at + 2] == [[heading.text for heading in header.lead]]:
        lines[at + 1] = []
    body = _without_index(lines[at + 1 :], header, is_indented=at >= 0 and texts[at][:1] in " |")
    if body != lines[at + 1 :]:
        notes = [*notes, Note("row_names", _NUMBERED, "info")]
    rows = {n: cut_row(atoms, header) for n, atoms in enumerate(body, at + 2) if atoms}
    cut = {number: row for number, row in rows.items() if row}
    if not cut:
        return None
    last = max(cut)
    for number in sorted(rows.keys() - cut.keys()):
        atoms = body[number - at - 2]
        if number > last and not body[number - at - 3] and not longest_run(atoms):
            # Below a gap, words start a footnote or another table.
            break
        refuse_if_a_row(number, atoms, header)
    refuse_years(cut, header)
    refuse_borrowed(cut)
    columns = _Columns(header, list(cut.values()))
    cells = [[" ".join(atoms)] for atoms in lines[: max(at, 0)]]
    cells += [columns.headings()] if at >= 0 else []
    for number, atoms in enumerate(body, at + 2):
        cells.append(columns.cells(cut[number]) if number in cut else columns.alone(atoms))
    grid = Grid.split(pack_rows(cells)).trimmed()
    return Source(grid=grid, separator="\t", notes=[*notes, *doubts(cut, header)])


def _has_a_separator(texts: Sequence[str]) -> bool:
    """Judged by the lines that hold several numbers."""
    rows = [line for line in texts if len(re.findall(r"\d[\d.]*", line)) > 1]
    spaced = sum(
        "\t" not in line and longest_run(with_limits_attached(atoms_of(line))) > 1 for line in rows
    )
    return spaced <= len(rows) / 2


def _find_header(
    texts: Sequence[str], lines: Sequence[Sequence[str]], specs: tuple[ColumnSpec, ...]
) -> tuple[int, SpacedHeader] | None:
    """The index is −1 where the rows have no header."""
    first = next((at for at, atoms in enumerate(lines) if longest_run(atoms) > 1), len(lines))
    above = [at for at in range(min(first, _MOST_TITLES)) if lines[at]]
    if first + 1 < len(lines):
        title = lines[above[-1]] if above else []
        if coded := coded_header(title, lines[first], lines[first + 1], specs):
            return first, coded
    for at in reversed(above):
        if header := read_header(texts[at].replace("|", " "), specs):
            return at, header
    runs = [_figures_at_end(atoms) for atoms in lines]
    widths = Counter(run for run in runs[first:] if run > 1)
    width, rows = widths.most_common(1)[0] if widths else (0, 0)
    if rows <= widths.total() / 2:
        return None
    if all(len(atoms) <= width + 1 for atoms, run in zip(lines, runs, strict=True) if run > 1):
        return None
    if not above:
        return -1, SpacedHeader([SpacedHeading("")], [SpacedHeading("")] * width, [])
    header = unknown_header(texts[above[-1]].replace("|", " "), width)
    return (above[-1], header) if header else None


def _figures_at_end(atoms: Sequence[str]) -> int:
    """A year right after a name is part of it."""
    run = list(takewhile(is_value, reversed(atoms[1:])))
    return len(run) - bool(run and is_year(run[-1]))


def _without_index(
    body: list[list[str]], header: SpacedHeader, *, is_indented: bool
) -> list[list[str]]:
    """R, pandas and Stata number the rows, under no heading."""
    rows = [atoms for atoms in body if longest_run(atoms) > 1]
    found = [_INDEX.fullmatch(atoms[0]) for atoms in rows]
    numbers = [int(each[1]) for each in found if each]
    width = len(header.lead) + len(header.block) + len(header.tail)
    if len(numbers) < len(rows) or any(len(atoms) <= width for atoms in rows):
        return body
    counts_rows = numbers[:1] in ([0], [1]) and all(b == a + 1 for a, b in pairwise(numbers))
    is_one_more = all(len(atoms) == width + 1 for atoms in rows)
    # "1 point" and "2 points" are names.
    has_own_names = len({atoms[1].removesuffix("s") for atoms in rows}) == len(rows)
    if (is_indented and len(set(numbers)) == len(numbers) and (has_own_names or counts_rows)) or (
        counts_rows and is_one_more and has_own_names
    ):
        return [atoms[1:] if atoms and _INDEX.fullmatch(atoms[0]) else atoms for atoms in body]
    return body


class _Columns:
    """Before and after the block, words get a cell each only if every row has one per heading."""

    def __init__(self, header: SpacedHeader, rows: Sequence[SpacedRow]) -> None:
        self._header = header
        lead = [heading.text for heading in header.lead]
        # "Wall thickness" above "5 mm" is one column.
        is_one = not any(heading.spec for heading in header.lead) and not all(
            figures.is_figure(atom) for row in rows for atom in row.lead[1:]
        )
        self._is_lead_even = not is_one and all(len(row.lead) == len(lead) for row in rows)
        self._lead = lead if self._is_lead_even else self._uneven_lead()

    def _uneven_lead(self) -> list[str]:
        lead = self._header.lead
        if not lead or lead[0].spec is None or lead[0].spec.kind != "name":
            return [" ".join(heading.text for heading in lead)]
        rest = [each.text for each in lead[1:] if each.spec != known.YEAR]
        return [lead[0].text, *([" ".join(rest)] if rest else [])]

    def headings(self) -> list[str]:
        return [*self._lead, *(each.text for each in (*self._header.block, *self._header.tail))]

    def cells(self, row: SpacedRow) -> list[str]:
        width = len(self._header.tail)
        tail = [*row.tail[: width - 1], " ".join(row.tail[width - 1 :])] if width else []
        if len(row.tail) < width and all(heading.is_known for heading in self._header.tail):
            tail = []
        return [*self._lead_cells(row.lead), *row.block, *tail, *[""] * (width - len(tail))]

    def alone(self, atoms: Sequence[str]) -> list[str]:
        return [" ".join(atoms), *[""] * (len(self.headings()) - 1)]

    def _lead_cells(self, atoms: Sequence[str]) -> list[str]:
        if self._is_lead_even:
            return list(atoms)
        if len(self._lead) == 1:
            return [" ".join(atoms)]
        years = [at + 1 for at, atom in enumerate(atoms) if is_year(atom)]
        end = years[0] if years else max(1, len(atoms) - len(self._header.lead) + 1)
        return [" ".join(atoms[:end]), " ".join(atoms[end:])]
