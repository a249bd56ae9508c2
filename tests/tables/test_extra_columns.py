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


def pasted(at, text):
    fields = paste_into_rows(MetaInputs, GRID, read_grid(MetaInputs, GRID), at, text).fields
    return ["|".join(cell.text for cell in row) for row in read_grid(MetaInputs, fields).rows]


@pytest.mark.parametrize(
    ("at", "text", "expected"),
    [
        ((0, 0), "X\t5\t6\t7\t8", ["X|5|6|7|8||", B]),
        ((0, 0), "A\t5\t6\t7\t8", ["A|5|6|7|8|old|yes", B]),
        ((2, 0), "X\t5\t6\t7\t8\tnew", [A, B, "X|5|6|7|8|new|"]),
        ((0, 5), "Design\nx\ny", ["A|1|1|1|1|x|yes", "B|2|2|2|2|y|"]),
        (
            (2, 0),
            "study,site,tp,fp,fn,tn,unticked,G\nX,Oslo,5,6,7,8,yes,new",
            ["A|1|1|1|1|old||yes", "B|2|2|2|2|new||", "X|5|6|7|8|new|Oslo|yes"],
        ),
    ],
)
def test_a_paste_keeps_each_label_with_its_study(at, text, expected):
    assert pasted(at, text) == expected


def test_a_year_before_the_counts_does_not_shift_them():
    with pytest.raises(InputError, match="not used"):
        pasted((2, 0), "X\t2010\t1\t2\t3\t4\nY\t2011\t5\t6\t7\t8")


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
