import math

import numpy as np
import pytest
from scipy.integrate import trapezoid
from scipy.special import expit, logit

from fourfold.calculators.model import CALCULATOR
from fourfold.stats import logistic
from fourfold.stats.cross_validation import cross_validate, is_fold_noise, stratified_folds
from pages import Page

EXAMPLE = CALCULATOR.example["data"][0]
PREDICTORS = CALCULATOR.example["predictor"]


def table(**columns):
    rows = zip(*columns.values(), strict=True)
    return "\n".join("\t".join(map(str, row)) for row in [columns, *rows])


def notes(result):
    return {note["code"]: note["message"] for note in result["notes"]}


def holds(measure, truth):
    return measure["lower"] < truth < measure["upper"]


def test_net_benefit_matches_vickers_and_elkin_2006(post):
    """902 men, 87 cases; at 10%, 65 true and 225 false positives. A risk of just 10% counts."""
    data = table(
        truth=[1] * 87 + [0] * 815, p=[0.1] * 65 + [0.05] * 22 + [0.1] * 225 + [0.05] * 590
    )

    result = post("model", data=data, prediction="p", threshold_pct=10)

    point = result["net_benefit"][9]
    assert [each["threshold"] for each in result["net_benefit"]] == [n / 100 for n in range(1, 100)]
    assert point["model"]["estimate"] == pytest.approx(0.0443, abs=5e-5)
    assert point["treat_all"]["estimate"] == pytest.approx(-0.0039, abs=5e-5)
    assert result["at_threshold"]["table"] == {"tp": 65, "fp": 225, "fn": 22, "tn": 590}
    # Treating all is linear in the prevalence, and so are its limits.
    for limit in ("lower", "upper"):
        assert point["treat_all"][limit] == pytest.approx((result["prevalence"][limit] - 0.1) / 0.9)


def test_a_known_truth_is_recovered(post):
    random = np.random.default_rng(1)
    a, b = random.normal(size=(2, 3000)).round(4)
    odds = -1 + a - 0.5 * b
    truth = (random.random(3000) < expit(odds)).astype(int)
    data = table(
        truth=truth, a=a, b=b, bold=expit(2 * odds).round(8), high=expit(odds + 1).round(8)
    )

    fitted = post("model", data=data, predictor=["a", "b"], confidence=99)
    bold, high = (post("model", data=data, prediction=p, confidence=99) for p in ("bold", "high"))

    assert holds(fitted["intercept"], -1)
    assert holds(fitted["coefficients"]["a"], 1)
    assert holds(fitted["coefficients"]["b"], -0.5)
    assert "better than the best single predictor, “a”" in fitted["summary"]
    assert holds(bold["calibration_slope"], 0.5)
    assert "too extreme" in bold["summary"]
    assert holds(high["calibration_intercept"], -1)
    assert "too high on average" in high["summary"]


def test_cross_validation_exposes_a_model_of_noise(post):
    random = np.random.default_rng(1)
    columns = {f"x{n}": random.normal(size=120).round(4) for n in range(25)}

    result = post("model", data=table(truth=[0, 1] * 60, **columns), predictor=list(columns))

    assert result["basis"] == "apparent"
    assert result["auc"]["lower"] > 0.6
    assert result["calibration_slope"]["estimate"] == 1
    assert holds(result["cross_validated"]["auc"], 0.5)
    assert "noise between folds" in result["cross_validated"]["calibration_slope"]["reason"]
    assert result["cross_validated"]["calibration_curve"] == []
    best = result["best_single"]
    assert best["auc_gain"]["upper"] > result["auc"]["estimate"] - best["auc"]["estimate"]
    assert "do not show whether" in result["summary"]
    assert "few_events" in notes(result)


def test_the_order_of_rows_and_predictors_does_not_matter(post):
    header, *rows = EXAMPLE.splitlines()
    first = post("model", data=EXAMPLE, predictor=PREDICTORS)
    backwards = post("model", data="\n".join([header, *rows[::-1]]), predictor=PREDICTORS[::-1])
    reseeded = post("model", data=EXAMPLE, predictor=PREDICTORS, seed=2)

    brier = pytest.approx(first["cross_validated"]["brier"]["estimate"], rel=1e-8)
    assert backwards["cross_validated"]["brier"]["estimate"] == brier
    assert reseeded["cross_validated"]["brier"]["estimate"] != brier


def test_percentages_are_never_guessed(post, refusal):
    truth, percents = [0, 1, 0, 1, 1], [7, 29, 57, 58, 90]
    fractions = post(
        "model", data=table(truth=truth, p=[p / 100 for p in percents]), prediction="p"
    )
    signed = post("model", data=table(truth=truth, p=[f"{p}%" for p in percents]), prediction="p")
    bare = table(truth=truth, p=percents)

    assert signed["net_benefit"] == fractions["net_benefit"]
    assert post("model", data=bare, prediction="p", in_percent=True)["brier"] == fractions["brier"]
    message = refusal("model", data=bare, prediction="p")["prediction"]
    assert "Row 2" in message
    assert "say so under “The predictions are”" in message


def test_certain_predictions_are_moved_for_calibration_only(post):
    truth, risks = [1, 0, 0, 1, 0, 1], [0, 0.004, 0.3, 0.5, 0.6, 1]

    result = post("model", data=table(truth=truth, p=risks), prediction="p")

    assert "wrong for 1" in notes(result)["certain_predictions"]
    assert result["brier"]["estimate"] == pytest.approx((1 + 0.004**2 + 0.09 + 0.25 + 0.36) / 6)
    shifted = logit([0.002, *risks[1:-1], 0.998]) + result["calibration_intercept"]["estimate"]
    assert expit(shifted).sum() == pytest.approx(3)


def test_constant_and_collinear_predictors_are_named(post):
    a, b = np.random.default_rng(1).integers(0, 30, (2, 40))
    data = table(truth=[0, 1] * 20, a=a, same=[5] * 40, b=b, total=a + 2 * b, one=["x"] * 40)

    result = post("model", data=data, predictor=["a", "same", "b", "total", "one"])

    found = result["coefficients"]
    assert "from “a” and “b”" in found["total"]["reason"]
    assert all("same in every row" in found[name]["reason"] for name in ("same", "one"))
    assert found["b"] == pytest.approx(
        post("model", data=data, predictor=["a", "b"])["coefficients"]["b"]
    )


def test_skipped_rows_and_censored_values_are_accounted_for(post):
    truth, b = [0, 1, 0, 1, 0, 1, 0, 1, "", 1, 0], ["no", "yes", "yes", "no"] * 2 + ["no", "no", ""]
    censored, plain = (
        post(
            "model",
            data=table(truth=truth, a=[first, 1, 3, 4, 5, 6, 7, 2, 9, "", 1], b=b),
            predictor=["a", "b"],
        )
        for first in ("<1", 1)
    )

    assert (censored["n"], censored["rows"]["skipped"]) == (8, 3)
    assert [each["rows"] for each in censored["rows"]["reasons"]] == [
        [[n, n]] for n in (10, 11, 12)
    ]
    assert {"censored_values", "complete_cases"} <= set(notes(censored))
    assert censored["coefficients"] == plain["coefficients"]


def test_firth_is_used_only_where_there_is_separation(post):
    separated = post(
        "model", data=table(truth=[1] * 10 + [0] * 12, t=["pos"] * 7 + ["neg"] * 15), predictor="t"
    )
    barely = post(
        "model", data=table(truth=[1] * 10 + [0] * 12, t=[1] * 7 + [0] * 14 + [1]), predictor="t"
    )

    assert "separation" in notes(separated)
    assert separated["coefficients"]["t"]["estimate"] == pytest.approx(math.log(7.5 * 12.5 / 1.75))
    assert barely["coefficients"]["t"]["estimate"] == pytest.approx(math.log(7 * 11 / 3))
    assert barely["fitting"]["firth_folds"] == 1


@pytest.mark.parametrize(
    ("fields", "field", "words"),
    [
        ({}, "prediction", "Choose a column"),
        ({"prediction": "Old model", "predictor": "Age"}, "prediction", "not both"),
        ({"task": "fit", "prediction": "Old model"}, "predictor", "choose the columns"),
        ({"prediction": "Diagnosis"}, "prediction", "both the truth"),
        ({"prediction": "Symptom"}, "prediction", "Row 2"),
        ({"predictor": "Patient"}, "predictor", "20 labels"),
        ({"predictor": "Weight"}, "predictor", "no column"),
        ({"predictor": "Age", "folds": 1}, "folds", "from 2 to 20"),
        ({"predictor": "Age", "threshold_pct": 100}, "threshold_pct", "under 100"),
        ({"predictor": "x", "data": "truth,x\n1,2\n0,1"}, "predictor", "at least 3"),
        ({"predictor": "x", "data": table(truth=[0, 1] * 3, x=[4] * 6)}, "predictor", "the same"),
        (
            {"predictor": "x", "data": table(truth=[0, 1] * 3, x=[1, 2, 3, 4, 5, 1e14])},
            "predictor",
            "trillion",
        ),
    ],
)
def test_refusals_name_the_field_and_the_cause(refusal, fields, field, words):
    assert words in refusal("model", **{"data": EXAMPLE} | fields)[field]


@pytest.mark.slow
@pytest.mark.parametrize("field", ["prediction", "predictor"])
@pytest.mark.parametrize(
    "values",
    [
        [0, 1, 0, 1, 0, 1],
        [1, 0, 1, 0, 1, 0],
        [0, 0, 0, 0, 0, 1],
        [0.1, 0.9, 0.2, 0.8, 0.5, 0.5],
        [0.2, 0.2, 0.4, 0.4, 0.6, 0.6],
        [1e-90, 3e-90, 4e-90, 2e-90, 1e-90, 5e-90],
    ],
)
def test_edges_give_a_whole_page(client, values, field):
    fields = {"data": table(truth=[0, 1] * 3, x=values), field: "x", "threshold_pct": "50"}

    response = client.post("/model", data=fields | {"open": "all"})

    assert response.status_code == 200
    assert "Decision curve" in Page(response.text).text()
    assert "nan" not in Page(response.text).text().lower().split()


def yes_or_no(times=1):
    """TP 10, FP 16, FN 10, TN 64: the AUC is the mean of sensitivity and specificity, 0.65."""
    truth, finding = [1] * 20 + [0] * 80, [1] * 10 + [0] * 10 + [1] * 16 + [0] * 64
    return table(truth=truth * times, x=finding * times)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_people_with_the_same_finding_are_never_ranked_by_their_folds(post, seed):
    found = post("model", data=yes_or_no(), predictor="x", seed=seed)["cross_validated"]

    assert found["auc"]["estimate"] == pytest.approx(0.65)
    x, y = ([point[name] for point in found["curve"]] for name in ("specificity", "sensitivity"))
    assert trapezoid(y, x) == pytest.approx(0.65)
    groups = [(each["cases"], each["n"]) for each in found["calibration_groups"]]
    assert groups == [(10, 74), (10, 26)]
    assert found["calibration_curve"] == []


def test_a_large_study_of_one_finding_gets_the_plain_interval_and_a_slope_near_one(post):
    found = post("model", data=yes_or_no(20), predictor="x", auc_method="wald")["cross_validated"]

    # Half the sum of two independent proportions.
    error = math.sqrt(0.5 * 0.5 / 400 + 0.8 * 0.2 / 1600) / 2
    assert found["auc"]["upper"] - 0.65 == pytest.approx(1.96 * error, rel=0.02)
    assert found["calibration_slope"]["estimate"] == pytest.approx(1, abs=0.05)


USELESS = table(truth=[1] * 200 + [0] * 800, x=[0, 1] * 500)


@pytest.mark.parametrize("cv_method", ["corrected", "fixed"])
def test_a_useless_predictor_gets_no_slope_and_is_not_called_worse_than_chance(post, cv_method):
    """TP 100, FP 400, FN 100, TN 400: the coefficient is 0, so only the folds' fits differ."""
    result = post("model", data=USELESS, predictor="x", cv_method=cv_method)
    found = result["cross_validated"]

    assert found["calibration_slope"]["estimate"] is None
    assert "noise between folds" in found["calibration_slope"]["reason"]
    assert "no calibration slope is given" in result["paragraph"]
    assert "undefined" not in result["paragraph"]
    assert "worse" not in result["summary"]
    assert "no better than chance" in result["summary"]
    assert ("does no better" in result["summary"]) == (cv_method == "fixed")


def test_the_link_explains_held_out_counts_that_are_under_chance(client):
    def links(**fields):
        page = Page(client.post("/model", data=fields | {"threshold_pct": 20}).text)
        return " ".join(page.attributes("href"))

    assert "swapped" in links(data=USELESS, predictor="x")
    assert "swapped" not in links(data=yes_or_no(), predictor="x")


def test_a_slope_is_withheld_where_the_predictions_vary_less_than_their_jackknife_noise():
    """The grouped jackknife's variance is (folds − 1) times the mean squared change."""
    random, seen = np.random.default_rng(1), set()
    is_case = np.arange(400) < 200
    folds = stratified_folds(is_case, folds=10, seed=1)
    for _ in range(60):
        design = logistic.standardise(random.normal(size=(2, 400))).design
        fit = logistic.fit(design, is_case)
        held_out = cross_validate(design, is_case, folds, fit).log_odds
        apparent = logistic.log_odds(design, fit.coefficients)
        spread_over_noise = apparent.var() / (9 * np.mean((held_out - apparent) ** 2))
        if not 0.8 < spread_over_noise < 1.25:
            assert is_fold_noise(held_out, is_case) == (spread_over_noise < 1)
            seen.add(spread_over_noise < 1)

    assert len(seen) == 2


def test_corrected_limits_add_the_squared_optimism_for_each_term(post):
    corrected, fixed = (
        post("model", data=EXAMPLE, predictor=PREDICTORS, cv_method=each)["cross_validated"]
        for each in ("corrected", "fixed")
    )

    def variance(slope):
        return ((slope["upper"] - slope["estimate"]) / 1.959964) ** 2

    slope = fixed["calibration_slope"]
    added = (1 - slope["estimate"]) ** 2 / 4
    assert variance(corrected["calibration_slope"]) == pytest.approx(variance(slope) + added)
    assert corrected["auc"]["estimate"] == fixed["auc"]["estimate"]
    assert corrected["auc"]["lower"] < fixed["auc"]["lower"]


@pytest.mark.parametrize(
    ("field", "method"), [("prediction", "newcombe-score"), ("predictor", "fold-score-widened")]
)
def test_few_cases_give_the_score_interval_beside_the_default(post, field, method):
    risks = [0.2, 0.5, 0.6, 0.7, 0.8, 0.9, *np.linspace(0.05, 0.65, 30).round(3)]
    fields = {"data": table(truth=[1] * 6 + [0] * 30, x=risks), field: "x"}

    default, score = post("model", **fields), post("model", **fields, auc_method="score")

    area = (score["cross_validated"] or score)["auc"]
    assert area["method"] == method
    assert f"{area['lower']:.3f}–{area['upper']:.3f}" in notes(default)["few_cases"]


def test_the_example_carries_no_warning(post):
    result = post("model", data=EXAMPLE, predictor=PREDICTORS)

    assert [note for note in result["notes"] if note["level"] == "warning"] == []


def test_a_profile_that_rounding_makes_jump_falls_back_and_is_no_fault_of_the_server(post):
    values = [1000000000, 0, 13, 1, 1, 8, 13, 13, 5, 13, 2, 0.001]
    rows = zip("101000011001", values, "xyyyvzzwvyzw", strict=True)
    data = "truth,a,site\n" + "\n".join(",".join(map(str, row)) for row in rows)

    result = post("model", data=data, predictor=["a", "site"], folds=2, confidence=50)

    found = result["coefficients"].values()
    assert len(found) == 5
    assert all(each["lower"] < each["estimate"] < each["upper"] for each in found)
