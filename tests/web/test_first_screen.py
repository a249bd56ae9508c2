"""What holds of every result's page: its order, its frequencies, and tables that stand alone."""

import re

import pytest

from fourfold.catalogue import CALCULATORS
from fourfold.content import guide, library
from fourfold.document.blocks import (
    Estimates,
    Fold,
    Interval,
    Note,
    TableBlock,
    Term,
    cell_text,
    unfolded,
)
from fourfold.document.phrases import in_a_thousand, typed_chance
from fourfold.formats.exports import drawings
from fourfold.formats.tabulate import estimates_table
from fourfold.formats.text import write_text
from fourfold.inputs.decode import from_fields
from pages import Page, result_page

FREQUENCY = re.compile(
    r"(?<![\d.])\d[\d,]*(?:\.\d)? (?:more cases found )?in (\d[\d,]*\d)\b(?![%.]\d|%)"
)


def report_of(name, **more):
    calculator = CALCULATORS[name]
    known = {key: [text] for key, text in more.items() if key in calculator.inputs.model_fields}
    return calculator.run(from_fields(calculator.inputs, calculator.example | known))


def tables_of(report):
    for block in unfolded(report.blocks(), ["all"]):
        if isinstance(block, Estimates):
            yield estimates_table(block), {row.key for row in block.rows}
        elif isinstance(block, TableBlock):
            headings = [*block.columns, *(row[0] for row in block.rows)]
            yield block, {each.key for each in headings if isinstance(each, Term)}


@pytest.mark.parametrize("name", CALCULATORS)
def test_a_table_names_its_level_and_its_prevalence(name):
    tables = list(tables_of(report_of(name, confidence="90", pretest_pct="17")))

    assert tables
    for table, keys in tables:
        cells = [cell for row in table.rows for cell in row]
        said = " ".join(
            [
                table.caption,
                table.footnote,
                *table.headings,
                *(c for c in cells if isinstance(c, str)),
            ]
        )
        if any(isinstance(c, Interval) and c.measure.lower is not None for c in cells):
            assert "90%" in said or "not confidence intervals" in said, table.caption
        if keys & {"ppv", "npv"} and cell_text(table.columns[0]) != "Prevalence":
            at = r"(prevalence|probability) of [\d.]+%|[\d.]+% prevalence|your [\d.]+%"
            assert re.search(at, said), table.caption


@pytest.mark.parametrize(
    ("name", "fields"),
    [
        ("calculate", {"tp": "2", "fn": "1"}),
        ("post-test", {"sensitivity_pct": "10"}),
        ("meta", {"data": "tp,fp,fn,tn\n50,5,0,95\n60,8,0,100\n40,6,0,80\n55,9,0,120\n30,7,30,90"}),
        ("roc", {"min_sensitivity_pct": "98"}),
        ("network", {}),
    ],
)
def test_no_caution_is_folded(name, fields):
    report = report_of(name, **fields)
    blocks = report.blocks()
    folded = unfolded([each for each in blocks if isinstance(each, Fold)], ["all"])

    assert not any(isinstance(each, Note) and each.level == "warning" for each in folded)
    assert {note in blocks for note in report.result.notes if note.level == "warning"} == {True}


@pytest.mark.parametrize("pretest", ["20", "0.4"])
@pytest.mark.parametrize("name", CALCULATORS)
def test_a_calculators_frequencies_are_out_of_1000(client, name, pretest):
    fields = CALCULATORS[name].example | {"open": "all"}
    if "pretest_pct" in CALCULATORS[name].inputs.model_fields:
        fields["pretest_pct"] = pretest
    text = result_page(client.post(f"/{name}", data=fields)).text("result")

    assert set(FREQUENCY.findall(text)) <= {"1,000"}
    assert name != "post-test" or FREQUENCY.search(text)


def test_a_reading_page_has_one_denominator(client):
    paths = [f"/guide/{slug}" for slug in guide.chapters()]
    paths += [f"/cases/{slug}" for slug in library.cases()]
    found = {path: set(FREQUENCY.findall(Page(client.get(path).text).text())) for path in paths}

    assert {path: each for path, each in found.items() if len(each) > 1} == {}
    assert any(found.values())


@pytest.mark.parametrize(
    ("probability", "said"),
    [
        (0.0286, "about 29 in 1,000"),
        (0.0004, "fewer than 1 in 1,000"),
        (0.9996, "more than 999 in 1,000"),
    ],
)
def test_a_frequency_is_never_none_or_all(probability, said):
    assert in_a_thousand(probability) == said


def test_a_small_typed_chance_is_said_twice():
    assert typed_chance(0.0025) == "0.25% (2.5 in 1,000)"
    assert typed_chance(0.0002) == "0.02% (fewer than 1 in 1,000)"


def test_the_lead_sets_the_answer_in_bold_and_no_other_number(client):
    # Odds of 1:4, times 4.
    html = client.get("/post-test?pretest_pct=20&lr=4").text

    assert re.findall("<b>(.*?)</b>", re.search('<p class="lead">.*', html)[0]) == ["50.0%"]


def test_the_slider_in_view_is_that_of_the_marker_in_the_lead(client):
    data = "disease,weak,strong\n1,3,7\n1,1,8\n1,6,5\n0,2,1\n0,4,2\n0,5,6"
    html = client.post("/roc", data={"data": data, "marker": ["weak", "strong"]}).text

    assert Page(html).text("result").startswith("Result strong had an AUC of 0.889")  # 8 of 9 pairs
    assert Page(html).attributes("data-box") == ["strong"]


def test_each_calculator_can_be_found_by_its_question(client):
    page = Page(client.get("/calculators").text)

    for each in CALCULATORS.values():
        assert f"{each.title} {each.use_when}" in page.text("main")
        assert not re.search("sensitiv|specific|likelihood|ROC|AUC|meta-|bias|Bayes", each.use_when)
    assert "/calculators" in Page(client.get("/").text).attributes("href", "a")


def test_the_best_of_several_markers_is_called_that(client):
    assert "highest AUC of 2 markers" in result_page(client.get("/roc")).text("result")


def test_agreement_is_not_worded_as_a_patients_chance_of_disease(client):
    fields = {"tp": 30, "fp": 5, "fn": 10, "tn": 95, "design": "agreement", "pretest_pct": 10}
    html = client.get("/calculate", params=fields).text

    assert "the chance of a positive comparator result becomes 62.5%" in html  # 0.075 / 0.12
    assert html.index('data-code="agreement"') < html.index('class="estimates')


def test_text_states_the_level_that_a_figures_footnote_would():
    assert "95% confidence intervals" in " ".join(
        write_text(report_of("post-test"), (), ()).split()
    )


def test_each_of_rocs_tables_and_figures_has_a_caption_of_its_own():
    report = report_of("roc")
    for titles in (
        [table.caption for table, _ in tables_of(report)],
        [each.title for each in drawings(report).values()],
    ):
        assert len(set(titles)) == len(titles) > 1


def test_a_comparisons_figures_name_the_tests():
    found = drawings(report_of("compare", first_test_name="CT", second_test_name="MRI"))

    assert ["First: CT. Second: MRI." in each.table.footnote for each in found.values()] == [
        True
    ] * 2
