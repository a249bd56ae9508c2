"""Expected values are from R's glm and pROC, by tests/reference/make_model.R."""

import json
from pathlib import Path

import pytest

R = json.loads((Path(__file__).parents[1] / "reference" / "model.json").read_text())
ROWS = [dict(zip(R["rows"], row, strict=True)) for row in zip(*R["rows"].values(), strict=True)]


def matches(measure, expected):
    found = [measure["estimate"], measure["lower"], measure["upper"]]
    return found == pytest.approx(expected, rel=1e-6)


def test_given_predictions(post):
    result, expected = post("model", data=ROWS, prediction="risk", auc_method="wald"), R["given"]

    for name in ("auc", "calibration_intercept", "calibration_slope"):
        assert matches(result[name], expected[name]), name
    assert result["brier"]["estimate"] == pytest.approx(expected["brier"])
    assert matches(result["calibration_curve"][0]["observed"], expected["smooth_ends"][0])
    assert matches(result["calibration_curve"][-1]["observed"], expected["smooth_ends"][1])


def test_a_fitted_model(post):
    result = post("model", data=ROWS, predictor=["a", "b", "pain", "site"], auc_method="wald")
    expected = R["fitted"]

    assert list(result["coefficients"]) == ["a", "b", "pain", "site: x", "site: z"]
    found = [result["intercept"], *result["coefficients"].values()]
    for measure, values in zip(found, expected["coefficients"], strict=True):
        assert matches(measure, values)
    assert [term["p_value"] for term in result["terms"]] == pytest.approx(expected["p_values"])
    assert matches(result["auc"], expected["auc"])
    assert result["brier"]["estimate"] == pytest.approx(expected["brier"])
    singles = {each["name"]: each["auc"] for each in result["single_predictors"]}
    assert matches(singles["a"], expected["auc_of_a"])


def test_cross_validation(post):
    result = post("model", data=ROWS, predictor=["a", "b"], cv_method="fixed")
    found, expected = result["cross_validated"], R["cross_validated"]

    assert found["auc"]["estimate"] == pytest.approx(expected["auc"])
    assert matches(found["calibration_slope"], expected["fixed_slope"])
    gain = expected["auc"] - R["fitted"]["auc_of_a"][0]
    assert result["best_single"]["auc_gain"]["estimate"] == pytest.approx(gain)
