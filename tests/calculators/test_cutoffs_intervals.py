"""`cutoffs`, where the cells give counts or limits beside their percentages."""

import pytest
from pytest import approx

from fourfold.calculators.cutoffs.inputs import CutoffsInputs
from pages import Page

COUNTED = "cutoff\tsens\tspec\n1\t98/100\t40/200\n2\t81/100 (81%)\t70.0 (140/200)"
LIMITED = "cutoff\tsens\tspec\n2\t88.0 (84.7–90.7)\t67.8 (95% CI 61.9 to 73.2)"


def ends(measure):
    return measure["lower"], measure["upper"]


def opened(client, data):
    page = Page(client.get("/cutoffs", params={"data": data, "pretest_pct": 10}).text)
    link = next(link for link in page.attributes("href") if link.startswith("/calculate?"))
    return client.get(link.replace("?", ".json?")).json()


def test_counts_give_intervals(post):
    """R: prop.test(81, 100, correct = FALSE). The ratio's limits are by Simel's formula."""
    result = post("cutoffs", data=COUNTED, pretest_pct=10)
    measures = result["best"][0]["measures"]

    assert ends(measures["sensitivity"]) == approx((0.7222, 0.8749), abs=1e-4)
    assert ends(measures["lr_positive"]) == approx((2.141, 3.405), abs=1e-3)
    assert measures["ppv"]["estimate"] == approx(81 / (81 + 270))
    assert "no_intervals" not in [note["code"] for note in result["notes"]]
    assert "Wilson score" in result["paragraph"]
    assert "log method" in result["paragraph"]


@pytest.mark.parametrize(
    ("cells", "is_small"),
    [("9/10\t30/31", True), ("10/15\t300/400", True), ("81/100\t70/90", False)],
)
def test_small_counts_are_pointed_out_with_no_button_for_a_missing_field(
    client, post, cells, is_small
):
    data = f"cutoff\tsens\tspec\n2\t{cells}"
    notes = [each for each in post("cutoffs", data=data)["notes"] if each["code"] == "small_counts"]

    assert len(notes) == is_small
    assert not any(each.get("offers") for each in notes)
    assert ("small_counts" in str(opened(client, data)["notes"])) == is_small


@pytest.mark.parametrize("specificity", ["70", "70 (60–80)"])
def test_counts_outrank_their_rounded_percentage(client, post, specificity):
    """By hand: LR− is (1/200) / 0.7."""
    data = f"cutoff\tsens\tspec\n2\t100 (199/200)\t{specificity}"
    result = post("cutoffs", data=data)

    for measures in (result["best"][0]["measures"], opened(client, data)["measures"]):
        assert measures["sensitivity"]["estimate"] == approx(0.995)
        assert measures["lr_negative"]["estimate"] == approx(1 / 140)
    assert post("cutoffs", **result["inputs"])["cutoffs"] == result["cutoffs"]


def test_limits_give_the_ratios_limits(post):
    """Donner and Zou's formula, worked by hand."""
    result = post("cutoffs", data=LIMITED)

    assert ends(result["best"][0]["measures"]["lr_positive"]) == approx((2.299, 3.291), abs=1e-3)
    assert "as published" in result["paragraph"]
    assert "MOVER-R" in result["paragraph"]


def test_the_link_carries_counts_or_limits_and_its_caution(client):
    counted, limited = opened(client, COUNTED), opened(client, LIMITED)

    assert counted["table"] == {"tp": 81, "fp": 60, "fn": 19, "tn": 140}
    assert "best of several" in str(counted["notes"])
    assert ends(limited["measures"]["specificity"]) == approx((0.619, 0.732))


@pytest.mark.parametrize(
    "data", [COUNTED, LIMITED, "cutoff;sens;spec\n2,5;0,88 (0,85-0,91);0,68 (0,62-0,73)"]
)
def test_they_survive_the_echo_and_the_grid(post, data):
    result = post("cutoffs", data=data)
    cells = CutoffsInputs(data=data).settled_cells()
    grid = "\n".join(map("\t".join, [["cutoff", "sensitivity_pct", "specificity_pct"], *cells]))

    assert result["best"][0]["measures"]["specificity"]["lower"] is not None
    assert post("cutoffs", **result["inputs"])["cutoffs"] == result["cutoffs"]
    assert post("cutoffs", data=grid)["cutoffs"] == result["cutoffs"]


@pytest.mark.parametrize(
    "data",
    [
        "cutoff\tsens (90% CI)\tspec (90% CI)\n2\t88 (84–91)\t68 (62–73)",
        "cutoff\tsens\tspec\n2\t88 (range 84–91)\t68 (62–73)",
        "cutoff\tsens\tspec\n2\t88 (62–73)\t68 (84–91)",
        "cutoff\tsens\tspec\n2\t44/50\t68",
        "cutoff\tsens\tspec\n2\t90 (CI 90%: 85-95)\t70 (CI 90%: 60-80)",
        "cutoff\tsens (CI 90%)\tspec (CI 90%)\n2\t90 (85-95)\t70 (60-80)",
    ],
)
def test_what_is_not_a_pair_of_95_percent_intervals_gives_none(post, data):
    result = post("cutoffs", data=data)

    assert result["best"][0]["measures"]["sensitivity"]["lower"] is None
    assert "no_intervals" in [note["code"] for note in result["notes"]]
