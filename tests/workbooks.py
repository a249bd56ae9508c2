"""Workbooks for the tests, written by other libraries where there is one."""

import io
import struct
import zipfile
from dataclasses import dataclass
from datetime import date

import openpyxl
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow
from odf.text import P
from xlrd.compdoc import CompDoc
from xlwt.CompoundDoc import XlsDoc

ERROR = "#DIV/0!"
TABLE = [["truth", "x"], ["yes", 1.125], ["no", 250]]


@dataclass
class Percent:
    fraction: float


def saved(book):
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def xlsx(sheets, change=lambda sheet: None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for r, row in enumerate(rows, start=1):
            for c, value in enumerate(row, start=1):
                if isinstance(value, Percent):
                    sheet.cell(r, c, value.fraction).number_format = "0.0%"
                else:
                    sheet.cell(r, c, value)
        change(sheet)
    return saved(book)


def xls(sheets):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for r, row in enumerate(rows):
            for c, value in enumerate(row):
                if isinstance(value, Percent):
                    sheet.write(r, c, value.fraction, xlwt.easyxf(num_format_str="0%"))
                elif isinstance(value, date):
                    sheet.write(r, c, value, xlwt.easyxf(num_format_str="D-MMM"))
                elif value == ERROR:
                    sheet.row(r).set_cell_error(c, ERROR)
                elif value is not None:
                    sheet.write(r, c, value)
    return saved(book)


def ods_cell(value):
    if value is None:
        return TableCell()
    if isinstance(value, Percent):
        return TableCell(valuetype="percentage", value=value.fraction)
    if isinstance(value, date):
        return TableCell(valuetype="date", datevalue=value.isoformat())
    if not isinstance(value, str):
        return TableCell(valuetype="float", value=value)
    failed = {"formula": "of:=1/0", "stringvalue": ""} if value == ERROR else {}
    cell = TableCell(valuetype="string", **failed)
    cell.addElement(P(text=value))
    return cell


def ods(sheets):
    book = OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        table = Table(name=name)
        for row in rows:
            table.addElement(element := TableRow())
            for value in row or [None]:
                element.addElement(ods_cell(value))
        book.spreadsheet.addElement(table)
    return saved(book)


def zipped(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return content.getvalue()


def unzipped(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def edited(content, *changes):
    """Make each (old, new) change in the name and the content of every part."""
    parts = {name.encode(): part for name, part in unzipped(content).items()}
    for old, new in changes:
        before = parts
        parts = {name.replace(old, new): part.replace(old, new) for name, part in parts.items()}
        assert parts != before, old
    return zipped({name.decode(): part for name, part in parts.items()})


def without(content, name):
    parts = unzipped(content)
    del parts[name]
    return zipped(parts)


def container(stream, name="Workbook"):
    """The container of an xls, a doc or a locked file, with one stream."""
    content = io.BytesIO()
    XlsDoc().save(content, stream)
    old, new = (
        struct.pack("<64sH", each.encode("utf-16-le"), 2 * len(each) + 2)
        for each in ("Workbook", name)
    )
    return content.getvalue().replace(old, new)


def xls_stream(content):
    return CompDoc(content).get_named_stream("Workbook")


def xls_record(kind, body=b""):
    return struct.pack("<HH", kind, len(body)) + body


def record(kind, body=b""):
    """An xlsb record, as [MS-XLSB] 2.1.4 lays it out."""
    return seven_bits(kind) + seven_bits(len(body)) + body


def seven_bits(number):
    return (
        bytes([number]) if number < 128 else bytes([number % 128 + 128]) + seven_bits(number >> 7)
    )


def wide(text):
    encoded = text.encode("utf-16-le")
    return struct.pack("<I", len(encoded) // 2) + encoded


def xlsb_cell(column, value):
    """Styles 1 and 2 are a built-in and a custom percentage, and 3 a date."""
    if isinstance(value, Percent):
        style = 1 if value.fraction > 0.1 else 2
        return record(5, struct.pack("<IId", column, style, value.fraction))
    if isinstance(value, date):
        return record(5, struct.pack("<IId", column, 3, (value - date(1899, 12, 30)).days))
    place = struct.pack("<II", column, 0)
    if value is None:
        return record(1, place)
    if isinstance(value, bytes):
        return value
    if value == ERROR:
        return record(3, place + b"\x07")
    if isinstance(value, str):
        return record(6, place + wide(value))
    return record(5, place + struct.pack("<d", value))


def xlsb_sheet(rows, hidden, merged):
    part = record(129) + record(148, struct.pack("<4I", 0, len(rows), 0, 9)) + record(145)
    for r, row in enumerate(rows):
        part += record(0, struct.pack("<IIHBBBI", r, 0, 300, 0, 16 * (r in hidden), 0, 0))
        part += b"".join(xlsb_cell(c, value) for c, value in enumerate(row))
    part += record(146)
    if merged:
        part += record(177, struct.pack("<I", 1)) + record(176, struct.pack("<4I", *merged))
        part += record(178)
    return part + record(130)


def links(*targets):
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    each = "".join(
        f'<Relationship Id="rId{number}" Type="{kinds}/{kind}" Target="{target}"/>'
        for number, (kind, target) in enumerate(targets)
    )
    space = "http://schemas.openxmlformats.org/package/2006/relationships"
    return f'<Relationships xmlns="{space}">{each}</Relationships>'


def xlsb(sheets, hidden=(), merged=None):
    """`merged` is the first and last row, then the first and last column."""

    def styles(begin, *formats):
        each = b"".join(record(47, struct.pack("<HH12x", 0, key)) for key in formats)
        return record(begin, struct.pack("<I", len(formats))) + each + record(begin + 1)

    custom = record(615, struct.pack("<I", 1)) + record(44, b"\xa4\0" + wide("0.0%")) + record(616)
    paths = [f"worksheets/sheet{number}.bin" for number in range(len(sheets))]
    entries = b"".join(
        record(156, struct.pack("<II", 0, number + 1) + wide(f"rId{number}") + wide(name))
        for number, name in enumerate(sheets)
    )
    parts = {
        "[Content_Types].xml": (
            '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"><Default '
            'Extension="bin" ContentType="application/vnd.ms-excel.sheet.binary.macroEnabled.main"'
            "/></Types>"
        ),
        "_rels/.rels": links(("officeDocument", "xl/workbook.bin")),
        "xl/workbook.bin": record(131) + record(143) + entries + record(144) + record(132),
        "xl/_rels/workbook.bin.rels": links(
            *(("worksheet", path) for path in paths), ("styles", "styles.bin")
        ),
        # The named styles, which come first, are not the ones that cells count.
        "xl/styles.bin": (
            record(278) + custom + styles(626, 10) + styles(617, 0, 9, 164, 14) + record(279)
        ),
    }
    for path, rows in zip(paths, sheets.values(), strict=True):
        parts[f"xl/{path}"] = xlsb_sheet(rows, hidden, merged)
    return zipped(parts)
