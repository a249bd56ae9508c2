"""A review's other columns, in a paste and in a link. Expected rows are set out by hand."""

import csv
import io
import random

import pytest

from fourfold.calculators.meta.inputs import MetaInputs
from fourfold.inputs.errors import InputError
from fourfold.tables.grid_cells import read_grid, with_grid
from fourfold.tables.grid_paste import paste_into_rows

GRID = {
    "data": ["study\ttp\tfp\tfn\ttn\tunticked\tg\nA\t1\t1\t1\t1\tyes\told\nB\t2\t2\t2\t2\t\tnew"]
}
A, B = "A|1|1|1|1|old|yes", "B|2|2|2|2|new|"


def with_extra(cell):
    return {"data": [f"study\ttp\tfp\tfn\ttn\tx\nA\t1\t1\t1\t1\t{cell}"]}


YEARS = with_extra("2010")


def pasted(at, text, grid=GRID):
    fields = paste_into_rows(MetaInputs, grid, read_grid(MetaInputs, grid), at, text).fields
    return ["|".join(cell.text for cell in row) for row in read_grid(MetaInputs, fields).rows]


@pytest.mark.parametrize(
    ("at", "text", "expected"),
    [
        ((0, 0), "X\t5\t6\t7\t8", ["X|5|6|7|8||", B]),
        ((0, 0), "A\t5\t6\t7\t8", ["A|5|6|7|8|old|yes", B]),
        ((2, 0), "X\t5\t6\t7\t8\tnew", [A, B, "X|5|6|7|8|new|"]),
        ((0, 5), "Design\nx\ny", ["A|1|1|1|1|x|yes", "B|2|2|2|2|y|"]),
        ((0, 5), "\nx\ny", ["A|1|1|1|1|x|yes", "B|2|2|2|2|y|"]),
        ((0, 5), "g\nx\ny\nz", ["A|1|1|1|1|x|yes", "B|2|2|2|2|y|", "|||||z|"]),
        (
            (2, 0),
            "study,site,tp,fp,fn,tn,unticked,G\nX,Oslo,5,6,7,8,yes,new",
            ["A|1|1|1|1|old||yes", "B|2|2|2|2|new||", "X|5|6|7|8|new|Oslo|yes"],
        ),
    ],
)
def test_a_paste_keeps_each_label_with_its_study(at, text, expected):
    assert pasted(at, text) == expected


@pytest.mark.parametrize(
    ("at", "text", "expected"),
    [
        ((1, 0), "C\t20\t9\t8\t90\t2015", ["A|1|1|1|1|2010|", "C|20|9|8|90|2015|"]),
        ((1, 1), "20\t9\t8\t90\t2015", ["A|1|1|1|1|2010|", "|20|9|8|90|2015|"]),
        ((0, 2), "9\t8\t90\t2015", ["A|1|9|8|90|2015|"]),
        ((0, 4), "90\t2015", ["A|1|1|1|90|2015|"]),
    ],
)
def test_cells_that_reach_a_column_of_numbers_stay_under_the_paste(at, text, expected):
    assert pasted(at, text, YEARS) == expected


@pytest.mark.parametrize(
    ("grid", "at", "text", "first"),
    [
        (GRID, (2, 0), "X\t2010\t1\t2\t3\t4\nY\t2011\t5\t6\t7\t8", "2010"),
        (GRID, (2, 0), "X\t10\t1\t2\t3\t4", "10"),
        (GRID, (2, 0), "X\t2015\t1\t2\t3\t4\nY\t2016\t1\t2\t3\tNR", "2015"),
        (YEARS, (1, 0), "X\t2015\t1\t2\t3\t4", "2015"),
        (YEARS, (1, 0), "X\t45\t1\t2\t3\t4", "45"),
        (with_extra("120"), (1, 0), "X\t10\t1\t2\t3\t4", "10"),
        (with_extra(""), (1, 0), "X\t10\t1\t2\t3\t4", "10"),
        (YEARS, (1, 0), "X\t2015\t1\t2\t3\t4\nY\t2016\t\t\t\t", "2015"),
        (YEARS, (1, 1), "2015\t1\t2\t3\t4", "2015"),
    ],
)
def test_a_year_or_a_size_before_the_counts_does_not_shift_them(grid, at, text, first):
    with pytest.raises(InputError, match=f"not used.*“{first}” under “TP” and “4” under"):
        pasted(at, text, grid)


@pytest.mark.parametrize("cell", ["cohort", "2010", "0.5", ""])
def test_counts_pasted_one_cell_too_far_right_are_refused(cell):
    with pytest.raises(InputError, match="“20” under “FP” and “90” under “x”"):
        pasted((0, 2), "20\t9\t8\t90", with_extra(cell))


@pytest.mark.parametrize(("cell", "number"), [("NR", "54"), ("2010a", "2015"), ("61", "54")])
def test_a_number_after_the_counts_is_placed_and_named(cell, number):
    grid, text = with_extra(cell), f"X\t20\t9\t8\t90\t{number}"
    edited = paste_into_rows(MetaInputs, grid, read_grid(MetaInputs, grid), (1, 0), text)

    assert pasted((1, 0), text, grid)[1] == f"X|20|9|8|90|{number}|"
    assert f"“{number}” under “x”" in edited.message


@pytest.mark.parametrize("text", ["Blinded\nblinded\nnot blinded", "1\n2\n3"])
def test_a_label_too_many_that_may_be_a_heading_is_refused(text):
    with pytest.raises(InputError, match="3 rows, and the table has 2"):
        pasted((0, 5), text)


ODD = [
    *("a;b", "a|b", "Setting; country", 'say "so"', "x, y", "=A1", "# note", "* see", "Total"),
    *(
        "TP rate",
        "n",
        "1,5",
        "47/53",
        "血液",
        "<b>",
        "95% CI",
        "-",
        "NA",
        "Author",
        "Year",
        "a;b;c;d;e;f",
    ),
]


@pytest.mark.parametrize("seed", range(60))
def test_the_tidied_table_and_the_grid_read_back_the_same(seed):
    rng = random.Random(seed)
    headings = rng.sample(ODD, rng.randint(1, 4))
    rows = [
        [f"S{n}", *rng.sample(range(1, 99), 4), *rng.choices([*ODD, ""], k=len(headings))]
        for n in range(rng.randint(1, 5))
    ]
    text = io.StringIO()
    csv.writer(text, delimiter="\t").writerows(
        [["study", "fp", "tp", "fn", "tn", *headings], *rows]
    )
    given = MetaInputs(data=text.getvalue())
    in_the_grid = with_grid({}, read_grid(MetaInputs, {"data": [given.data]}))["data"][0]

    for again in MetaInputs(data=given.understood().data), MetaInputs(data=in_the_grid):
        assert (again.plain_cells(), again.extras()) == (given.plain_cells(), given.extras())
