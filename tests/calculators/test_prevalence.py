"""`prevalence`. Its coverage is simulated in validation/coverage_survey.py."""

from urllib.parse import parse_qs, urlsplit

import pytest
from pytest import approx
from scipy.stats import binomtest

from pages import Page

Z = 1.959964
SURVEY = {"positives": 259, "tested": 509}
COUNTS = {"tp": 84, "fn": 43, "tn": 96, "fp": 13}
# Lang and Reiczigel's formulas, worked for these counts.
EXPECTED = (0.718572, 0.584868, 0.866458)
ROUNDED = {
    f"{name}{end}_pct": value
    for name, values in {"sensitivity": (90, 80, 95), "specificity": (99, 99, 100)}.items()
    for end, value in zip(("", "_lower", "_upper"), values, strict=True)
}


def numbers(measure):
    return measure["estimate"], measure["lower"], measure["upper"]


def notes(result):
    return {note["code"]: note["message"] for note in result["notes"]}


def wilson(events, total):
    return binomtest(events, total).proportion_ci(method="wilson")


def handed_over(client, **fields):
    hrefs = Page(client.get("/prevalence", params=fields).text).attributes("href", "a")
    return [parse_qs(urlsplit(href).query) for href in hrefs if href.startswith("/post-test?")]


def test_the_limits_allow_for_the_tests_study(post):
    result = post("prevalence", **SURVEY, **COUNTS)

    assert numbers(result["true"]) == approx(EXPECTED, abs=1e-6)
    assert numbers(result["apparent"]) == approx((259 / 509, *wilson(259, 509)))
    assert "71.9% (95% CI 58.5–86.6)" in result["paragraph"]


def test_wilsons_published_limits_stand_for_their_counts(post):
    fields = {}
    for name, counts in {"sensitivity": (84, 127), "specificity": (96, 109)}.items():
        values = (counts[0] / counts[1], *wilson(*counts))
        for end, value in zip(("", "_lower", "_upper"), values, strict=True):
            fields[f"{name}{end}_pct"] = round(100 * value, 6)
    result = post("prevalence", **SURVEY, **fields)

    assert numbers(result["true"]) == approx(EXPECTED, abs=1e-5)
    assert (
        "about 127 people with the condition and 109 without" in notes(result)["size_from_limits"]
    )


def test_bare_percentages_give_limits_that_are_called_too_narrow(post):
    result = post("prevalence", positives=23, tested=150, sensitivity_pct=96, specificity_pct=89)

    expected = [(each - 0.11) / 0.85 for each in (23 / 150, *wilson(23, 150))]
    assert numbers(result["true"]) == approx([max(each, 0) for each in expected])
    assert "too narrow" in notes(result)["limits_too_narrow"]
    assert "too narrow" in result["paragraph"]


def test_fewer_positives_than_false_ones_are_explained(client, post):
    fields = {"positives": 14, "tested": 2000, "tp": 102, "fp": 3, "fn": 18, "tn": 297}
    result = post("prevalence", **fields)
    (link,) = handed_over(client, **fields)

    assert numbers(result["true"])[:2] == (0, 0)
    assert result["uncut"] == approx((0.007 - 0.01) / 0.84)
    assert "about 20 of the 2,000" in notes(result)["below_false_positives"]
    assert "survey_conflicts" not in notes(result)
    assert float(link["pretest_pct"][0]) == approx(100 * result["true"]["upper"], rel=1e-3)


@pytest.mark.parametrize(
    ("positives", "code", "expected"),
    [
        (2, "below_false_positives", (0, 0, wilson(2, 1000).high / 0.8)),
        (999, "above_sensitivity", (1, (wilson(999, 1000).low - 0.1) / 0.9, 1)),
    ],
)
def test_a_survey_that_the_test_cannot_give_claims_no_certainty(
    client, post, positives, code, expected
):
    fields = {"positives": positives, "tested": 1000, "tp": 800, "fn": 200, "tn": 900, "fp": 100}
    result = post("prevalence", **fields)

    assert numbers(result["true"]) == approx(expected)
    assert {code, "survey_conflicts"} <= notes(result).keys()
    assert handed_over(client, **fields) == []


def test_no_interval_is_tighter_than_a_perfect_tests(post):
    result = post("prevalence", positives=14, tested=3330, tp=103, fn=19, fp=6, tn=395)

    assert numbers(result["true"]) == approx((0, 0, Z**2 / (3330 + Z**2)))
    assert "limits_widened" in notes(result)


def test_a_test_that_may_be_useless_says_nothing(post):
    result = post("prevalence", positives=50, tested=100, tp=6, fn=4, tn=6, fp=4)

    assert numbers(result["true"]) == (0.5, 0, 1)
    assert "test_may_be_useless" in notes(result)
    assert "too wide to say anything" in result["summary"]


@pytest.mark.parametrize(
    ("fields", "field", "said"),
    [
        (COUNTS | {"positives": 510}, "positives", "more than the 509"),
        (COUNTS | {"positives": 0, "tested": 0}, "tested", "1"),
        ({"tp": 5, "fn": 5, "tn": 5, "fp": 5}, "tp", "no better than chance"),
        (ROUNDED, "specificity_pct", "more decimals"),
        ({"tp": 5, "fn": 5, "tn": 0, "fp": 0}, "tp", "no one without"),
    ],
)
def test_a_slip_is_named(client, fields, field, said):
    (problem,) = client.post("/prevalence", json=SURVEY | fields).json()["detail"]

    assert problem["loc"][-1] == field
    assert said in problem["msg"]


def test_the_prevalence_and_the_test_go_to_post_test(client):
    (link,) = handed_over(client, **SURVEY, **COUNTS, test_name="ELISA", design="case-control")

    found = [float(link[f"pretest{end}_pct"][0]) / 100 for end in ("", "_low", "_high")]
    assert found == approx(EXPECTED, abs=1e-4)
    assert (link["tp"], link["test_name"], link["design"]) == (["84"], ["ELISA"], ["case-control"])
