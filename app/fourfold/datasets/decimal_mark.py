"""Decide whether a column's 1,250 or 1.250 is a little over one, or over a thousand."""

from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Evidence:
    """`proven` marks are decimal in some cell; `doubtful` marks stand in a cell like 1,250."""

    proven: set[str]
    doubtful: set[str]
    has_whole_numbers: bool
    has_hundreds: bool


def decimal_mark(
    column: Evidence, separator: str | None, elsewhere: Callable[[], set[str]]
) -> tuple[str | None, bool]:
    """The column's decimal mark, None if it cannot be known, and whether that is certain."""
    around = set() if column.proven else elsewhere()
    if separator is None:
        # A stored number is always spelt with a point, and says nothing about the text beside it.
        around = around - {"."}
        if column.proven == {"."} and "," in column.doubtful:
            return None, False
    if column.proven:
        mark = min(column.proven) if len(column.proven) == 1 else None
        return mark, column.doubtful == column.proven
    if column.doubtful == {"."} and separator == "," and "," not in around:
        return ".", True
    if len(around) == 1:
        return min(around), column.doubtful == around
    if column.doubtful == {"."}:
        might_group = column.has_hundreds or (separator == ";" and column.has_whole_numbers)
        return (None if might_group else "."), False
    if column.doubtful == {","}:
        if separator == ";" and not column.has_hundreds:
            return ",", False
        if separator == "," and column.has_hundreds:
            return ".", False
    return None, False
