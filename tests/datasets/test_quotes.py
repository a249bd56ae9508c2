"""Single quotes, and commas before spaces. Python's csv module writes the generated tables."""

import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fourfold.datasets.delimited import read_text
from fourfold.datasets.encoding import decode
from fourfold.inputs.errors import InputError

GRADED = "'dx','my grade'\n'ill','high'\n'ill','low'\n'fit','low'\n'fit','low'\n'?','low'\n"


def rows(text):
    grid = read_text(text, []).grid
    return [grid.row(index) for index in range(len(grid.firsts)) if any(grid.row(index))]


@pytest.mark.parametrize(
    ("text", "last"),
    [
        ("'a','b'\n'yes','3.5'\n", ["yes", "3.5"]),
        ("a, b\n'yes' , '3.5'\n", ["yes", "3.5"]),
        ("'a';'b'\n'yes';'3,5'\n", ["yes", "3,5"]),
        ("'a'\t'b'\n'yes'\t''\n", ["yes", ""]),
        ("'a' 'b'\n'not ill' '3,5'\n", ["not ill", "3,5"]),
        ("a,b\n'Smith, J','3,5'\n", ["Smith, J", "3,5"]),
        ("a,b,c\n'O'Brien','O''Neil','O\\'Hara'\n", ["O'Brien", "O'Neil", "O'Hara"]),
        ("a,b,c\n'5\" tall',\"x,'y',z\",O'Brien\n", ['5" tall', "x,'y',z", "O'Brien"]),
        ("a,b,c\nO'Brien,5',the 'best' one\n", ["O'Brien", "5'", "the 'best' one"]),
        ("name,height\n't Hooft,5'\n", ["'t Hooft", "5'"]),
        ("a   b\nold one   1\nnew one   2\n'best' one   3\n", ["'best' one", "3"]),
        ("a,b\n'12,'13\n", ["'12", "'13"]),
    ],
)
def test_only_quotes_around_a_whole_cell_are_dropped(text, last):
    assert rows(text)[-1] == last


CELL = st.text("ab1.,;'\" ", max_size=5).map(lambda text: f"x{text}y")


@settings(max_examples=200, derandomize=True, deadline=None)
@given(st.lists(st.lists(CELL, min_size=2, max_size=2), min_size=1, max_size=4), st.booleans())
def test_what_the_csv_module_writes_is_read_back(body, is_european):
    text, table = io.StringIO(), [["a", "b"], *body]
    separator = ";" if is_european else ","
    csv.writer(text, delimiter=separator, quotechar="'", quoting=csv.QUOTE_ALL).writerows(table)

    assert rows(text.getvalue()) == table


def test_names_may_be_given_with_their_quotes(post):
    result = post(
        "roc",
        data=GRADED,
        truth="'dx'",
        positive="'ill'",
        negative="'fit'",
        exclude="'?'",
        marker="'my grade'",
        order="'low' < 'high'",
        positive_when="'my grade' = 'high'",
        resamples=0,
    )

    # Counted by hand.
    assert result["markers"][0]["chosen"]["table"] == {"tp": 1, "fp": 0, "fn": 1, "tn": 2}


def test_a_comma_and_a_space_separate_cells_with_decimal_commas(post):
    data = "disease, my score\n1, 3,5\n1, 4\n0, 1,5\n0, 2,25\n"

    assert rows(data)[:2] == [["disease", "my score"], ["1", "3,5"]]
    assert post("roc", data=data, truth="disease,", resamples=0)["truth"] == "disease"


# How saveRDS and save begin without compression.
@pytest.mark.parametrize(
    ("start", "kind"),
    [
        (b"X\n\0\0\0\3\0\4\3\1", "an R file"),
        (b"RDX2\nX\n\0\0\0\2", "an R file"),
        (b"RDX3\nX\n\0\0\0\3", "an R file"),
        (b"\xfd7zXZ\0", "compressed, or an R file"),
    ],
)
def test_a_statistics_programs_own_file_is_named(start, kind):
    with pytest.raises(InputError, match=f"The file is {kind}, which"):
        decode(start + bytes(40))


def test_a_column_named_x_is_no_r_file():
    assert decode(b"X\n1\n2\n") == ("X\n1\n2\n", [])
