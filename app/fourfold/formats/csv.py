"""A sheet as CSV: one header, full precision, and no text that a spreadsheet would run."""

import codecs
import csv
import io
import math

from fourfold.document.blocks import Sheet
from fourfold.inputs.errors import InputError

MOST_ROWS = 2_500_000
_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


def write_csv(sheet: Sheet) -> bytes:
    if sheet.row_count > MOST_ROWS:
        raise InputError(
            None,
            f"The CSV would have {sheet.row_count:,} rows, over the limit of {MOST_ROWS:,}. "
            "Choose fewer columns at a time.",
        )
    # Encoded as it is written, since text takes up to four times the memory.
    content = io.BytesIO()
    buffer = io.TextIOWrapper(content, "utf-8", newline="")
    writer = csv.writer(buffer)
    writer.writerow(map(_cell, sheet.columns))
    writer.writerows(map(_cell, row) for row in sheet.rows)
    buffer.flush()
    encoded = content.getvalue()
    # Excel needs the byte-order mark to read UTF-8; other readers are better off without it.
    return encoded if encoded.isascii() else codecs.BOM_UTF8 + encoded


def _cell(value: str | float | None) -> str | float | None:
    if isinstance(value, str):
        return f"'{value}" if value.lstrip().startswith(_FORMULA_STARTS) else value
    if value is not None and math.isinf(value):
        return "Infinity" if value > 0 else "-Infinity"
    return value
