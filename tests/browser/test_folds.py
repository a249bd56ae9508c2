"""Folds load when opened, and then follow the form."""

from playwright.sync_api import expect

from browser.tables import FIRST_LINK


def test_a_fold_loads_when_opened_and_refreshes_until_closed(visit):
    calculator = visit(FIRST_LINK)
    summary = calculator.find("#fold-more-summary")
    expect(calculator.measure("accuracy")).to_have_count(0)

    summary.press("Enter")
    expect(calculator.measure("accuracy")).to_contain_text("89.3%")  # 125/140
    expect(summary).to_be_focused()

    calculator.field("tp").fill("90")
    expect(calculator.measure("accuracy")).to_contain_text("92.5%")  # 185/200
    expect(calculator.measure("accuracy")).to_be_visible()

    summary.press("Enter")
    calculator.field("tp").fill("30")
    expect(calculator.measure("accuracy")).to_have_count(0)


def test_folds_and_explanations_stay_open_through_a_blank_field(visit):
    calculator = visit(FIRST_LINK)
    explanation = calculator.find("[data-measure=sensitivity] details > p")
    calculator.find("[data-measure=sensitivity] summary").click()
    calculator.toggle("more")
    expect(calculator.measure("accuracy")).to_be_visible()

    calculator.type(tp="")
    expect(calculator.find(".problems")).to_be_visible()
    calculator.type(tp=90)

    expect(calculator.measure("accuracy")).to_contain_text("92.5%")  # 185/200
    expect(calculator.measure("accuracy")).to_be_visible()
    expect(explanation).to_be_visible()


def test_a_fold_closed_while_it_loads_stays_closed(visit):
    calculator = visit(FIRST_LINK)
    held = calculator.hold_requests()
    calculator.toggle("more")
    request = held.take("open=more")

    calculator.toggle("more")
    request.continue_()

    expect(calculator.measure("accuracy")).to_be_attached()
    expect(calculator.measure("accuracy")).to_be_hidden()


def test_opening_a_fold_does_not_cancel_a_button(visit):
    calculator = visit(FIRST_LINK)
    held = calculator.hold_requests()
    calculator.press("Swap rows and columns")
    swap = held.take("edit=swap")

    calculator.toggle("more")
    expect(calculator.fold("more")).to_contain_text("Loading")
    swap.continue_()

    calculator.expect_fields(fp=10, fn=5)
    held.take("fp=10&").continue_()
    expect(calculator.measure("accuracy")).to_be_visible()
