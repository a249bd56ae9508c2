"""However a table was saved, it reads as the clean one. Expected values are the ones written."""

import csv
import io

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fourfold.datasets import byte_search, encoding, limits
from fourfold.datasets.delimited import split_carefully, split_outside_quotes, split_quickly
from fourfold.inputs.errors import InputError
from fourfold.tables.read import read_table

CLEAN = "id,état,psa\n1,yes,1.25\n2,no,0.875\n3,yes,12\n4,no,\n5,no,3.5\n"
ROWS = [
    ["1", "yes", "1.25"],
    ["2", "no", "0.875"],
    ["3", "yes", "12"],
    ["4", "no", ""],
    ["5", "no", "3.5"],
]
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
HEADER, BODY = CLEAN.split("\n", 1)


def each_line(change, text=CLEAN):
    return "".join(change(line) + "\n" for line in text.splitlines())


def codes(dataset):
    return [note.code for note in dataset.notes]


def refusal(source):
    with pytest.raises(InputError) as caught:
        read_table(source)
    assert caught.value.problems[0].field == "data"
    return str(caught.value)


SAVED = {
    "clean": (CLEAN, []),
    "no last line end": (CLEAN.rstrip(), []),
    "windows": (CLEAN.replace("\n", "\r\n").encode("utf-8-sig"), []),
    "doubled returns": (CLEAN.replace("\n", "\r\r\n"), []),
    "utf-16": (CLEAN.replace(",", "\t").encode("utf-16"), []),
    "utf-16 without a mark": (CLEAN.encode("utf-16-be"), []),
    "utf-32": (CLEAN.encode("utf-32"), []),
    "windows-1252": (CLEAN.encode("cp1252"), ["encoding_assumed"]),
    "old mac": (CLEAN.replace("\n", "\r").encode("mac-roman"), ["encoding_assumed"]),
    "semicolons": (EUROPEAN, []),
    "declared": ("sep=;\n" + EUROPEAN, []),
    "bars": (CLEAN.replace(",", "|"), []),
    "spaces": (CLEAN.replace(",\n", ",NA\n").replace(",", "   "), []),
    "spaces and decimal commas": (EUROPEAN.replace(";\n", ";NA\n").replace(";", " "), []),
    "padded": (CLEAN.replace(",", " ,\xa0 "), []),
    "quoted": (each_line(lambda line: '"' + line.replace(",", '","') + '"'), []),
    "quoted and padded": (each_line(lambda line: '"' + line.replace(",", '" , "') + '"'), []),
    "quoted commas": (each_line(lambda line: '"' + line.replace(";", '","') + '"', EUROPEAN), []),
    "empty edges": (",,,,\n" + each_line(lambda line: f",{line},") + ",,,,\n", []),
    "empty rows": (CLEAN.replace("\n", "\n\n"), []),
    "title": ("PSA study, 2024\nSite:,Leeds\n\n" + CLEAN, ["title_skipped"]),
    "titles with commas": ("Study, one\nLeeds, 2024\n" + EUROPEAN, ["title_skipped"]),
    "units": (f"{HEADER}\n,,ng/mL\n{BODY}", ["units_skipped"]),
    "markdown": (f"{HEADER}\n---,---,---\n{BODY}".replace(",", " | "), ["units_skipped"]),
    "footnotes": (CLEAN + "\nSource: the lab, Leeds\n* repeated\n", ["footnote_skipped"]),
    "fenced": (f"```csv\n{CLEAN}```\n", ["title_skipped", "footnote_skipped"]),
    "total": (CLEAN + "Total,,17.625\n", ["summary_skipped"]),
    "repeated header": (CLEAN.replace("3,yes", f"{HEADER}\n3,yes"), ["header_repeated"]),
    "short row": (CLEAN.replace("4,no,", "4,no"), ["short_rows"]),
}


@pytest.mark.parametrize(("source", "notes"), SAVED.values(), ids=SAVED)
def test_an_ordinary_file_reads_as_the_clean_one(source, notes):
    dataset = read_table(source)

    assert dataset.names == ["id", "état", "psa"]
    assert dataset.preview(9) == ROWS
    assert codes(dataset) == notes


def test_rows_are_numbered_as_a_spreadsheet_shows_them():
    dataset = read_table('Title\n\ntruth,note,x\nyes,"two\nlines",1\n\nno,"a ""b"", c",2\n')

    assert dataset.row_numbers.tolist() == [4, 6]
    assert dataset.columns[1].cells.texts() == ["two\nlines", 'a "b", c']


@pytest.mark.parametrize(
    "text",
    [
        BODY,
        "disease,1.5\nhealthy,2\ndisease,3\n",
        "borderline,1.5\nyes,2\nyes,3\nno,1\nno,2\n",
        "disease,1.5\nhealthy,2\nhealthy,3\nhealthy,4\n",
        "yes,NA\nno,2\nyes,3\nno,4\n",
        "yes,pending\nno,2\nyes,3\nno,4\n",
        "yes,pos\nno,neg\nyes,neg\nno,pos\n",
        "1,0.5\n0,0.25\n",
        "yes,1\nno,2\nyes,3\nno,\n",
    ],
)
def test_a_table_without_a_header_loses_no_row(text):
    dataset = read_table(text, known_headers=["disease"])

    assert dataset.row_count == text.count("\n")
    assert dataset.names[0] == "Column 1"
    assert codes(dataset) == ["no_header"]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("truth,test\nyes,pos\nno,neg\nyes,neg\nno,pos\n", ["truth", "test"]),
        (
            "id,truth,450,620\n1,yes,1,2\n2,no,3,4\n3,yes,1,2\n4,no,3,4\n",
            ["id", "truth", "450", "620"],
        ),
        (",truth,x\n0,yes,1\n1,no,2\n", ["Column 1", "truth", "x"]),
        ('"truth" "x"\n"1" "yes" 1\n"2" "no" 2\n', ["Column 1", "truth", "x"]),
        ("truth,x,X\nyes,1,2\nno,2,3\n", ["truth", "x", "X (2)"]),
        ("truth,x\nborderline,pending\nyes,1\nno,2\nyes,3\nno,4\n", ["truth", "x"]),
        ("case,x\ncase,1\ncontrol,2\ncase,3\ncontrol,4\n", ["case", "x"]),
    ],
)
def test_unusual_headers(text, names):
    dataset = read_table(text, known_headers=["case"])

    assert dataset.names == names
    assert dataset.row_count == text.count("\n") - 1


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("", "empty"),
        (" ,\n,\n", "empty"),
        ("truth,x\n", "no rows"),
        ("truth,x\nyes,1,5\nno,2\nno,3\n", "Row 2 has 3 cells"),
        ("id,truth,x\n1,yes,1,5\n2,no,2,5\n", "Row 2 has 4 cells"),
        ("a b c\n1 2 3\n4 5\n6 7 8\n", "Row 3 has 2 cells"),
        ('truth,x\nyes,1\n"no,2\nno,3\n', "Row 3 has a quotation mark"),
        (b"%PDF-1.7", "PDF"),
        (bytes(range(256)), "neither text nor a workbook"),
        (b"<html><table>", "web page"),
        ("x" * 201 + ",y\n1,2\n", "200 characters"),
        ("a," * 2001 + "\n" + "1," * 2001, "2,000 columns"),
        ([{"x": [1]}], "Row 1, column “x”"),
        ([], "empty"),
    ],
    ids=lambda value: str(value)[:20].encode("unicode_escape").decode(),
)
def test_a_refusal_names_its_cause(source, cause):
    assert cause in refusal(source)


def test_the_row_limit_is_exact(monkeypatch):
    monkeypatch.setattr(limits, "MOST_ROWS", 5)

    assert read_table(CLEAN).row_count == 5
    assert "over the limit" in refusal(CLEAN + "6,no,1\n")


def test_row_objects():
    dataset = read_table([{"t": True, "x": 1.125}, {"x": None, "t": False}, {"x": 250, "t": True}])

    assert dataset.preview(3) == [["TRUE", "1.125"], ["FALSE", ""], ["TRUE", "250"]]
    assert dataset.row_numbers.tolist() == [1, 2, 3]


def test_a_column_is_found_in_any_case_or_the_others_are_listed():
    dataset = read_table(CLEAN)

    assert dataset.column(" PSA ", field="marker").name == "psa"
    with pytest.raises(InputError, match="“id”, “état” and “psa”") as caught:
        dataset.column("crp", field="marker")
    assert caught.value.problems[0].field == "marker"


def test_the_text_of_a_table_reads_back_to_the_same_values():
    first = read_table('t,x,note\nyes,1.125,"a\tb"\nno,250,"""q"\nNA,NA,NA\nno,<2.375,\n')
    second = read_table(first.as_text())

    assert second.preview(9) == first.preview(9)
    np.testing.assert_array_equal(
        second.columns[1].numbers(field="x").values, [1.125, 250, np.nan, np.nextafter(2.375, 0)]
    )


CELLS = st.text("a1é. ", max_size=4) | st.sampled_from(
    ['"a"', '""', '" a "', '"a,b"', '"a""b"', '"']
)


@pytest.mark.slow
@settings(max_examples=300, derandomize=True, deadline=None)
@given(st.lists(st.lists(CELLS, min_size=1, max_size=3), min_size=1, max_size=3))
def test_the_quick_split_agrees_with_the_csv_module(rows):
    text = "".join(",".join(row) + "\n" for row in rows).encode()
    quick = split_quickly(text, ",")

    if quick is None:
        assert b'"' in text
    else:
        careful = split_carefully(text, ",")
        assert len(quick.firsts) == len(careful.firsts) == len(rows)
        assert all(quick.row(index) == careful.row(index) for index in range(len(rows)))


@pytest.mark.parametrize("chunk", [1, 2, 3, 7, 1000])
def test_separators_inside_quotes_are_kept_across_chunks(monkeypatch, chunk):
    monkeypatch.setattr(byte_search, "CHUNK", chunk)
    text = 'a,"b,c",d\n"e\nf","",","\n"g",h,"i,,\n,j"\n'

    grid = split_outside_quotes(text.encode(), ",")

    rows = [grid.row(index) for index in range(len(grid.firsts))]
    assert rows == list(csv.reader(io.StringIO(text)))


@pytest.mark.parametrize("text", ['"a""b",c\n', 'a"b,c"d\n', '"a,b\n', '"a,b"c\n', '5",6"\n'])
def test_other_quotes_are_left_to_the_csv_module(text):
    assert split_outside_quotes(text.encode(), ",") is None


@pytest.mark.parametrize("chunk", [1, 2, 5])
def test_letters_and_line_ends_are_read_across_chunks(monkeypatch, chunk):
    monkeypatch.setattr(byte_search, "CHUNK", chunk)
    monkeypatch.setattr(encoding, "CHUNK", chunk)

    for text in ("x,état\r\n1,日本\r\n2,é\r\n", "x,état\r\n1,日本\r2,é\r"):
        dataset = read_table(text.encode())
        assert (dataset.names, dataset.notes) == (["x", "état"], [])
        assert dataset.preview(5) == [["1", "日本"], ["2", "é"]]


@pytest.mark.slow
@settings(max_examples=400, derandomize=True, deadline=None)
@given(st.text('ab1 0,.;\t\n\n"<%-e(#\ud800', max_size=40) | st.binary(max_size=30))
def test_anything_is_read_or_refused(source):
    try:
        dataset = read_table(source)
    except InputError as error:
        problems = error.problems
    else:
        problems = []
        assert len(dataset.preview(50)) == dataset.row_count
        assert dataset.as_text().endswith("\n")
    assert all(problem.field == "data" for problem in problems)


@pytest.mark.parametrize(
    ("text", "width"),
    [
        ("study, tp, fp\nNg 2020, 44, 12\nLi 2021, 18, 3\nWu 2022, 9, 1", 3),
        ("disease, score\n1, 3,5\n0, 1,5\n1, 4,25\n0, 2,5", 2),
        ("study year tp fp\nA 2001, 10 2\nB 2002, 11 3\nC 2003, 12 4", 4),
        ("cutoff sensitivity\n1,5 90\n2,5 80\n3, 70\n4,5 50", 2),
    ],
)
def test_a_comma_and_a_space_part_cells_only_where_they_always_do(text, width):
    assert len(read_table(text).names) == width
