"""Refuse a spaced row that has plainly slipped, and warn of one that may have."""

from collections import Counter
from collections.abc import Sequence

from fourfold.datasets import figures
from fourfold.document.blocks import Note
from fourfold.document.phrases import some_quoted
from fourfold.inputs.errors import InputError, quoted
from fourfold.tables import known_columns as known
from fourfold.tables.spaced.atoms import is_year, longest_run
from fourfold.tables.spaced.header import SpacedHeader
from fourfold.tables.spaced.row import SpacedRow, figures_after, surplus
from fourfold.tables.totals import may_name_a_total

_ADVICE = "Put a tab or a comma between the cells, and NA in each empty one."


def refuse_if_a_row(number: int, atoms: Sequence[str], header: SpacedHeader) -> None:
    """A line with hardly a figure is a subheading, a footnote or a study without counts."""
    if longest_run(atoms) > 1:
        names = some_quoted([heading.text for heading in (*header.block, *header.tail)], 12)
        names = names if header.block[0].text else f"the {len(header.block)} columns"
        raise InputError(
            "data",
            f"Row {number} ({quoted(' '.join(atoms))}) does not have one number for each of "
            f"{names}, and spaces do not show which is which. {_ADVICE}",
        )


def refuse_years(rows: dict[int, SpacedRow], header: SpacedHeader) -> None:
    """Where a cell is empty, a study's year takes the place of its first count."""
    first = header.block[0]
    if not first.text:
        return
    dated = [number for number, row in rows.items() if any(map(is_year, row.lead))]
    odd = [n for n, row in rows.items() if is_year(row.block[0]) and row.lead and n not in dated]
    if odd and first.spec not in known.GROUPS and dated:
        year = rows[odd[0]].block[0]
        raise InputError(
            "data",
            f"Row {odd[0]} seems to be a number short: {quoted(year)} would be its "
            f"{quoted(first.text)}, but looks like a year. {_ADVICE}",
        )


def refuse_borrowed(rows: dict[int, SpacedRow]) -> None:
    """Beside "Site 1" and "Site 3", a bare "Site" has lent its number to an empty cell."""
    stems = {tuple(row.lead[:-1]) for row in rows.values() if _ends_in_number(row)}
    for number, row in rows.items():
        if tuple(row.lead) in stems:
            raise InputError(
                "data",
                f"Row {number} seems to be a number short: {quoted(row.block[0])} would be a cell "
                f"of its own, but looks like the end of the name. {_ADVICE}",
            )


def _ends_in_number(row: SpacedRow) -> bool:
    return len(row.lead) > 1 and row.lead[-1].isdecimal() and not is_year(row.lead[-1])


def doubts(rows: dict[int, SpacedRow], header: SpacedHeader) -> list[Note]:
    rows = {
        number: row
        for number, row in rows.items()
        if any(map(figures.is_figure, row.block)) and not may_name_a_total(" ".join(row.lead))
    }
    # "Grade 1" and "Grade 2" plainly end in their numbers.
    stems = {tuple(row.lead[:-1]) if _ends_in_number(row) else None for row in rows.values()}
    if not rows or (len(rows) > 1 and len(stems) == 1 and None not in stems):
        return []
    # A row with more or fewer numbers around the block than the others has probably slipped.
    is_tail_known = all(heading.is_known for heading in header.tail)
    shapes = {
        number: (surplus(row, header), is_tail_known or figures_after(row))
        for number, row in rows.items()
    }
    (usual, _), *_ = Counter(shapes.values()).most_common()
    doubted = [number for number in rows if shapes[number] != usual]
    doubted += [number for number, row in rows.items() if not row.is_sure]
    if len(rows) > 1 and all(row.lead and is_year(row.block[0]) for row in rows.values()):
        doubted += rows
    if not doubted:
        return []
    row = rows[doubted[0]]
    message = (
        f"Only spaces part the cells, so row {doubted[0]} was assumed to be "
        f"{quoted(' '.join(row.lead))} followed by {', '.join(row.block)}. Check every row."
    )
    return [Note("spacing_assumed", message)]
