"""The marks of a sheet in an xls. The records are those of Microsoft's [MS-XLS].

xlrd only opens the container: its own reader stops at faults in records that do not matter here.
"""

import io
from collections.abc import Iterator
from struct import unpack_from
from typing import TYPE_CHECKING

from fourfold.datasets.workbook_marks import PERCENT, Marks, error_text, percent_styles

if TYPE_CHECKING:
    from xlrd.compdoc import CompDoc

_BEGIN, _END, _PASSWORD, _SHEET, _FORMAT, _STYLE = 0x809, 0x0A, 0x2F, 0x85, 0x41E, 0xE0
_ROW, _FORMULA, _NUMBER, _PACKED, _PACKED_RUN, _BOOL_OR_ERROR = 0x208, 6, 0x203, 0x27E, 0xBD, 0x205
_CELLS = frozenset([_FORMULA, _NUMBER, _PACKED, _PACKED_RUN, _BOOL_OR_ERROR])
_EXCEL_95 = b"\x00\x05"
_HIDDEN = 0x20


def xls_marks(content: bytes, names: list[str], name: str) -> Marks:
    """The sheet is found by its place among `names`, which spares decoding its name."""
    stream = _stream(container(content))
    starts: list[int] = []
    keys: list[int] = []
    formats: dict[int, str] = {}
    for kind, body in _records(stream, 0):
        if kind == _SHEET:
            starts.append(unpack_from("<I", body)[0])
        elif kind == _STYLE:
            keys.append(unpack_from("<H", body, 2)[0])
        elif kind == _FORMAT:
            formats[unpack_from("<H", body)[0]] = _format_code(body, stream[4:6] == _EXCEL_95)
    (start,) = (start for start, each in zip(starts, names, strict=True) if each == name)
    return _sheet_marks(_records(stream, start), percent_styles(keys, formats))


def container(content: bytes) -> "CompDoc":
    from xlrd.compdoc import CompDoc

    return CompDoc(content, logfile=io.StringIO(), ignore_workbook_corruption=True)


def has_password(document: "CompDoc") -> bool:
    return any(kind == _PASSWORD for kind, _ in _records(_stream(document), 0))


def _stream(document: "CompDoc") -> bytes:
    for name in ("Workbook", "Book"):
        held, start, size = document.locate_named_stream(name)
        if held:
            return held[start : start + size]
    raise LookupError("The container holds no workbook.")


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """Those of the section that starts here, without those of any chart inside it."""
    depth = 0
    while at + 4 <= len(stream):
        kind, size = unpack_from("<HH", stream, at)
        at += 4 + size
        depth += (kind == _BEGIN) - (kind == _END)
        if kind == _END and depth <= 0:
            return
        if depth <= 1:
            yield kind, stream[at - size : at]


def _format_code(body: bytes, is_excel_95: bool) -> str:
    if is_excel_95:
        return body[3 : 3 + body[2]].decode("latin-1")
    is_wide = body[4] & 1 if len(body) > 4 else False
    return body[5:].decode("utf-16-le" if is_wide else "latin-1", errors="replace")


def _sheet_marks(records: Iterator[tuple[int, bytes]], percent: set[int]) -> Marks:
    marks = Marks()
    for kind, body in records:
        if kind == _ROW:
            marks.hidden_rows |= len(body) > 12 and bool(body[12] & _HIDDEN)
        elif kind in _CELLS:
            row, column, style = unpack_from("<3H", body)
            if kind == _PACKED_RUN:
                for offset, at in enumerate(range(4, len(body) - 2, 6)):
                    if unpack_from("<H", body, at)[0] in percent:
                        marks.cells[row, column + offset] = PERCENT
            elif kind == _BOOL_OR_ERROR and body[7]:
                marks.cells[row, column] = error_text(body[6])
            elif kind == _FORMULA and body[6] == 2 and body[12:14] == b"\xff\xff":
                marks.cells[row, column] = error_text(body[8])
            elif style in percent:
                marks.cells[row, column] = PERCENT
    return marks
