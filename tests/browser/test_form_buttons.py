"""Tabs, swap, clear and paste."""

import pytest
from playwright.sync_api import expect

from browser.tables import FIRST, FIRST_LINK, FIRST_SENSITIVITY, OTHER_LINK


def test_the_tabs_carry_the_table_from_one_way_to_the_next(visit):
    calculator = visit(FIRST_LINK)

    calculator.press("Totals")
    calculator.expect_fields(total=140, cases=40, tp=30, fp=5)
    expect(calculator.find("[aria-pressed=true]")).to_have_text("Totals")
    expect(calculator.find("[aria-pressed=true]")).to_be_focused()
    calculator.press("From a paper")
    calculator.expect_fields(sensitivity_pct=75, specificity_pct=95, total=140)
    calculator.press("Counts")
    calculator.expect_fields(**FIRST)

    calculator.type(tp=10)
    expect(calculator.measure("sensitivity")).to_contain_text("50.0%")


def test_swap_exchanges_rows_and_columns_and_clear_empties_them(visit):
    calculator = visit(FIRST_LINK)

    calculator.press("Swap rows and columns")
    calculator.expect_fields(tp=30, fp=10, fn=5, tn=95)
    expect(calculator.measure("sensitivity")).to_contain_text("85.7%")  # 30/35

    calculator.press("Clear")
    calculator.expect_fields(tp="", fp="", fn="", tn="")
    expect(calculator.result).to_contain_text("once these are filled in")
    expect(calculator.find("[aria-invalid]")).to_have_count(0)
    calculator.type(**FIRST)
    expect(calculator.measure("sensitivity")).to_have_text(FIRST_SENSITIVITY)


@pytest.mark.parametrize(
    ("text", "reading"),
    [
        ("30\t5\r\n10\t95\r\n", "was assumed"),
        ("Present 30 10\nAbsent 5 95", "was assumed"),
        ("TN 95, FN 10, FP 5, TP 30", "by its name"),
    ],
    ids=["spreadsheet", "condition-in-rows", "named"],
)
def test_a_table_pasted_into_the_grid_fills_it(visit, text, reading):
    calculator = visit(OTHER_LINK)

    calculator.paste("tp", text)

    calculator.expect_fields(**FIRST)
    expect(calculator.find(".form-message")).to_contain_text(reading)
    expect(calculator.measure("sensitivity")).to_have_text(FIRST_SENSITIVITY)


def test_one_pasted_cell_fills_one_field(visit):
    calculator = visit(FIRST_LINK)

    calculator.paste("tp", "10\n")

    expect(calculator.measure("sensitivity")).to_contain_text("50.0%")


def test_a_refused_paste_is_kept_for_correction(visit):
    calculator = visit(OTHER_LINK)

    calculator.paste("tp", "30\t5\t10\t95")

    expect(calculator.error("pasted")).to_contain_text("was not used")
    expect(calculator.field("pasted")).to_be_visible()
    calculator.expect_fields(tp=81, pasted="30\t5\t10\t95")

    calculator.field("pasted").fill("30 5\n10 95")
    calculator.press("Use this table")
    calculator.expect_fields(**FIRST)
    expect(calculator.find("#paste-summary")).to_be_focused()


def test_enter_presses_no_button_that_edits_the_form(visit):
    calculator = visit(FIRST_LINK)

    with calculator.page.expect_request("**/calculate?*") as sent:
        calculator.field("fp").press("Enter")

    assert "edit=" not in sent.value.url
