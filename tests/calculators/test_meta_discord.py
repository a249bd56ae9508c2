"""`meta`, where studies disagree or limits say nothing."""

import io
import re
import zipfile
from math import sqrt

import pytest
from pytest import approx
from scipy.special import expit, logit
from scipy.stats import t

from fourfold.calculators.meta import CALCULATOR
from fourfold.formats.exports import drawings
from fourfold.inputs.decode import from_fields

pytestmark = pytest.mark.slow

WIDE = "too wide to say anything"


def table(rows):
    return "\n".join(["tp,fp,fn,tn", *rows.split()])


def notes(result):
    return {note["code"]: note["message"] for note in result["notes"]}


TWO = table("20,1,0,50 15,9,10,40")
ONE_APART = table("50,5,0,95 60,8,0,100 40,6,0,80 55,9,0,120 30,7,30,90")


@pytest.mark.parametrize("confidence", [95, 99.99])
def test_limits_that_say_nothing_are_called_that_but_stay_in_the_json(post, client, confidence):
    fields = {"data": TWO, "confidence": confidence}
    result = post("meta", **fields)
    page = client.post("/meta", data={**fields, "open": "all"}).text

    assert float(result["pooled"]["dor"]["upper"]) > 1e16
    assert f"diagnostic odds ratio were {WIDE}" in result["paragraph"]
    assert WIDE in result["summary"]
    assert page.count(f"its limits are {WIDE}") == 5
    assert "do not add their counts" in page
    assert WIDE in client.post("/meta.csv", json=fields).text
    for ending, part in [("docx", "word/document.xml"), ("xlsx", "xl/sharedStrings.xml")]:
        content = client.post(f"/meta.{ending}", json=fields).content
        text = re.sub("<.*?>", " ", zipfile.ZipFile(io.BytesIO(content)).read(part).decode())
        assert f"its limits are {WIDE}" in text
        assert not re.search(r"[\d,]{12}", text.partition("References")[0])


def test_one_study_stands_apart(post):
    result = post("meta", data=ONE_APART)

    for text in (result["summary"], result["paragraph"]):
        assert text.startswith("These studies should not be pooled")
        assert "“Study 5” (50.0%) stands apart from the other 4 (each 100%)" in text
        assert "99.995" not in text
    assert result["discord"] == {
        "sensitivity": {"should_not_pool": True, "apart": [4]},
        "specificity": {"should_not_pool": False, "apart": []},
    }
    assert result["heterogeneity"]["sensitivity"]["i_squared"] is None
    assert result["heterogeneity"]["specificity"]["i_squared"] < 0.1
    assert "withheld for sensitivity." in notes(result)["i_squared_withheld"]
    assert result["prediction"]["sensitivity"]["upper"] < 1


def test_figures_draw_no_empty_limits_and_carry_the_warning():
    report = CALCULATOR.run(from_fields(CALCULATOR.inputs, {"data": [ONE_APART]}), quick=True)
    sroc, forest = (drawings(report)[key] for key in ("sroc", "forest"))

    assert "not be pooled" in sroc.footnote
    assert "not be pooled" in forest.table.footnote
    assert [mark.name for mark in sroc.legend] == ["Studies", "Chance"]
    assert forest.column(5)[-2:] == [WIDE] * 2


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ("45,0,5,50 50,1,8,60 40,0,6,40 45,30,7,30", "In specificity, “Study 4” (50.0%) stands"),
        ("50,5,0,95 60,8,0,100 30,7,30,90", "“Study 3” (50.0%) stands apart from the other 2"),
        ("50,0,0,9 60,0,1,9 40,0,0,9 30,0,30,9 20,0,30,9", "and “Study 5” (40.0%) stand apart"),
        ("50,0,0,9 60,0,0,9 30,0,30,9 20,0,30,9", "run from 40.0% to 100%"),
        ("50,0,0,9 60,0,0,9 0,0,30,9", "“Study 3” (0%) stands apart"),
    ],
)
def test_the_whole_kind(post, rows, said):
    result = post("meta", data=table(rows))

    assert said in result["summary"]
    assert next(iter(notes(result))) == "should_not_pool"


@pytest.mark.parametrize(
    ("rows", "why"),
    [
        # The formula gives under 1% for the first, and about 20% for the second.
        ("500,0,0,9 " * 5 + "488,0,12,9", "it falls as they vary more"),
        ("600,0,400,9 700,0,300,9 800,0,200,9 850,0,150,9 1,0,0,9", "clearly differ"),
    ],
)
def test_i_squared_is_withheld_where_it_would_hide_a_clear_difference(post, rows, why):
    result = post("meta", data=table(rows))

    assert result["heterogeneity"]["sensitivity"]["i_squared"] is None
    assert why in notes(result)["i_squared_withheld"]
    assert "should_not_pool" not in notes(result)


def test_many_small_studies_that_seem_alike_keep_room_to_differ(post):
    found = post("meta", data=table("16,4,4,36 " * 20))["prediction"]["sensitivity"]

    # τ² is 0, so the error is that of the logit of 320/400, and the floor is 2√(20 − 4) of it.
    margin = t.ppf(0.975, 18) * sqrt(8 * (1 / 320 + 1 / 80))
    expected = expit([logit(0.8) - margin, logit(0.8) + margin])
    assert [found["lower"], found["upper"]] == approx(expected, abs=1e-5)


def test_one_large_study_among_small_ones_is_named(post):
    result = post("meta", data=table("16,4,4,36 " * 4 + "800,100,200,900"))

    assert "“Study 5” has more weight" in notes(result)["one_study_dominates"]


def test_near_identical_studies_with_one_error_quote_no_ratio_and_blame_no_spread(post):
    result = post("meta", data=table("50,0,0,100 " * 4 + "49,1,1,99"))

    assert result["pooled"]["dor"]["lower"] > 1
    assert "odds ratio was" not in result["paragraph"]
    assert f"diagnostic odds ratio were {WIDE}" in result["paragraph"]
    assert "too few errors" in notes(result)["i_squared_withheld"]


def test_a_test_that_is_nearly_always_wrong_is_not_said_to_have_few_errors(post):
    result = post("meta", data=table("0,100,50,0 " * 4 + "1,99,49,1"))

    assert "too few correct results" in notes(result)["i_squared_withheld"]


@pytest.mark.parametrize("odd", [5, 6, 12, 19])
def test_more_outliers_never_silence_the_warning(post, odd):
    result = post("meta", data=table("45,10,5,90 " * 20 + "15,10,35,90 " * odd))

    apart = list(range(20, 20 + odd))
    assert result["discord"]["sensitivity"] == {"should_not_pool": True, "apart": apart}
    assert result["summary"].startswith("These studies should not be pooled")
    assert result["summary"].count("“Study") == 5


def test_an_outlier_that_hardly_moves_the_result_is_named_and_blocks_nothing(post, client):
    data = table("45,10,5,90 " * 40 + "15,10,35,90")
    result, page = post("meta", data=data), client.post("/meta", data={"data": data}).text

    # The other 40 give 1,800/2,000, or 90% (88.6–91.2) by Wilson's formula.
    pooled = result["pooled"]["sensitivity"]
    assert [pooled[key] for key in ("estimate", "lower", "upper")] == approx(
        [0.9, 0.886, 0.912], abs=0.02
    )
    assert result["discord"]["sensitivity"] == {"should_not_pool": False, "apart": [40]}
    for text in (result["summary"], result["paragraph"]):
        assert "“Study 41” (30.0%) stands apart" in text
    assert "Fourfold's own rule" in result["paragraph"]
    assert "“Study 41”" in notes(result)["study_apart"]
    assert "not be pooled" not in page
    assert "What does a result mean for my patient?" in page


@pytest.mark.parametrize(
    ("rows", "code"),
    [
        ("20,1,0,50 15,9,10,40", "too_few_studies"),
        ("20,5,0,50 15,5,10,50", "too_few_studies"),
        ("20,0,0,50 18,0,0,40", "no_finite_logit"),
        ("50,0,0,100 " * 4 + "49,1,1,99", "sparse_counts"),
        ("16,4,4,36 " * 5, "zero_variance"),
        ("16,4,4,36 " * 4 + "800,100,200,900", "one_study_dominates"),
    ],
)
def test_what_holds_of_both_proportions_is_said_once(post, rows, code):
    found = post("meta", data=table(rows))["notes"]

    (message,) = (note["message"] for note in found if note["code"] == code)
    assert "sensitivity" in message
    assert "specificity" in message


def test_only_the_proportion_that_seems_alike_is_added_up(post):
    message = notes(post("meta", data=table("20,5,0,50 15,5,10,50")))["too_few_studies"]

    assert "seem to differ in sensitivity, so" in message
    assert "agree in specificity, add the counts: 100/110 is 90.9%" in message


@pytest.mark.parametrize(
    ("rows", "is_warned"),
    [
        ("9,1,1,30", True),
        ("9,5,1,30 0,6,0,40", True),
        ("30,5,10,95", False),
        ("9,5,1,30 " * 2, False),
    ],
)
def test_plain_proportions_of_small_counts_are_warned_of(post, rows, is_warned):
    assert ("small_counts" in notes(post("meta", data=table(rows)))) == is_warned
    exact = post("meta", data=table(rows), method="clopper-pearson")
    assert "Clopper" not in notes(exact).get("small_counts", "")


def test_the_example_earns_no_warning(post):
    result = post("meta", data=CALCULATOR.example["data"][0])

    assert [note for note in result["notes"] if note["level"] == "warning"] == []
