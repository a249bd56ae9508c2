import html
import re
from urllib.parse import parse_qsl

import pytest

from pages import Page, result_page

HEADER = "test,sensitivity_pct,specificity_pct,times\n"
TWO = HEADER + "Blood,95,80,\nScan,85,95,"


def page(client, rows, **more):
    response = client.post("/combine", data={"data": HEADER + rows, "open": "all"} | more)
    result_page(response)
    return response.text


def links(text):
    found = re.findall(r'href="/post-test\?([^"]+)"', text)
    return [dict(parse_qsl(html.unescape(query))) for query in found]


def test_two_tests_worked_by_hand(post):
    result = post("combine", data=TWO, pretest_pct=10)
    serial, parallel = result["serial"], result["parallel"]

    # 0.95 × 0.85, 1 − 0.2 × 0.05, 1 − 0.05 × 0.15 and 0.8 × 0.95.
    assert [
        rule[key]["estimate"]
        for rule in (serial, parallel)
        for key in ("sensitivity", "specificity")
    ] == [0.8075, 0.99, 0.9925, 0.76]
    assert serial["ppv"]["estimate"] == pytest.approx(0.08075 / (0.08075 + 0.009))
    # At worst, sensitivity 80% and specificity 95%; at best, no false positives.
    assert serial["dependence"]["ppv"] == pytest.approx({"lowest": 0.08 / 0.125, "highest": 1})
    assert parallel["dependence"]["npv"]["lowest"] == pytest.approx(0.675 / 0.68)
    assert result["steps"][1]["needed_serial"] == pytest.approx(0.095 + 0.18)
    assert "90.0% if both tests are positive, and 0.11% if both" in result["summary"]


def test_a_panel_of_twenty(post):
    result = post("combine", data=HEADER + "Panel,90,95,20")

    assert result["any_false_positive"]["estimate"] == pytest.approx(1 - 0.95**20)
    assert result["any_false_positive_dependence"] == {"lowest": 0.05, "highest": 1}
    assert "64.2%" in result["summary"]
    assert result["serial"]["ppv"]["estimate"] is None


def test_one_unnamed_test_invites_a_second(post):
    result = post("combine", data="test,sensitivity_pct,specificity_pct\n,90,80", pretest_pct=50)

    assert result["serial"] == result["parallel"]
    assert result["steps"][0]["test"] == "Test 1"
    assert "one_test" in [note["code"] for note in result["notes"]]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("A,90,90,\nB,0.85,0.9,", "Row 3, Sensitivity: 0.85 means 0.85%. Did you mean 85?"),
        ("A,90,90,0", "Row 2, Times: enter 1 or more"),
        ("A,101,90,", "not a percentage from 0 to 100"),
    ],
)
def test_a_bad_row_is_named(refusal, rows, message):
    assert message in refusal("combine", data=HEADER + rows)["data"]


@pytest.mark.slow
@pytest.mark.parametrize("pretest", ["", "0", "0.0000000001", "30", "100"])
@pytest.mark.parametrize(
    "rows",
    [
        "A,100,100,",
        "A,0,100,\nB,100,0,",
        "A,0,100,2",
        "A,100,0,2",
        "A,90,95,1000000000\nA,99.9999999999,0.0000000001,1000000000",
        "<b>,50,50,\n" * 15,
    ],
)
def test_edges_give_a_page(client, rows, pretest):
    text = Page(page(client, rows, pretest_pct=pretest)).text("result")

    assert "false alarm" in text
    assert not re.search(r"\b(nan|None|inf)\b", text)


def test_no_sentence_claims_certainty(post):
    summary = post("combine", data=HEADER + "A,100,100,2", pretest_pct=30)["summary"]

    assert "no study can show that it is certain" in summary


@pytest.mark.parametrize(
    "data",
    [
        "test,sensitivity,specificity\nA,90 (80–95),80 (70 to 88)\nB,50 (40-60),90 (85–100)",
        "test;sens;spec\nA;0,9 (0,8–0,95);0,8 (0,7–0,88)\nB;0,5 [0,4-0,6];0,9 (0,85–1)",
        "test,sens,sens lower,sens upper,spec\nA,90,80,95,80\nB,50,40,60,90",
    ],
)
def test_limits_are_squared_and_added_on_the_log_scale(post, data):
    found = post("combine", data=data)["serial"]["sensitivity"]

    # By hand: 0.45 / exp(√(ln²(90/80) + ln²(50/40))), and 0.45 × exp(√(ln²(95/90) + ln²(60/50))).
    assert (found["lower"], found["upper"]) == pytest.approx((0.34965, 0.54425), abs=1e-5)


@pytest.mark.parametrize(
    ("data", "code"),
    [
        ("sens,spec,sens lower\n90,80,85", "limits_unused"),
        ("sens,spec\n100 (100-100),80", "limits_unused"),
        ("sens,spec,sens lower,sens upper\n90,80,85,102", "limits_unused"),
        ("sensitivity (range),spec\n90 (60-99),80", "no_intervals"),
        ("sensitivity (90% CI),spec\n90 (60-99),80", "no_intervals"),
    ],
)
def test_limits_that_cannot_be_used_are_left_out_with_a_note(post, data, code):
    result = post("combine", data=data)

    assert result["serial"]["sensitivity"]["lower"] is None
    assert code in [note["code"] for note in result["notes"]]


def test_counts_in_a_cell_give_its_limits(post):
    result = post("combine", data="sens,spec\n20/20,80% (40/50)")

    # Wilson's lower limit at 100% is n / (n + z²).
    assert result["serial"]["sensitivity"]["lower"] == pytest.approx(20 / 23.8415, abs=1e-5)


def test_links_carry_each_combination(client):
    found = links(page(client, "Blood,95,80,\nScan,85,95,", pretest_pct=10))

    assert ["independently" in each.pop("caution") for each in found] == [True, True]
    assert found == [
        {"sensitivity_pct": "80.75", "specificity_pct": "99", "pretest_pct": "10"}
        | {"test_name": "Blood and Scan in series", "confidence": "95"},
        {"sensitivity_pct": "99.25", "specificity_pct": "76", "pretest_pct": "10"}
        | {"test_name": "Blood and Scan in parallel", "confidence": "95"},
    ]


def test_no_link_rounds_to_a_certainty(client):
    assert links(page(client, "A,90,95,50", pretest_pct=10)) == []
