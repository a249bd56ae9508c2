"""The limits of `roc`'s best cut-off and of its AUC, and the methods that its paragraph names."""

import pytest
from pytest import approx

from fourfold.calculators.roc.markers import is_from_a_search
from fourfold.catalogue import CALCULATORS
from fourfold.inputs.decode import from_fields
from fourfold.inputs.model import to_fields
from pages import Page

ROC = CALCULATORS["roc"]


def table(cases, controls, sign=1):
    rows = [
        f"{label},{sign * x}" for label, side in (("yes", cases), ("no", controls)) for x in side
    ]
    return "\n".join(["disease,a", *rows])


def run(**fields):
    return ROC.run(from_fields(ROC.inputs, to_fields(**{"resamples": 50} | fields)))


def notes(result):
    return {note.code: note for note in result.notes}


def limits(result):
    found = result.markers[0].bootstrap
    return found.lower, found.upper


def spread(people):
    """The case of rank r is at 2r, and the control at 2r − 21."""
    return range(2, 2 * people + 1, 2), range(-19, 2 * people - 20, 2)


@pytest.mark.parametrize("inclusive", ["true", "false"])
def test_a_minimum_has_the_binomials_ranks_in_either_direction(inclusive):
    """R: qbinom(c(0.025, 0.975), 100, 0.05) is 1 and 10, so the ranks are 1 and 11."""
    high, low = table(*spread(100)), table(*spread(100), sign=-1)
    sensitive = {"min_sensitivity_pct": 95, "inclusive": inclusive}
    specific = {"min_specificity_pct": 95, "inclusive": inclusive}

    assert limits(run(data=high, **sensitive).result) == (2, 22)
    assert limits(run(data=low, lower="a", **sensitive).result) == (-22, -2)
    assert limits(run(data=high, **specific).result) == (2 * 90 - 21, 2 * 100 - 21)
    assert limits(run(data=low, lower="a", **specific).result) == (21 - 2 * 100, 21 - 2 * 90)


@pytest.mark.parametrize(
    ("sign", "lower", "ends", "words"),
    [(1, [], (None, 6), "no lower limit"), (-1, ["a"], (-6, None), "no upper limit")],
)
def test_an_open_side_says_how_many_would_close_it(post, sign, lower, ends, words):
    """By hand: 0.98 to the power 182 is 0.0253, and to 183 is 0.0248."""
    data = table(*spread(30), sign=sign)
    result = post("roc", data=data, lower=lower, min_sensitivity_pct=98, resamples=50)
    found = result["markers"][0]["bootstrap"]
    (note,) = (each["message"] for each in result["notes"] if each["code"] == "cutoff_limit_open")

    assert (found["lower"], found["upper"], found["method"]) == (*ends, "order-statistics")
    assert words in note
    assert "at least 183" in note
    assert note in result["paragraph"]


@pytest.mark.parametrize("resamples", [0, 50])
def test_limits_by_order_need_no_resampling(client, post, resamples):
    """R: qbinom(0.975, 30, 0.02) is 2, so the upper limit is the third case."""
    fields = {"data": table(*spread(30)), "min_sensitivity_pct": 98, "resamples": resamples}
    result, page = post("roc", **fields), Page(client.post("/roc", data=fields).text).text("result")
    found = result["markers"][0]

    assert found["cutoff_limits"] == {"lower": None, "upper": 6, "method": "order-statistics"}
    assert (found["bootstrap"] is None) == (resamples == 0)
    for text in (result["summary"], page):
        assert "could be 6 or anywhere below" in text
    for words in ("CI up to 6", "data give no lower limit", "(the upper is 6)", "order statistics"):
        assert words in result["paragraph"]
    assert ("Harrell" in result["paragraph"]) == bool(resamples)
    assert ("bootstrap's correction" in str(result["notes"])) == bool(resamples)


def test_limits_by_order_outlast_the_bootstrap_in_a_large_table():
    """R: qbinom(c(0.025, 0.975), 10001, 0.05) is 458 and 543, so the ranks are 458 and 544."""
    fields = to_fields(data=table(*spread(10_001)), min_sensitivity_pct=95)
    result = ROC.run(from_fields(ROC.inputs, fields)).result

    assert "bootstrap_off" in notes(result)
    assert "Nothing here allows" in notes(result)["cutoff_from_data"].message
    assert "from 916 to 1088" in result.summary


def test_percentiles_are_among_the_limits_only_after_the_bootstrap():
    resampled, plain = (run(data=table(*spread(30)), resamples=n).result for n in (50, 0))
    found = resampled.markers[0].cutoff_limits

    assert (found.lower, found.upper, found.method) == (*limits(resampled), "percentile")
    assert plain.markers[0].cutoff_limits is None


@pytest.mark.parametrize(
    ("cases", "controls", "is_due"),
    [([2, 3], [1, 2], True), ([1, 1, 0], [0, 0, 1], False), ([1, 2], [3, 4], False)],
)
def test_the_note_on_a_search_follows_the_rule_that_validation_counts(cases, controls, is_due):
    result = run(data=table(cases, controls)).result
    (working,) = result.working

    assert is_from_a_search(working.marker.curve, working.best) == is_due
    assert ("cutoff_from_data" in notes(result)) == is_due


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["", ".csv", ".xlsx", ".docx", ".svg"])
def test_an_open_side_reaches_every_format(client, ending):
    fields = {"data": table(*spread(30)), "min_sensitivity_pct": 100, "resamples": 20}
    response = client.post(f"/roc{ending}", data=fields)

    assert response.status_code == 200


def test_the_score_interval_is_offered_for_few_cases():
    """Newcombe's method 5 for 16/25 from 5 and 5, solved by mpmath."""
    data = table([4, 4, 4, 20, 21], [1, 2, 5, 6, 7])
    note = notes(run(data=data).result)["few_cases"]
    chosen = run(data=data, **dict(note.offers[0].pairs)).result
    area = chosen.markers[0].auc

    assert (area.lower, area.upper) == approx((0.300428, 0.875477), abs=1e-6)
    assert f"{area.lower:.3f}–{area.upper:.3f}" in note.message
    assert "few_cases" not in notes(chosen)
    assert "Newcombe's score method for the AUC and" in chosen.paragraph


def test_the_example_has_no_warning():
    result = ROC.run(from_fields(ROC.inputs, ROC.example), quick=True).result

    assert [note.code for note in result.notes if note.level == "warning"] == []


@pytest.mark.parametrize(("lower", "sign"), [([], -1), (["a"], 1)])
def test_one_click_turns_a_marker_round(client, lower, sign):
    fields = {"data": table([4, 4, 4, 20, 21], [1, 2, 5, 6, 7], sign), "lower": lower}
    note = notes(ROC.run(from_fields(ROC.inputs, to_fields(**fields)), quick=True).result)
    edit = note["auc_below_half"].offers[0].edit

    text = Page(client.post("/roc", data=fields | {"edit": edit}).text).text("result")

    assert "0.640" in text
    assert "under 0.5" not in text


@pytest.mark.parametrize(
    ("fields", "named", "unnamed"),
    [
        ({}, ["DeLong's method on the logit", "Wilson", "percentiles", "Fourfold's own"], "exact"),
        ({"auc_method": "wald", "method": "clopper-pearson"}, ["Wald", "Pearson exact"], "logit"),
        (
            {"min_specificity_pct": 80},
            ["order statistics of those without", "Harrell"],
            "percentile",
        ),
        ({"cost_ratio": 20}, ["CI up to", "left open"], "order statistics"),
        ({"resamples": 0}, ["may be optimistic"], "Fourfold's own"),
        ({"data": table([5, 6], [1, 2])}, ["Newcombe's score method", "was zero"], "logit"),
    ],
)
def test_the_paragraph_names_the_methods_that_were_used(fields, named, unnamed):
    paragraph = run(**{"data": table(*spread(30))} | fields).result.paragraph

    assert [words for words in named if words not in paragraph] == []
    assert unnamed not in paragraph


def test_a_cutoff_with_many_zeros_is_written_short():
    assert "0" * 13 not in run(data=table([3e-30, 4e-30], [1e-30, 2e-30])).result.summary


def test_a_marker_that_is_upside_down_is_not_reported_as_a_weak_one(post, client):
    data = "disease,a\n" + "".join(f"{i % 2},{i % 11 - 6 * (i % 2)}\n" for i in range(88))
    said = "That is under 0.5: it was the lower values that went with the condition."

    upside_down, turned = post("roc", data=data), post("roc", data=data, lower="a")

    assert said in upside_down["summary"]
    assert said in upside_down["paragraph"]
    assert "under 0.5" not in turned["summary"] + turned["paragraph"]
    assert "Points the wrong way" in Page(client.post("/roc", data={"data": data}).text).text()
