"""Rows of cells as one run of bytes, which is how they cross a pipe and enter a grid."""

import math
from collections.abc import Iterable, Sequence
from datetime import datetime

CELL_END = "\x00"
ROW_END = "\x01"


def pack(cells: list[str]) -> bytes:
    line = CELL_END.join(cells)
    if ROW_END in line or line.count(CELL_END) >= len(cells):
        line = CELL_END.join(cell.replace(CELL_END, " ").replace(ROW_END, " ") for cell in cells)
    return (line + ROW_END).encode(errors="replace")


def pack_rows(rows: Iterable[list[str]]) -> bytes:
    packed = bytearray()
    for row in rows:
        packed += pack(row)
    return bytes(packed)


def pack_values(values: Sequence[object]) -> tuple[bytes, bytes]:
    """A row of a workbook or of a program, and a byte for each cell: 1 if it is not text."""
    stored = bytes([not isinstance(value, str) for value in values])
    return pack([_spelled(value) for value in values]), stored


def _spelled(value: object) -> str:
    """Spell a workbook's or a program's value. A date never becomes a number."""
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, float):
        return "" if math.isnan(value) else repr(value).removesuffix(".0")
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, datetime):
        return str(value).removesuffix(" 00:00:00")
    return "" if value is None else str(value)
