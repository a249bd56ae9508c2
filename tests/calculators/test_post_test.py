"""Expected values follow from Bayes' theorem, worked beside each test."""

import math

import pytest
from pytest import approx

from pages import Page, whole_result

PAPER = {"sensitivity_pct": 98, "specificity_pct": 90, "prevalence_pct": 15, "total": 1000}


def test_a_papers_figures_give_the_patients_probability_with_its_interval(post):
    result = post("post-test", **PAPER, pretest_pct=30, threshold_pct=2)
    negative = result["after_negative"]

    # Of 1,000 such patients, 6 with the condition and 630 without test negative.
    assert negative["estimate"] == approx(6 / 636)
    # Simel's limits for 3/150 over 765/850, through odds of 3 to 7.
    spread = math.exp(1.959964 * math.sqrt(1 / 3 - 1 / 150 + 1 / 765 - 1 / 850))
    odds = [6 / 630 / spread, 6 / 630 * spread]
    assert [negative["lower"], negative["upper"]] == approx([each / (1 + each) for each in odds])
    assert "0.94%" in result["summary"]
    assert (
        "below your threshold of 2%, but the interval reaches the other side" in result["summary"]
    )


def test_it_agrees_with_calculate_and_with_its_own_curve(post):
    result = post("post-test", **PAPER, pretest_pct=30)
    at_pretest = post("calculate", **PAPER, pretest_pct=30)["at_pretest"]

    assert result["after_positive"] == at_pretest["ppv"]
    assert result["curve"][29] == {"prevalence": 0.3, **at_pretest}
    assert len(result["curve"]) == 99


def test_ratios_are_applied_in_turn(post):
    result = post("post-test", pretest_pct=20, lr=[4, 0.5, 6])

    # Odds of 1/4 become 1, 1/2 and 3.
    assert [step["posttest"]["estimate"] for step in result["steps"]] == approx([0.5, 1 / 3, 0.75])
    assert result["posttest"]["estimate"] == 0.75
    assert "independence_assumed" in [note["code"] for note in result["notes"]]


def test_extreme_ratios_cancel_exactly(post):
    result = post("post-test", pretest_pct=20, lr=[1e15] * 10 + [1e-15] * 10)

    assert result["posttest"]["estimate"] == approx(0.2)
    assert result["steps"][9]["posttest"]["estimate"] < 1


def test_the_pretest_range_is_kept_apart_from_the_interval(post):
    plain = post("post-test", **PAPER, pretest_pct=30)
    ranged = post("post-test", **PAPER, pretest_pct=30, pretest_low_pct=10, pretest_high_pct=50)

    assert ranged["after_negative"] == plain["after_negative"]
    assert [end["after_negative"]["estimate"] for end in ranged["pretest_range"]] == approx(
        [2 / 812, 10 / 460]
    )


@pytest.mark.parametrize(
    "test",
    [{"tp": 25, "fp": 0, "fn": 0, "tn": 40}, {"sensitivity_pct": 100, "specificity_pct": 100}],
)
def test_no_sentence_claims_certainty(post, test):
    summary = post("post-test", **test, pretest_pct=30)["summary"]

    assert "is 0%" not in summary
    assert "is 100%" not in summary


@pytest.mark.parametrize(
    ("fields", "field", "message"),
    [
        (PAPER | {"pretest_pct": 120}, "pretest_pct", "0 to 100"),
        (PAPER | {"lr": 2}, "lr", "not both"),
        ({"lr": [2, -0.1]}, "lr", "negative"),
        ({"tp": 0, "fp": 4, "fn": 0, "tn": 11}, "tp", "no one with the condition"),
        (PAPER | {"pretest_low_pct": 40, "pretest_high_pct": 50}, "pretest_low_pct", "must hold"),
        (PAPER | {"pretest_low_pct": 10}, "pretest_high_pct", "enter"),
    ],
)
def test_bad_input_names_its_field_and_cause(refusal, fields, field, message):
    assert message in refusal("post-test", **{"pretest_pct": 30, **fields})[field]


@pytest.mark.slow
@pytest.mark.parametrize("pretest", [0, 1e-10, 50, 100])
@pytest.mark.parametrize(
    "test",
    [
        {"tp": 1, "fp": 0, "fn": 0, "tn": 1},
        {"tp": 0, "fp": 0, "fn": 5, "tn": 5},
        {"tp": 10**9, "fp": 1, "fn": 1, "tn": 10**9},
        {"sensitivity_pct": 100, "specificity_pct": 0},
        {"lr": [0, 5]},
        {"lr": [1e-99] * 20},
    ],
    ids=str,
)
def test_every_edge_renders_whole(client, test, pretest):
    fields = test | {"pretest_pct": pretest, "threshold_pct": 0, "open": "all"}
    response = client.get("/post-test", params=fields)

    assert whole_result(response)


def test_numbers_are_handed_from_calculate_to_decision(client):
    def follow(html, path):
        links = (href for href in Page(html).attributes("href") if href.startswith(f"{path}?"))
        return client.get(next(links)).text

    first = client.get("/calculate", params=PAPER | {"pretest_pct": 30, "confidence": 90}).text
    last = Page(follow(follow(first, "/post-test"), "/decision"))

    assert last.values("pretest_pct", "total", "confidence") == ["30", "1000", "90"]
