"""The process that reads one workbook. It imports little, so that it starts quickly.

Its reply is a line of JSON, then the packed rows, then a byte for each cell to say whether it
was stored as a number.
"""

import io
import json
from collections.abc import Callable
from decimal import Decimal
from typing import Any, TypeVar

from python_calamine import (
    CalamineSheet,
    CalamineWorkbook,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from fourfold.datasets import limits
from fourfold.datasets.isolation import serve
from fourfold.datasets.packing import pack_values
from fourfold.datasets.workbook_causes import SAVE_AGAIN, why_unopened
from fourfold.datasets.workbook_marks import PERCENT, Marks
from fourfold.datasets.workbook_ods import ods_marks
from fourfold.datasets.workbook_package import Package, in_usual_layout
from fourfold.datasets.workbook_xls import xls_marks
from fourfold.datasets.workbook_xlsb import xlsb_marks
from fourfold.datasets.workbook_xlsx import xlsx_marks

_TOO_WIDE_AN_AREA = f"{limits.TOO_MANY_CELLS} Delete any stray cells far from the table."
_T = TypeVar("_T")


class RefusalError(Exception):
    """Its text is for the user, with the name of the `sheet` at fault in place of any {}."""

    def __init__(self, message: str, sheet: str = "", *, of_sheet: bool = True) -> None:
        self.reply = {"refusal": message, "sheet": sheet, "of_sheet": of_sheet}


def answer(request: dict[str, Any], content: bytes) -> list[bytes | bytearray]:
    packed, stored = bytearray(), bytearray()
    try:
        reply = _read(content, request["sheet"], packed, stored)
    except MemoryError:
        raise
    except RefusalError as refusal:
        reply = refusal.reply
    except BaseException as error:  # A panic in the Rust reader is not an Exception.
        too_wide = _is_too_wide(error)
        cause = _TOO_WIDE_AN_AREA if too_wide else why_unopened(content)
        reply = RefusalError(cause, of_sheet=too_wide).reply
    return [json.dumps(reply).encode(), b"\n", packed, stored]


def _is_too_wide(error: BaseException) -> bool:
    return "limit exceeded" in str(error)


def _read(
    content: bytes, wanted: str | None, packed: bytearray, stored: bytearray
) -> dict[str, Any]:
    content = _attempt(lambda: in_usual_layout(content), otherwise=content)
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    if not book.sheet_names:
        raise RefusalError(why_unopened(content), of_sheet=False)
    sheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    visible = [each.name for each in sheets if each.visible == SheetVisibleEnum.Visible]
    if not sheets:
        charts = all(each.typ == SheetTypeEnum.ChartSheet for each in book.sheets_metadata)
        has = "only charts, and no" if charts else "no"
        raise RefusalError(f"The workbook has {has} sheet of cells.", of_sheet=False)
    if wanted is None:
        sheet = _first_with_a_table(book, visible or [each.name for each in sheets])
    elif found := [each.name for each in sheets if _plain(each.name) == _plain(wanted)]:
        sheet = _opened(book, wanted if wanted in found else found[0])
    elif _plain(wanted) in map(_plain, book.sheet_names):
        raise RefusalError("Sheet {} is a chart or a macro, not a sheet of cells.", wanted)
    else:
        return {"sheets": visible, "sheet": None}
    if sheet.end is None:
        raise _no_data(book, [each.name for each in sheets], sheet.name, wanted)
    last_row, last_column = sheet.end
    if last_row >= limits.MOST_LINES:
        raise RefusalError(limits.TOO_MANY_ROWS)
    if (last_row + 1) * (last_column + 1) > limits.MOST_CELLS:
        raise RefusalError(_TOO_WIDE_AN_AREA)

    marks = _attempt(
        lambda: _find_marks(content, book.sheet_names, sheet.name),
        otherwise=Marks(formats_unread=True),
    )
    rows = sheet.to_python(skip_empty_area=False)
    for (row, column), mark in marks.cells.items():
        if row < len(rows) and column < len(rows[row]):
            rows[row][column] = _as_percent(rows[row][column]) if mark == PERCENT else mark
    merged = False
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or marks.merged:
        for row in range(top + 1, min(bottom + 1, len(rows))):
            if left < len(rows[row]) and rows[top][left] != "":
                rows[row][left], merged = rows[top][left], True
    for cells in rows:
        texts, kinds = pack_values(cells)
        packed += texts
        stored += kinds
        if len(packed) > limits.MOST_TEXT:
            raise RefusalError(limits.TOO_MUCH_TEXT)
    return {
        "sheets": visible if sheet.name in visible else [*visible, sheet.name],
        "sheet": sheet.name,
        "size": len(packed),
        "merged": merged,
        "hidden_rows": marks.hidden_rows,
        "formats_unread": marks.formats_unread,
    }


def _attempt(step: Callable[[], _T], *, otherwise: _T) -> _T:
    """Calamine alone decides whether a file can be read, whatever our own passes make of it."""
    try:
        return step()
    except MemoryError:
        raise
    except Exception:
        return otherwise


def _find_marks(content: bytes, names: list[str], name: str) -> Marks:
    if not content.startswith(b"PK"):
        return xls_marks(content, names, name)
    package = Package(content)
    if not package.main:
        return ods_marks(package, name)
    return xlsb_marks(package, name) if package.ending == "bin" else xlsx_marks(package, name)


def _opened(book: CalamineWorkbook, name: str) -> CalamineSheet:
    try:
        return book.get_sheet_by_name(name)
    except BaseException as error:
        if isinstance(error, MemoryError) or _is_too_wide(error):
            raise
        message = f"Sheet {{}} of the workbook is damaged. {SAVE_AGAIN}"
        raise RefusalError(message, name, of_sheet=len(book.sheet_names) > 1) from None


def _no_data(
    book: CalamineWorkbook, names: list[str], name: str, wanted: str | None
) -> RefusalError:
    if wanted is not None:
        return RefusalError("Sheet {} has no data.", name)
    for other in names:
        if _opened(book, other).end is not None:
            return RefusalError(
                "Only hidden sheets have data. Name one to read, such as {}.", other
            )
    return RefusalError("The workbook has no data.", of_sheet=False)


def _plain(name: str) -> str:
    return " ".join(name.split()).casefold()


def _first_with_a_table(book: CalamineWorkbook, names: list[str]) -> CalamineSheet:
    """Pass over a cover sheet: take the first with rows of numbers, or else the longest."""
    longest = None
    for name in names:
        sheet = _opened(book, name)
        if sheet.width > 1:
            rows = sheet.to_python(nrows=60)
            numeric = sum(any(isinstance(cell, int | float) for cell in row) for row in rows)
            if numeric >= max(2, len(rows) / 2):
                return sheet
        if longest is None or (sheet.width > 1, sheet.height) > (longest.width > 1, longest.height):
            longest = sheet
    assert longest is not None
    return longest


def _as_percent(value: Any) -> Any:
    """Spell 0.85 as the sheet shows it, to the 15 digits that a spreadsheet keeps."""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return value
    return f"{Decimal(f'{value:.15g}').scaleb(2):f}%"


if __name__ == "__main__":
    serve(answer)
