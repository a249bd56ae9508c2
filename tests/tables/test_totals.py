"""Every reader knows a total by the same names and the same sum."""

import pytest

from fourfold.inputs.errors import InputError
from fourfold.tables.printed.reading import read_printed

NAMES = ["Total", "TOTALS:", "Grand total", "Gesamt", "Sum (n)", "Overall", "All", "Combined"]


def levels(post, name, cases):
    result = post("levels", data=f"level,cases,controls\nLow,4,30\nHigh,16,10\n{name},{cases},40")
    return [each["level"] for each in result["levels"]]


@pytest.mark.parametrize("name", NAMES)
def test_a_total_that_adds_up_is_left_out(post, name):
    studies = post("meta", data=f"study,tp,fp,fn,tn\nA,30,5,10,95\n{name},30,5,10,95")["studies"]

    assert levels(post, name, 20) == ["Low", "High"]
    assert [each["study"] for each in studies] == ["A"]
    assert read_printed(f"Test +\t30\t5\nTest -\t10\t95\n{name}\t40\t100").table.total == 140


@pytest.mark.parametrize("name", NAMES)
def test_one_that_does_not_is_never_dropped(post, name):
    assert levels(post, name, 21) == ["Low", "High", name]
    with pytest.raises(InputError, match="30 \\+ 10 is not 41"):
        read_printed(f"Test +\t30\t5\nTest -\t10\t95\n{name}\t41\t100")


def test_a_name_that_only_starts_like_a_total_is_data(post):
    rows = "level,cases,controls\nNone,2,30\nSome,8,10\nAll (3 signs),10,40"
    studies = "study,tp,fp,fn,tn\nAll studies,60,9,12,90\nA,30,5,10,45\nCOMBINED (2019),30,4,2,45"

    assert len(post("levels", data=rows)["levels"]) == 3
    assert [each["study"] for each in post("meta", data=studies)["studies"]] == [
        "A",
        "COMBINED (2019)",
    ]


@pytest.mark.parametrize("name", ["Total", "Grand total", "Overall"])
def test_a_column_of_totals_is_not_taken_for_a_group(name):
    text = f"\tDiseased +\tDiseased -\t{name}\nTest +\t30\t5\t35\nTest -\t10\t95\t105"
    table = read_printed(text).table

    assert (table.tp, table.fp, table.fn, table.tn) == (30, 5, 10, 95)


def test_an_unnamed_sum_of_only_two_studies_may_be_chance_and_is_kept(post):
    result = post("meta", data="study,tp,fp,fn,tn\nA,20,5,5,45\nB,22,4,3,46\n,42,9,8,91")

    assert len(result["studies"]) == 3
    assert "total_row_counted" in [note["code"] for note in result["notes"]]
