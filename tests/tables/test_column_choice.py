"""Choosing which column is which. The right values are read off by hand."""

from html import unescape
from re import findall

import pytest

from printing.verdict import read

DATA = "Paper\tHits\tAlarms\tMisses\tRest\nA\t28\t6\t7\t59\nB\t45\t11\t5\t89"
CHOSEN = ["tp=Hits", "fp=Alarms", "fn=Misses", "tn=Rest"]
TABLES = [[28, 6, 7, 59], [45, 11, 5, 89]]


@pytest.mark.parametrize("name", ["meta", "calculate"])
def test_unknown_headings_are_asked_about_and_then_read(post, refusal, name):
    assert "as in “tp=Hits”" in refusal(name, data=DATA)["column"]

    result = post(name, data=DATA, column=CHOSEN)

    assert result["inputs"]["data"].endswith("A,28,6,7,59\nB,45,11,5,89")


@pytest.mark.parametrize(
    ("data", "column"),
    [
        ("tp,fp,fn,tn\n28,7,6,59\n45,5,11,89", ["fp=fn", "FN = fp"]),
        ("TP,FP,FN,TN\n28,6,35,59\n45,11,50,89", ["fn=", "cases=FN"]),
        ("tp,TP old,True positives,fp,fn,tn\n1,28,2,6,7,59\n1,45,2,11,5,89", ["tp=tp_old"]),
        ("A,28,7,6,59\nB,45,5,11,89", ["fp=Column 4", "fn=Column 3"]),
    ],
)
def test_a_choice_overrules_the_headings(data, column):
    assert read("meta", data=data, column=column)[0] == TABLES


@pytest.mark.parametrize(
    ("data", "column", "cause"),
    [
        (DATA, ["tp=Hit"], "There is no column “Hit”"),
        (DATA, ["Hits"], "an equals sign"),
        (DATA, ["hits=tp"], "The columns are study, tp"),
        (DATA, ["tp=Hits", "tp=Rest"], "tp is given twice"),
        (DATA, ["tp=Hits", "tn=Hits"], "“Hits” is chosen for tp and tn"),
        ("tp,TP,fp,fn,tn\n1,2,3,4,5", [], "could each be the column tp"),
        ("1,2,3,4,5,6\n3,4,5,6,7,8", [], "no header, and 6 columns"),
    ],
)
def test_a_faulty_choice_is_named(refusal, data, column, cause):
    assert cause in refusal("meta", data=data, column=column)["column"]


def test_without_a_script_the_menus_choose_and_an_edited_grid_takes_over(client):
    def sent(page, **changes):
        cells = findall(r'name="cell"[^>]* value="([^"]*)"', page)
        (shown,) = findall(r'name="shown" value="([^"]*)"', page)
        fields = {"data": DATA, "grid_numbering": "true", "cell": cells, "shown": unescape(shown)}
        return client.post("/meta", data=fields | changes).text

    asked = client.post("/meta", data={"data": DATA, "grid_numbering": "true"}).text
    chosen = sent(asked, column=["", *CHOSEN])
    again = sent(chosen, column=["", *CHOSEN], confidence="90")
    edited = sent(again, column=["", *CHOSEN], cell=["A", "30", "6", "7", "59"])

    assert '<option value="tp=Hits">' in asked
    assert '<option value="tp=Hits" selected>' in again
    assert 'name="column"' not in edited
    assert "A\t30\t6\t7\t59</textarea>" in edited


@pytest.mark.parametrize(
    ("name", "pasted", "at", "shown"),
    [
        ("meta", "A\t1\t2\t3\t4\t5\nB\t6\t7\t8\t9\t10", "0.0", 'value="tp=Column 2"'),
        ("meta", DATA, "1.0", "paste the whole table at row 1"),
        ("calculate", "\tIll\tWell\nTest +\t36\t14\nTest -\t4\t96", "0.0", "36 true positives"),
    ],
)
def test_a_paste_that_does_not_fit_the_grid_has_a_way_forward(client, name, pasted, at, shown):
    fields = {"data": "", "grid_numbering": "true", "edit": "paste-rows", "at": at}

    assert shown in client.post(f"/{name}", data=fields | {"pasted": pasted}).text
