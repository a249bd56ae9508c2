"""A test from whatever a paper gives, in every calculator that takes one."""

import pytest
from pytest import approx

from fourfold.catalogue import CALCULATORS

TABLE = {"tp": 30, "fp": 5, "fn": 10, "tn": 95}
# That table's figures, by hand: 30/35, 95/105, 125/140 and 40/140.
PPV, NPV, ACCURACY, PREVALENCE = "85.7", "90.5", "89.3", "28.6"
OWN_FIELDS = {
    "calculate": {},
    "post-test": {"pretest_pct": 20},
    "decision": {"pretest_pct": 20, "needless_treatments": 9},
    "cost": {
        name: texts[0] for name, texts in CALCULATORS["cost"].example.items() if name not in TABLE
    },
}


def limits(sensitivity, specificity):
    ends = ("", "_lower", "_upper")
    rates = {"sensitivity": sensitivity, "specificity": specificity}
    return {f"{n}{end}_pct": v for n in rates for end, v in zip(ends, rates[n], strict=True)}


def ratio(name, *values):
    return {f"lr_{name}{end}": v for end, v in zip(("", "_lower", "_upper"), values, strict=False)}


PUBLISHED = limits((88.0, 84.7, 90.7), (67.8, 61.9, 73.2))
PAIR = ratio("positive", 2.74, 2.29, 3.27) | ratio("negative", 0.18, 0.13, 0.23)


def span(measure):
    return [measure["estimate"], measure["lower"], measure["upper"]]


def notes(result):
    return {note["code"]: note["message"] for note in result["notes"]}


@pytest.mark.parametrize("name", OWN_FIELDS)
@pytest.mark.parametrize(
    "figures",
    [
        {"ppv_pct": PPV, "npv_pct": NPV, "total": 140, "cases": 40},
        {"ppv_pct": PPV, "npv_pct": NPV, "total": 140, "prevalence_pct": PREVALENCE},
        {"sensitivity_pct": 75, "specificity_pct": 95, "total": 140, "cases": 40},
        {"sensitivity_pct": 75, "specificity_pct": 95, "total": 140, "accuracy_pct": ACCURACY},
        {"sensitivity_pct": 75, "specificity_pct": "95.0", "ppv_pct": PPV, "cases": 40},
    ],
)
def test_figures_give_the_result_of_their_counts(post, name, figures):
    found, expected = (post(name, **each, **OWN_FIELDS[name]) for each in (figures, TABLE))

    assert "TP 30, FP 5, FN 10, TN 95" in notes(found)["rebuilt_table"]
    numbers = expected.keys() - {"inputs", "notes", "paragraph"}
    assert {key: found[key] for key in numbers} == {key: expected[key] for key in numbers}


def test_three_percentages_give_the_rates_without_a_size(post):
    # Per 100 people, TP 16, FP 16, FN 4 and TN 64.
    result = post("calculate", ppv_pct="50.0", accuracy_pct="80.0", sensitivity_pct="80.0")

    measures = result["measures"]
    assert span(measures["specificity"]) == [approx(0.8), None, None]
    assert measures["prevalence"]["estimate"] == approx(0.2)
    assert list(notes(result)) == ["no_intervals"]


def test_figures_that_leave_much_open_say_so(post):
    # An NPV of "100" allows up to 4 false negatives among some 900, which is many of 10 cases.
    result = post("calculate", npv_pct=100, specificity_pct=90, total=1000, cases=10)

    assert result["table"] == {"tp": 10, "fp": 99, "fn": 0, "tn": 891}
    assert "a sensitivity of 60.0% to 100%" in notes(result)["loose_figures"]
    assert "quite different tables" in result["paragraph"]


def test_own_figures_are_not_blended_with_the_examples(refusal):
    example = {"sensitivity_pct": 75, "specificity_pct": 95, "prevalence_pct": 28.6}
    refused = refusal("calculate", **example, example=list(example), ppv_pct=41, total=612)

    assert "the example's values" in refused["ppv_pct"]


def test_a_limit_that_looks_mistyped_is_questioned(post):
    assert "lopsided_limits" in notes(post("calculate", **PAIR | {"lr_negative_upper": 2.3}))
    assert not notes(post("calculate", **PAIR))


def test_a_rounded_100_implies_no_figure_that_it_leaves_open(post, refusal):
    figures = {"sensitivity_pct": 95, "npv_pct": 100}

    assert "specificity_pct" in refusal("calculate", **figures, ppv_pct=20)
    assert post("calculate", **figures, specificity_pct=85)["measures"]["ppv"]["estimate"] is None


def test_a_table_far_from_the_exact_solution_is_found(post):
    # TP 207, FP 1, FN 23 and TN 769 round to these.
    figures = {"sensitivity_pct": 90, "specificity_pct": 99.9, "ppv_pct": 100, "total": 1000}

    assert "no_table_fits" not in notes(post("calculate", **figures))


def test_a_figure_that_contradicts_the_others_is_named(post):
    figures = {"sensitivity_pct": "75.0", "specificity_pct": "95.0", "total": 140, "cases": 40}

    assert "PPV" in notes(post("calculate", **figures, ppv_pct=58))["no_table_fits"]
    rates = {"sensitivity_pct": 75, "specificity_pct": 95, "prevalence_pct": 29}
    assert "no_table_fits" in notes(post("calculate", **rates, ppv_pct=58))


@pytest.mark.parametrize(
    ("fields", "field", "words"),
    [
        ({"ppv_pct": 80, "npv_pct": 90, "total": 100}, "sensitivity_pct", "do not yet determine"),
        ({"sensitivity_pct": 80, "specificity_pct": 90, "cases": 9}, "total", "enter it too"),
        # The prevalence must lie between 1 − NPV and PPV.
        ({"ppv_pct": 90, "npv_pct": 90, "prevalence_pct": 5}, "ppv_pct", "No 2×2 table"),
        ({"ppv_pct": 80, "npv_pct": 90, "total": 10, "cases": 11}, "cases", "More people"),
        ({"ppv_pct": 0.8, "npv_pct": 0.9, "total": 99, "cases": 20}, "ppv_pct", "Did you mean 80"),
        (
            PUBLISHED | {"sensitivity_lower_pct": 0.847, "sensitivity_upper_pct": 0.907},
            "sensitivity_upper_pct",
            "must hold",
        ),
        (PUBLISHED | {"specificity_lower_pct": 75}, "specificity_lower_pct", "swapped"),
        (PUBLISHED | {"specificity_upper_pct": None}, "specificity_upper_pct", "enter a value"),
        (limits((100, 100, 100), (80, 70, 90)), "sensitivity_lower_pct", "no study can show"),
        ({"lr_positive": 3, "lr_negative": 2}, "lr_negative", "one ratio is above 1"),
        ({"lr_positive": 3}, "lr_negative", "enter a value"),
        (TABLE | {"lr_positive": 3}, "lr_positive", "one way"),
    ],
)
def test_figures_that_give_no_test_are_refused(refusal, fields, field, words):
    assert words in refusal("calculate", **fields)[field]


def test_limits_give_the_ratios_by_mover_r(post):
    measures = post("calculate", **PUBLISHED)["measures"]

    # Donner and Zou's (2012) formula, by hand.
    assert span(measures["lr_positive"]) == approx([2.733, 2.299, 3.291], abs=5e-4)
    assert span(measures["lr_negative"]) == approx([0.1770, 0.1357, 0.2296], abs=5e-5)
    assert span(measures["sensitivity"]) == [0.88, 0.847, 0.907]


def test_a_perfect_sensitivity_keeps_its_doubt(post):
    result = post("post-test", **limits((100, 24.3, 100), (89.5, 87.4, 91.3)), pretest_pct=30)

    # The upper limit of LR− is 0.757 / √(0.874 × (2 × 0.895 − 0.874)) = 0.846, on odds of 3/7.
    assert span(result["after_negative"]) == approx([0, 0, 0.2661], abs=5e-5)
    assert "up to 26.6%" in result["summary"]


@pytest.mark.parametrize("fields", [PAIR, ratio("positive", 2.74, 2.29, 3.27)])
def test_a_ratios_limits_go_through_the_odds(post, fields):
    result = post("post-test", **fields, pretest_pct=20)

    # On odds of 1/4, a ratio r gives r / (r + 4).
    assert span(result["after_positive"]) == approx([2.74 / 6.74, 2.29 / 6.29, 3.27 / 7.27])


def test_limits_at_another_level_are_rescaled_and_say_so(post):
    pair = ratio("positive", 4, 2, 8) | ratio("negative", 0.5, 0.25, 0.6)
    by_ratio = post("calculate", **pair, limits_confidence=90)
    by_rate = post("calculate", **limits((100, 84.083, 100), (50, 20, 80)), confidence=99)

    # From tables of the normal distribution, z is 1.6449, 1.9600 and 2.5758.
    stretch = 1.9600 / 1.6449
    expected = [4, 4 / 2**stretch, 4 * 2**stretch]
    assert span(by_ratio["measures"]["lr_positive"]) == approx(expected, rel=1e-4)
    assert by_rate["measures"]["specificity"]["lower"] == approx(1 / (1 + 4**1.3142), rel=1e-3)
    # Wilson's lower limit at 100% is n / (n + z²), so 84.083% is an n of 20.29.
    assert by_rate["measures"]["sensitivity"]["lower"] == approx(20.29 / 26.925, rel=1e-3)
    assert "90% limits were rescaled to 95%" in notes(by_ratio)["limits_rescaled"]
    assert "rescaled from 95% on the logit scale" in by_rate["paragraph"]


def test_a_size_beside_limits_gives_only_the_prevalence(post):
    result = post("calculate", **PUBLISHED, total=500, cases=100, ppv_pct=41)

    # LR+ of 2.733 (2.299–3.291), on odds of 1/4.
    assert span(result["measures"]["ppv"]) == approx([0.4059, 0.3650, 0.4514], abs=1e-4)
    assert "“Positive predictive value” was not" in notes(result)["figures_unused"]
    assert "MOVER-R" in result["paragraph"]


@pytest.mark.parametrize("name", ["decision", "cost"])
@pytest.mark.parametrize("test", [PUBLISHED, PAIR])
def test_published_limits_reach_the_answer(post, name, test):
    result = post(name, **test, **OWN_FIELDS[name])

    assert result["at_limits"]
    assert "the test's 95% confidence limits" in result["summary"]
