"""Each row must give what the same table gives alone, which is tested in test_calculate.py."""

import csv
import io

import pytest

from fourfold.cli import main
from pages import Page

ROWS = "Test;TP;FN;FP;TN\nFirst;30;10;5;95\n=Troponin;147;3;85;765\nSwapped;5;95;30;10\n"


@pytest.mark.parametrize(
    "options", [{}, {"design": "case-control", "pretest_pct": 5, "confidence": 90}]
)
def test_each_row_is_a_table_of_its_own(post, options):
    first = post("calculate", data=ROWS, **options)["tests"][0]
    alone = post("calculate", tp=30, fp=5, fn=10, tn=95, **options)

    assert first == {"name": "First"} | {
        key: alone[key] for key in ("table", "measures", "at_pretest")
    }


def test_a_warning_names_its_tests(post):
    (note,) = post("calculate", data=ROWS)["notes"]

    assert note["code"] == "worse_than_chance"
    assert note["message"].startswith("“Swapped”")


@pytest.mark.parametrize("design", ["cohort", "case-control", "agreement"])
def test_the_page_has_one_table_one_plot_and_a_link(client, design):
    fields = {"design": design, "pretest_pct": 10}
    page = Page(client.post("/calculate", data=fields, files={"file": ROWS + "None;0;0;4;11"}).text)
    linked = Page(client.get(page.by_id("share-link")["href"]).text)

    assert "75.0% (59.8–85.8)" in page.text("result")
    assert page.attributes("data-chart") == ["sensitivity", "specificity"]
    assert linked.values("cell-fp-1", "cell-name-2") == ["5", "=Troponin"]


def test_the_csv_has_a_row_for_each_test(client):
    rows = list(
        csv.DictReader(io.StringIO(client.post("/calculate.csv", json={"data": ROWS}).text))
    )

    assert [(row["name"], row["sensitivity"]) for row in rows[:2]] == [
        ("First", "0.75"),
        ("'=Troponin", "0.98"),
    ]


def test_the_command_reads_a_file(tmp_path, capsys):
    (tmp_path / "tests.csv").write_text(ROWS, encoding="utf-8")

    assert main(["calculate", str(tmp_path / "tests.csv")]) == 0
    assert "98.0% (94.3–99.3)" in capsys.readouterr().out


def test_the_tab_starts_from_the_table_on_the_page(client):
    page = Page(client.get("/calculate?tp=30&fp=5&fn=10&tn=95&edit=many").text)

    assert page.values("cell-tp-1", "cell-fn-1") == ["30", "10"]


@pytest.mark.parametrize(
    ("fields", "field", "message"),
    [
        ({"data": ROWS, "tp": 1}, "tp", "cannot go with"),
        ({"data": ROWS + "Empty;0;0;0;0"}, "data", "Row 5: every count is zero"),
        ({"data": ROWS + "Odd;1;x;0;0"}, "data", "not a number"),
    ],
)
def test_bad_input_names_its_place(refusal, fields, field, message):
    assert message in refusal("calculate", **fields)[field]


def test_one_table_as_a_paper_prints_it_is_read_too(client, post):
    data = "Present 30 10\nAbsent 5 95"
    result = post("calculate", data=data)

    assert result["table"] == {"tp": 30, "fp": 5, "fn": 10, "tn": 95}
    assert "reference standard is in the rows" in result["notes"][0]["message"]
    assert "75.0% (59.8–85.8)" in Page(client.post("/calculate", data={"data": data}).text).text()


def test_a_half_filled_row_is_not_mistaken_for_one_table(refusal):
    assert "enter a value" in refusal("calculate", data="name,tp,fp,fn,tn\nTest 1,30,5,10,")["data"]
