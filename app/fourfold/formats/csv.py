"""A sheet as CSV: one header, full precision, and no text that a spreadsheet would run."""

import csv
import io
import math

from fourfold.document.blocks import Sheet

_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


def write_csv(sheet: Sheet) -> bytes:
    buffer = io.StringIO()
    writer = csv.writer(buffer)
    writer.writerow(map(_cell, sheet.columns))
    writer.writerows(map(_cell, row) for row in sheet.rows)
    text = buffer.getvalue()
    # Excel needs the byte-order mark to read UTF-8; other readers are better off without it.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def _cell(value: str | float | None) -> str | float | None:
    if isinstance(value, str):
        return f"'{value}" if value.lstrip().startswith(_FORMULA_STARTS) else value
    if value is not None and math.isinf(value):
        return "Infinity" if value > 0 else "-Infinity"
    return value
