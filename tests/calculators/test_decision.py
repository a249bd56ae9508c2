"""Expected values are Pauker and Kassirer's formulas, worked by hand."""

import pytest
from pytest import approx

from pages import Page, whole_result

TEST = {"sensitivity_pct": 90, "specificity_pct": 80}
AMOUNTS = {"benefit": 10, "harm": 2, "test_harm": 0.1}
NAMES = ("test_threshold", "treatment_threshold", "test_treatment_threshold")


def limits(result):
    return [result[name] for name in NAMES]


def codes(result):
    return [note["code"] for note in result["notes"]]


@pytest.mark.parametrize(
    ("pretest", "action", "changes"),
    [(2, "wait", False), (5, "wait", True), (30, "test", True), (70, "treat", False)],
)
def test_the_thresholds_give_the_action(post, pretest, action, changes):
    result = post("decision", **TEST, **AMOUNTS, pretest_pct=pretest)

    assert limits(result) == approx([0.5 / 9.4, 2 / 12, 1.5 / 2.6])
    assert (result["action"], result["result_changes_treatment"]) == (action, changes)


def test_words_amounts_and_a_threshold_say_the_same(post):
    def thresholds(**stakes):
        return limits(post("decision", **TEST, **stakes, pretest_pct=30))

    assert thresholds(needless_treatments=5, tests_per_case=100) == thresholds(**AMOUNTS)
    assert thresholds(treatment_threshold_pct=10) == thresholds(benefit=9, harm=1)


def test_typed_thresholds_are_used_as_given(post):
    typed = {"test_threshold_pct": 5, "test_treatment_threshold_pct": 25}
    result = post("decision", **TEST, **typed, pretest_pct=30)

    assert (limits(result), result["action"]) == ([0.05, None, 0.25], "treat")


def test_a_test_that_is_too_harmful_is_explained(post):
    result = post("decision", **TEST, benefit=10, harm=2, test_harm=5, pretest_pct=30)

    assert (limits(result), result["action"]) == ([None, approx(1 / 6), None], "treat")
    assert "never_worth_testing" in codes(result)


def test_an_interval_across_the_threshold_is_flagged(post):
    counts = {"tp": 147, "fp": 85, "fn": 3, "tn": 765}
    result = post("decision", **counts, treatment_threshold_pct=2, pretest_pct=30)

    assert codes(result) == ["interval_straddles_threshold"]


@pytest.mark.parametrize(
    ("stakes", "field", "message"),
    [
        ({"benefit": 0, "harm": 1}, "benefit", "over 0"),
        ({"benefit": 1, "harm": -1}, "harm", "minus sign"),
        ({"benefit": 1}, "harm", "enter"),
        ({"benefit": 1, "needless_treatments": 2}, "benefit", "one way"),
        ({"treatment_threshold_pct": 100}, "treatment_threshold_pct", "under 100"),
        (
            {"test_threshold_pct": 30, "test_treatment_threshold_pct": 20},
            "test_treatment_threshold_pct",
            "must be above",
        ),
    ],
)
def test_bad_stakes_name_their_field_and_cause(refusal, stakes, field, message):
    assert message in refusal("decision", **TEST, **stakes, pretest_pct=30)[field]


def test_a_tab_carries_the_stakes_over(client):
    fields = TEST | AMOUNTS | {"pretest_pct": 30, "edit": "words"}
    page = Page(client.get("/decision", params=fields).text)

    assert page.values("needless_treatments", "tests_per_case") == ["5", "100"]


@pytest.mark.slow
@pytest.mark.parametrize("pretest", [0, 1e-10, 100])
@pytest.mark.parametrize(
    "fields",
    [
        {"tp": 1, "fp": 0, "fn": 0, "tn": 1, "benefit": 1e15, "harm": 1e-99},
        {"tp": 0, "fp": 0, "fn": 5, "tn": 5, "benefit": 1e-99, "harm": 1e15, "test_harm": 1e15},
        TEST | {"benefit": 1, "harm": 0},
        TEST | {"test_threshold_pct": 0, "test_treatment_threshold_pct": 100},
        {"sensitivity_pct": 20, "specificity_pct": 30, "needless_treatments": 0.5},
    ],
    ids=str,
)
def test_every_edge_renders_whole(client, fields, pretest):
    response = client.get("/decision", params=fields | {"pretest_pct": pretest, "open": "all"})

    assert whole_result(response)


@pytest.mark.parametrize("text", ["10.000", "10,000"])
def test_an_amount_that_may_be_thousands_is_refused(refusal, text):
    assert (
        "10000 or 10"
        in refusal("decision", **TEST, benefit=text, harm=5, pretest_pct=10)["benefit"]
    )


def test_three_decimals_survive_a_link(client):
    fields = TEST | {"benefit": "1.1250", "harm": 1, "pretest_pct": 10}
    link = Page(client.get("/decision", params=fields).text).by_id("share-link")["href"]

    assert client.get(link.replace("?", ".json?")).json()["inputs"]["benefit"] == 1.125


def test_advice_that_rests_on_a_perfect_rate_says_so(post):
    result = post(
        "decision", sensitivity_pct=100, specificity_pct=50, benefit=20, harm=1, pretest_pct=95
    )

    assert "perfect_rate" in codes(result)
