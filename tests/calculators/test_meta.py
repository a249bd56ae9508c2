"""`meta`. The fit itself is checked in stats/test_bivariate.py."""

import re
from math import exp, log, sqrt

import numpy as np
import pytest
from pytest import approx
from scipy.special import expit, logit
from scipy.stats import t

from fourfold.calculators.meta import CALCULATOR
from pages import Page, whole_result

pytestmark = pytest.mark.slow

Z = 1.959964
EXAMPLE = CALCULATOR.example["data"][0]


def table(rows):
    return "\n".join(["tp,fp,fn,tn", *rows.split()])


ZERO_CELLS = table("10,2,0,38 14,9,1,41 8,3,0,57 11,12,1,33 9,4,0,46 13,1,0,49")
IDENTICAL = table("40,10,10,90 " * 4)
NO_MISSES = table("10,2,0,38 15,9,0,41 8,3,0,57 12,12,0,33")


def notes(result):
    return {note["code"]: note["message"] for note in result["notes"]}


def numbers(measure):
    return measure["estimate"], measure["lower"], measure["upper"]


def test_zero_cells_need_no_correction(post):
    result = post("meta", data=ZERO_CELLS)

    # lme4's glmer. Adding 0.5 to the cells would give a sensitivity of 0.936.
    assert result["pooled"]["sensitivity"]["estimate"] == approx(0.988, abs=0.002)
    assert result["pooled"]["specificity"]["estimate"] == approx(0.915, abs=0.002)
    assert result["heterogeneity"]["correlation"] == 1
    assert "+1" in notes(result)["correlation_at_limit"]
    assert "only 2 of the 67" in notes(result)["sparse_counts"]


def test_identical_studies_are_one_big_study(post):
    result = post("meta", data=IDENTICAL, pooled_method="wald")
    pooled, no_variation = result["pooled"], {"variance": 0, "i_squared": 0}

    # The logit intervals of 160/200 and 360/400, then Simel's and Woolf's for that table.
    assert numbers(pooled["sensitivity"]) == approx((0.8, 0.7388, 0.8498), abs=1e-4)
    assert numbers(pooled["specificity"]) == approx((0.9, 0.8665, 0.9258), abs=1e-4)
    for name, ratio, variance in [
        ("lr_positive", 8, 1 / 160 - 1 / 200 + 1 / 40 - 1 / 400),
        ("lr_negative", 2 / 9, 1 / 40 - 1 / 200 + 1 / 360 - 1 / 400),
        ("dor", 36, 1 / 160 + 2 / 40 + 1 / 360),
    ]:
        factor = exp(Z * sqrt(variance))
        assert numbers(pooled[name]) == approx((ratio, ratio / factor, ratio * factor), rel=1e-5)
    assert result["heterogeneity"] == {
        "sensitivity": no_variation,
        "specificity": no_variation,
        "correlation": None,
    }
    assert {"zero_variance", "wald_too_narrow"} <= notes(result).keys()


def test_no_study_misses_a_case(post):
    result = post("meta", data=NO_MISSES)
    pooled, wilson = result["pooled"], 45 / (45 + Z**2)

    assert numbers(pooled["sensitivity"]) == approx((1, wilson, 1))
    assert re.search("no finite logit.*45/45", notes(result)["no_finite_logit"])
    assert result["fit"]["specificity"]["basis"] == "univariate"
    assert numbers(pooled["lr_negative"]) == approx(
        (0, 0, (1 - wilson) / pooled["specificity"]["lower"]), rel=1e-5
    )
    assert pooled["dor"]["estimate"] == "Infinity"


def test_columns_are_matched_by_name(post):
    rows = [line.split(",") for line in EXAMPLE.splitlines()[1:]]
    lines = [f"{tp};{fn};{fp};{tn};{name}" for name, tp, fp, fn, tn in rows]
    expected = post("meta", data=EXAMPLE)

    for header in ["TP;FN;FP;TN;Study", "True positives;False neg;false_positive;TNs;Author"]:
        assert post("meta", data="\n".join([header, *lines])) == expected


def test_limits_predictions_and_ratios_of_huge_studies(post):
    # With no sampling error, the model is a normal sample of logits.
    rates = np.array([[70, 95], [85, 90], [90, 93], [60, 99], [95, 70]])
    rows = " ".join(f"{se}e7,{100 - sp}e7,{100 - se}e7,{sp}e7" for se, sp in rates)
    logits, q = logit(rates / 100), t.ppf(0.95, 3)
    mean, between = logits.mean(axis=0), np.cov(logits.T, bias=True)
    sides = np.array([0, -q, q])

    result = post("meta", data=table(rows.replace("e7", "0" * 7)), confidence=90)

    # A new observation varies by s²(1 + 1/k), where the unbiased s² is 5/4 of `between`.
    for part, share in [("pooled", 1 / 5), ("prediction", 5 / 4 * 6 / 5)]:
        expected = expit(mean[0] + sides * sqrt(between[0, 0] * share))
        assert numbers(result[part]["sensitivity"]) == approx(expected, abs=1e-4)
    for name, of in [
        ("lr_positive", lambda a, b: log(expit(a) / expit(-b))),
        ("lr_negative", lambda a, b: log(expit(-a) / expit(b))),
        ("dor", lambda a, b: a + b),
    ]:
        slope = np.array([of(*(mean + step)) - of(*mean) for step in 1e-6 * np.eye(2)]) / 1e-6
        expected = np.exp(of(*mean) + sides * sqrt(slope @ between @ slope / 5))
        assert numbers(result["pooled"][name]) == approx(expected, rel=1e-3)


def test_i_squared_against_simulated_variance_within_studies(post):
    result = post("meta", data=EXAMPLE)
    fit = result["fit"]["sensitivity"]["logit"]
    p = expit(np.random.default_rng(1).normal(fit["mean"], sqrt(fit["variance"]), (50_000, 1)))
    cases = np.array([each["table"]["tp"] + each["table"]["fn"] for each in result["studies"]])
    within = np.mean(1 / (cases * p * (1 - p)))

    assert result["heterogeneity"]["sensitivity"]["i_squared"] == approx(
        fit["variance"] / (fit["variance"] + within), abs=0.003
    )


def test_three_studies_get_a_labelled_simpler_model(post):
    result = post("meta", data=table("40,10,10,90 " * 3))

    margin = t.ppf(0.975, 2) * sqrt(1 / 120 + 1 / 30)
    assert result["model"] == "separate"
    assert numbers(result["pooled"]["sensitivity"]) == approx(
        expit(log(4) + np.array([0, -margin, margin])), abs=1e-5
    )
    assert "at least 4 studies" in notes(result)["simpler_model"]
    assert "univariate" in result["paragraph"]
    assert result["prediction"]["sensitivity"]["estimate"] is None


def test_one_study_is_itself(post):
    result = post("meta", data=table("30,5,10,95"))
    alone = post("calculate", tp=30, fp=5, fn=10, tn=95)["measures"]

    assert result["pooled"] == {name: alone[name] for name in result["pooled"]}
    assert (result["model"], list(notes(result))) == ("single", ["one_study"])


def test_a_study_with_no_cases_counts_towards_specificity_only(post):
    result = post("meta", data=f"{IDENTICAL}\n0,10,0,90", pooled_method="wald")

    errors = [result["fit"][n]["logit"]["standard_error"] for n in ("sensitivity", "specificity")]
    assert errors == approx([sqrt(1 / 160 + 1 / 40), sqrt(1 / 450 + 1 / 50)], rel=1e-4)
    assert "“Study 5”" in notes(result)["empty_group"]


def test_studies_of_all_or_none_have_no_pooled_value(post):
    result = post("meta", data=table("9,2,0,30 0,4,7,30 8,3,0,25 6,9,0,40"))

    assert result["pooled"]["sensitivity"]["estimate"] is None
    assert "either 0% or 100%" in notes(result)["not_pooled"]


def test_leaving_one_out_is_pooling_the_rest(post):
    header, first, *rest = EXAMPLE.splitlines()

    rows = post("meta", data=EXAMPLE)["leave_one_out"]
    without = post("meta", data="\n".join([header, *rest]))["pooled"]

    assert (len(rows), rows[0]["study"]) == (10, first.split(",")[0])
    assert rows[0]["sensitivity"] == approx(without["sensitivity"], abs=1e-8)


@pytest.mark.parametrize(
    ("sent", "by_script", "shows"),
    [
        ({}, False, "unloaded"),
        ({"finish": 1, "open": "funnel"}, True, "unloaded"),
        ({"open": "leave-one-out"}, True, "pending"),
        ({"open": "leave-one-out", "finish": 1}, True, "blocks"),
        ({"open": "leave-one-out"}, False, "blocks"),
        ({"open": "all"}, False, "blocks"),
    ],
)
def test_leave_one_out_waits_until_its_fold_is_open(client, sent, by_script, shows):
    headers = {"HX-Request": "true"} if by_script else {}
    page = client.post("/meta", data={"data": EXAMPLE} | sent, headers=headers).text

    fold = page.partition('id="fold-leave-one-out"')[2].partition('class="fold"')[2]
    fold = fold.partition('class="fold"')[0]
    assert f'class="{shows}' in fold
    assert ("Study J" in fold) == (shows == "blocks")
    assert ('class="pending' in page) == (shows == "pending")


def test_of_a_thousand_studies_only_the_most_influential_are_left_out(post, refusal):
    rng = np.random.default_rng(3)
    right = rng.binomial(100, expit(rng.normal(1.5, 0.3, (999, 2))))
    data = table(" ".join(f"{a},{100 - b},{100 - a},{b}" for a, b in right) + " 10,20,90,80")

    left_out = [row["study"] for row in post("meta", data=data)["leave_one_out"]]

    assert "Study 1000" in left_out
    assert len(left_out) < 20
    assert "over the limit of 1,000" in refusal("meta", data=f"{data}\n1,1,1,1")["data"]


@pytest.mark.parametrize(
    ("last", "code", "studies"),
    [
        ("Total,60,15,15,135", "summary_skipped", 3),
        ("Pooled,60,15,15,135", "total_row", 3),
        (",60,15,15,135", "total_row", 3),
        ("Total,61,15,15,135", "total_row_differs", 4),
        ("Everyone,60,15,15,135", "total_row_counted", 4),
        ("A,9,1,2,8", "repeated_study", 4),
    ],
)
def test_rows_that_may_count_people_twice(post, last, code, studies):
    result = post("meta", data=f"study,tp,fp,fn,tn\nA,20,5,5,45\nB,22,4,3,46\nC,18,6,7,44\n{last}")

    assert code in notes(result)
    assert len(result["studies"]) == studies


def test_bad_rows_are_named(refusal):
    assert "“Study 1”" in refusal("meta", data=table("0,0,0,0"))["data"]
    assert "whole number" in refusal("meta", data=table("1,2,3,4 1,2.5,3,4"))["data"]
    assert "is tn?" in refusal("meta", data="study,tp,fp,fn\nA,1,2,3")["column"]


def test_the_link_carries_limits(client):
    def link(data):
        hrefs = Page(client.get("/meta", params={"data": data}).text).attributes("href")
        return next(href for href in hrefs if "post-test?" in href)

    assert "lr_positive=8&lr_positive_lower=" in link(IDENTICAL)
    # Wilson's lower limit for 45/45.
    assert "sensitivity_lower_pct=92.13" in link(NO_MISSES)


@pytest.mark.parametrize("options", [{}, {"confidence": 99.99, "method": "wald"}])
@pytest.mark.parametrize(
    "rows",
    [
        "5,0,0,0",
        "5,0,0,5 " * 4,
        "0,5,5,0 " * 4,
        "5,5,0,0 " * 4,
        "5,0,1,0 7,0,3,0 9,0,1,0 2,0,2,0",
        "5,0,1,0 0,2,0,9",
        "1,0,0,1 0,1,1,0 1,1,0,0 1,0,0,1",
        "9,0,0,9 0,9,9,0 9,9,0,0 0,0,9,9",
        "9,0,0,9 0,9,9,0 9,9,0,0 1,1,9,9",
        "30,1,1,30 2,20,25,3",
        "1000000000,1,1,1000000000 " * 4,
        "1000000000,0,0,1000000000 1,1,1,1 5,1000000000,1000000000,3 40,3,9,70",
    ],
)
def test_every_edge_gives_a_page(client, rows, options):
    response = client.post("/meta", data={"data": table(rows), "open": "all", **options})

    assert whole_result(response)
    assert "NaN" not in response.text


def test_two_studies_explain_their_wide_limits(post):
    result = post("meta", data="study,tp,fp,fn,tn\nA,10,2,3,40\nB,20,3,4,50")
    messages = {note["code"]: note["message"] for note in reversed(result["notes"])}

    assert "30/37 is 81.1%" in messages["too_few_studies"]
    assert "zero_variance" not in messages
