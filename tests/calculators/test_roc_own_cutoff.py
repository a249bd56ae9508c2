"""The user's own cut-off in `roc`, and what its page ticks. Tables are counted by hand."""

import csv
import io
import json
import re
import zipfile
from urllib.parse import parse_qs

import pytest

from fourfold.calculators.roc.boxes import from_form
from fourfold.catalogue import CALCULATORS
from fourfold.document.blocks import Link, Note, Slider, TableBlock, unfolded
from fourfold.document.charts import Chart
from fourfold.inputs.decode import from_fields
from pages import Page, result_page, whole_result

ROC = CALCULATORS["roc"]
HTMX = {"HX-Request": "true"}
CELLS = ("tp", "fp", "fn", "tn")
# The best cut-off of `a` is ≥ 6.
DATA = """disease,a,b,grade,test,ward
yes,3,10,high,pos,x
yes,6,20,high,pos,x
yes,7,30,medium,pos,y
yes,8,70,medium,neg,y
yes,9,40,low,pos,y
no,1,50,low,neg,x
no,2,60,low,neg,x
no,4,80,medium,pos,y
no,5,90,low,neg,y
no,10,35,low,neg,y"""
GIVEN = {"data": DATA, "order": "low < medium < high", "resamples": 0}


def rows(cases, controls):
    sides = (("yes", cases), ("no", controls))
    return "\n".join(["disease\ta", *(f"{y}\t{v}" for y, side in sides for v in side.split())])


def counts(point):
    return tuple(point["table"][cell] for cell in CELLS)


def run(**fields):
    texts = {name: v if isinstance(v, list) else [str(v)] for name, v in (GIVEN | fields).items()}
    return ROC.run(from_fields(ROC.inputs, from_form(texts)), quick=True)


def is_own(stop):
    return stop.link.cautions[0].startswith("If the cut-off was picked")


def slider_of(report):
    return next(block for block in report.blocks() if isinstance(block, Slider))


def inputs_named(response, name):
    return [each for _, each in Page(response.text).elements if each.get("name") == name]


def boxes(response):
    return {each["data-slider-box"]: each for each in inputs_named(response, "positive_when")}


def ticked(response):
    return [each["value"] for each in inputs_named(response, "marker") if "checked" in each]


@pytest.mark.parametrize(
    ("rules", "operator", "cutoff", "table"),
    [
        (["a >= 4"], ">=", 4, (4, 3, 1, 2)),
        (["A > 4"], ">", 4, (4, 2, 1, 3)),
        (["a ≥ 6,5"], ">=", 6.5, (3, 1, 2, 4)),
        (["a > -1"], ">", -1, (5, 5, 0, 0)),
        (["a > 10"], ">", 10, (0, 0, 5, 5)),
        (["b < 40"], "<", 40, (3, 1, 2, 4)),
        (["b ≤ 40"], "<=", 40, (4, 1, 1, 4)),
        (["grade > LOW"], ">", "low", (4, 1, 1, 4)),
        (["grade = high"], ">=", "high", (2, 0, 3, 5)),
        (["grade = high", "grade = medium"], ">=", "medium", (4, 1, 1, 4)),
        (["grade = low"], "<=", "low", (1, 4, 4, 1)),
        (["test = pos"], ">=", "pos", (4, 1, 1, 4)),
        (["test = neg"], "<=", "neg", (1, 4, 4, 1)),
    ],
)
def test_a_rule_gives_its_table_in_all_and_by_group(post, rules, operator, cutoff, table):
    result = post("roc", **GIVEN, positive_when=rules, group="ward")
    (found,) = (each for each in result["markers"] if each["chosen"])
    chosen, codes = found["chosen"], [note["code"] for note in result["notes"]]

    assert (chosen["operator"], chosen["cutoff"], counts(chosen)) == (operator, cutoff, table)
    assert found["at"] == [chosen]
    assert tuple(map(sum, zip(*map(counts, found["groups"]), strict=True))) == table
    assert (found["direction"] == "lower") == ("<" in operator) == ("direction_from_rule" in codes)
    assert {"a", "b", "test"} <= {each["name"] for each in result["markers"]}


def test_a_grade_may_start_with_a_sign(post):
    fields = {"data": rows(">ten >ten few", "few none >ten"), "order": "none < few < >ten"}

    assert counts(post("roc", **fields, positive_when="a >ten")["markers"][0]["chosen"])[:2] == (
        2,
        1,
    )


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"positive_when": "a > 4", "lower": "a"}, "Low suggests the condition"),
        ({"positive_when": "test = pos", "lower": "test"}, "high values"),
        ({"positive_when": "b > 4", "marker": "a"}, "not among the markers"),
        ({"positive_when": "disease = yes"}, "truth column"),
        ({"positive_when": ["a > 4", "a < 8"]}, "more than one rule"),
        ({"positive_when": "a = 4"}, "no cut-off"),
        ({"positive_when": "grade = medium"}, "no cut-off"),
        ({"positive_when": ["grade = low", "grade = high"]}, "no cut-off"),
        ({"positive_when": "grade > huge"}, "not a grade"),
        ({"positive_when": "a > 1,250"}, "could mean"),
        ({"positive_when": "a > <3"}, "not a number"),
        ({"positive_when": "c > 1"}, "no column"),
        ({"positive_when": "4"}, "not a rule"),
    ],
)
def test_a_bad_rule_is_refused_under_its_label(refusal, fields, message):
    said = refusal("roc", **GIVEN, **fields)["positive_when"]

    assert said.startswith("Your cut-off: ")
    assert message in said


def test_the_best_cutoff_and_its_bootstrap_stay_apart_from_the_rule(post):
    fields = GIVEN | {"marker": ["a", "b"], "lower": "b", "resamples": 100, "cutoff": 5}
    plain, ruled = post("roc", **fields), post("roc", **fields, positive_when="a >= 3.5")
    first, second = ruled["paragraph"].split("For b ")

    for key in ("best", "bootstrap", "auc", "curve"):
        assert ruled["markers"][0][key] == plain["markers"][0][key]
    assert ruled["markers"][1] == plain["markers"][1]
    assert [each["cutoff"] for each in ruled["markers"][0]["at"]] == [3.5, 5]
    assert "≥ 3.5, sensitivity was 80.0%" in first
    assert "≥ 3.5, sensitivity was 80.0%" in ruled["summary"]
    assert ("corrected" in first, "corrected" in second) == (False, True)
    assert "The cut-off for a was set by the investigators" in second
    assert "Each other cut-off was the observed value" in second
    assert "own_cutoff" in [note["code"] for note in ruled["notes"]]


def test_the_methods_claim_no_search_when_every_cutoff_was_set(post):
    paragraph = post("roc", data=DATA, marker="a", positive_when="a > 4")["paragraph"]

    assert not re.search("Youden|bootstrap|observed value", paragraph)


def test_the_rule_reaches_the_downloads_and_the_saved_inputs(client):
    form = GIVEN | {"marker": "a", "positive_when_marker": "a", "positive_when": "3.5"}
    first, *others = csv.DictReader(io.StringIO(client.post("/roc.csv", data=form).text))
    plain = list(csv.DictReader(io.StringIO(client.post("/roc.csv", data=GIVEN).text)))
    workbook = zipfile.ZipFile(io.BytesIO(client.post("/roc.xlsx", data=form).content))
    saved = client.post("/roc.fourfold", data=form)

    assert [first[key] for key in ("cutoff", *CELLS, "chosen")] == [
        "3.5",
        "4",
        "3",
        "1",
        "2",
        "true",
    ]
    assert [row.pop("chosen") for row in others] == ["false"] * 11
    assert others == plain[:11]
    assert any("≥ 3.5".encode() in workbook.read(name) for name in workbook.namelist())
    assert saved.json()["fields"]["positive_when"] == ["a >= 3.5"]
    assert boxes(client.post("/roc", files={"saved": saved.content}))["a"]["value"] == "3.5"


@pytest.mark.parametrize(
    ("rule", "label", "point", "at"),
    [("a >= 3.5", "≥ 3.5", (0.6, 0.8), 3.5), ("a > 10", "> 10", (0, 0), 10)],
)
def test_the_slider_and_the_charts_start_at_the_rule(rule, label, point, at):
    report = run(marker="a", positive_when=rule)
    slider = slider_of(report)
    stop = slider.stops[slider.start]
    charts = [block for block in unfolded(report.blocks()) if isinstance(block, Chart)]
    moving = [mark for chart in charts for mark in chart.marks if getattr(mark, "handle", "")]
    named = moving.pop(1)

    assert (slider.box, stop.label, stop.point, stop.at) == ("a", label, point, at)
    assert named.text == label
    assert [mark.x[0] for mark in moving] == [point[0], at, at]
    assert [each for each in slider.stops if is_own(each)] == [stop]


def test_dragging_moves_neither_the_stops_nor_anything_between_the_answer_and_the_slider():
    data = rows(" ".join(map(str, range(100, 400))), " ".join(map(str, range(250))))

    def layout(report):
        blocks, slider = list(report.blocks()), slider_of(report)
        above = blocks[2 : blocks.index(slider)]
        shown = [each for each in above if not (isinstance(each, TableBlock) and each.repeats_form)]
        return [each for each in shown if not isinstance(each, Chart)], [
            stop.label for stop in slider.stops
        ]

    plain = run(data=data, marker="a")
    for stop in slider_of(plain).stops[::40]:
        ruled = run(data=data, marker="a", positive_when_marker="a", positive_when=stop.value)

        assert layout(ruled) == layout(plain)
        assert any(isinstance(each, Note) and each.code == "own_cutoff" for each in ruled.blocks())


@pytest.mark.parametrize("inclusive", ["true", "false"])
@pytest.mark.parametrize("direction", [{}, {"lower": "a"}, "by the rule"], ids=str)
@pytest.mark.parametrize(
    ("data", "order", "a_value"),
    [
        (rows("-2.5 0 1.125 7 1e300", "-3 0.00001 1e-200 7 1234.5"), "", "3"),
        (rows("high high >top low", "low low mid high"), "low < mid < high < >top", "mid"),
        (rows("<0.01 2 5 8 >8 >8", "<0.01 <0.01 0.01 2 >8"), "", "3"),
        (rows("≤1 2 5 ≥8", "≤1 1 3 8"), "", "3"),
    ],
    ids=["numeric", "graded", "censored", "censored-inclusive"],
)
def test_every_stops_value_gives_that_stops_table(data, order, a_value, direction, inclusive):
    """The stops' own tables are checked by brute force in test_roc.py, through the CSV."""
    form = {"data": data, "order": order, "marker": "a", "inclusive": inclusive}
    form |= {"positive_when_marker": "a"}
    form |= {"positive_when": f"< {a_value}"} if direction == "by the rule" else direction
    stops = slider_of(run(**form)).stops

    assert len(stops) > 3
    for stop in stops:
        slider = slider_of(run(**form | {"positive_when": stop.value}))
        again = slider.stops[slider.start]

        assert (again.label, again.tables, again.value) == (stop.label, stop.tables, stop.value)
        assert is_own(again)


def test_the_page_sends_each_stops_value_bare_where_it_can(client):
    response = client.post("/roc", data={"data": rows("<1 5 >8", "<1 2")}, headers=HTMX)
    stops = json.loads(re.search(r'application/json">(\[.*?)</script>', response.text)[1])

    assert [stop["value"] for stop in stops] == [">= <1", "2", "5", "> 8"]
    assert Page(response.text).attributes("data-box") == ["a"]


@pytest.mark.parametrize(
    ("text", "others", "rules"),
    [
        (" 20 ", {}, ["Free PSA >= 20"]),
        ("20", {"lower": ["Free PSA"], "inclusive": ["false"]}, ["Free PSA < 20"]),
        ("< 5", {}, ["Free PSA < 5"]),
        ("free psa ≤ 5", {}, ["Free PSA ≤ 5"]),
        ("= mid or = high", {}, ["Free PSA = mid", "Free PSA = high"]),
        ("20", {"marker": ["", "other"]}, []),
        (" ", {}, []),
    ],
)
def test_a_box_becomes_a_rule(text, others, rules):
    form = {"positive_when_marker": ["other", "Free PSA"], "positive_when": ["", text]}

    assert from_form(form | others) == others | {"positive_when": rules}


def test_fields_without_the_companion_are_left_alone():
    assert from_form({"positive_when": ["20", ""]}) == {"positive_when": ["20", ""]}


@pytest.mark.parametrize("mistake", [" 2o ", "<", "a > 4", "x" * 500], ids=lambda text: text[:9])
def test_a_mistake_comes_back_as_typed_beside_its_message(client, mistake):
    typed = {"a": "4,0", "b": mistake, "test": "kept"}
    form = {"positive_when_marker": list(typed), "positive_when": list(typed.values())}
    response = client.post("/roc", data=GIVEN | form | {"marker": ["a", "b"]}, headers=HTMX)
    found = boxes(response)

    assert response.status_code == 422
    assert {name: found[name]["value"] for name in typed} == typed
    assert [name for name in found if "aria-invalid" in found[name]] == ["b"]
    assert [name for name in found if "hidden" not in found[name]] == ["a", "b"]
    assert (found["a"]["id"], found["b"]["id"]) == ("positive_when", "positive_when-2")
    assert "Your cut-off: " in Page(response.text).text("marker")


def test_whole_rules_fill_their_markers_boxes(client):
    rules = ["grade = high", "B < 40", "grade = medium"]
    response = client.post("/roc", data=GIVEN | {"positive_when": rules})
    filled = {name: box["value"] for name, box in boxes(response).items() if box["value"]}

    assert whole_result(response)
    assert filled == {"b": "< 40", "grade": "= high or = medium"}
    assert ticked(response) == ["a", "b", "grade"]


def test_the_old_boxes_show_only_with_a_value(client):
    assert not inputs_named(client.post("/roc", data=GIVEN), "cutoff")
    assert inputs_named(client.post("/roc", data=GIVEN | {"cutoff": "5"}), "cutoff")


COLUMNS = {
    "PatientID": "17 4 99 23 8 61",
    "HospitalNo": "17 4 99 23 8 61",
    "StudyID": "3 9 27 81 5 6",
    "key": "4820113 9917265 1203948 5566771 3049586 7712093",
    "Sex": "1 2 1 2 9 1",
    "Study centre": "1 2 3 1 2 3",
    "enrolled": "2019 2020 2021 2019 2020 2021",
    "VisitDate": "45001.5 45020 45100 45003 45090 45200",
    "Age (years)": "50 61 72 43 54 65",
    "smoker": "0 1 1 0 0 1",
    "Uric acid": "300 410 520 280 290 333",
    "Platelets": "150000 220000 310000 405000 198000 260000",
    "Sex hormone binding globulin": "31 45 52 28 19 60",
    "Exhaled NO": "12 45 52 28 19 60",
}


def table_of(names):
    columns = [["disease", *["yes", "no"] * 3], *([n, *COLUMNS[n].split()] for n in names)]
    return "\n".join(",".join(row) for row in zip(*columns, strict=True))


@pytest.mark.parametrize(
    ("how_many", "expected"),
    [(14, list(COLUMNS)[10:]), (10, ["smoker"]), (9, ["Age (years)"]), (8, [])],
)
def test_the_page_ticks_what_looks_like_a_marker(client, how_many, expected):
    names = list(COLUMNS)[:how_many]
    response = client.post("/roc", data={"data": table_of(names)}, headers=HTMX)
    text = Page(response.text).text()

    assert ticked(response) == expected
    assert list(boxes(response)) == names
    assert [name for name in names if f"For {name} (" in text] == expected
    assert ("Ticked for you" in text) == bool(expected) == ("choose the columns" not in text)


def test_the_apis_default_and_the_users_ticks_are_left_alone(client, post):
    data = table_of(["Sex", "Uric acid"])

    assert post("roc", data=data)["inputs"]["marker"] == ["Sex", "Uric acid"]
    assert ticked(client.post("/roc", data={"data": data, "marker": "Sex"})) == ["Sex"]
    assert ticked(client.post("/roc", data={"data": data, "marker": ""})) == []


def test_the_suggestion_hides_no_fault(client):
    response = client.post("/roc", data={"data": DATA, "truth": "nothing"})

    assert "There is no column “nothing”" in Page(response.text).text("result")


def test_the_conditions_name_is_used_and_handed_over(client):
    page = result_page(client.post("/roc", data=GIVEN | {"condition_name": "sepsis"}))
    link = next(href for href in page.attributes("href") if href.startswith("/calculate?"))

    assert "5 with sepsis" in page.text("result")
    assert parse_qs(link)["condition_name"] == ["sepsis"]


def test_a_link_that_involved_no_search_has_no_caution():
    reports = [run(marker="test"), run(marker="a", cutoff="5")]
    links = [each for report in reports for each in report.blocks() if isinstance(each, Link)]

    assert [(link.calculator, list(link.cautions)) for link in links] == [
        ("calculate", []),
        ("study", []),
    ] * 2
