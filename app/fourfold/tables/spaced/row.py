"""Find where the header's run of figures stands in one row, whose name may hold numbers too."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import takewhile

from fourfold.datasets import spelling
from fourfold.datasets.figures import figure_in, is_figure
from fourfold.tables.known_columns import YEAR
from fourfold.tables.spaced.atoms import is_count, is_value, is_year, stands_for_a_figure
from fourfold.tables.spaced.header import SpacedHeader, SpacedHeading
from fourfold.tables.totals import heads_a_total

_LONGEST_SLIP = 8


@dataclass(frozen=True)
class SpacedRow:
    """One that is not `is_sure` could be cut in another place too."""

    lead: Sequence[str]
    block: Sequence[str]
    tail: Sequence[str]
    is_sure: bool = True


def cut_row(atoms: Sequence[str], header: SpacedHeader) -> SpacedRow | None:
    """None where the figures are too few."""
    width = len(header.block)
    cuts = [
        SpacedRow(atoms[:at], atoms[at : at + width], atoms[at + width :])
        for at in range(bool(header.lead), len(atoms) - width + 1)
    ]
    cuts = [cut for cut in cuts if _tail_fits(cut, header)]
    fitting = [cut for cut in cuts if all(map(_fits, cut.block, header.block))]
    # A slip in one cell is best refused by its column, which can quote it.
    fitting = fitting or [cut for cut in cuts if _fits_but_for_a_slip(cut, header)]
    fitting = [cut for cut in fitting if not is_year(cut.block[0])] or fitting
    explained = [cut for cut in fitting if _is_explained(cut, header)]
    if not fitting:
        return None
    # Several unknown words may be one heading, so the shortest tail that is there is the likeliest.
    cut = min(explained or fitting, key=lambda each: (not each.tail, len(each.tail)))
    is_tail_plain = sum(not heading.is_known for heading in header.tail) < 2
    is_tail_whole = len(cut.tail) == len(header.tail)
    is_name_whole = any(map(is_figure, cut.lead[:1])) or any(map(is_year, cut.lead))
    has_no_rival = len(fitting) == 1 or is_tail_plain or is_name_whole or not cut.lead
    is_only = len(explained) == 1 or (bool(explained) and is_tail_plain and is_tail_whole)
    return replace(cut, is_sure=is_only and has_no_rival)


def _is_explained(cut: SpacedRow, header: SpacedHeader) -> bool:
    """Whether there is a heading for each number before the block, and for a word after it."""
    figures = figures_after(cut)
    # A unit may follow the last figure, and "UK" is none.
    is_overfull = figures == len(header.tail) and any(
        atom[:1].isupper() and "/" not in atom for atom in cut.tail[figures:]
    )
    return surplus(cut, header) <= _spare_headings(header) and not is_overfull


def figures_after(cut: SpacedRow) -> int:
    return len(list(takewhile(is_value, cut.tail)))


def _fits(atom: str, heading: SpacedHeading) -> bool:
    if heading.spec and heading.spec.kind == "count":
        return is_count(atom) or stands_for_a_figure(atom)
    return is_value(atom)


def _fits_but_for_a_slip(cut: SpacedRow, header: SpacedHeader) -> bool:
    odd = [
        atom for atom, each in zip(cut.block, header.block, strict=True) if not _fits(atom, each)
    ]
    return len(odd) == 1 and len(odd[0]) <= _LONGEST_SLIP and any(map(str.isdigit, odd[0]))


def _tail_fits(cut: SpacedRow, header: SpacedHeader) -> bool:
    if not header.tail:
        return not cut.tail
    values = figures_after(cut)
    needed = len(list(takewhile(lambda heading: heading.is_known, header.tail)))
    return values <= len(header.tail) and (
        values >= needed or heads_a_total(" ".join(cut.lead)) or _has_undefined_ratios(cut, header)
    )


def _has_undefined_ratios(cut: SpacedRow, header: SpacedHeader) -> bool:
    """Those cells may be left empty: at the ends of a curve, or where a study has no counts."""
    readings = [spelling.read_cell(figure_in(atom).main) for atom in cut.block]
    if not any(reading and reading.value for reading in readings):
        return True
    are_rates = any(each.spec and each.spec.kind == "percentage" for each in header.block)
    return are_rates and any(each and each.value in (0, 1, 100) for each in readings)


def surplus(cut: SpacedRow, header: SpacedHeader) -> int:
    """The numbers at the end of the name, apart from a year."""
    name = cut.lead[bool(header.lead) :]
    return sum(not is_year(atom) for atom in takewhile(is_figure, reversed(name)))


def _spare_headings(header: SpacedHeader) -> int:
    """So many numbers before the block may have a heading of their own."""
    return sum(heading.spec != YEAR for heading in header.lead[1:])
