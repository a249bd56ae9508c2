"""The result follows the form."""

import re

import pytest
from playwright.sync_api import expect

from browser.calculator_page import CalculatorPage
from browser.tables import (
    FIRST,
    FIRST_LINK,
    FIRST_SENSITIVITY,
    FIRST_SPECIFICITY,
    OTHER,
    OTHER_LINK,
    OTHER_SENSITIVITY,
)


def test_four_counts_give_the_result_and_its_link_with_no_click(visit, site):
    calculator = visit("/")
    history = calculator.page.evaluate("history.length")

    calculator.type(**OTHER)
    expect(calculator.measure("sensitivity")).to_have_text(OTHER_SENSITIVITY)
    calculator.type(**FIRST)

    expect(calculator.measure("sensitivity")).to_have_text(FIRST_SENSITIVITY)
    expect(calculator.measure("specificity")).to_have_text(FIRST_SPECIFICITY)
    expect(calculator.find("[data-sum]")).to_have_text(["35", "105", "40", "100", "140"])
    expect(calculator.find("#announcer")).to_contain_text("Of 40 people")
    expect(calculator.page).to_have_url(site + FIRST_LINK)
    assert calculator.page.evaluate("history.length") == history


def test_the_address_shows_a_colleague_the_same(visit, new_page):
    calculator = visit()
    calculator.type(**OTHER, pretest_pct="12.5")
    calculator.find("#options-summary").click()
    calculator.field("method").select_option("clopper-pearson")
    calculator.type(test_name="<b>A & B</b>")
    calculator.wait_for_result()

    colleague = CalculatorPage(new_page(calculator.page.url))

    colleague.expect_fields(**OTHER, method="clopper-pearson", test_name="<b>A & B</b>")
    expect(colleague.measure("sensitivity").first).to_contain_text("30.8%")  # 81/263
    shown = "#result > .lead, #result .figures, #report"
    assert colleague.find(shown).all_text_contents() == calculator.find(shown).all_text_contents()


def test_a_result_is_dimmed_while_it_is_out_of_date(visit):
    calculator = visit(FIRST_LINK)
    held = calculator.hold_requests()

    calculator.field("tp").fill("10")

    expect(calculator.lead).to_have_css("opacity", "0.4")
    held.take("tp=10&").continue_()
    expect(calculator.lead).to_have_css("opacity", "1")


def test_a_late_answer_never_passes_for_the_current_one(visit):
    calculator = visit(FIRST_LINK)
    held = calculator.hold_requests()

    calculator.field("tp").fill("1")
    expect(calculator.result).to_contain_class("stale")
    first = held.take("tp=1&")
    calculator.field("tp").fill("10")
    second = held.take("tp=10&")
    expect(calculator.result).to_contain_class("stale")
    second.continue_()
    expect(calculator.measure("sensitivity")).to_contain_text("50.0%")
    first.continue_()

    calculator.field("fp").fill("6")
    held.take("fp=6&")
    expect(calculator.measure("sensitivity")).to_contain_text("50.0%")
    expect(calculator.page).to_have_url(re.compile("tp=10&fp=6&"))


def test_an_answer_that_arrives_between_keystrokes_is_dropped(visit):
    calculator = visit(FIRST_LINK)
    page = calculator.page
    calculator.stop_clock()
    held = calculator.hold_requests()
    calculator.field("tp").fill("1")
    first = held.take("tp=1&")
    calculator.field("tp").fill("10")

    held.finish(first.continue_)

    expect(calculator.result).to_contain_class("stale")
    page.clock.resume()
    held.take("tp=10&").continue_()
    expect(calculator.measure("sensitivity")).to_contain_text("50.0%")


def test_a_burst_of_keystrokes_asks_at_once_and_then_only_at_its_end(visit):
    calculator = visit(FIRST_LINK)
    page = calculator.page
    calculator.stop_clock()
    asked = []
    page.on("request", lambda request: asked.extend(re.findall(r"\?tp=(\d+)", request.url)))

    calculator.field("tp").select_text()
    page.keyboard.type("1990")
    page.clock.run_for(500)

    expect(calculator.lead).to_contain_text("Of 2,000 people")
    assert asked == ["1", "1990"]


def test_a_change_while_an_answer_is_put_in_place_gets_its_own_answer(visit):
    calculator = visit(FIRST_LINK)
    held = calculator.hold_requests()
    calculator.field("tp").fill("1")
    first = held.take("tp=1&")
    calculator.field("tp").evaluate("""(box) => {
        const change = () => fourfold.change(Object.assign(box, { value: "10" }));
        document.addEventListener("fourfold:swapping", change, { once: true });
    }""")
    # Long enough for the change not to be part of a burst.
    calculator.page.wait_for_timeout(50)

    first.continue_()
    held.take("tp=10&").continue_()

    expect(calculator.measure("sensitivity")).to_contain_text("50.0%")


def test_an_error_stands_beside_its_field_until_it_is_put_right(visit):
    calculator = visit(FIRST_LINK)

    calculator.type(fp="-5")

    expect(calculator.field("fp")).to_have_attribute("aria-invalid", "true")
    expect(calculator.error("fp")).to_be_visible()
    expect(calculator.field("fp")).to_have_accessible_description(re.compile("False positives"))
    expect(calculator.field("fp")).to_be_focused()
    calculator.expect_fields(**FIRST | {"fp": "-5"})
    expect(calculator.measure("sensitivity")).to_have_count(0)

    calculator.field("tn").focus()
    calculator.find(".problems a").click()
    expect(calculator.field("fp")).to_be_focused()
    calculator.type(fp=5)

    expect(calculator.measure("specificity")).to_have_text(FIRST_SPECIFICITY)
    expect(calculator.error("fp")).to_be_empty()
    expect(calculator.find("[aria-invalid]")).to_have_count(0)


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (lambda route: route.abort(), "cannot be reached"),
        (lambda route: route.fulfill(status=502, body="<h1>Bad gateway</h1>"), "error 502"),
    ],
    ids=["unreachable", "proxy-error"],
)
def test_a_failed_request_is_said_and_the_typing_kept(visit, watch, answer, message):
    watch.allow_error("ERR_FAILED|Failed to fetch|status of 502")
    calculator = visit(FIRST_LINK)
    calculator.page.route("**/calculate?*", answer)

    calculator.type(**OTHER)

    expect(calculator.find("#failure")).to_contain_text(message)
    expect(calculator.result).to_contain_class("stale")
    calculator.expect_fields(**OTHER)

    with calculator.page.expect_request("**/calculate?*"):
        calculator.press("Try again")
    expect(calculator.result).not_to_have_attribute("aria-busy", "true")
    calculator.page.unroute_all(behavior="wait")
    calculator.press("Try again")
    expect(calculator.measure("sensitivity")).to_have_text(OTHER_SENSITIVITY)
    expect(calculator.find("#failure")).to_have_count(0)


def test_going_back_shows_the_inputs_with_their_result(visit, site):
    calculator = visit()
    calculator.type(**OTHER)
    expect(calculator.page).to_have_url(site + OTHER_LINK)
    calculator.page.goto(f"{site}/faq")

    calculator.page.go_back()

    calculator.expect_fields(**OTHER)
    expect(calculator.measure("sensitivity")).to_have_text(OTHER_SENSITIVITY)


def test_going_back_over_a_jump_within_the_page_loses_no_typing(visit, site):
    calculator = visit()
    calculator.type(**OTHER)
    expect(calculator.page).to_have_url(site + OTHER_LINK)
    calculator.find(".skip").press("Enter")
    calculator.type(**FIRST)
    expect(calculator.page).to_have_url(site + FIRST_LINK)

    calculator.page.go_back()

    expect(calculator.page).to_have_url(site + FIRST_LINK)
    calculator.expect_fields(**FIRST)
    expect(calculator.measure("sensitivity")).to_have_text(FIRST_SENSITIVITY)
