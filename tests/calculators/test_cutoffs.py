"""`cutoffs`. Expected values are worked by hand, with Bayes' theorem and trapezoids."""

import pytest
from pytest import approx

from pages import Page

PSA = ["2.5,95,20", "4,85,75", "6,70,85", "10,45,95"]
PSA_AREA = 0.2 * 0.975 + 0.55 * 0.9 + 0.1 * 0.775 + 0.1 * 0.575 + 0.05 * 0.225


def table(*rows):
    return "\n".join(["cutoff,sensitivity_pct,specificity_pct", *rows])


def warnings(result):
    return {note["code"]: note["message"] for note in result["notes"] if note["level"] == "warning"}


def column(result, key):
    return [each["measures"][key]["estimate"] for each in result["cutoffs"]]


def test_predictive_values_are_at_the_pretest_probability(post):
    result = post("cutoffs", data=table(*PSA), pretest_pct=8)

    assert column(result, "ppv") == approx([0.094, 0.228, 0.289, 0.439], abs=5e-4)
    assert column(result, "npv") == approx([0.979, 0.983, 0.970, 0.952], abs=5e-4)
    assert column(result, "lr_positive") == approx([95 / 80, 85 / 25, 70 / 15, 45 / 5])
    assert [each["cutoff"] for each in result["best"]] == [4]
    assert (result["auc"]["estimate"], result["auc"]["lower"]) == (approx(PSA_AREA), None)
    assert "understate" in result["paragraph"]


def test_no_prevalence_is_assumed(post):
    assert column(post("cutoffs", data=table(*PSA)), "ppv") == [None] * 4


@pytest.mark.parametrize(
    ("rows", "direction"),
    [
        (["6,70,85", "2.5,95,20", "10,45,95", "4,85,75"], "higher"),
        (["30,70,85", "100,95,20", "15,45,95", "45,85,75"], "lower"),
    ],
)
def test_any_order_and_either_direction_give_the_same_area(post, rows, direction):
    result = post("cutoffs", data=table(*rows))

    assert column(result, "sensitivity") == [0.70, 0.95, 0.45, 0.85]
    assert (result["direction"], result["auc"]["estimate"]) == (direction, approx(PSA_AREA))
    assert warnings(result) == {}


def test_one_cutoff_has_the_area_of_its_balanced_accuracy(post):
    result = post("cutoffs", data=table("4,85,75"))

    assert (result["direction"], result["auc"]["estimate"]) == (None, 0.8)


def test_ties_that_floats_would_part_are_all_best(post):
    result = post("cutoffs", data=table("2,70.1,90.2", "1,80.3,80"))

    assert [each["cutoff"] for each in result["best"]] == [1, 2]


def test_rows_on_no_one_curve_are_named_and_have_no_area(post):
    result = post("cutoffs", data=table("2.5,95,20", "4,85,75", "6,70,58", "10,45,95"))

    assert "rows for 4 and 6" in warnings(result)["not_monotone"]
    assert result["auc"]["estimate"] is None


def test_cutoffs_out_of_step_with_their_curve_are_named(post):
    result = post("cutoffs", data=table("2.5,95,20", "6,85,75", "4,70,85", "10,45,95"))

    assert "rows for 4 and 6" in warnings(result)["not_monotone"]
    assert result["auc"]["estimate"] == approx(PSA_AREA)


def test_a_column_of_false_positive_rates_is_doubted(post):
    result = post("cutoffs", data=table("4,70,25", "10,45,5"))

    assert "1 − specificity" in warnings(result)["worse_than_chance"]
    assert result["best"] == []


def test_one_column_of_fractions_is_doubted(post):
    result = post("cutoffs", data=table("4,0.85,75", "10,0.45,95"))

    assert "Did you mean 85?" in warnings(result)["looks_like_fraction"]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (["4,0.85,0.75"], "Did you mean 85"),
        (["4,85,75", "4.0,80,80"], "cut-off 4 has 2 rows"),
        (["4,185,75"], "from 0 to 100"),
    ],
)
def test_a_table_that_cannot_be_used_is_refused_with_the_cause(refusal, rows, cause):
    assert cause in refusal("cutoffs", data=table(*rows))["data"]


def test_the_page_counts_errors_and_hands_the_best_row_to_calculate(client):
    page = Page(client.get("/cutoffs", params={"data": table(*PSA), "pretest_pct": 8}).text)
    link = next(link for link in page.attributes("href") if link.startswith("/calculate?"))

    opened = client.get(link.replace("?", ".json?")).json()

    # Of 1,000 people, 15% of 80 are missed and 25% of 920 alarmed.
    assert "4 (best) 22.8% 98.3% 12 230" in page.text("result")
    assert opened["at_pretest"]["ppv"]["estimate"] == approx(68 / (68 + 230))


@pytest.mark.parametrize(
    "options", [{}, {"pretest_pct": 0}, {"pretest_pct": 0.1}, {"pretest_pct": 100}]
)
@pytest.mark.parametrize(
    "rows",
    [
        ["1,100,100"],
        ["-1,100,0", "1,0,100"],
        ["1,90,80", "2,70,60"],
        [f"{n},{100 - n},{n + 20}" for n in range(40)],
    ],
)
def test_the_edges_give_a_whole_page(client, rows, options):
    response = client.post("/cutoffs", data={"data": table(*rows), "open": "all"} | options)

    assert response.status_code == 200
    assert "Confidence intervals cannot be calculated" in Page(response.text).text("report")


def test_cutoffs_are_read_as_a_paper_prints_them(post):
    data = "PSA\tSensitivity\tSpecificity\n>2.5\t95\t20\n≥4\t85\t75\n>= 6\t70\t85\n10\t45\t95"

    result = post("cutoffs", data=data)

    read = [(each["operator"], each["cutoff"]) for each in result["cutoffs"]]
    assert read == [(">", 2.5), ("≥", 4), ("≥", 6), (None, 10)]
    assert result["auc"]["estimate"] == approx(PSA_AREA)
    assert "index is ≥4," in result["summary"]
    assert "“PSA”, was taken as cutoff" in result["notes"][0]["message"]
    assert post("cutoffs", **result["inputs"])["cutoffs"] == result["cutoffs"]


@pytest.mark.parametrize(("cell", "value"), [(">1,25", 1.25), ("≥1,250", 1.25), (">-0,5", -0.5)])
def test_a_sign_leaves_the_decimal_mark_alone(post, cell, value):
    result = post("cutoffs", data=f"PSA (ng/mL);sens;spec\n{cell};95;20\n>2,5;85;75")

    assert [each["cutoff"] for each in result["cutoffs"]] == [value, 2.5]
    assert post("cutoffs", **result["inputs"])["cutoffs"] == result["cutoffs"]


def test_a_number_may_come_with_each_of_its_signs(post):
    result = post("cutoffs", data=table(">1,90,40", "≥1,100,0", ">2,60,80"))

    assert (result["direction"], warnings(result)) == ("higher", {})


def test_signs_that_contradict_the_percentages_are_flagged(post):
    assert (
        "<2.5" in warnings(post("cutoffs", data=table("<2.5,95,20", "<4,85,75")))["sign_disagrees"]
    )


def test_row_numbers_are_not_taken_for_cutoffs(refusal):
    asked = refusal("cutoffs", data="No,PSA,sens,spec\n1,4,85,75\n2,6,70,85")

    assert "Which column is cutoff?" in asked["column"]
