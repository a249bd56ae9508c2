"""The marks of a sheet in an xlsb. The records are those of Microsoft's [MS-XLSB]."""

from collections.abc import Iterator
from struct import unpack_from

from fourfold.datasets.workbook_marks import PERCENT, Marks, error_text, percent_styles
from fourfold.datasets.workbook_package import Package

_ROW, _FORMAT, _STYLE, _RICH_TEXT, _SHEET, _MERGED = 0, 44, 47, 62, 156, 176
_CELL_STYLES_BEGIN, _CELL_STYLES_END = 617, 618
_CELLS = frozenset([*range(1, 12), _RICH_TEXT])
# A short cell has no column, and follows the one before it.
_SHORT_CELLS = range(12, 19)
_NUMBERS = frozenset([2, 5, 9, 13, 16])
_ERRORS = frozenset([3, 11, 14])
_HIDDEN = 0x10
_NO_TEXT = 0xFFFFFFFF


def xlsb_marks(package: Package, name: str) -> Marks:
    (key,) = (key for key, each in _sheets(package.read(package.main)) if each == name)
    styles = package.shared("styles")
    percent = _percent_styles(package.read(styles)) if styles else set()
    marks = Marks()
    row = column = -1
    for kind, body in _records(package.linked(key)):
        if kind in _CELLS or kind in _SHORT_CELLS:
            if kind in _CELLS:
                (column, style), at = unpack_from("<II", body), 8
            else:
                column, style, at = column + 1, _number(body, 0), 4
            style &= 0xFFFFFF
            if style and not styles:
                marks.formats_unread = True
            if kind in _NUMBERS and style in percent:
                marks.cells[row, column] = PERCENT
            elif kind in _ERRORS:
                marks.cells[row, column] = error_text(body[at])
            elif kind == _RICH_TEXT:  # Calamine reads it as a blank.
                marks.cells[row, column] = _text(body, at + 1)[0]
        elif kind == _ROW:
            row, column = _number(body, 0), -1
            marks.hidden_rows |= bool(body[11] & _HIDDEN)
        elif kind == _MERGED:
            top, bottom, left, right = unpack_from("<4I", body)
            marks.merged.append(((top, left), (bottom, right)))
    return marks


def _sheets(book: bytes) -> Iterator[tuple[str, str]]:
    """The key of each sheet's link, and its name."""
    for kind, body in _records(book):
        if kind == _SHEET:
            key, at = _text(body, 8)
            yield key, _text(body, at)[0]


def _percent_styles(part: bytes) -> set[int]:
    formats: dict[int, str] = {}
    keys: list[int] = []
    for kind, body in _records(part):
        if kind == _FORMAT:
            formats[unpack_from("<H", body)[0]] = _text(body, 2)[0]
        elif kind == _STYLE:
            keys.append(unpack_from("<H", body, 2)[0])
        elif kind == _CELL_STYLES_BEGIN:  # Those so far were the named styles.
            keys.clear()
        elif kind == _CELL_STYLES_END:
            break
    return percent_styles(keys, formats)


def _records(part: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(part):
        kind, size = part[at], part[at + 1]
        if kind | size < 0x80:  # Nearly every cell.
            at += 2
        else:
            kind, at = _seven_bits_a_byte(part, at)
            size, at = _seven_bits_a_byte(part, at)
        yield kind, part[at : at + size]
        at += size


def _seven_bits_a_byte(part: bytes, at: int) -> tuple[int, int]:
    number = 0
    for shift in (0, 7, 14, 21):
        byte = part[at]
        number |= (byte & 0x7F) << shift
        at += 1
        if byte < 0x80:
            break
    return number, at


def _number(body: bytes, at: int) -> int:
    return int.from_bytes(body[at : at + 4], "little")


def _text(body: bytes, at: int) -> tuple[str, int]:
    """The text that starts here, and where it ends."""
    length = _number(body, at)
    end = at + 4 + (0 if length == _NO_TEXT else 2 * length)
    return body[at + 4 : end].decode("utf-16-le", errors="replace"), end
