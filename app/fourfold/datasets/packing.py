"""Rows of cells as one run of bytes, which is how they cross a pipe and enter a grid."""

import math
from collections.abc import Iterable
from datetime import datetime

CELL_END = "\x00"
ROW_END = "\x01"
TYPED = " "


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


def cell_text(value: object) -> str:
    """Spell a workbook's or a program's value. A date never becomes a number.

    The stored number 1.125 has one reading and the text 1.125 has two, so the text is told apart
    by a space after it.
    """
    if isinstance(value, str):
        text = value.strip()
        return text + TYPED if text[-4:-3] == "." and text[-3:].isdigit() else text
    if isinstance(value, float):
        return "" if math.isnan(value) else repr(value).removesuffix(".0")
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, datetime):
        return str(value).removesuffix(" 00:00:00")
    return "" if value is None else str(value)
