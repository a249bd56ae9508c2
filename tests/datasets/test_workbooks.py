"""The expected values are the ones that `workbooks.py` wrote."""

import sys
from datetime import date

import pytest

from fourfold.datasets import limits
from fourfold.inputs.errors import InputError
from fourfold.inputs.upload import Upload
from fourfold.tables.column_specs import ColumnSpec
from fourfold.tables.read import read_table
from fourfold.tables.small_tables import WithSmallTable
from workbooks import ERROR, TABLE, Percent, ods, xls, xlsb, xlsx

pytestmark = pytest.mark.slow

each_format = pytest.mark.parametrize("write", [xlsx, xlsb, xls, ods])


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
@pytest.mark.parametrize("kept", [600, -10])
def test_a_workbook_that_is_cut_short_is_called_so(write, kept):
    with pytest.raises(InputError, match="cut short"):
        read_table(write({"Data": TABLE})[:kept])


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
    monkeypatch.setattr(limits, "READER_SECONDS", 0)

    with pytest.raises(InputError, match="takes over"):
        read_table(xlsx({"Data": TABLE}))
