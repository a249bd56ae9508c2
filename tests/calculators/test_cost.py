import pytest

from fourfold.document import rounding
from pages import Page, whole_result

COUNTS = {"tp": 90, "fp": 30, "fn": 10, "tn": 170}
AMOUNTS = {
    "test_cost": 200, "willingness_to_pay": 20000,
    "cost_tp": 5000, "cost_fp": 3000, "cost_fn": 2000, "cost_tn": 0,
    "qaly_tp": 9.5, "qaly_fp": 9.99, "qaly_fn": 8.5, "qaly_tn": 10,
}  # fmt: skip
EXAMPLE = COUNTS | AMOUNTS | {"pretest_pct": 20}


def codes(result):
    return {note["code"] for note in result["notes"]}


def test_the_example_worked_by_hand(post):
    result = post("cost", **EXAMPLE)

    # Testing gives 18% TP, 12% FP, 2% FN and 68% TN.
    assert [
        (each["cost"], each["qaly"], each["net_monetary_benefit"])
        for each in result["strategies"].values()
    ] == [(400, 9.7, 193600), (1500, 9.8788, 196076), (3400, 9.892, 194440)]
    assert [each["icer"] for each in result["strategies"].values()] == pytest.approx(
        [None, 1100 / 0.1788, 1900 / 0.0132]
    )
    assert result["best"] == "test"
    assert result["cost_per_case_found"] == pytest.approx(200 / 0.18)
    assert result["extra_cost_per_case_found"] == pytest.approx(1100 / 0.18)
    assert result["break_even_test_cost"] == 200 + 196076 - 194440
    assert "saves 1,900 and loses 0.0132 QALYs" in result["summary"]


def test_break_even_points_are_pauker_and_kassirers_thresholds(post):
    benefit, harm, risk = 20000 - 3000, 200 + 3000, 200

    stretches = post("cost", **EXAMPLE)["by_prevalence"]

    assert [each["best"] for each in stretches] == [["treat_none"], ["test"], ["treat_all"]]
    assert [stretches[1]["lowest"], stretches[1]["highest"]] == pytest.approx(
        [
            (0.15 * harm + risk) / (0.15 * harm + 0.9 * benefit),
            (0.85 * harm - risk) / (0.85 * harm + 0.1 * benefit),
        ]
    )


def test_an_exact_tie_names_both_and_prefers_the_cheaper(post):
    result = post("cost", **EXAMPLE | {"test_cost": 1836})

    assert (result["best"], result["tied_with_best"]) == ("test", ["treat_all"])
    assert "equally good value" in result["summary"]


@pytest.mark.parametrize(("price", "dominance"), [(1950, "extended"), (2100, "strict")])
def test_a_dear_test_is_dominated(post, price, dominance):
    _, test, everyone = post("cost", **EXAMPLE | {"test_cost": price})["strategies"].values()

    assert (test["dominated"], test["dominance"], test["icer"]) == (True, dominance, None)
    assert (everyone["icer"], everyone["compared_with"]) == (3000 / 0.192, "treat_none")


def test_the_limits_can_change_the_answer(post):
    result = post("cost", **EXAMPLE | {"pretest_pct": 55})
    measures = post("calculate", **COUNTS)["measures"]
    sensitivity, specificity = (measures[key]["lower"] for key in ("sensitivity", "specificity"))
    worst = result["at_limits"]["least_favourable"]

    assert (result["best"], worst["best"]) == ("test", "treat_all")
    assert worst["advantage"] == pytest.approx(
        0.45 * specificity * 3200 - 0.55 * (1 - sensitivity) * 17000 - 200
    )
    assert "best_uncertain" in codes(result)
    assert "best_uncertain" not in codes(post("cost", **EXAMPLE))


def test_percentages_alone_have_no_limits(post):
    result = post("cost", sensitivity_pct=90, specificity_pct=85, pretest_pct=20, **AMOUNTS)

    assert result["at_limits"] is None
    assert result["strategies"] == post("cost", **EXAMPLE)["strategies"]


def test_swapped_outcomes_are_queried(post):
    result = post("cost", **EXAMPLE | {"qaly_tp": 8, "qaly_fp": 11})

    assert {"treatment_harms_cases", "needless_treatment_helps"} <= codes(result)


def test_a_link_without_costs_waits_calmly(client):
    page = Page(client.get("/cost", params=COUNTS | {"pretest_pct": 20}).text)

    assert page.attributes("aria-invalid") == []
    assert "waiting" in page.by_id("test_cost-error")["class"]


@pytest.mark.parametrize(
    ("change", "field", "message"),
    [
        ({"test_cost": -1}, "test_cost", "cannot be negative"),
        ({"willingness_to_pay": "20,000"}, "willingness_to_pay", "could mean 20000 or 20"),
        ({"tp": 0, "fn": 0}, "tp", "sensitivity is unknown"),
        ({"fp": 0, "tn": 0}, "tn", "specificity is unknown"),
    ],
)
def test_bad_input_names_its_field(refusal, change, field, message):
    assert message in refusal("cost", **EXAMPLE | change)[field]


@pytest.mark.parametrize("pretest", [0, "0.0000000001", 20, 100])
@pytest.mark.parametrize(
    "change",
    [
        dict.fromkeys(AMOUNTS, 0),
        dict.fromkeys(AMOUNTS, 10**15),
        dict.fromkeys(COUNTS, 10**9),
        {"fp": 0, "fn": 0, "test_cost": 0, "method": "wald"},
        {"tp": 0, "tn": 0},
        {"cost_tp": -(10**15), "qaly_tp": "1e-99", "qaly_fn": 0, "willingness_to_pay": 0},
    ],
)
def test_edges_give_a_page(client, change, pretest):
    response = client.post("/cost", data=EXAMPLE | change | {"pretest_pct": pretest, "open": "all"})

    assert "undefined" not in whole_result(response)


def test_money_and_qalys_never_round_to_nothing():
    amounts = [0, 0.004, 12.5, 200, -1234.5]

    assert [rounding.money(each) for each in amounts] == ["0", "0.0040", "12.50", "200", "−1,235"]
    assert [rounding.qaly(each) for each in (0, 0.00002, 9.87885)] == ["0", "0.000020", "9.8789"]
