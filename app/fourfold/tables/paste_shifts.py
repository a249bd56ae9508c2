"""Notice a paste with no headings whose cells would land one column off."""

from collections.abc import Mapping, Sequence

from fourfold.datasets import spelling
from fourfold.inputs.errors import quoted
from fourfold.tables.grid_cells import CellGrid, paste_refusal
from fourfold.tables.spaced.atoms import is_year, stands_for_a_figure

# By the position of each column in the grid.
_Row = Mapping[int, str]


def check_spill(grid: CellGrid, rows: Sequence[_Row], counts: Sequence[int]) -> str:
    """A number past the counts may be the last of them. Refuse it, or say where it goes."""
    extra = next((at for at in rows[0] if grid.boxes[at].kind == "extra"), None)
    first = next((at for at in counts if at in rows[0]), None)
    if extra is None or first is None:
        return ""
    spilling = [row for row in rows if spelling.is_number(row[extra])]
    there = [row[extra].text.strip() for row in grid.rows]
    there = [text for text in there if text and not stands_for_a_figure(text)]
    holds_years = there and all(map(is_year, there))
    holds_words = there and not any(is_year(text) or spelling.is_number(text) for text in there)

    def placed(row: _Row, at: int) -> str:
        return f"{quoted(row[at]) if row[at] else 'nothing'} under {quoted(grid.boxes[at].label)}"

    for row in spilling:
        is_unlike = holds_words or (holds_years and not is_year(row[extra]))
        if is_unlike or _seems_shifted(row, counts, extra):
            raise paste_refusal(
                f"They would put {placed(row, first)} and {placed(row, extra)}, so they may be "
                "a column out. Paste them with their headings, or paste the counts alone at "
                f"{quoted(grid.boxes[counts[0]].label)}."
            )
    return f"That put {placed(spilling[0], extra)}." if spilling else ""


def _seems_shifted(row: _Row, counts: Sequence[int], extra: int) -> bool:
    """As by a year or a total before the counts, or by a click one cell to the right."""
    if counts[0] not in row:
        return len(row) == len(counts) and not is_year(row[extra])
    cells = [spelling.read_cell(row[at]) for at in [*counts, extra]]
    lead, *rest = (cell.value if cell else 0 for cell in cells)
    return is_year(row[counts[0]]) or lead == sum(rest)
