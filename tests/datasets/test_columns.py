"""Cells as numbers and labels. Expected values are what the cells say."""

import io
import math

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fourfold.datasets import grid
from fourfold.datasets.grid import Grid
from fourfold.datasets.packing import pack_rows
from fourfold.datasets.plain_numbers import read_plain
from fourfold.datasets.spelling import read_any_cell, read_cell
from fourfold.inputs.errors import InputError
from fourfold.tables.read import read_table


def column(cells, separator=";", beside="7", name="x"):
    rows = "".join(f'"{cell}"{separator}{beside}\n' for cell in cells)
    return read_table(f"{name}{separator}other\n{rows}").columns[0]


def numbers(*args, **options):
    return column(*args, **options).numbers(field="marker")


@pytest.mark.parametrize(
    ("cells", "separator", "beside", "values", "noted"),
    [
        (["1,250", "0,875", "2,5"], ";", "7", [1.25, 0.875, 2.5], False),
        (["1,250", "2,375"], ";", "7", [1.25, 2.375], True),
        (["1,250", "2,375"], "\t", "0,5", [1.25, 2.375], False),
        (["1,250", "950"], "\t", "0.5", [1250, 950], True),
        (["1,250", "950"], ",", "7", [1250, 950], True),
        (["1.250", "950"], ";", "0,5", [1250, 950], True),
        (["1.250", "950"], ",", "7", [1.25, 950], False),
        (["1.250", "1.250,5"], ";", "7", [1250, 1250.5], True),
        (["1,234.5", "1 234", "1'234.5"], ";", "7", [1234.5, 1234, 1234.5], False),
        (["1.5", "2,5"], ";", "7", [1.5, 2.5], True),
        (["−1.5", "１２", "1E-300", ".5", "'3"], ",", "7", [-1.5, 12, 1e-300, 0.5, 3], False),
        (["12%", "0.5 %"], ",", "7", [12, 0.5], True),
        (["1", "2", "-999"], ",", "7", [1, 2, -999], True),
    ],
)
def test_numbers_are_read_by_their_column(cells, separator, beside, values, noted):
    found = numbers(cells, separator, beside)

    assert found.values.tolist() == values
    assert bool(found.notes) == noted


@pytest.mark.parametrize(
    ("cells", "separator", "message"),
    [
        (["1,250", "950"], "\t", "Row 2, column “x”: “1,250” could mean 1250 or 1.25"),
        (["950", "1.250"], ";", "Row 3, column “x”: “1.250” could mean 1250 or 1.25"),
        (["0.5", "0,5", "1,250"], ";", "could mean"),
        (["1", "2", "haemolysed"], ",", "Row 4, column “x”: “haemolysed” is not a number"),
        (["1", "2", "None"], ",", "“None” is not a number"),
        (["1", "2", "ND"], ",", "“ND” is not a number"),
        (["1", "2", "inf"], ",", "“inf” is not a number"),
        (["1", "2", "1e999"], ",", "“1e999” is not a number"),
        (["1", "2", "1_000"], ",", "“1_000” is not a number"),
        (["1", "2", "01-May"], ",", "is a date"),
        (["1", "2", "01.05.2024"], ",", "is a date"),
        (["1", "2", "#DIV/0!"], ",", "spreadsheet error"),
        (["85%", "0.9"], ",", "fraction or a percentage"),
    ],
)
def test_a_cell_with_no_single_value_is_refused_by_row(cells, separator, message):
    with pytest.raises(InputError) as caught:
        numbers(cells, separator)

    assert message in str(caught.value)
    assert caught.value.problems[0].field == "marker"


def test_the_usual_spellings_of_missing():
    found = numbers(["1", "2", "", "NA", "n/a", "#N/A", "NaN", ".", "-", "NULL"])

    assert np.isnan(found.values).tolist() == [False] * 2 + [True] * 8


def test_a_detection_limit_ranks_just_beyond_its_bound():
    found = numbers(["<0.01", "0.01", "< 0.010", "500", ">500"], ",")
    below, above = math.nextafter(0.01, 0), math.nextafter(500, 501)

    assert found.values.tolist() == [below, 0.01, below, 500, above]
    assert found.censored == {below: "<0.01", above: ">500"}


@pytest.mark.parametrize(
    ("cells", "names", "codes"),
    [
        (["Poor", "poor", "Poor ", "Good"], ["Poor", "Good"], [0, 0, 0, 1]),
        (["Heavy", "None", "", "NA"], ["Heavy", "None"], [0, 1, -1, -1]),
        (["1", "1.0", "0,0", "0"], ["0", "1"], [1, 1, 0, 0]),
        (["+", "-", "−"], ["+", "-"], [0, 1, 1]),
        (["yes", "no", "-"], ["yes", "no"], [0, 1, -1]),
        (["a" * 40 + "1", "a" * 40 + "2"], ["a" * 40 + "1", "a" * 40 + "2"], [0, 1]),
    ],
)
def test_labels(cells, names, codes):
    found = column(cells).labels(field="truth")

    assert (found.names, found.codes.tolist()) == (names, codes)
    assert found.counts == [codes.count(code) for code in range(len(names))]
    assert found.find(cells[0].upper()) == codes[0]
    assert found.find("other") is None


def test_what_a_column_holds():
    assert column(["1", "2", "<3", "lost"]).kind == "numbers"
    assert column(["low", "high", "1"]).kind == "words"
    assert column(["", "NA"]).kind == "empty"
    assert column(["NA"] * 701 + ["1.5"] + ["NA"] * 300).kind == "numbers"
    assert column(["a", "A", "b"]).few_labels(2) == ["a", "b"]
    assert column(["a", "b"] * 350 + ["a", "c"] + ["a"] * 300).few_labels(2) is None


def test_identifiers():
    assert column([7, 3, 9], name="Patient ID").looks_like_identifier
    assert column(range(101, 120)).looks_like_identifier
    assert column([f"P{n}" for n in range(20)]).looks_like_identifier
    assert not column([n * n for n in range(20)], name="uric acid").looks_like_identifier


def cells_of(texts):
    return Grid.split(pack_rows([text] for text in texts)).cells


@pytest.mark.slow
@settings(max_examples=300, derandomize=True, deadline=None)
@given(st.lists(st.text("0019.,-+e", max_size=8) | st.floats().map(repr), min_size=1))
def test_the_quick_numbers_agree_with_the_careful_ones(texts):
    texts = [*texts, "-1,250"]
    plain = read_plain(cells_of(texts))

    assert plain.accepted[-1]
    for index in np.flatnonzero(plain.accepted):
        careful = read_any_cell(texts[index])
        assert read_cell(texts[index]) == careful
        assert plain.values[index] == float(careful.value)
        assert plain.marks[index] == ord(careful.mark or "\0")
        assert plain.doubtful[index] == careful.doubtful


def test_numbers_of_any_length_are_the_nearest_floats():
    """Python's own `float` rounds correctly."""
    random = np.random.default_rng(1)
    texts = ["9007199254740991", "9007199254740993", "900719925474099.3", "0." + "0" * 22 + "1"]
    for before, after in random.integers(1, 16, (40_000, 2)).tolist():
        digits = "".join(map(str, random.integers(10, size=before + after)))
        texts.append(f"{random.choice(['', '-', '+'])}{digits[:before]}.{digits[before:]}")

    for mark in ".,":
        plain = read_plain(cells_of([text.replace(".", mark) for text in texts]))
        assert plain.values.tolist() == [float(text) for text in texts]


@pytest.mark.parametrize("texts", [["7"], ["1234567"], ["123456789012", "3", "45"]])
def test_the_last_cells_of_a_file_are_read_whole(texts):
    cells = cells_of(texts)

    assert read_plain(cells).values.tolist() == [float(text) for text in texts]
    assert cells.distinct()[0] == texts


@pytest.mark.parametrize("rows", [[0, 1], [1, 1, 3], [0, 1, 2, 3], [2], [3, 4], [4, 3], []])
def test_a_column_has_the_cells_of_any_rows(rows):
    table = [["a", "b"], ["c", "d"], ["e"], ["f", "g", "h"], ["i", "j", "k"]]
    cut = Grid.split(pack_rows(table))

    for position in range(3):
        expected = [[*table[row], "", ""][position] for row in rows]
        assert cut.column(position, np.array(rows, np.int32)).texts() == expected


def test_distinct_cells_are_found_across_blocks(monkeypatch):
    monkeypatch.setattr(grid, "BLOCK", 7)
    monkeypatch.setattr(grid, "_FIRST_BLOCK", 3)
    monkeypatch.setattr(grid, "_FEW", 8)
    words = ["", "a", "ab", "é", "x" * 32, "x" * 33, "x" * 34, *"cdefg"]
    texts = [words[index] for index in np.random.default_rng(1).integers(len(words), size=200)]

    found, codes = cells_of(texts).distinct()

    assert found == list(dict.fromkeys(texts))
    assert [found[code] for code in codes] == texts


@pytest.mark.parametrize("as_text", [False, True])
def test_only_text_has_two_readings_in_row_objects_and_in_workbooks(as_text):
    """Beside a decimal comma, the text 1.125 groups thousands. The number 1.125 is itself."""
    cells = ["1.125" if as_text else 1.125, "0,5", "2,5"]
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in [["t", "x"], *(["yes", cell] for cell in cells)]:
        book.active.append(row)
    book.save(content)

    for source in ([{"t": "yes", "x": cell} for cell in cells], content.getvalue()):
        values = read_table(source).columns[1].numbers(field="x").values

        assert values.tolist() == [1125 if as_text else 1.125, 0.5, 2.5]
