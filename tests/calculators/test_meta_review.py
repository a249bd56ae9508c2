"""A whole review in `meta`. The model itself is checked in stats/test_group_model.py."""

import io
import json
from html import unescape
from math import exp
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import docx
import pytest
from openpyxl import load_workbook
from pytest import approx
from scipy.special import expit

from fourfold.content import library
from pages import Page

pytestmark = pytest.mark.slow

SHEET = library.cases()["a-whole-review"].inputs["data"]
HEADER, *LINES = SHEET.splitlines()
REFERENCE = json.loads((Path(__file__).parents[1] / "reference/meta_groups.json").read_text())


def notes(result):
    return {note["code"]: note["message"] for note in result["notes"]}


def sheet(lines, header=HEADER):
    return "\n".join([header, *lines])


def names(result):
    return "".join(each["study"][-1] for each in result["studies"])


def share_link(response):
    return Page(response.text).by_id("share-link")["href"]


def links_to_the_patient(response):
    found = (urlsplit(href) for href in Page(response.text).attributes("href", "a"))
    return [parse_qs(each.query) for each in found if each.path == "/post-test" and each.query]


def test_several_tests_in_the_same_studies_are_glmers(post):
    review = REFERENCE["sets"][-2]
    data = sheet(
        (
            f"S{study},{'ZYX'[group - 1]},{tp},{fp},{fn},{tn}"
            for study, group, tp, fp, fn, tn in review["rows"]
        ),
        "study,test,tp,fp,fn,tn",
    )
    result, glmer = post("meta", data=data, group="Test", pooled_method="wald"), review["glmer"]

    assert [each["name"] for each in result["groups"]] == ["Z", "Y", "X"]
    found = [each["pooled"]["sensitivity"]["estimate"] for each in result["groups"]]
    assert found == approx(expit(glmer["mean"][:3]), abs=0.001)
    assert result["group_test"]["both"]["statistic"] == approx(glmer["both"], rel=0.001)
    assert result["group_test"]["both"]["degrees_of_freedom"] == 4
    assert (result["pools_as_one"], result["leave_one_out"]) == (False, [])
    assert {"shared_studies", "groups_apart"} <= notes(result).keys()
    assert not {"several_tests", "repeated_study", "columns_unused"} & notes(result).keys()
    assert "All groups as one" not in result["paragraph"]


def test_a_first_column_of_groups_does_not_name_the_studies(post):
    rows = (f"{line.split(',')[5]},{','.join(line.split(',')[1:5])}" for line in LINES)
    result = post("meta", data=sheet(rows, "kind,tp,fp,fn,tn"), group="kind")

    assert result["group_test"] == post("meta", data=SHEET, group="Generation")["group_test"]
    assert post("meta", **result["inputs"])["group_test"] == result["group_test"]


def test_labels_are_merged_and_small_groups_named(post):
    lines = [*LINES[:8], LINES[8].replace("second", " SECOND "), *LINES[9:11]]
    lines += [LINES[11].replace("second", "third"), LINES[12].replace("second", "")]
    result = post("meta", data=sheet(lines), group="generation")

    found = [(each["name"], len(each["studies"]), each["in_model"]) for each in result["groups"]]
    assert found == [("first", 8, True), ("second", 3, True), ("third", 1, False)]
    assert result["groups"][2]["pooled"]["sensitivity"]["estimate"] == approx(59 / 61)
    assert "“third”" in notes(result)["group_too_small"]
    assert "“second”" in notes(result)["small_group"]
    assert "“Study M”" in notes(result)["group_missing"]
    without = post("meta", data=sheet(lines[:11]), group="generation")
    assert result["group_test"] == without["group_test"]


def test_groups_that_cannot_share_a_model_are_pooled_apart(post):
    result = post("meta", data=sheet([*LINES[:2], *LINES[-2:]]), group="Generation")

    assert result["group_test"] is None
    assert result["groups"][0]["pooled"] == post("meta", data=sheet(LINES[:2]))["pooled"]
    assert "on its own" in notes(result)["groups_not_compared"]


def test_a_gap_that_varies_between_studies_is_warned_of(post):
    rows = [
        f"S{n},{test},{90 - 35 * is_worse},10,{10 + 35 * is_worse},90"
        for n in range(6)
        for test, is_worse in [("CT", n % 2), ("MRI", 1 - n % 2)]
    ]
    said = notes(post("meta", data=sheet(rows, "study,test,tp,fp,fn,tn"), group="test"))

    assert "in sensitivity (p < 0.001)." in said["gaps_vary"]


@pytest.mark.parametrize(
    ("only", "kept"),
    [
        (["Generation = second"], "IJKLMNOP"),
        (["generation=SECOND", "patient selection = Low risk"], "IKMNP"),
        (["Index test = high", "Index test = unclear"], "CHJO"),
        (["Generation == first", "study != Study B", "Flow and timing ≠ high"], "ACDFGH"),
        (["Year >= 2012", "Year < 2015"], "MNO"),
    ],
)
def test_only_gives_the_result_of_those_rows_beside_all(post, only, kept):
    lines = [f"{line},{2000 + at}" for at, line in enumerate(LINES)]
    result = post("meta", data=sheet(lines, f"{HEADER},Year"), only=only)
    alone = post("meta", data=sheet(line for line in LINES if line[6] in kept))

    assert (names(result), len(result["left_out"])) == (kept, 16 - len(kept))
    assert (result["pooled"], result["funnel"]) == (alone["pooled"], alone["funnel"])
    assert result["all_studies"]["pooled"] == post("meta", data=SHEET)["pooled"]
    assert "With all the studies" in result["paragraph"]


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ({"only": "Generation = secnd"}, "has no “secnd”. It has “first” and “second”"),
        ({"only": "Generation"}, "is not a rule"),
        ({"only": "Generation ="}, "give a value after ="),
        ({"only": "Colour = red"}, "no column “Colour”"),
        ({"only": "Generation > 1"}, "“first”, in “Generation”, is not a number"),
        ({"only": ["Generation = first", "study = Study P"]}, "no study has"),
        ({"group": "tp"}, "not one of the columns"),
        ({"pretest_pct": [1, 2, 3, 4]}, "at most 3"),
    ],
)
def test_a_slip_is_named(client, fields, said):
    (problem,) = client.post("/meta", json={"data": SHEET} | fields).json()["detail"]

    assert said in problem["msg"]
    assert problem["loc"][-1] in fields


@pytest.mark.parametrize(
    ("cells", "rule", "said"),
    [
        ("1.200 950 2.500 3000", "x >= 1000", "Write 1200 or 1.2"),
        ("1200 950 2500 3000", "x >= 1.000", "two ways"),
        ("5% 20% 0.3 40%", "x >= 10%", "only some cells"),
    ],
)
def test_a_doubtful_number_chooses_no_study(client, cells, rule, said):
    data = sheet((f"30,5,5,60,{cell}" for cell in cells.split()), "tp,fp,fn,tn,x")

    assert (
        said in client.post("/meta", json={"data": data, "only": rule}).json()["detail"][0]["msg"]
    )


def labelled(cells, heading="v"):
    rows = [f"S{n},{30 + 3 * n},5,{4 + n % 3},60,{cell}" for n, cell in enumerate(cells.split("|"))]
    return sheet(rows, f"study,tp,fp,fn,tn,{heading}")


@pytest.mark.parametrize(
    ("cells", "groups", "is_merged"),
    [
        ("v1.1|v1.10|NR|-|NA", {"v1.1": "0", "v1.10": "1"}, False),
        ("0.5|0.50|1|1.00|1.0", {"0.5": "01", "1": "234"}, True),
        ("2+|-|2+|-", {"2+": "02", "-": "13"}, False),
        ("10%|10 %|a b|ab|10%", {"10%": "014", "a b": "23"}, True),
        ("+|-|+|–", {"+": "02", "-": "13"}, False),
        ("done|not done|unknown|done", {"done": "03", "not done": "1", "unknown": "2"}, False),
    ],
)
def test_groups_and_rules_read_labels_alike(post, cells, groups, is_merged):
    grouped = post("meta", data=labelled(cells), group="v")

    assert {each["name"]: names(each) for each in grouped["groups"]} == groups
    assert ("labels_merged" in notes(grouped)) == is_merged
    for label, studies in groups.items():
        chosen = post("meta", data=labelled(cells), only=f"v = {label}")
        assert (names(chosen), "labels_merged" in notes(chosen)) == (studies, is_merged)


def test_a_rule_names_the_studies_that_it_leaves_out_for_a_gap(post):
    data = labelled("cohort|NR|cohort|-|case-control|")

    assert notes(post("meta", data=data, only="v = cohort"))["study_skipped"].endswith(
        "“S1”, “S3” and “S5”."
    )
    assert notes(post("meta", data=data, only="v = NR"))["study_skipped"].endswith("“S3” and “S5”.")


@pytest.mark.parametrize(
    ("heading", "cells", "is_warned"),
    [
        ("Threshold setting", "10|20|10|30", True),
        ("Assay design", "ELISA|dipstick|ELISA|ELISA", True),
        ("Cut-off", "1|1.0|1.00|1", False),
        ("Test setting", "ward|clinic|ward|ward", False),
        ("Timing", "<24 h|>24 h|<24 h|>24 h", False),
    ],
)
def test_only_different_tests_or_thresholds_are_warned_of(post, heading, cells, is_warned):
    assert ("several_tests" in notes(post("meta", data=labelled(cells, heading)))) == is_warned


def test_a_groups_rows_with_one_name_count_as_one_study(post):
    result = post("meta", data=labelled("a|a|a|a|a|b|b").replace("S6", "S5"), group="v")

    assert "“b” (1 study)" in result["summary"]
    assert "2 studies" not in result["paragraph"]
    assert {"small_group", "repeated_study"} <= notes(result).keys()


def test_a_group_that_disagrees_within_itself_is_said_to_affect_the_others(post):
    found = {"a": (98, 97, 99, 98, 20), "b": (70, 72, 75, 73)}
    rows = [f"{tp},10,{100 - tp},90,{name}" for name, each in found.items() for tp in each]
    result = post("meta", data=sheet(rows, "tp,fp,fn,tn,kind"), group="kind")

    assert "within “a” widens" in notes(result)["group_spoils_model"]
    assert "within “a” widens" in result["paragraph"]
    assert "no clear difference" not in result["summary"]


def test_a_funnel_line_that_leaves_the_plot_is_cut(client):
    rows = "1e6,0,1e6,1e6 0,1e6,7,7 0,7,1e6,1e8 1e6,1e6,1e8,0".replace("1e6", "1000000")
    data = sheet(rows.replace("1e8", "100000000").split(), "tp,fp,fn,tn")

    assert (
        "Regression line" in client.post("/meta.svg", data={"data": data, "chart": "funnel"}).text
    )


def test_one_test_of_several_is_chosen_without_losing_its_studies(client, post):
    rows = [f"S{n},{t},{40 + n},{5 + len(t)},{9 - n},80" for n in range(4) for t in ("CT", "MRI")]
    data = sheet(rows, "study,test,tp,fp,fn,tn")
    result = post("meta", data=data, only="test = CT")

    assert result["left_out"] == [f"S{n} (MRI)" for n in range(4)]
    assert {"several_tests", "all_studies_mixed"} & notes(result).keys() == {"all_studies_mixed"}
    csv = client.post("/meta.csv", data={"data": data, "group": "test"}).text
    assert ("\npooled.sensitivity" in csv, "\ngroups.1.pooled.sensitivity" in csv) == (False, True)
    csv = client.post("/meta.csv", data={"data": data, "group": "test", "only": "test = CT"}).text
    paths = ["pooled", "all_studies.pooled", "all_studies.groups.1.pooled"]
    assert [f"\n{path}.sensitivity" in csv for path in paths] == [True, False, True]


def test_the_link_and_the_saved_inputs_keep_columns_and_choices(client, post):
    data = SHEET.replace("study,", "Author,").replace(",tp,", ",Hits,").replace("Index test", "tp")
    fields = {"data": data, "column": "tp=Hits", "group": "generation", "only": "Author != Study B"}
    expected = post("meta", **fields)
    link = share_link(client.post("/meta", data=fields))
    saved = client.post("/meta.fourfold", data=fields).json()["fields"]

    for again in (
        client.get(link.replace("?", ".json?", 1)).json(),
        post("meta", **{k: v if k == "only" else v[0] for k, v in saved.items()}),
    ):
        assert (again["groups"], again["left_out"]) == (expected["groups"], ["Study B (first)"])
    assert saved["data"][0].startswith("study,tp,fp,fn,tn,Generation,Patient selection,Other tp,")


def test_a_sheet_too_wide_for_a_link_goes_with_the_columns_in_use(client):
    data = sheet((f"{line},{'remark ' * 90}" for line in LINES), f"{HEADER},Remarks")
    response = client.post("/meta", data={"data": data, "group": "Generation"})

    assert parse_qs(urlsplit(share_link(response)).query)["data"] == [SHEET.strip()]
    assert Page(response.text).by_id("download-fourfold")["formaction"] == "/meta.fourfold"


def test_hsroc_parameters_give_back_the_bivariate_ones(post):
    result = post("meta", data=SHEET)
    found, fit = result["hsroc"], result["fit"]
    se, sp = fit["sensitivity"]["logit"], fit["specificity"]["logit"]

    # Rutter and Gatsonis's model: logit P(positive) = (θ ± α/2)·exp(∓β/2).
    scale = exp(found["beta"] / 2)
    assert (found["theta"] + found["lambda"] / 2) / scale == approx(se["mean"])
    assert (found["theta"] - found["lambda"] / 2) * scale == approx(-sp["mean"])
    threshold, accuracy = found["variance_threshold"], found["variance_accuracy"]
    assert (threshold + accuracy / 4) / scale**2 == approx(se["variance"])
    assert accuracy / 4 - threshold == approx(fit["covariance_between_studies"])


def test_per_thousand_applies_the_pooled_limits(client, post):
    fields = {"data": "tp,fp,fn,tn" + "\n40,10,10,90" * 4, "pooled_method": "wald"}
    common, rare = post("meta", **fields, pretest_pct=[20, 0.1])["per_thousand"]

    # The logit intervals of 160/200 and 360/400, applied to 200 and 800 people.
    expected = {"tp": (160, 147.76, 169.96), "fn": (40, 30.04, 52.24), "fp": (80, 59.36, 106.8)}
    for key, values in expected.items():
        assert [common[key][end] for end in ("estimate", "lower", "upper")] == approx(
            values, abs=0.03
        )
    assert (common["prevalence"], rare["prevalence"]) == (0.2, 0.001)
    assert "0.200 (0.150–0.261)" in Page(
        client.post("/meta", data=fields | {"pretest_pct": 0.1}).text
    ).text("result")


@pytest.mark.parametrize(
    ("heading", "cells", "expected", "is_noted"),
    [
        ("RoB_PS", "Low risk.|H|?|", ["low", "high", "unclear", None], False),
        ("Index test", "low|high|lwo|low", ["low", "high", None, "low"], True),
        ("Risk of bias", "1|2|3|1", None, True),
        ("Selection of patients", "low|high|low|low", ["low", "high", "low", "low"], False),
        ("Patient flow", "low|high|low|low", ["low", "high", "low", "low"], False),
        ("Oxygen flow", "low|high|low|high", None, False),
        ("Dose", "low|high|low|high", None, False),
        ("Reference standard", "culture|PCR|PCR|PCR", None, False),
    ],
)
def test_judgements_are_known_by_cells_and_heading(post, heading, cells, expected, is_noted):
    rows = [f"S{n},{30 + n},5,5,60,{cell}" for n, cell in enumerate(cells.split("|"))]
    result = post("meta", data=sheet(rows, f"study,tp,fp,fn,tn,{heading}"))

    found = [each["judgements"] for each in result["studies"]]
    assert found == ([{heading: each} for each in expected] if expected else [{}] * 4)
    assert ("judgements_unread" in notes(result)) == is_noted
    assert "several_tests" not in notes(result)


def test_each_group_hands_over_its_own_ratios_and_cautions(client, post):
    fields = {"data": sheet(LINES[:11]), "group": "Generation", "pretest_pct": 15}
    result = post("meta", **fields)
    first, second, *_ = links_to_the_patient(client.post("/meta", data=fields))

    for link, group in zip((first, second), result["groups"], strict=True):
        assert (link["test_name"], link["pretest_pct"]) == ([group["name"]], ["15"])
        assert float(link["lr_positive"][0]) == approx(
            group["pooled"]["lr_positive"]["estimate"], rel=1e-5
        )
    assert ["fit alone" in " ".join(each["caution"]) for each in (first, second)] == [False, True]


def test_word_excel_and_the_paragraph_hold_it_all(client, post):
    fields = {"data": SHEET, "group": "Generation", "only": "Index test = low", "pretest_pct": 15}
    word = docx.Document(io.BytesIO(client.post("/meta.docx", data=fields).content))
    book = load_workbook(io.BytesIO(client.post("/meta.xlsx", data=fields).content))
    in_excel = " ".join(str(cell) for row in book["Result"].values for cell in row)

    for text in " ".join(each.text for each in word.paragraphs), in_excel:
        for caption in (
            *("beside them all", "Likelihood-ratio tests", "Differences, in", "Deeks' test"),
            *("HSROC parameters", "by prevalence: second", "Each study's judgements"),
        ):
            assert caption in text
    paragraph = post("meta", **fields)["paragraph"]
    for words in ("χ²(2)", "left out Study C", "Deeks'", "Per 1,000", "QUADAS-2", "minus “first”"):
        assert words in paragraph


def test_without_a_script_a_tick_box_leaves_a_study_out(client):
    shown = Page(client.post("/meta", data={"data": SHEET}).text).sent_fields()
    shown["ticked"].remove("2")
    response = client.post("/meta", data=shown)

    assert "Left out: “Study B”." in unescape(response.text)
    assert "2" not in Page(response.text).sent_fields()["ticked"]
    assert "Flow+and+timing" in share_link(response)
