"""The example's numbers never pass for the user's, and a look at another tab loses nothing."""

import pytest
from playwright.sync_api import expect

from browser.calculator_page import CalculatorPage
from browser.tables import OTHER, OTHER_LINK, OTHER_SENSITIVITY


def still_examples(calculator):
    return calculator.find(".still-example").evaluate_all("all => all.map(({ id }) => id)")


def test_example_numbers_stay_marked_in_another_tab(visit):
    calculator = visit("/post-test")
    calculator.type(pretest_pct=30, sensitivity_pct=98, specificity_pct=90)
    assert still_examples(calculator) == ["prevalence_pct", "total"]

    calculator.press("Counts")

    calculator.expect_fields(tp=98)  # of the example's 100 cases
    assert still_examples(calculator) == ["tp", "fp", "fn", "tn"]
    expect(calculator.find("#example-message")).to_contain_text("example numbers")


def test_example_rows_and_the_probability_beside_them_are_marked(visit):
    levels = visit("/levels")
    levels.find("#cell-cases-2").fill("5")
    assert {"cell-cases-3", "pretest_pct"} < set(still_examples(levels))
    assert "cell-cases-2" not in still_examples(levels)

    levels.press("Drop them")

    expect(levels.find(".rows-grid tbody tr")).to_have_count(2)
    expect(levels.find("#cell-cases-1")).to_have_value("5")
    expect(levels.find("#cell-controls-1")).to_have_value("")
    levels.expect_fields(pretest_pct="")


def test_a_mark_outlives_a_reload_back_and_a_shared_link(visit, new_page, site):
    calculator = visit("/post-test")
    # The pre-test probability is the example's own 20, which typing it accepts.
    calculator.type(pretest_pct=20, sensitivity_pct=77, specificity_pct=88)
    calculator.wait_for_result()
    link = calculator.find("#share-link").get_attribute("href")

    calculator.page.reload()
    reloaded = still_examples(calculator)
    calculator.page.goto(f"{site}/faq")
    calculator.page.go_back()
    colleague = CalculatorPage(new_page(site + link))

    marked = ["prevalence_pct", "total"]
    assert [reloaded, still_examples(calculator), still_examples(colleague)] == [marked] * 3
    expect(colleague.find("[data-code=example_values]")).to_contain_text("People in the study")
    colleague.press("Keep them")
    expect(colleague.find("[data-code=example_values]")).to_have_count(0)
    colleague.expect_fields(total=400)


def test_a_change_to_the_tables_text_leaves_the_other_cells_marked(visit):
    combine = visit("/combine")
    combine.find("#as-text-summary").click()

    combine.field("data").fill("test,sensitivity_pct,specificity_pct\nScan,85,97\nMine,71,72")

    expect(combine.find("#cell-test-2")).to_have_value("Mine")
    assert still_examples(combine) == ["cell-test-1", "cell-sensitivity_pct-1", "pretest_pct"]


def test_the_examples_threshold_does_not_carry_over_to_a_file(visit):
    model = visit("/model")
    model.expect_fields(threshold_pct=20)

    model.choose_file("study.csv", b"disease,risk\nyes,0.9\nno,0.2\n")

    expect(model.find(".preview")).to_contain_text("risk")
    model.expect_fields(threshold_pct="")


@pytest.mark.parametrize(
    ("name", "field", "away", "back"),
    [
        ("post-test", "sensitivity_pct", "Ratios", "From a paper"),
        ("compare", "cases_both", "Different people", "Same people (paired)"),
        ("sample-size", "sensitivity_pct", "An AUC", "A margin"),
    ],
)
def test_a_look_at_another_tab_loses_nothing(visit, name, field, away, back):
    calculator = visit(f"/{name}")
    calculator.type(**{field: 77})
    calculator.wait_for_result()
    lead = calculator.lead.inner_text()

    calculator.press(away)
    expect(calculator.field(field)).to_have_count(0)
    calculator.press(back)

    calculator.expect_fields(**{field: 77})
    expect(calculator.lead).to_have_text(lead)
    expect(calculator.find("#edit-message")).to_contain_text("earlier numbers")


def test_many_tables_outlive_a_look_at_one(visit):
    calculator = visit(OTHER_LINK)
    calculator.press("Many tables")
    for column, text in {"name": "B", "tp": "1", "fp": "2", "fn": "3", "tn": "4"}.items():
        calculator.find(f"#cell-{column}-2").fill(text)
    expect(calculator.lead).to_contain_text("2 tests")

    calculator.press("Counts")
    calculator.expect_fields(**OTHER)
    expect(calculator.measure("sensitivity")).to_have_text(OTHER_SENSITIVITY)
    calculator.press("Many tables")

    expect(calculator.find("#cell-tn-2")).to_have_value("4")
    expect(calculator.lead).to_contain_text("2 tests")
