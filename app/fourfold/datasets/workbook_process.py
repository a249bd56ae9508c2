"""The process that reads one workbook. It imports little, so that it starts quickly.

In: a line of JSON, then the file. Out: a line of JSON, then the packed rows, then
a byte for each cell to say whether it was stored as a number.
"""

import io
import json
import sys
from contextlib import suppress
from decimal import Decimal
from typing import Any

from python_calamine import (
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from fourfold.datasets import limits
from fourfold.datasets.packing import pack_values
from fourfold.datasets.workbook_marks import PERCENT, find_marks

_MOST_BYTES = 128 * 2**20
_TOO_WIDE_AN_AREA = f"{limits.TOO_MANY_CELLS} Delete any stray cells far from the table."
_UNREADABLE = (
    "The file is not a workbook that can be read: it is damaged, or another kind of document or "
    "archive. Save the table as CSV, xlsx, xls or ods."
)


class RefusalError(Exception):
    """A fault of one sheet. Its text is for the user."""


def main() -> None:
    request = json.loads(sys.stdin.buffer.readline())
    _limit(request["memory"], request["seconds"])
    content = sys.stdin.buffer.read()
    packed, stored = bytearray(), bytearray()
    try:
        reply = _read(content, request["sheet"], packed, stored)
    except MemoryError:
        sys.exit(1)
    except RefusalError as refusal:
        reply = {"refusal": str(refusal), "of_sheet": True}
    except PasswordError:
        reply = {"refusal": "The workbook has a password. Save a copy without one."}
    except BaseException as error:  # A panic in the Rust reader is not an Exception.
        too_wide = "limit exceeded" in str(error)
        reply = {"refusal": _TOO_WIDE_AN_AREA if too_wide else _UNREADABLE, "of_sheet": too_wide}
    sys.stdout.buffer.write(json.dumps(reply).encode() + b"\n")
    sys.stdout.buffer.write(packed)
    sys.stdout.buffer.write(stored)


def _limit(memory: int, seconds: int) -> None:
    if sys.platform == "win32":
        return
    import resource

    # No core file, which would store the rows; and an end even if the server has gone.
    wanted = {resource.RLIMIT_CORE: 0, resource.RLIMIT_CPU: seconds + 1, resource.RLIMIT_AS: memory}
    for kind, most in wanted.items():
        with suppress(ValueError, OSError):
            resource.setrlimit(kind, (most, most))


def _read(
    content: bytes, wanted: str | None, packed: bytearray, stored: bytearray
) -> dict[str, Any]:
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    visible = [each.name for each in sheets if each.visible == SheetVisibleEnum.Visible]
    if wanted is None:
        sheet = _first_with_a_table(book, visible or [each.name for each in sheets])
    else:
        found = [each.name for each in sheets if _plain(each.name) == _plain(wanted)]
        if not found:
            return {"sheets": visible, "sheet": None}
        sheet = book.get_sheet_by_name(wanted if wanted in found else found[0])
    last_row, last_column = sheet.end or (0, 0)
    if last_row >= limits.MOST_LINES:
        raise RefusalError(limits.TOO_MANY_ROWS)
    if (last_row + 1) * (last_column + 1) > limits.MOST_CELLS:
        raise RefusalError(_TOO_WIDE_AN_AREA)

    marks = find_marks(content, sheet.name)
    rows = sheet.to_python(skip_empty_area=False)
    for (row, column), mark in marks.cells.items():
        if row < len(rows) and column < len(rows[row]):
            rows[row][column] = _as_percent(rows[row][column]) if mark == PERCENT else mark
    merged = False
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or []:
        for row in range(top + 1, min(bottom + 1, len(rows))):
            if left < len(rows[row]) and rows[top][left] != "":
                rows[row][left], merged = rows[top][left], True
    for cells in rows:
        texts, kinds = pack_values(cells)
        packed += texts
        stored += kinds
        if len(packed) > _MOST_BYTES:
            raise RefusalError(f"The sheet is over the limit of {_MOST_BYTES >> 20} MiB of text.")
    return {
        "sheets": visible if sheet.name in visible else [*visible, sheet.name],
        "sheet": sheet.name,
        "size": len(packed),
        "merged": merged,
        "hidden_rows": marks.hidden_rows,
    }


def _plain(name: str) -> str:
    return " ".join(name.split()).casefold()


def _first_with_a_table(book: CalamineWorkbook, names: list[str]) -> CalamineSheet:
    """Pass over a cover sheet: take the first with rows of numbers, or else the longest."""
    longest = None
    for name in names:
        sheet = book.get_sheet_by_name(name)
        if sheet.width > 1:
            rows = sheet.to_python(nrows=60)
            numeric = sum(any(isinstance(cell, int | float) for cell in row) for row in rows)
            if numeric >= max(2, len(rows) / 2):
                return sheet
        if longest is None or (sheet.width > 1, sheet.height) > (longest.width > 1, longest.height):
            longest = sheet
    if longest is None:
        raise RefusalError("The workbook has no sheet of cells.")
    return longest


def _as_percent(value: Any) -> Any:
    """Spell 0.85 as the sheet shows it, to the 15 digits that a spreadsheet keeps."""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return value
    return f"{Decimal(f'{value:.15g}').scaleb(2):f}%"


if __name__ == "__main__":
    main()
