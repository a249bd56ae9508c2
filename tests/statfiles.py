"""Write SPSS and Stata files byte by byte, so that no test depends on the reader's library."""

import math
import sys
import zlib
from dataclasses import dataclass, field
from struct import pack

_SYSTEM_MISSING = -sys.float_info.max
_HIGHEST, _LOWEST = sys.float_info.max, math.nextafter(_SYSTEM_MISSING, 0)
_SPSS_FORMATS = {
    "": 5, "DATE": 20, "TIME": 21, "DATETIME": 22, "ADATE": 23, "JDATE": 24, "DTIME": 25,
    "MOYR": 28, "QYR": 29, "WKYR": 30, "PCT": 31, "EDATE": 38, "SDATE": 39, "MTIME": 40,
    "YMDHMS": 41,
}  # fmt: skip
_CODE_PAGES = {"utf-8": 65001, "cp1252": 1252, "cp1251": 1251}
# Each type's old and new number, its struct code, and the bits of . and of the step to .a.
_STATA_TYPES = {
    "byte": (251, 65530, "b", 101, 1),
    "int": (252, 65529, "h", 32741, 1),
    "long": (253, 65528, "i", 2147483621, 1),
    "float": (254, 65527, "f", 0x7F000000, 0x800),
    "double": (255, 65526, "d", 0x7FE0000000000000, 0x10000000000),
}


@dataclass
class Var:
    """None is missing, and so is ".a" among Stata's numbers. A `missing` range is a pair."""

    name: str
    values: list
    label: str = ""
    labels: dict = field(default_factory=dict)
    missing: list = field(default_factory=list)
    shown_as: str = ""
    stored_as: str = "double"

    @property
    def is_text(self):
        return any(isinstance(value, str) and value[:1] != "." for value in self.values)

    def width(self, encoding):
        return max(len((value or " ").encode(encoding)) for value in self.values)


def _padded(content, unit, fill=b" "):
    return content + fill * (-len(content) % unit)


def sav(variables, *, packing=1, encoding="utf-8", stated=True, weight=None, rows=None, order="<"):
    """`packing` is 0 for none, 1 for SPSS's usual, and 2 for zsav. `rows` is the stated count."""

    def ints(*numbers):
        return pack(f"{order}{len(numbers)}i", *numbers)

    def slot(value):
        if isinstance(value, str):
            return value.encode(encoding).ljust(8)
        return pack(f"{order}d", _SYSTEM_MISSING if value is None else value)

    records, labels, names, columns, slots, weight_slot = b"", b"", [], [], 0, 0
    for number, var in enumerate(variables):
        width = var.width(encoding) if var.is_text else 0
        shown = (1 << 16 | width << 8) if width else (_SPSS_FORMATS[var.shown_as] << 16 | 20 << 8)
        ranges = [each for each in var.missing if isinstance(each, tuple)]
        codes = [max(min(end, _HIGHEST), _LOWEST) for each in ranges for end in each]
        codes += [each for each in var.missing if each not in ranges]
        records += ints(2, width, bool(var.label), len(codes) * (-1 if ranges else 1), shown, shown)
        records += f"V{number}".encode().ljust(8)
        if text := var.label.encode(encoding):
            records += ints(len(text)) + _padded(text, 4)
        records += b"".join(map(slot, codes))
        more = max(width - 1, 0) // 8
        records += (ints(2, -1, 0, 0, 0, 0) + b" " * 8) * more
        if var.labels:
            labels += ints(3, len(var.labels))
            for code, label in var.labels.items():
                text = label.encode(encoding)
                labels += slot(code) + _padded(bytes([len(text)]) + text, 8)
            labels += ints(4, 1, slots + 1)
        weight_slot = slots + 1 if var.name == weight else weight_slot
        slots += 1 + more
        names.append(f"V{number}={var.name}")
        if width:
            texts = [(value or "").encode(encoding).ljust(8 + 8 * more) for value in var.values]
            columns += [[text[at : at + 8] for text in texts] for at in range(0, width, 8)]
        else:
            columns.append(var.values)

    count = len(variables[0].values) if rows is None else rows
    head = (b"$FL3" if packing == 2 else b"$FL2") + b"@(#) SPSS DATA FILE".ljust(60)
    head += ints(2, slots, packing, weight_slot, count) + slot(100)
    head += b"01 Jan 2012:00:00" + b" " * 64 + bytes(3) + records + labels
    if stated:
        head += ints(7, 3, 4, 8, 20, 0, 0, -1, 1, 1, 1 + (order == "<"), _CODE_PAGES[encoding])
    text = "\t".join(names).encode(encoding)
    head += ints(7, 13, 1, len(text)) + text + ints(999, 0)

    cells = [cell for row in zip(*columns, strict=True) for cell in row]
    if not packing:
        return head + b"".join(cell if isinstance(cell, bytes) else slot(cell) for cell in cells)
    body = bytearray()
    for at in range(0, len(cells), 8):
        codes, rest = bytearray(), b""
        for cell in cells[at : at + 8]:
            if cell is None or (isinstance(cell, int) and -100 < cell < 152):
                codes.append(255 if cell is None else cell + 100)
            else:
                codes.append(253)
                rest += cell if isinstance(cell, bytes) else slot(cell)
        body += codes.ljust(8, b"\0") + rest
    if packing == 1:
        return head + body
    block, start = zlib.compress(body), len(head)
    head += pack(f"{order}3q", start, start + 24 + len(block), 48) + block
    return head + pack(
        f"{order}2q2i2q2i", -100, 0, 0x3FF000, 1, start, start + 24, len(body), len(block)
    )


def zsav(variables, **options):
    return sav(variables, packing=2, **options)


def _stata_number(value, kind):
    _, _, code, missing, step = _STATA_TYPES[kind]
    if value is None or isinstance(value, str):
        bits = missing + step * (ord(value[1]) - ord("a") + 1 if value else 0)
        return pack("<" + {"f": "i", "d": "q"}.get(code, code), bits)
    return pack(f"<{code}", value)


def dta(variables, *, release=118, encoding=None, rows=None):
    """Formats 114 (Stata 10), 117 (Stata 13) and 118. `rows` is the stated count."""
    encoding = encoding or ("utf-8" if release >= 118 else "cp1252")
    name_size, format_size, label_size = (129, 57, 321) if release >= 118 else (33, 49, 81)

    def fixed(texts, size):
        return b"".join(text.encode(encoding).ljust(size, b"\0") for text in texts)

    def tag(name, content):
        return b"<%s>%s</%s>" % (name, content, name) if release >= 117 else content

    types, formats, columns, tables = [], [], [], b""
    for var in variables:
        if var.is_text:
            width = var.width(encoding)
            types.append(width)
            formats.append(f"%{width}s")
            columns.append([fixed([value or ""], width) for value in var.values])
        else:
            types.append(_STATA_TYPES[var.stored_as][release >= 117])
            formats.append(var.shown_as or "%9.0g")
            columns.append([_stata_number(value, var.stored_as) for value in var.values])
        if var.labels:
            texts = [label.encode(encoding) + b"\0" for label in var.labels.values()]
            table = pack("<2i", len(texts), sum(map(len, texts)))
            table += b"".join(pack("<i", sum(map(len, texts[:at]))) for at in range(len(texts)))
            table += b"".join(_stata_number(code, "long") for code in var.labels) + b"".join(texts)
            tables += tag(b"lbl", pack("<i", len(table)) + fixed([var.name], name_size + 3) + table)

    width, count = len(variables), len(variables[0].values) if rows is None else rows
    parts = {
        b"variable_types": pack(f"<{width}{'H' if release >= 117 else 'B'}", *types),
        b"varnames": fixed([var.name for var in variables], name_size),
        b"sortlist": bytes(2 * width + 2),
        b"formats": fixed(formats, format_size),
        b"value_label_names": fixed([var.name * bool(var.labels) for var in variables], name_size),
        b"variable_labels": fixed([var.label for var in variables], label_size),
        b"characteristics": b"" if release >= 117 else bytes(5),
        b"data": b"".join(cell for row in zip(*columns, strict=True) for cell in row),
        b"strls": b"",
        b"value_labels": tables,
    }
    sections = [tag(name, content) for name, content in parts.items()]
    if release < 117:
        return pack("<4BHi", release, 2, 1, 0, width, count) + bytes(81 + 18) + b"".join(sections)
    head = tag(b"release", b"%d" % release) + tag(b"byteorder", b"LSF")
    head += tag(b"K", pack("<H", width)) + tag(b"N", pack("<Q" if release >= 118 else "<I", count))
    head += tag(b"label", bytes(1 + (release >= 118))) + tag(b"timestamp", b"\0")
    head = b"<stata_dta>" + tag(b"header", head)
    sections.append(b"</stata_dta>")
    offsets = [0, len(head), len(head) + len(tag(b"map", bytes(14 * 8)))]
    for section in sections:
        offsets.append(offsets[-1] + len(section))
    return head + tag(b"map", pack("<14Q", *offsets)) + b"".join(sections)


def old_dta(variables, **options):
    return dta(variables, release=114, **options)
