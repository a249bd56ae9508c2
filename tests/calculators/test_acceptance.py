"""A laboratory's minimums in `calculate`. Limits are Wilson's, by scipy.stats.binomtest."""

import io
import random
from urllib.parse import parse_qs, urlsplit

import docx
import pytest
from scipy.stats import binomtest

from pages import Page

# Agreement of 88.4% (82.0–92.7) on positives, and 87.1% (76.6–93.3) on negatives.
COUNTS = {"tp": 122, "fp": 8, "fn": 16, "tn": 54}


def minimums(sensitivity, specificity=None):
    given = {"min_sensitivity_pct": sensitivity, "min_specificity_pct": specificity}
    return {name: value for name, value in given.items() if value}


def verdicts(check):
    return check["estimate_meets"], check["lower_limit_meets"]


def page(client, **fields):
    return Page(client.get("/calculate", params=fields).text)


def plans(shown):
    return [href for href in shown.attributes("href", "a") if href.startswith("/sample-size?")]


@pytest.mark.parametrize(
    ("given", "expected", "said", "hands_over"),
    [
        ((80, 75), [(True, True), (True, True)], "Met: the estimates and their", False),
        ((80, 80), [(True, True), (True, False)], "limit falls short for specificity.", True),
        ((90, 80), [(False, False), (True, False)], "Not met", False),
    ],
)
def test_the_estimate_and_its_limit_are_judged_apart(
    client, post, given, expected, said, hands_over
):
    found = post("calculate", **COUNTS, **minimums(*given))["acceptance"]
    shown = page(client, **COUNTS, **minimums(*given))

    assert list(map(verdicts, found.values())) == expected
    assert found["sensitivity"]["minimum"] == given[0] / 100
    assert said in shown.text("result")
    assert bool(plans(shown)) == hands_over


def test_there_is_no_verdict_without_a_minimum(post):
    assert post("calculate", **COUNTS)["acceptance"] is None
    assert post("calculate", **COUNTS, **minimums(80))["acceptance"]["specificity"] is None


def test_a_tie_meets_the_minimum_but_no_study_can_prove_it(client, post):
    fields = {"tp": 57, "fn": 3, "fp": 0, "tn": 60} | minimums(95)

    assert verdicts(post("calculate", **fields)["acceptance"]["sensitivity"]) == (True, False)
    assert "no practical number of samples" in page(client, **fields).text("result")


def test_rounding_never_shows_a_failure_as_the_minimum(post):
    result = post("calculate", tp=2374, fn=126, fp=0, tn=60, **minimums(95))

    assert "Sensitivity, 94.96%, did not meet the minimum of 95%." in result["paragraph"]


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"tp": 3, "fn": 0, "fp": 0, "tn": 9, "method": "wald"}, (True, None)),
        ({"sensitivity_pct": 95, "specificity_pct": 90}, (True, None)),
        ({"tp": 0, "fn": 0, "fp": 1, "tn": 9}, (None, None)),
    ],
)
def test_what_is_not_known_is_not_judged(post, fields, expected):
    found = post("calculate", **fields, **minimums(95))["acceptance"]["sensitivity"]

    assert verdicts(found) == expected


def test_a_minimum_may_have_its_sign_and_the_verdict_names_what_it_leaves_out(client):
    shown = page(client, **COUNTS, **minimums("≥ 80%"), indeterminate_cases=30)

    assert "reach the minimum. This verdict leaves out 30 indeterminate" in shown.text("result")


def test_a_fraction_for_a_minimum_is_refused(client):
    (problem,) = client.post("/calculate", json=COUNTS | minimums(0.9)).json()["detail"]

    assert "in percent" in problem["msg"]


def test_a_perfect_result_is_planned_on_between_its_minimum_and_100(client):
    fields = {"tp": 20, "fn": 0, "fp": 0, "tn": 60, "confidence": 90} | minimums(95)
    (plan,) = plans(page(client, **fields))
    sent = parse_qs(urlsplit(plan).query)

    assert binomtest(20, 20).proportion_ci(0.9, "wilson").low < 0.95
    wanted = ("sensitivity_pct", "min_sensitivity_pct", "prevalence_pct", "confidence")
    assert [sent[name][0] for name in wanted] == ["97.5", "95", "25", "90"]


@pytest.mark.slow
def test_the_hand_over_never_lands_on_an_error(client):
    rng, followed = random.Random(1), 0
    for _ in range(60):
        cases, controls = rng.choices([5, 20, 60, 400, 3000], k=2)
        fn, fp = (round(each * rng.choice([0, 0.02, 0.045, 0.08])) for each in (cases, controls))
        fields = {"tp": cases - fn, "fn": fn, "fp": fp, "tn": controls - fp}
        fields |= minimums(*rng.choices([90, 95, 99, None], k=2))
        fields["method"] = rng.choice(["wilson", "clopper-pearson", "wald", "wilson-cc"])
        for plan in plans(page(client, **fields)):
            assert client.get(plan).status_code == 200, fields
            followed += 1
    assert followed > 10


@pytest.mark.slow
def test_the_word_file_is_a_record_to_sign(client):
    fields = COUNTS | minimums(80, 80) | {"design": "agreement", "test_name": "Assay X"}
    word = docx.Document(io.BytesIO(client.get("/calculate.docx", params=fields).content))
    record = "\n".join(each.text for each in word.paragraphs).partition("Appendix")[0]
    counts, criteria = ([[c.text for c in r.cells] for r in t.rows] for t in word.tables[:2])

    assert record.startswith("Verification record: Assay X")
    assert "Verdict. Met by the estimates, but the lower limit falls short for negative" in record
    assert record.count("Signature") == 3
    assert [row[1:3] for row in counts[1:3]] == [["122", "8"], ["16", "54"]]
    assert criteria[2] == ["Negative agreement (54/62)", "80%", "87.1%: meets", "76.6%: below"]
