"""`levels`. Ratios are worked by hand from Simel's formula, and the area is pROC's."""

from math import exp, sqrt

import pytest
from pytest import approx

from pages import Page

# Hanley and McNeil, Radiology 1982;143:29: 51 cases and 58 controls.
RATINGS = "level,cases,controls\n1,3,33\n2,2,6\n3,2,6\n4,11,11\n5,33,2"


def table(*rows):
    return "\n".join(["level,cases,controls", *rows])


def codes(result):
    return [note["code"] for note in result["notes"]]


def numbers(measure):
    return measure["estimate"], measure["lower"], measure["upper"]


def test_each_level_has_its_ratio_and_probability(post):
    result = post("levels", data=RATINGS, pretest_pct=20)

    ratio = (33 / 51) / (2 / 58)
    factor = exp(1.959964 * sqrt(1 / 33 - 1 / 51 + 1 / 2 - 1 / 58))
    ratios = (ratio, ratio / factor, ratio * factor)
    assert [level["level"] for level in result["levels"]] == ["1", "2", "3", "4", "5"]
    assert numbers(result["levels"][4]["lr"]) == approx(ratios)
    assert numbers(result["levels"][4]["posttest"]) == approx([lr / (lr + 4) for lr in ratios])
    assert codes(result) == ["small_counts"]


def test_the_area_and_the_best_cutoff(post):
    result = post("levels", data=RATINGS, auc_method="wald")

    assert numbers(result["auc"]) == approx((0.89317, 0.83295, 0.95339), abs=5e-6)
    assert [each["table"]["tp"] for each in result["cutoffs"]] == [48, 46, 44, 33]
    assert [(each["cutoff"], each["table"]) for each in result["best"]] == [
        ("4", {"tp": 44, "fp": 13, "fn": 7, "tn": 45})
    ]
    assert result["levels"][0]["posttest"] is None


def test_a_link_hands_the_best_cutoff_and_the_options_to_calculate(client, post):
    fields = {"data": RATINGS, "pretest_pct": 20, "confidence": 90, "method": "jeffreys"}
    links = Page(client.get("/levels", params=fields).text).attributes("href")
    link = next(link for link in links if link.startswith("/calculate?"))

    opened = client.get(link.replace("?", ".json?")).json()

    (best,) = post("levels", **fields)["best"]
    assert best == {"cutoff": "4"} | {
        key: opened[key] for key in ("table", "measures", "at_pretest")
    }


def test_worded_levels_keep_the_order_given(post):
    """Of 16 pairs, 11 are in the right order and 4 are tied."""
    result = post("levels", data=table("low,1,3", "medium,1,1", "high,2,0"))

    assert result["auc"]["estimate"] == 13 / 16
    assert [each["cutoff"] for each in result["best"]] == ["medium", "high"]
    assert result["levels"][2]["lr"]["estimate"] == "Infinity"
    assert "“high” multiplies the odds of the condition by at least" in result["summary"]


def test_a_reversed_table_is_flagged_and_never_flipped(post):
    result = post("levels", data=table("high,2,0", "medium,1,1", "low,1,3"))

    assert (result["auc"]["estimate"], result["best"]) == (3 / 16, [])
    assert codes(result) == ["worse_than_chance", "few_cases", "small_counts"]


def test_a_falling_ratio_and_an_empty_level_are_pointed_out(post):
    result = post("levels", data=table("a,1,20", "b,5,5", "c,0,0", "d,4,6", "e,20,1"))

    assert codes(result) == ["levels_not_rising", "small_counts", "empty_level"]
    assert "from “b” to “d”" in result["notes"][0]["message"]
    assert result["levels"][2]["lr"]["estimate"] is None


def test_a_row_of_totals_is_not_a_level(post):
    last = post("levels", data=f"{RATINGS}\nTotal,51,58")
    summed = post("levels", data=table("All,25,25", "low,5,20", "high,20,5"))
    other = post("levels", data=table("some,5,20", "all,20,5"))

    assert len(last["levels"]) == 5
    assert (len(summed["levels"]), codes(summed)) == (2, ["total_row"])
    assert (len(other["levels"]), codes(other)) == (2, ["total_row_differs"])


def test_the_evidence_says_when_its_interval_spans_bands(client):
    """The ratios are 0.091 (0.023–0.36), 1.33 (0.50–3.6) and 10 (3.4–30)."""
    data = table("a,2,22", "b,8,6", "c,30,3", "d,0,9")

    text = Page(client.get("/levels", params={"data": data}).text).text("result")

    assert "Against: strong; could be weak to strong" in text
    assert "For: minimal; could point either way" in text
    assert "For: moderate; could be weak to strong" in text


def test_columns_are_matched_by_their_headings(post):
    result = post("levels", data="Healthy\tGrade\tDiseased\n30\t<5\t2\n10\t≥5\t18")

    assert result["cutoffs"][0]["cutoff"] == "≥5"
    assert result["cutoffs"][0]["table"] == {"tp": 18, "fp": 10, "fn": 2, "tn": 30}


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (["a,1,2"], "at least two levels"),
        (["a,1,2", "A,3,4"], "“A” has two rows"),
        (["a,0,2", "b,0,4"], "people with the condition"),
        (["a,1,0", "b,3,0"], "people without the condition"),
        (["a,1,2", "b,-3,4"], "negative"),
    ],
)
def test_a_table_that_cannot_be_used_is_refused_with_the_cause(refusal, rows, cause):
    assert cause in refusal("levels", data=table(*rows))["data"]


@pytest.mark.parametrize(
    "options", [{}, {"pretest_pct": 0}, {"pretest_pct": 100, "ratio_method": "log"}]
)
@pytest.mark.parametrize(
    "rows",
    [
        ["a,0,1", "b,1,0"],
        ["a,5,5", "b,0,0"],
        ["a,0,0", "b,0,9", "c,4,4"],
        [f"level {n},{10**9},{10**9 - n}" for n in range(40)],
        ["<b>a</b>,1,9", f"{'long ' * 39},9,1"],
    ],
)
def test_the_edges_give_a_whole_page(client, rows, options):
    response = client.post("/levels", data={"data": table(*rows), "open": "all"} | options)

    assert response.status_code == 200
    assert "The area under the ROC curve was" in Page(response.text).text("report")
    assert "<b>a" not in response.text


def test_a_last_level_named_total_is_kept(post):
    result = post("levels", data=table("none,2,40", "partial,10,15", "total,30,3"))

    assert [each["level"] for each in result["levels"]] == ["none", "partial", "total"]
    assert codes(result) == ["total_row_differs", "small_counts"]
