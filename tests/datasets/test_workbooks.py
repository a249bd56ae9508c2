"""Workbooks are written here by other libraries, so the expected values are the ones written."""

import io
import sys
from dataclasses import dataclass
from datetime import date

import openpyxl
import pytest
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow
from odf.text import P

from fourfold.datasets import workbook
from fourfold.inputs.errors import InputError
from fourfold.inputs.upload import Upload
from fourfold.tables.column_specs import ColumnSpec
from fourfold.tables.read import read_table
from fourfold.tables.small_tables import WithSmallTable

pytestmark = pytest.mark.slow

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


each_format = pytest.mark.parametrize("write", [xlsx, xls, ods])


@each_format
def test_the_first_sheet_with_a_table_is_read_unless_another_is_named(write):
    content = write({"About": [["A study"]], "Data": TABLE, "More": [["a", "b"], [1, 2]]})
    dataset = read_table(content)

    assert dataset.preview(5) == [["yes", "1.125"], ["no", "250"]]
    assert (dataset.sheet, dataset.sheets) == ("Data", ["About", "Data", "More"])
    assert [note.code for note in dataset.notes] == ["sheet_chosen"]
    assert read_table(content, sheet="more").names == ["a", "b"]


def test_an_unknown_sheet_lists_the_others():
    with pytest.raises(InputError, match="The workbook has “Data”") as caught:
        read_table(xlsx({"Data": TABLE}), sheet="Other")
    assert caught.value.problems[0].field == "sheet"


@each_format
def test_a_date_or_an_error_among_numbers_is_named_by_its_cell(write):
    rows = [["truth", "x", "y"], ["yes", 1, 1], ["no", date(2024, 5, 1), 2], ["no", 3, ERROR]]
    dataset = read_table(write({"Data": [[], *([None, *row] for row in rows)]}))

    with pytest.raises(InputError, match=r"cell C4\): “2024-05-01” is a date"):
        dataset.columns[1].numbers(field="marker")
    with pytest.raises(InputError, match=r"cell D5\): “#DIV/0!” is a spreadsheet error"):
        dataset.columns[2].numbers(field="marker")


def test_a_number_kept_as_text_may_group_thousands_but_a_stored_one_never():
    rows = [["a", "stored", "text"], ["0,5", 1.125, "1.125"], ["2,5", 950, "950"]]
    _, stored, text = read_table(xlsx({"Data": rows})).columns

    assert stored.numbers(field="marker").values.tolist() == [1.125, 950]
    assert text.numbers(field="marker").values.tolist() == [1125, 950]


class Rates(WithSmallTable):
    columns = (ColumnSpec("test", "Test", "name"), ColumnSpec("rate_pct", "Rate", "percentage"))


@each_format
def test_a_cell_shown_as_a_percentage_is_one(write):
    content = write({"Data": [["test", "rate"], ["A", Percent(0.57)], ["B", Percent(0.005)]]})

    rows = Rates(file=Upload("rates", content)).rows()

    assert [float(row["rate_pct"]) for row in rows] == [57, 0.5]


def test_a_formula_that_was_never_calculated_is_not_a_missing_value():
    dataset = read_table(xlsx({"Data": [*TABLE, ["no", "=B2*2"]]}))

    with pytest.raises(InputError, match="cell B4"):
        dataset.columns[1].numbers(field="marker")


def test_merged_and_hidden_rows_are_read_and_noted():
    def change(sheet):
        sheet.merge_cells("A3:A4")
        sheet.row_dimensions[2].hidden = True

    dataset = read_table(xlsx({"Data": [*TABLE, [None, 3]]}, change))

    assert [row[0] for row in dataset.preview(5)] == ["yes", "no", "no"]
    assert [note.code for note in dataset.notes] == ["merged_cells", "hidden_rows"]


@each_format
def test_a_damaged_workbook_is_refused(write):
    with pytest.raises(InputError, match="damaged"):
        read_table(write({"Data": TABLE})[:600])


def test_one_far_away_cell_is_refused():
    content = xlsx({"Data": TABLE}, lambda sheet: sheet.cell(1_000_000, 16_000, 1))

    with pytest.raises(InputError, match="stray cells"):
        read_table(content)


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces the memory limit.")
def test_a_workbook_that_exhausts_its_reader_leaves_this_process_alive():
    # Within calamine's own limit on cells, but at 32 bytes a cell it asks for 2.9 GB.
    content = xlsx({"Data": TABLE}, lambda sheet: sheet.cell(1_000_000, 90, 1))

    with pytest.raises(InputError, match="MiB of memory"):
        read_table(content)


def test_a_slow_workbook_is_stopped(monkeypatch):
    monkeypatch.setattr(workbook, "SECONDS", 0)

    with pytest.raises(InputError, match="takes over"):
        read_table(xlsx({"Data": TABLE}))
