"""`roc` from a table to its result. Expected values are counted by hand, or are pROC's."""

import csv
import io
import random

import pytest
from pytest import approx

from fourfold.catalogue import CALCULATORS
from fourfold.cli import main
from pages import Page, result_page, whole_result

EXAMPLE = CALCULATORS["roc"].example
HTMX = {"HX-Request": "true"}


def rows(cases, controls, heading="a", separator=","):
    """Space-separated values of cases and of controls, as the text of a table."""
    lines = [
        f"{label}{separator}{values}"
        for label, side in (("yes", cases), ("no", controls))
        for values in side.split()
    ]
    return "\n".join([f"disease{separator}{heading}", *lines])


@pytest.fixture
def roc(post):
    return lambda data, **fields: post("roc", data=data, **{"resamples": 0, **fields})


@pytest.fixture
def marker(roc):
    return lambda data, **fields: roc(data, **fields)["markers"][0]


def rates(point):
    return tuple(point["measures"][key]["estimate"] for key in ("sensitivity", "specificity"))


def rules(points):
    return [(point["operator"], point["cutoff"]) for point in points]


def codes(result):
    return [note["code"] for note in result["notes"]]


def test_the_direction_is_never_flipped(roc, marker):
    data = rows("4 4 4 20 21", "1 2 5 6 7")
    reversed_ = roc(data, lower=["a"])

    assert marker(data)["auc"]["estimate"] == 16 / 25
    assert reversed_["markers"][0]["auc"]["estimate"] == 9 / 25
    assert "auc_below_half" in codes(reversed_)


def test_ties_count_half(marker):
    found = marker(rows("1 2 2 3", "1 1 2 2"))

    assert (found["auc"]["estimate"], found["auc_standard_error"]) == approx(
        (0.6875, 0.19094), 1e-4
    )


def test_the_order_of_the_rows_changes_nothing(post):
    heading, *lines = EXAMPLE["data"][0].splitlines()
    random.Random(1).shuffle(lines)
    as_given = post("roc", data=EXAMPLE["data"][0], group="Setting")
    shuffled = post("roc", data="\n".join([heading, *lines]), group="Setting")

    assert shuffled["markers"] == as_given["markers"]


@pytest.mark.parametrize(
    ("fields", "operator", "expected"),
    [
        ({}, ">=", (0.75, 0.5)),
        ({"inclusive": False}, ">", (0.25, 0.75)),
        ({"lower": ["a"]}, "<=", (0.75, 0.25)),
        ({"lower": ["a"], "inclusive": False}, "<", (0.25, 0.5)),
    ],
)
def test_a_value_at_the_cutoff_goes_where_the_operator_says(marker, fields, operator, expected):
    (point,) = marker(rows("4 5 5 8", "2 3 5 6"), cutoff=[5], **fields)["at"]

    assert (point["operator"], rates(point)) == (operator, expected)


@pytest.mark.parametrize("lower", [[], ["a"]])
@pytest.mark.parametrize("inclusive", [True, False])
def test_every_printed_rule_gives_its_own_table(client, lower, inclusive):
    """Brute force: apply each row's rule to the patients, with <1 as 0.5 and >8 as 9."""
    cases, controls = "<1 2 5 5 8 >8 >8", "<1 <1 1 2 3 5 >8"
    as_number = {"<1": 0.5, ">8": 9}
    fields = {"data": rows(cases, controls), "lower": lower, "inclusive": inclusive}
    lines = list(csv.DictReader(io.StringIO(client.post("/roc.csv", json=fields).text)))

    assert len(lines) == 8
    for line in lines:
        cutoff = float(as_number.get(line["cutoff"], line["cutoff"]))
        passes = getattr(
            float, {">=": "__ge__", ">": "__gt__", "<=": "__le__", "<": "__lt__"}[line["operator"]]
        )
        counts = [
            sum(passes(float(as_number.get(value, value)), cutoff) for value in side.split())
            for side in (cases, controls)
        ]
        assert counts == [int(line["tp"]), int(line["fp"])], line


def test_all_tied_optima_are_listed_in_ascending_order(marker):
    assert rules(marker(rows("1 3 7 9 10", "2 4 5 6 8"))["best"]) == [(">=", 7), (">=", 9)]
    mirrored = marker(rows("-1 -3 -7 -9 -10", "-2 -4 -5 -6 -8"), lower="a")
    assert rules(mirrored["best"]) == [("<=", -9), ("<=", -7)]


def test_a_constant_marker_has_no_cutoff(roc):
    result = roc(rows("5 5 5", "5 5 5"))

    assert result["markers"][0]["auc"]["estimate"] == 0.5
    assert result["markers"][0]["best"] == []
    assert "constant_marker" in codes(result)


def test_a_cutoff_is_not_rounded(roc):
    assert "≥ 0.1249," in roc(rows("0.1249 0.1251 0.3", "0.05 0.1 0.1246"))["summary"]


def test_a_target_between_steps_is_met_not_approached(marker):
    (best,) = marker(rows("3 6 7 8 9", "1 2 4 5 10"), min_sensitivity_pct=90)["best"]

    assert (best["cutoff"], rates(best)) == (3, (1.0, 0.4))


def test_a_cost_ratio_moves_the_cutoff(marker):
    data = rows("3 6 7 8 9", "1 2 4 5 10")

    # At ≥3: 3 false alarms. At ≥6: 1 false alarm and 1 miss.
    assert rules(marker(data, cost_ratio=3)["best"]) == [(">=", 3)]
    assert rules(marker(data, cost_ratio=1)["best"]) == [(">=", 6)]


def test_perfect_separation_keeps_an_interval(marker):
    auc = marker(rows("6 7 8 9", "1 2 3 4"))["auc"]

    assert auc["lower"] < auc["estimate"] == 1


def test_partial_auc(marker):
    found = marker(rows("4 6 8 9 10", "1 2 3 5 7"))["partial_auc"]

    assert found == approx({"raw": 0.12, "mcclish": 7 / 9})


def test_each_marker_uses_its_own_rows_and_a_comparison_the_shared_ones(roc):
    result = roc(rows("9,7 8,3 7,9 5,4 1,", "2,5 3,1 4,6 6,2 10,", "a,b"))
    (comparison,) = result["comparisons"]

    assert (result["markers"][0]["n"], result["markers"][0]["auc"]["estimate"]) == (10, 0.6)
    assert (comparison["n"], comparison["first_auc"], comparison["second_auc"]) == (8, 0.9375, 0.75)
    assert comparison["p_value"] == approx(0.3993, abs=1e-4)
    assert result["rows"]["reasons"][0]["rows"] == [[6, 6], [11, 11]]
    assert "equivalent" in result["summary"]


def test_markers_of_opposite_directions_are_compared(roc):
    data = rows(
        "5,10,50 7,12,70 8,15,80 9,11,90 3,18,30",
        "1,14,10 2,16,20 4,19,40 6,20,60 3.5,13,35",
        "a,b,ten",
    )
    result = roc(data, lower=["b"])

    assert [each["auc"]["estimate"] for each in result["markers"]] == [0.84, 0.8, 0.84]
    assert [each["p_value"] for each in result["comparisons"][:2]] == approx([0.8208, 1], abs=1e-4)


def test_decimal_commas_are_decided_by_column(marker):
    found = marker(rows("1,250 0,875 2,5", "0,125 0,9 1,1", separator=";"))

    assert found["auc"]["estimate"] == 7 / 9


def test_detection_limits_are_values(roc):
    result = roc(rows("<0.01 0.01 0.08 0.30", "<0.01 <0.01 <0.01 0.05"), cutoff=[0.005])

    assert result["markers"][0]["auc"]["estimate"] == 0.78125
    assert "cutoff_beyond_limit" in codes(result)


def test_none_is_a_word(marker):
    found = marker(rows("Heavy Heavy None", "None None Heavy"), marker="a", order="None < Heavy")

    assert rates(found) == (2 / 3, 2 / 3)


@pytest.mark.parametrize(
    "order", ["low < medium < high", "Low, Medium, High", ["low", "medium", "high"]]
)
def test_worded_grades_follow_the_users_order(marker, order):
    data = rows("high high medium low", "low low medium low")
    found = marker(data, marker="a", order=order, cutoff="HIGH")

    assert found["auc"]["estimate"] == 0.8125
    assert (found["at"][0]["cutoff"], rates(found["at"][0])) == ("high", (0.5, 1.0))


def test_a_yes_no_column_gives_its_table(marker):
    found = marker(rows("pos pos pos neg", "neg neg pos"))

    assert found["table"] == {"tp": 3, "fp": 1, "fn": 1, "tn": 2}


def test_spellings_of_a_label_are_one_label(roc):
    result = roc(
        "outcome,a\nPoor,5\npoor,6\nPoor ,2\nGood,1\nGood,3", truth="outcome", positive="poor"
    )

    assert sorted((each["role"], each["count"]) for each in result["labels"]) == [
        ("negative", 2),
        ("positive", 3),
    ]


def test_a_third_label_needs_a_decision(roc, refusal):
    data = "dx,a\ndisease,5\ndisease,6\nhealthy,1\nhealthy,2\nborderline,3"

    assert "borderline" in str(refusal("roc", data=data, truth="dx"))
    assert roc(data, truth="dx", exclude="borderline")["rows"]["skipped"] == 1


def test_subgroups_use_the_overall_cutoff(marker):
    found = marker(rows("5,x 6,x 1,y 7,y", "1,x 2,x 3,y 4,y", "a,site"), marker="a", group="site")

    assert rules(found["best"]) == [(">=", 5)]
    assert [(g["name"], g["auc"]["estimate"], g["table"]["tp"]) for g in found["groups"]] == [
        ("x", 1.0, 2),
        ("y", 0.5, 1),
    ]


@pytest.mark.parametrize(
    ("fields", "field", "message"),
    [
        ({"marker": "psa"}, "marker", "disease"),
        ({"marker": "disease"}, "marker", "both the truth and a marker"),
        ({"cutoff": "1,250"}, "cutoff", "could mean"),
        ({"cutoff": "high"}, "cutoff", "not a number"),
        ({"resamples": 10_001}, "resamples", "10,000"),
        ({"min_sensitivity_pct": 90, "cost_ratio": 2}, "cost_ratio", "two rules"),
        ({"marker": ["a"] * 51}, "marker", "50"),
        ({"data": rows("high low", "low medium"), "marker": "a"}, "order", "Put them in order"),
        ({"data": rows("1,1 2,2", "1, 3,", "a,b"), "marker": "b"}, "marker", "anyone without"),
    ],
)
def test_bad_input_names_its_field_and_cause(refusal, fields, field, message):
    assert message in refusal("roc", **{"data": rows("3 6 7", "1 2 4"), **fields})[field]


@pytest.mark.slow
@pytest.mark.parametrize(
    "data",
    [
        rows("1", "0"),
        rows("5 5", "5 5"),
        rows("1 2", "3 4"),
        rows("1e300 -1e300 1e-300", "0 -0.0 1"),
        rows("1e-320 2e-320 3e-320", "0 5e-324 1e-320"),
        rows("<1 <1 >5", "<1 3 >5"),
        rows("1 10 1000 100000", "0.001 0.01 1 2"),
    ],
    ids=lambda data: data[10:40],
)
def test_awkward_values_render_whole(client, data):
    response = client.post("/roc", data={"data": data, "open": "all", "pretest_pct": 10})

    assert whole_result(response)


def test_patient_rows_reach_no_link_and_no_echo(client):
    response = client.post("/roc", data=EXAMPLE, headers=HTMX)

    assert response.headers["HX-Replace-Url"] == "/roc"
    assert "S001" in EXAMPLE["data"][0]
    assert not any("S001" in href for href in result_page(response).attributes("href"))
    assert "S001" not in client.post("/roc.json", data=EXAMPLE).raise_for_status().text


def test_the_bootstrap_comes_in_a_second_request(client):
    first = client.post("/roc", data=EXAMPLE, headers=HTMX).text
    second = client.post("/roc", data=EXAMPLE | {"finish": "1"}, headers=HTMX).text

    assert ("Resampling" in first, "corrected for optimism" in first) == (True, False)
    assert ("Resampling" in second, "corrected for optimism" in second) == (False, True)


def test_the_link_to_calculate_carries_the_best_table(client):
    page = Page(client.post("/roc", data={"data": rows("3 6 7 8 9", "1 2 4 5 10")}).text)
    (link,) = (href for href in page.attributes("href") if href.startswith("/calculate?"))

    assert client.get(link.replace("?", ".json?")).json()["table"] == {
        "tp": 4,
        "fp": 1,
        "fn": 1,
        "tn": 4,
    }


def test_the_review_offers_the_way_out_of_a_refusal(client):
    upload = {"file": ("study.csv", b"dx,a\nill,5\nfit,1\nunsure,3\nill,4")}
    response = client.post("/roc", data={"truth": "dx", "cutoff": "x" * 201}, files=upload)
    page = Page(response.text)

    assert response.status_code == 422
    assert {"positive", "negative", "exclude", "marker"} <= page.field_names
    assert "unsure 3" in page.text("data"), "without a script, the rows replace the file"


def test_markup_in_headings_and_labels_stays_text(client):
    tag = "<img src=x onerror=alert(1)></script>"
    data = f"{tag}t\t{tag}m\t{tag}g\n" + "".join(
        f"{tag}{i % 2}\t{i}\t{tag}{i // 3}\n" for i in range(6)
    )
    fields = {"truth": f"{tag}t", "positive": f"{tag}1", "marker": f"{tag}m", "group": f"{tag}g"}
    response = client.post("/roc", data=fields | {"data": data, "open": "all"})

    assert f"{tag}m" in result_page(response).text("result")
    assert "<img src=x" not in response.text


def test_the_command_reads_a_file(tmp_path, capsys):
    path = tmp_path / "study.csv"
    path.write_text(rows("4 4 4 20 21", "1 2 5 6 7"), encoding="utf-8")

    assert main(["roc", str(path)]) == 0
    assert "0.640" in capsys.readouterr().out
    assert main(["roc", str(tmp_path / "none.csv")]) == 2
    assert "Cannot read" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("data", "fields", "code"),
    [
        (rows("3 6 7 8 9", "1 2 4 5 10"), {"min_sensitivity_pct": 0.9}, "looks_like_fraction"),
        (rows("300 2500", "400 900"), {"cutoff": "1.000"}, "cutoff_outside_data"),
        (rows("<5 8 9 10", "<1 2 3 4"), {}, "measured_beyond_limit"),
        (rows("3,1 6,2", "1,3 2,4", "a,b"), {"marker": "a", "lower": "b"}, "direction_unused"),
        # Two draws of the lowest case, in a quarter of resamples, leave no cut-off that helps.
        (
            rows("0 7 8 9 9", "0 1 2 3"),
            {"min_sensitivity_pct": 80, "resamples": 200},
            "unstable_cutoff",
        ),
    ],
)
def test_what_could_mislead_gets_a_note(roc, data, fields, code):
    assert code in codes(roc(data, **fields))


def test_without_a_script_a_new_file_drops_the_last_tables_choices(client):
    upload = {"file": rows("4 4 4 20 21", "1 2 5 6 7", "Marker A").encode()}
    page = Page(client.post("/roc", data=EXAMPLE | {"lower": "Marker A"}, files=upload).text)

    assert "0.640" in page.text("result")


def test_the_correction_is_taken_from_the_first_optimum(post):
    """By counting: the optima are ≥7, with 3/5 and 4/5, and ≥9."""
    rows = [f"1,{value}" for value in (1, 3, 7, 9, 10)] + [
        f"0,{value}" for value in (2, 4, 5, 6, 8)
    ]

    found = post("roc", data="\n".join(["truth,x", *rows]))["markers"][0]["bootstrap"]

    for name, observed in {"sensitivity": 0.6, "specificity": 0.8}.items():
        assert found[f"{name}_optimism"] > 0
        assert found[f"corrected_{name}"]["estimate"] == approx(
            observed - found[f"{name}_optimism"]
        )
