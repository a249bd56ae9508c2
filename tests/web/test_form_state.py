"""Tabs, marks and hand-overs as a browser with no script meets them. Values are worked by hand."""

import csv
import io
from urllib.parse import parse_qs

import pytest

from fourfold.catalogue import CALCULATORS
from pages import Page

FIRST = "tp=30&fp=5&fn=10&tn=95"


class Visit:
    def __init__(self, client, address):
        self.client = client
        self._show(client.get(address + ("&" if "?" in address else "?") + "open=all"))

    def _show(self, response):
        self.page = Page(response.text)
        self.fields = self.page.sent_fields()

    def press(self, edit="", **typed):
        fields = self.fields | {name: [str(text)] for name, text in typed.items()} | {"edit": edit}
        self._show(self.client.post(self.page.by_id("inputs")["action"], data=fields))
        return self

    def follow(self, name):
        links = self.page.attributes("href", "a")
        return Visit(self.client, next(a for a in links if a.startswith(f"/{name}?")))

    def boxes(self, *names):
        return self.page.values(*names)

    @property
    def marks(self):
        return sorted(self.fields.get("example", []))

    def export(self, suffix):
        return self.client.get(self.page.by_id("share-link")["href"].replace("?", f".{suffix}?", 1))

    @property
    def result(self):
        return self.export("json").json()


@pytest.fixture
def visit(client):
    return lambda address: Visit(client, address)


def test_only_a_box_that_was_changed_loses_its_mark(visit):
    page = visit("/post-test").press(sensitivity_pct=77, specificity_pct=88, pretest_pct=3)
    (note,) = (each for each in page.result["notes"] if each["code"] == "example_values")

    assert page.marks == ["prevalence_pct", "total"]
    assert note["level"] == "warning"
    assert "“People in the study” and “Prevalence in the study”" in note["message"]


@pytest.mark.slow
@pytest.mark.parametrize("name", CALCULATORS)
def test_every_export_of_an_example_says_so(client, name):
    def export(suffix):
        return client.get(f"/{name}.{suffix}?edit=example")

    loaded = client.post(f"/{name}.json", files={"saved": export("fourfold").content}).json()

    assert loaded["notes"][0]["code"] == "example_values"
    assert export("json").json()["notes"][0]["level"] == "info"
    assert "example_values" in export("csv").text
    assert "Uses example values" in export("svg").text


def test_a_case_study_is_an_example_and_clear_takes_its_names(visit, client):
    links = Page(client.get("/cases/troponin").text).attributes("href", "a")
    page = visit(next(link for link in links if link.startswith("/calculate?")))
    assert {"tp", "test_name"} < set(page.marks)

    assert page.press("clear").boxes("tp", "test_name", "condition_name") == ["", "", ""]


TWO_LEVELS = "/levels?data=level,cases,controls%0Alow,1,3%0Ahigh,3,1"


def test_an_examples_names_are_marked_beside_the_users_numbers(visit):
    page = visit(f"{TWO_LEVELS}&example=data")

    page.fields["cell"] = ["low", "2", "9", "Raised", "9", "2"]

    assert page.press().marks == ["data.1.level"]
    assert "not yours: names in 1 row of the table" in page.page.text("result")


def test_dropping_the_example_leaves_a_name_that_was_typed(visit):
    page = visit(f"{TWO_LEVELS}&example=data")

    page.fields["cell"][3] = "Raised"

    assert page.press("drop-example").fields["cell"] == ["Raised", "", "", "", "", ""]


def test_swap_takes_a_mark_along(visit):
    assert visit(f"/calculate?{FIRST}&example=fp").press("swap").marks == ["fn"]


TOURS = {
    "/sample-size?sensitivity_pct=90&prevalence_pct=20&margin_pct=5&method=wald": "auc minimum",
    f"/calculate?{FIRST}&test_name=CRP&indeterminate_cases=4": "many paper totals",
    "/calculate?tp=3o&fp=5&fn=10&tn=95": "totals paper many",
    "/post-test?pretest_pct=5&sensitivity_pct=90.0&specificity_pct=80": "counts ratios",
    f"/decision?{FIRST}&pretest_pct=5&benefit=70&harm=9&test_harm=3": "thresholds words",
    "/compare": "unpaired",
}


@pytest.mark.parametrize("address", TOURS)
def test_a_tour_of_the_tabs_changes_nothing(visit, address):
    page = visit(address)
    before, tour = page.fields, TOURS[address].split()
    groups = CALCULATORS[address[1:].partition("?")[0]].tabs
    group = next(group for group in groups if tour[0] in [tab.name for tab in group.tabs])

    for tab in [*tour, group.current(before).name]:
        page.press(tab)

    ignored = dict.fromkeys(["kept", "shown"])
    assert page.fields | ignored | {"example": page.marks} == before | ignored | {
        "example": sorted(before.get("example", []))
    }


def test_a_change_in_one_tab_reaches_the_others(visit):
    page = visit(f"/calculate?{FIRST}").press("totals").press("counts", cases=50)
    assert page.boxes("tp", "fp", "fn", "tn") == ["30", "5", "20", "85"]

    page = visit("/sample-size").press("minimum").press("auc", sensitivity_pct=93).press("margin")
    assert page.boxes("sensitivity_pct", "margin_pct") == ["93", "5"]
    assert "sensitivity_pct" not in page.marks


def test_a_tab_says_when_its_numbers_are_not_those_of_the_last(visit):
    page = visit("/calculate?sensitivity_pct=90&specificity_pct=85").press("counts")

    page.press("paper", tp=30, fp=5, fn=10, tn=95)

    assert page.boxes("sensitivity_pct") == ["90"]
    assert "earlier numbers" in page.page.text()
    assert "earlier" not in visit(f"/calculate?{FIRST}").press("totals").press("counts").page.text()


def test_each_way_to_give_the_stakes_keeps_the_tests_harm(visit):
    # Test above (0.05 × 1 + 0.5) ÷ (0.05 × 1 + 0.75 × 9) = 8.1%; were it harmless, above 0.7%.
    page = visit(f"/decision?{FIRST}&pretest_pct=5&benefit=9&harm=1&test_harm=0.5")

    for tab in ("thresholds", "words"):
        result = page.press(tab).result
        assert result["action"] == "wait"
        assert result["test_threshold"] == pytest.approx(0.55 / 6.8)


def test_outer_thresholds_say_that_they_set_the_tests_harm_aside(post):
    outer = {"test_threshold_pct": 5, "test_treatment_threshold_pct": 70, "tests_per_case": 50}

    result = post("decision", tp=30, fp=5, fn=10, tn=95, pretest_pct=9, **outer)

    assert result["test_threshold"] == 0.05
    assert "test_harm_unused" in [note["code"] for note in result["notes"]]


def test_clear_leaves_the_other_tab_alone(visit):
    page = visit("/compare").press("keep-example").press("unpaired").press("clear", first_tp=3)

    assert page.boxes("first_tp") == [""]
    assert page.press("paired").boxes("cases_both") == ["72"]


def test_each_count_keeps_its_own_mark_in_the_grid_and_clear_takes_those_marked(visit):
    page = visit("/calculate").press("many", tp=77)
    assert page.marks == ["data.1.fn", "data.1.fp", "data.1.tn"]

    page.press("counts").press("clear").press("many")

    assert (page.boxes("cell-tp-1", "cell-fp-1"), page.marks) == (["77", ""], [])


def test_an_empty_tab_asks_for_its_own_boxes(visit):
    page = visit("/calculate").press("paper").press("clear").page

    assert page.attributes("data-field") == ["sensitivity_pct", "specificity_pct"]


def test_the_stakes_and_the_costs_come_back_from_a_round_trip(visit):
    start = visit(f"/decision?{FIRST}&pretest_pct=5&benefit=70&harm=9&test_harm=3&example=harm")

    back = start.follow("post-test").follow("calculate").follow("post-test").follow("decision")

    assert (back.boxes("benefit", "harm", "test_harm"), back.marks) == (["70", "9", "3"], ["harm"])
    assert visit("/cost").follow("decision").press(needless_treatments=4).follow("cost").boxes(
        "qaly_fp"
    ) == ["9.99"]


def test_a_threshold_that_was_changed_on_the_way_replaces_the_stakes(visit):
    start = visit(f"/decision?{FIRST}&pretest_pct=5&benefit=70&harm=9")

    back = start.follow("post-test").press(threshold_pct=40).follow("decision")

    assert back.result["treatment_threshold"] == 0.4


@pytest.mark.parametrize(
    "stakes", ["needless_treatments=9&tests_per_case=10", "benefit=9&harm=1&test_harm=0.9"]
)
def test_the_tests_harm_outlives_a_change_of_threshold_on_the_way(visit, stakes):
    start = visit(f"/decision?{FIRST}&pretest_pct=5&{stakes}")

    back = start.follow("post-test").press(threshold_pct=20).follow("decision")

    assert back.boxes("treatment_threshold_pct", "tests_per_case") == ["20", "10"]
    # (0.05 × 0.2 + 0.08) ÷ (0.05 × 0.2 + 0.75 × 0.8): the test harms a tenth of the benefit.
    assert back.result["test_threshold"] == pytest.approx(0.09 / 0.61)


def test_new_stakes_replace_an_older_threshold_by_any_road(visit):
    start = visit(f"/post-test?{FIRST}&pretest_pct=35&threshold_pct=15")
    changed = start.follow("decision").press("words").press(needless_treatments=1)
    costs = dict.fromkeys(CALCULATORS["cost"].remembers, 5)

    back = changed.follow("cost").press(**costs).follow("post-test")

    assert back.boxes("threshold_pct") == ["50"]
    assert back.follow("decision").boxes("needless_treatments") == ["1"]


def test_a_new_threshold_replaces_the_outer_two(visit):
    outer = "test_threshold_pct=5&test_treatment_threshold_pct=60"
    start = visit(f"/decision?{FIRST}&pretest_pct=30&{outer}")

    back = start.follow("post-test").press(threshold_pct=70).follow("decision")

    # 0.05 × 0.7 ÷ (0.05 × 0.7 + 0.75 × 0.3)
    assert back.result["test_threshold"] == pytest.approx(0.035 / 0.26)


def test_an_examples_names_mark_no_number_that_is_handed_over(visit):
    rows = "data=test,sensitivity_pct,specificity_pct%0ABlood,71,72%0AScan,81,82"
    page = visit(f"/combine?{rows}&pretest_pct=7&example=data.1.test&example=data.2.test")

    assert page.marks == ["data.1.test", "data.2.test"]
    assert set(page.follow("post-test").marks) <= {"test_name"}


def test_a_network_from_a_file_outlives_its_findings(client):
    file = ("network.csv", "node,given,probability_pct\ntall,,30")

    page = client.post(
        "/network?edit=clear-findings", data={"present": "tall"}, files={"file": file}
    )

    assert Page(page.text).values("cell-node-1") == ["tall"]
    assert "present" not in Page(page.text).sent_fields()


def test_a_refused_file_keeps_its_fault_in_the_grid(client):
    file = ("tests.csv", "test,sensitivity,specificity\nA,90%,80%\nB,0.85,70%")

    page = Page(client.post("/combine", files={"file": file}).text)

    assert page.values("cell-sensitivity_pct-1", "cell-sensitivity_pct-2") == ["90%", "0.85"]


def test_a_threshold_reaches_the_decision_by_way_of_a_second_test(visit):
    both = visit(f"/post-test?{FIRST}&pretest_pct=35&threshold_pct=15").follow("combine")
    both.press(data="test,sensitivity_pct,specificity_pct\nA,75,95\nB,95,60")

    assert both.follow("decision").result["treatment_threshold"] == 0.15


def test_a_hand_over_marks_what_rests_on_an_example(visit):
    page = visit("/post-test").press(pretest_pct=3, sensitivity_pct=77)

    assert page.follow("decision").marks == ["prevalence_pct", "specificity_pct", "total"]
    assert page.follow("combine").marks == ["data.1.specificity_pct", "data.1.test"]
    assert visit("/post-test").follow("combine").marks == ["data", "pretest_pct"]
    assert "pretest_pct" in visit("/network").follow("post-test").marks


def test_the_users_percentages_reach_a_second_test_without_the_examples_study(visit):
    page = visit("/post-test").press(pretest_pct=3, sensitivity_pct=77, specificity_pct=88)

    second = page.follow("combine")

    assert second.boxes("cell-sensitivity_pct-1", "cell-specificity_pct-1") == ["77", "88"]
    assert second.marks == []
    assert "caution" not in second.fields


def test_indeterminate_results_can_go_with_the_examples_study_size(visit):
    page = visit("/post-test").press(sensitivity_pct=77, specificity_pct=88, indeterminate_cases=12)

    assert "leave out the indeterminate results" in page.page.text("result")
    assert page.follow("combine").boxes("cell-sensitivity_pct-1") == ["77"]


def test_a_caution_travels_on_until_the_numbers_are_cleared(visit):
    page = visit("/combine").follow("post-test").follow("decision")

    assert "independently" in page.press(needless_treatments=4).page.text("result")
    assert "caution" not in page.press("clear").fields


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("roc", "id,disease,level\na,yes,5\nb,yes,2\nc,no,1\nd,no,3\nMean,,2.75"),
        ("levels", "level,cases,controls\nlow,1,3\nhigh,3,1\nTotal,4,4"),
    ],
)
def test_a_skipped_summary_is_still_said_after_saving(client, name, rows):
    saved = client.post(f"/{name}.fourfold", files={"file": rows}).content

    notes = client.post(f"/{name}.json", files={"saved": saved}).json()["notes"]

    assert sum("Skipped as a summary" in note["message"] for note in notes) == 1


PATIENTS = "dx,a,b,grade,site\n" + "\n".join(
    f"{n % 2},{n * 7 % 11},0.{n * 5 % 9 + 1},{['mild', 'bad'][n % 3 == 0]},{'NS'[n < 20]}"
    for n in range(40)
)
TRUTH = {"data": PATIENTS, "truth": "dx", "positive": "0"}
CHOICES = {
    "roc": {"marker": ["a", "grade"], "lower": "a", "order": "bad < mild", "group": "site"}
    | {"positive_when": "a <= 4"},
    "model": {"task": "fit", "prediction": "b", "predictor": ["a", "grade"]},
}


@pytest.mark.parametrize("name", CHOICES)
@pytest.mark.parametrize("word", ["dx,", "a,", "b,", "grade,", "site\n", ""])
def test_the_choices_outlive_a_typo_in_the_pasted_rows(client, name, word):
    def sent_back(fields):
        return Page(client.post(f"/{name}", data=fields).text).sent_fields()

    before = sent_back(TRUTH | CHOICES[name])
    mistyped = PATIENTS.replace(word, f"x{word}", 1) if word else "dx"

    after = sent_back(sent_back(sent_back(before | {"data": mistyped})) | {"data": PATIENTS})

    assert before["positive"] == ["0"]
    assert after == before


def test_another_table_has_no_use_for_the_choices(client):
    fields = TRUTH | CHOICES["roc"] | {"data": "disease,level\nyes,5\nno,1"}

    assert "not in the table" not in client.post("/roc", data=fields).text


def test_loading_in_a_page_leads_to_an_address(client):
    saved = client.get(f"/calculate.fourfold?{FIRST}").content

    response = client.post("/meta", data={"edit": "load"}, files={"saved": saved})

    assert response.history[0].status_code == 303
    assert parse_qs(response.url.query.decode())["tn"] == ["95"]


def test_unnamed_rows_have_the_grids_numbers_in_the_page_and_its_downloads(visit):
    page = visit("/calculate?data=tp,fp,fn,tn%0A30,5,10,95%0A1,2,3,4")

    rows = csv.DictReader(io.StringIO(page.export("csv").text))

    assert [row["name"] for row in rows] == ["Row 1", "Row 2"]
    assert "Row 3" not in page.page.text("result")
