"""`calculate` from its fields to its words. The maths itself is tested under stats/."""

import itertools

import pytest
from pytest import approx

from pages import whole_result

FIRST = {"tp": 30, "fp": 5, "fn": 10, "tn": 95}


def triple(measure):
    return measure["estimate"], measure["lower"], measure["upper"]


def codes(result):
    return [note["code"] for note in result["notes"]]


def shown(client, **fields):
    return whole_result(client.get("/calculate", params=fields | {"open": "all"}))


def test_four_counts_give_the_measures(post):
    sensitivity = post("calculate", **FIRST)["measures"]["sensitivity"]

    # R: prop.test(30, 40, correct = FALSE)
    assert triple(sensitivity) == approx((0.75, 0.598060, 0.858129), abs=1e-6)
    assert sensitivity["method"] == "wilson"


def test_the_three_ways_agree(post):
    counts = post("calculate", tp=147, fp=85, fn=3, tn=765)
    totals = post("calculate", total=1000, cases=150, tp=147, fp=85)
    paper = post("calculate", sensitivity_pct=98, specificity_pct=90, prevalence_pct=15, total=1000)

    assert counts["measures"] == totals["measures"] == paper["measures"]
    assert codes(paper) == ["rebuilt_table"]


def test_percentages_that_no_table_fits_are_flagged(post):
    # Ten cases allow only multiples of 10%.
    result = post("calculate", sensitivity_pct=84, specificity_pct=90, prevalence_pct=50, total=20)

    assert "no_table_fits" in codes(result)


def test_a_prevalence_of_half_a_percent_is_not_read_as_a_half(post):
    result = post("calculate", sensitivity_pct=90, specificity_pct=95, prevalence_pct=0.5)

    # Bayes: 0.0045 / (0.0045 + 0.04975)
    assert triple(result["measures"]["ppv"]) == (approx(0.0045 / 0.05425), None, None)
    assert result["table"] is None


def test_a_case_control_study_has_predictive_values_only_at_a_pretest_probability(post):
    result = post("calculate", tp=45, fp=5, fn=5, tn=45, design="case-control", pretest_pct=1)

    for name in ("prevalence", "ppv", "npv", "accuracy", "f1", "mcc", "kappa"):
        assert result["measures"][name]["estimate"] is None
        assert "case-control" in result["measures"][name]["reason"]
    # Mercaldo's logit interval, worked by hand.
    assert triple(result["at_pretest"]["ppv"]) == approx((0.08333, 0.03789, 0.17347), abs=1e-5)


def test_agreement_is_never_called_sensitivity(client, post):
    text = shown(client, **FIRST, design="agreement")

    assert "Positive percent agreement" in text
    assert "Sensitivity" not in text
    assert "ensitivity" not in post("calculate", **FIRST, design="agreement")["paragraph"]


def test_indeterminate_results_are_counted_four_ways(post):
    found = post(
        "calculate", tp=40, fp=10, fn=5, tn=80, indeterminate_cases=5, indeterminate_controls=10
    )["indeterminate"]

    rates = {
        name: (each["sensitivity"]["estimate"], each["specificity"]["estimate"])
        for name, each in found.items()
        if name != "yield"
    }
    assert rates == {
        "excluded": (40 / 45, 80 / 90),
        "as_positive": (45 / 50, 80 / 100),
        "as_negative": (40 / 50, 90 / 100),
        "as_errors": (40 / 50, 80 / 100),
    }
    assert found["yield"]["estimate"] == 135 / 150


def test_an_infinite_ratio_is_a_string_with_a_finite_lower_limit(post):
    result = post("calculate", tp=18, fp=0, fn=2, tn=30)

    # R: PropCIs::riskscoreci(18, 20, 0, 30, 0.95)
    assert triple(result["measures"]["lr_positive"]) == (
        "Infinity",
        approx(7.9056, abs=1e-4),
        "Infinity",
    )


def test_a_probability_of_zero_is_worded_by_its_limit(post):
    result = post("calculate", tp=25, fp=10, fn=0, tn=40, pretest_pct=30)

    # LR− up to 0.16694 (Koopman), through odds of 3 to 7.
    assert "After a negative result it is up to 6.7%" in result["summary"]
    assert result["at_pretest"]["npv"]["estimate"] == 1


@pytest.mark.parametrize("confidence", [99, "99%", 0.99])
def test_the_confidence_level_reaches_every_interval_and_label(client, confidence):
    text = shown(client, tp=45, fp=5, fn=5, tn=45, confidence=confidence, pretest_pct=10)

    assert "90.0% (74.0–96.6)" in text  # R: prop.test(45, 50, conf.level = .99, correct = FALSE)
    assert "99% CI" in text
    assert not any(f"95% {word}" in text for word in ("CI", "confidence", "limits", "intervals"))


def test_high_sensitivity_alone_does_not_rule_out(post):
    useless = post("calculate", tp=990, fp=985, fn=10, tn=15)
    strong = post("calculate", tp=147, fp=85, fn=3, tn=765)

    assert "rule it out" not in useless["summary"]
    assert "rule it out" in strong["summary"]


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        ({"tp": 5, "fp": 30, "fn": 95, "tn": 10}, "worse_than_chance"),
        (FIRST | {"method": "wald"}, "wald_unreliable"),
        ({"sensitivity_pct": 0.85, "specificity_pct": 95}, "looks_like_fraction"),
    ],
)
def test_doubtful_inputs_get_a_warning(post, fields, code):
    assert code in codes(post("calculate", **fields))


@pytest.mark.parametrize(
    ("fields", "field", "message"),
    [
        (
            {"total": 100, "cases": 40, "tp": 45, "fp": 5},
            "tp",
            "More true positives (45) than cases",
        ),
        ({"total": 100, "cases": 40, "tp": 30, "fp": 61}, "fp", "More false positives"),
        ({"total": 30, "cases": 40, "tp": 30, "fp": 0}, "cases", "than people in the study"),
        (dict.fromkeys(FIRST, 0), "tp", "Every count is zero"),
        (FIRST | {"sensitivity_pct": 75}, "sensitivity_pct", "one way"),
        (FIRST | {"total": 140}, "total", "one way"),
        ({"sensitivity_pct": 0.85, "specificity_pct": 0.9}, "sensitivity_pct", "Did you mean 85?"),
        ({"sensitivity_pct": 85, "specificity_pct": 90, "total": 9}, "prevalence_pct", "enter it"),
        ({"tp": 30, "fp": 5, "fn": 10}, "tn", "True negatives: enter"),
        (FIRST | {"tp": -1}, "tp", "negative"),
        (FIRST | {"tp": 1.5}, "tp", "not a whole number"),
        (FIRST | {"tp": True}, "tp", "enter a number"),
        (FIRST | {"tp": "1.000"}, "tp", "1000 or 1"),
        (FIRST | {"tp": 10**9 + 1}, "tp", "limit of 1,000,000,000"),
        (FIRST | {"pretest_pct": 101}, "pretest_pct", "0 to 100"),
        (FIRST | {"confidence": 100}, "confidence", "50 to 99.99"),
        (FIRST | {"method": "exact"}, "method", "clopper-pearson"),
        (FIRST | {"test_name": "x" * 201}, "test_name", "limit of 200"),
        (FIRST | {"pretest": 5}, "pretest", "Did you mean pretest_pct?"),
    ],
)
def test_bad_input_names_its_field_and_cause(refusal, fields, field, message):
    assert message in refusal("calculate", **fields)[field]


@pytest.mark.slow
@pytest.mark.parametrize("design", ["cohort", "case-control", "agreement"])
def test_every_edge_table_renders_whole(client, design):
    options = itertools.cycle(itertools.product(["auto", "log", "score"], [0, 30, 100, ""]))
    for counts in itertools.product([0, 1, 10**9], repeat=4):
        if any(counts) and counts.count(1) < 2:
            ratio_method, pretest = next(options)
            fields = dict(zip(FIRST, counts, strict=True), design=design, pretest_pct=pretest)
            assert shown(client, **fields, ratio_method=ratio_method)


@pytest.mark.slow
@pytest.mark.parametrize("prevalence", ["", 0, 15, 100])
@pytest.mark.parametrize(("sensitivity", "specificity"), [(100, 100), (0, 100), (100, 0), (50, 50)])
def test_every_edge_percentage_renders_whole(client, sensitivity, specificity, prevalence):
    fields = {"sensitivity_pct": sensitivity, "specificity_pct": specificity}
    text = shown(client, **fields, prevalence_pct=prevalence, pretest_pct=20)

    assert "There are no intervals" in text
