"""Pasting into a grid. Expected cells are written out by hand."""

import pytest

from fourfold.catalogue import CALCULATORS
from fourfold.inputs.errors import InputError
from fourfold.tables.box_paste import pasted_counts
from fourfold.tables.grid_cells import read_grid
from fourfold.tables.grid_paste import paste_into_rows

META = CALCULATORS["meta"].inputs
OWN = {"data": ["study,tp,fp,fn,tn\nA,1,2,3,4\nB,5,6,7,8"]}
A, B = "A|1|2|3|4", "B|5|6|7|8"


def paste(fields, at, text, model=META):
    pasted = paste_into_rows(model, fields, read_grid(model, fields), at, text).fields
    grid = read_grid(model, pasted)
    rows = ["|".join(cell.text for cell in row[: len(grid.boxes)]) for row in grid.rows]
    return rows, pasted.get("example", [])


@pytest.mark.parametrize(
    ("at", "text", "rows"),
    [
        ((1, 2), "60\r\n70\r\n", [A, "B|5|60|7|8", "||70||"]),
        ((0, 1), "10\t20", ["A|10|20|3|4", B]),
        ((2, 0), "C\t9\t9\t9\t9", [A, B, "C|9|9|9|9"]),
        ((0, 0), "Ng, 2020\nLi, 2021", ["Ng, 2020|1|2|3|4", "Li, 2021|5|6|7|8"]),
        ((0, 0), '"Two\nlines"\t9', ["Two lines|9|2|3|4", B]),
        ((0, 1), "x\n9", ["A|x|2|3|4", "B|9|6|7|8"]),
        ((0, 1), "9\nx", ["A|9|2|3|4", "B|x|6|7|8"]),
        ((0, 1), "9\n\n9", ["A|9|2|3|4", "B||6|7|8", "|9|||"]),
        ((0, 1), "TN\tTP\n40\t10", ["A|10|2|3|40", B]),
        ((2, 0), "9\t8\t7\t6", [A, B, "|9|8|7|6"]),
        ((0, 3), "TN\tFN\tFP\tTP\tStudy\n4\t3\t2\t1\tC", ["C|1|2|3|4"]),
        ((0, 1), "TP\tFP\tFN\tTN\n9\t9\t9\t9", ["A|9|9|9|9", B]),
        ((0, 1), "9,9,9,9\n8,8,8,8", ["A|9|9|9|9", "B|8|8|8|8"]),
        ((2, 0), "study,tp,fp,fn,tn\nC,9,9,9,9", [A, B, "C|9|9|9|9"]),
        ((2, 0), "study, tp, fp, fn, tn\nNg 2020, 9, 9, 9, 9", [A, B, "Ng 2020|9|9|9|9"]),
        ((2, 0), "C;9;9;9;9\nD;8;8;8;8", [A, B, "C|9|9|9|9", "D|8|8|8|8"]),
    ],
)
def test_a_paste_covers_the_cells_under_it(at, text, rows):
    assert paste(OWN, at, text)[0] == rows


def test_a_column_with_decimal_commas_is_not_split_in_two():
    combine = CALCULATORS["combine"].inputs

    assert paste({}, (0, 1), "12,5\n13,5", combine)[0] == ["|12,5||||||", "|13,5||||||"]


CUTOFFS = CALCULATORS["cutoffs"].inputs
# Only the column that is left behind shows that the comma is the decimal mark.
THOUSANDS = "cutoff\tsensitivity\tspecificity\tyouden\n1.250\t90\t25\t0,15\n2.500\t{}\t60\t0,3"


@pytest.mark.parametrize("cell", ["70", "7o"])
def test_a_table_is_read_in_the_grid_as_it_was_outside_it(cell):
    text = THOUSANDS.format(cell)
    expected = [["1250", "90", "25"], ["2500", cell, "60"]]

    pasted = paste_into_rows(CUTOFFS, {}, read_grid(CUTOFFS, {}), (0, 0), text)

    for fields in (pasted.fields, {"data": [text]}):
        assert [
            [each.text for each in row[:3]] for row in read_grid(CUTOFFS, fields).rows
        ] == expected
    notes = CUTOFFS(data=pasted.fields["data"][0]).table_notes()
    assert any("“1.250” was read as 1250" in note.message for note in notes)


@pytest.mark.parametrize(
    ("at", "text"), [((0, 0), "C\t1\t2\t3\t4\t5"), ((0, 3), "1\t2\t3"), ((0, 0), "\t\n")]
)
def test_cells_that_do_not_fit_are_refused(at, text):
    with pytest.raises(InputError, match="were not used"):
        paste(OWN, at, text)


def test_whole_rows_do_not_mix_with_an_examples():
    fields = OWN | {"example": ["data.2"]}

    rows, marks = paste(fields, (2, 0), "C\t9\t9\t9\t9\nD\t8\t8\t8\t8")

    assert (rows, marks) == ([A, "C|9|9|9|9", "D|8|8|8|8"], [])


def test_removing_an_examples_rows_moves_none_of_the_users_under_the_paste():
    fields = {"data": ["tp,fp,fn,tn\n1,1,1,1\n2,2,2,2\n3,3,3,3\n4,4,4,4"]}
    fields["example"] = ["data.1", "data.2", "data.3"]

    rows, _ = paste(fields, (0, 1), "9\t9\t9\t9\n8\t8\t8\t8")

    assert rows == ["|9|9|9|9", "|8|8|8|8", "|4|4|4|4"]


def test_names_typed_over_an_examples_outlive_a_paste_of_counts():
    counts = [f"data.{row}.{name}" for row in (1, 2) for name in ("tp", "fp", "fn", "tn")]
    fields = OWN | {"example": [*counts, "data.2.study"]}

    assert paste(fields, (0, 1), "9\t9\t9\t9\n8\t8\t8\t8") == (["A|9|9|9|9", "|8|8|8|8"], [])


def test_counts_with_two_readings_are_refused():
    with pytest.raises(InputError, match="could be one count or two"):
        pasted_counts("30,100\n10,200")


def test_the_cells_beside_a_pasted_column_stay_marked():
    marks = paste(OWN | {"example": ["data"]}, (1, 1), "9\t9\t9")[1]

    assert marks == ["data.1", "data.2.study", "data.2.tn"]


@pytest.mark.parametrize(
    ("text", "counts"),
    [
        ("1,200\n3,050", [["1,200"], ["3,050"]]),
        ("\n9\n8", None),
        ("30,5\n10,95", [["30", "5"], ["10", "95"]]),
        ("100 200\n300 400", [["100", "200"], ["300", "400"]]),
        ("1 200\t5", [["1 200", "5"]]),
        ("TP\t30", None),
        ("1\t2\n3", None),
    ],
)
def test_counts_for_a_fixed_grid(text, counts):
    assert pasted_counts(text) == counts
