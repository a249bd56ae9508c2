"""Find a pasted table's row of totals, which would count everyone twice."""

from collections.abc import Sequence

from fourfold.document.blocks import Note
from fourfold.inputs.errors import quoted

_NAMES_OF_A_TOTAL = {
    *("total", "totals", "grand total", "sum", "all", "all studies"),
    *("overall", "pooled", "combined", "summary"),
}


def find_total_row(
    named: Sequence[tuple[str, Sequence[int]]], *, noun: str, last_is_unnamed: bool = False
) -> tuple[int | None, list[Note]]:
    """Give the index of the row to leave out, if any. `noun` says what a row is."""
    totals = [
        index
        for index, (name, _) in enumerate(named)
        if name.casefold().rstrip(":") in _NAMES_OF_A_TOTAL
    ]
    index = totals[-1] if totals else len(named) - 1
    name, counts = named[index]
    sums = [sum(column) for column in zip(*(each for _, each in named), strict=True)]
    is_sum = sums == [2 * count for count in counts]
    if is_sum and (totals or (last_is_unnamed and len(named) > 3)):
        row = f"The row {quoted(name)}" if totals else "The last row"
        message = f"{row} is the sum of the others, so it was left out."
        return index, [Note("total_row", message, "info")]
    if is_sum and len(named) > 2:
        message = (
            f"The row {quoted(name)} is the sum of the others, but was counted as a {noun}. If it "
            "is their total, remove it."
        )
        return None, [Note("total_row_counted", message)]
    if totals and len(named) > 1:
        message = (
            f"The row {quoted(name)} was counted as a {noun}, because it is not the sum of the "
            "others. If it is their total, check the counts and remove it."
        )
        return None, [Note("total_row_differs", message)]
    return None, []
