"""Workbooks that Excel would have written otherwise, and files that only start like one."""

import io
import struct
from datetime import date

import docx
import openpyxl
import pytest
import xlrd
import xlsxwriter
import xlwt
from odf.opendocument import OpenDocumentText
from openpyxl.chart import BarChart

from fourfold.datasets.workbook_package import in_usual_layout
from fourfold.inputs.errors import InputError
from fourfold.tables.read import read_table
from workbooks import (
    ERROR,
    TABLE,
    Percent,
    container,
    edited,
    ods,
    record,
    saved,
    unzipped,
    wide,
    without,
    xls,
    xls_record,
    xls_stream,
    xlsb,
    xlsx,
    zipped,
)

pytestmark = pytest.mark.slow

ROWS = [["test", "rate"], ["A", Percent(0.9)], ["B", date(2024, 5, 1)], ["C", ERROR]]
SHOWN = [["A", "90%"], ["B", "2024-05-01"], ["C", ERROR]]
SHEET = "xl/worksheets/sheet1.xml"
TARGET = b'"worksheets/sheet1.xml"'


def as_excel_writes():
    """Unlike openpyxl's, this has shared strings and relative targets."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"default_date_format": "d mmm"}) as book:
        sheet = book.add_worksheet("Data")
        sheet.write_column("A1", ["test", "A", "B", "C"])
        sheet.write("B1", "rate")
        sheet.write("B2", 0.9, book.add_format({"num_format": 9}))
        sheet.write("B3", date(2024, 5, 1))
        sheet.write_formula("B4", "=1/0", None, ERROR)
    return content.getvalue()


XLSX, XLSB, ODS = as_excel_writes(), xlsb({"Data": ROWS}), ods({"Data": ROWS})


def renamed(change):
    return zipped({change(name): part for name, part in unzipped(XLSX).items()})


def with_part(content, name, change):
    parts = unzipped(content)
    return zipped(parts | {name: change(parts[name])})


def read(content):
    dataset = read_table(content)
    return dataset.preview(9), [note.code for note in dataset.notes]


def problem(content, **choices):
    with pytest.raises(InputError) as caught:
        read_table(content, **choices)
    return caught.value.problems[0]


def cases(table):
    return pytest.mark.parametrize("case", table.values(), ids=table)


@cases(
    {
        "absolute target": edited(XLSX, (TARGET, b'"/xl/worksheets/sheet1.xml"')),
        "target from the root": edited(XLSX, (TARGET, b'"xl/worksheets/sheet1.xml"')),
        "dotted target": edited(XLSX, (TARGET, b'"../xl/worksheets/sheet1.xml"')),
        "backslashed target": edited(XLSX, (TARGET, b'"worksheets\\sheet1.xml"')),
        "escaped target": edited(XLSX, (TARGET, b'"worksheets/sheet%31.xml"')),
        "backslashed names": renamed(lambda name: name.replace("/", "\\")),
        "absolute names": renamed(lambda name: f"/{name}"),
        "capital names": renamed(str.upper),
        "another folder": edited(XLSX, (b"xl/", b"book/")),
        "no folder": edited(XLSX, (b"xl/", b"")),
        "workbook renamed": edited(XLSX, (b"workbook.xml", b"main.xml")),
        "styles renamed": edited(XLSX, (b"styles.xml", b"looks.xml")),
        "styles unlinked": edited(XLSX, (b"ships/styles", b"ships/other")),
        "strings renamed": edited(XLSX, (b"sharedStrings.xml", b"words.xml")),
        "no root links": without(XLSX, "_rels/.rels"),
        "strict": edited(
            XLSX,
            (b"schemas.openxmlformats.org", b"purl.oclc.org/ooxml"),
            (b"purl.oclc.org/ooxml/package", b"schemas.openxmlformats.org/package"),
            (b"spreadsheetml/2006", b"spreadsheetml"),
            (b"officeDocument/2006", b"officeDocument"),
        ),
        "undeclared prefix": edited(XLSX, (b"xmlns:r=", b"xmlns:other=")),
        "macro module": edited(
            XLSX, (b"<sheets>", b'<sheets><sheet name="M" state="veryHidden" r:id=""/>')
        ),
        "tab in the name": edited(XLSX, (b'"Data"', b'"Da\tta"')),
        "row misnumbered": edited(XLSX, (b'<row r="2"', b'<row r="3"')),
        "style with a zero": edited(XLSX, (b' s="', b' s="0')),
        "control character": edited(XLSX, (b"<sheetData>", b"<sheetData>\x0b&#11;")),
        "padded": with_part(XLSX, SHEET, lambda part: b"\n" + part + b"\0\0"),
        "Shift JIS": with_part(XLSX, SHEET, lambda part: part.replace(b"UTF-8", b"Shift_JIS")),
        "UTF-16": with_part(
            XLSX, SHEET, lambda part: part.decode().replace("UTF-8", "UTF-16").encode("utf-16")
        ),
        "a part named as in ods": zipped(unzipped(XLSX) | {"content.xml": "<a/>"}),
        "xlsb in another folder": edited(XLSB, (b"xl/", b"book/")),
        "xlsb with styles renamed": edited(XLSB, (b"styles.bin", b"looks.bin")),
        "xlsb with an absolute target": edited(XLSB, (b'"worksheets/', b'"/xl/worksheets/')),
        "ods with a control character": edited(ODS, (b">A<", b">A\x0b<")),
    }
)
def test_an_odd_workbook_is_read_as_it_shows(case):
    assert read(case) == (SHOWN, [])


def test_a_usual_workbook_is_not_packed_again():
    for content in (XLSX, XLSB, ODS, xlsx({"Data": ROWS})):
        assert in_usual_layout(content) is content


def test_a_workbook_that_needs_no_styles_may_have_none():
    assert read(without(xlsx({"Data": TABLE}), "xl/styles.xml"))[1] == []


@cases(
    {
        "styles lost": without(XLSX, "xl/styles.xml"),
        "xlsb styles lost": without(XLSB, "xl/styles.bin"),
        "tags that do not match": edited(XLSX, (b"</row>", b"</line>")),
        "ods left open": edited(ODS, (b"</office:body>", b"")),
    }
)
def test_values_whose_formats_cannot_be_read_come_with_a_warning(case):
    rows, codes = read(case)

    assert (rows[0], codes) == (["A", "0.9"], ["formats_unread"])


def test_an_xlsb_has_merged_and_hidden_rows_too():
    rows, codes = read(xlsb({"Data": [*TABLE, [None, 3]]}, hidden=[1], merged=(2, 3, 0, 0)))

    assert [row[0] for row in rows] == ["yes", "no", "no"]
    assert codes == ["merged_cells", "hidden_rows"]


def test_each_kind_of_xlsb_cell_keeps_its_mark():
    no_formula = bytes(10)
    cells = {
        "50%": record(2, struct.pack("<3I", 1, 1, 50 << 2 | 3)),
        "25%": record(9, struct.pack("<IId", 1, 2, 0.25) + no_formula),
        "75%": record(16, struct.pack("<Id", 1, 0.75)),
        "#REF!": record(11, struct.pack("<IIB", 1, 0, 23) + no_formula),
        "#NUM!": record(14, struct.pack("<IB", 0, 36)),
        "12": record(62, struct.pack("<IIB", 1, 0, 0) + wide("12")),
    }
    rows, _ = read(xlsb({"Data": [ROWS[0], *(["A", cell] for cell in cells.values())]}))

    assert [row[1] for row in rows] == list(cells)


def test_each_kind_of_xls_cell_keeps_its_mark():
    book = xlwt.Workbook()
    book.add_sheet("Über")
    sheet = book.add_sheet("Data")
    for column, code in enumerate(["0%", '0.00"%"', '0.0%" ≥"']):
        sheet.write(0, column, "abc"[column])
        # Short numbers side by side share one record.
        for row, value in enumerate([0.5, 0.123456789], start=1):
            sheet.write(row, column, value, xlwt.easyxf(num_format_str=code))
    sheet.row(2).hidden = True

    assert read(saved(book)) == (
        [["50%", "0.5", "50%"], ["12.3456789%", "0.123456789", "12.3456789%"]],
        ["sheet_chosen", "hidden_rows"],
    )


def with_records(content, records):
    stream = xls_stream(content)
    end = stream.rindex(xls_record(0x0A))
    return container(stream[:end] + records + stream[end:])


def test_an_xls_that_xlrd_fails_on_keeps_its_marks():
    short_column_widths = xls_record(0x7D, b"\0\0")
    content = with_records(xls({"Data": ROWS}), short_column_widths)

    with pytest.raises(struct.error):
        xlrd.open_workbook(file_contents=content, formatting_info=True)
    assert read(content) == (SHOWN, [])


def test_an_xls_formula_can_fail_and_a_charts_points_are_not_cells():
    formula = xls_record(6, struct.pack("<3H3B3xH8x", 2, 1, 0, 2, 0, 23, 0xFFFF))
    chart = xls_record(0x809, struct.pack("<HH12x", 0x600, 0x20))
    chart += xls_record(0x205, struct.pack("<3H2B", 1, 1, 0, 42, 1)) + xls_record(0x0A)
    content = with_records(xls({"Data": [*TABLE[:2], ["no"]]}), formula + chart)

    assert read(content) == ([["yes", "1.125"], ["no", "#REF!"]], [])


def with_a_chart(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    if not rows:
        book.remove(book.active)
    book.create_chartsheet("Figure", 0).add_chart(BarChart())
    return saved(book)


def test_a_chart_sheet_is_passed_over():
    content = with_a_chart(TABLE)

    assert read(content) == ([["yes", "1.125"], ["no", "250"]], [])
    assert "is a chart" in problem(content, sheet="figure").message


def xls_with_a_password():
    stream = xls_stream(xls({"Data": TABLE}))
    return container(stream[:20] + xls_record(0x2F, struct.pack("<3H48x", 1, 1, 1)) + stream[20:])


LOCKED = b"><manifest:encryption-data/></manifest:file-entry>"


@cases(
    {
        "locked xlsx": (container(bytes(99), "EncryptedPackage"), "has a password"),
        "locked xls": (xls_with_a_password(), "has a password"),
        "locked ods": (
            with_part(ODS, "META-INF/manifest.xml", lambda part: part.replace(b"/>", LOCKED)),
            "has a password",
        ),
        "labelled": (container(bytes(99), "DRMEncryptedDataSpace"), "sensitivity label"),
        "docx": (saved(docx.Document()), "Word document"),
        "doc": (container(bytes(99), "WordDocument"), "Word document"),
        "odt": (saved(OpenDocumentText()), "text document"),
        "pptx": (zipped({"[Content_Types].xml": "", "ppt/presentation.xml": ""}), "PowerPoint"),
        "ppt": (container(bytes(99), "PowerPoint Document"), "PowerPoint"),
        "msg": (container(bytes(99), "__properties_version1.0"), "Outlook"),
        "numbers": (zipped({"Index/Document.iwa": ""}), "Apple Numbers"),
        "zipped csv": (zipped({"rows.csv": "a,b"}), "zip archive"),
        "zipped xlsx": (zipped({"rows.xlsx": XLSX}), "zip archive"),
        "empty zip": (zipped({}), "zip archive"),
        "only a signature": (b"PK\x03\x04", "cut short"),
        "only a chart": (with_a_chart([]), "only charts"),
        "empty xlsx": (xlsx({"A": [], "B": []}), "has no data"),
        "empty xlsb": (xlsb({"A": []}), "has no data"),
        "empty xls": (xls({"A": []}), "has no data"),
        "empty ods": (ods({"A": []}), "has no data"),
        "workbook part lost": (without(XLSX, "xl/workbook.xml"), "workbook is damaged"),
        "only sheet lost": (without(XLSX, SHEET), "“Data” of the workbook is damaged"),
        "xls of noise": (container(bytes(range(256))), "workbook is damaged"),
    }
)
def test_a_file_that_cannot_be_read_gets_its_own_cause(case):
    content, cause = case
    refusal = problem(content)

    assert cause in refusal.message
    assert refusal.remedy != "sheet"


def test_a_damaged_sheet_is_named_and_the_others_can_be_read():
    content = without(xlsx({"{0}": TABLE, "More": TABLE}), SHEET)
    refusal = problem(content)

    assert (refusal.message[:11], refusal.remedy) == ("Sheet “{0}”", "sheet")
    assert read_table(content, sheet="More").names == TABLE[0]


def test_data_on_a_hidden_sheet_alone_is_pointed_to():
    def hide(sheet):
        sheet.sheet_state = "hidden" if sheet.title == "Data" else "visible"

    content = xlsx({"Cover": [], "Data": TABLE}, hide)

    assert "such as “Data”" in problem(content).message
    assert "“Cover” has no data" in problem(content, sheet="Cover").message
    assert read_table(content, sheet="Data").names == TABLE[0]
