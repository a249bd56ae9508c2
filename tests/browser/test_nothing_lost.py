"""What was typed outlives a reload, a slow button and a visit to the guide."""

import pytest
from playwright.sync_api import expect

from browser.tables import FIRST, FIRST_LINK, OTHER, OTHER_SENSITIVITY


@pytest.mark.parametrize(
    ("path", "typed"),
    [
        ("/", {"tp": "1o"}),
        ("/cost", {"test_cost": "30,000"}),
        ("/sample-size", {"dropout_pct": ""}),
    ],
)
def test_a_mistake_outlives_a_reload(visit, path, typed):
    calculator = visit(path)
    calculator.type(**typed)

    calculator.page.reload()

    calculator.expect_fields(**typed)


def test_the_last_of_many_quick_keystrokes_outlives_a_reload(visit):
    calculator = visit(f"{FIRST_LINK}&test_name=x")
    calculator.type(test_name="many keys " * 15)
    calculator.wait_for_result()

    calculator.page.reload()

    calculator.expect_fields(test_name="many keys " * 15)


def test_a_table_too_long_for_a_query_outlives_a_reload(visit):
    calculator = visit("/?tab=many&draft=1")
    rows = "\n".join(f"Test number {number},30,5,10,{number}" for number in range(400))
    calculator.find("#as-text-summary").click()
    calculator.field("data").fill(f"name,tp,fp,fn,tn\n{rows}")
    expect(calculator.lead).to_contain_text("400 tests")

    calculator.page.reload()

    expect(calculator.lead).to_contain_text("400 tests")


@pytest.mark.parametrize(
    ("button", "expected"),
    [("Swap rows and columns", {"fp": 10, "fn": 5, "tn": 7}), ("Totals", {"total": 52})],
)
def test_typing_does_not_cancel_a_button_that_is_on_its_way(visit, button, expected):
    calculator = visit(FIRST_LINK)
    held = calculator.hold_requests()
    calculator.press(button)
    edit = held.take("edit=")

    calculator.type(tn=7)
    edit.continue_()
    held.take("tn=7&").continue_()

    calculator.expect_fields(**expected)


def after_a_failed_press(visit, watch, button):
    watch.allow_error("ERR_INTERNET_DISCONNECTED|Failed to fetch")
    calculator = visit(FIRST_LINK)
    calculator.page.context.set_offline(True)
    calculator.press(button)
    expect(calculator.find("#failure")).to_be_visible()
    calculator.page.context.set_offline(False)
    return calculator


def failing_just_after_a_keystroke(visit, watch, ask):
    """The clock is left stopped, in the pause before the keystroke's own request."""
    watch.allow_error("ERR_FAILED|Failed to fetch")
    calculator = visit(FIRST_LINK)
    calculator.stop_clock()
    held = calculator.hold_requests()
    ask(calculator)
    calculator.page.clock.run_for(1)
    first = held.take("tp=")
    calculator.field("tp").fill("100")
    calculator.field("tp").fill("10")
    held.finish(first.abort)
    return calculator, held


def test_a_failure_is_not_said_of_inputs_that_have_since_changed(visit, watch):
    calculator, held = failing_just_after_a_keystroke(
        visit, watch, lambda calculator: calculator.field("tp").fill("1")
    )

    expect(calculator.find("#failure")).to_have_count(0)
    expect(calculator.result).to_have_attribute("aria-busy", "true")
    calculator.page.clock.resume()
    held.take("tp=10&").continue_()
    expect(calculator.measure("sensitivity")).to_contain_text("50.0%")  # 10/20


def test_a_button_that_failed_just_after_a_keystroke_waits_for_the_user(visit, watch):
    calculator, held = failing_just_after_a_keystroke(
        visit, watch, lambda calculator: calculator.press("Swap rows and columns")
    )
    calculator.page.clock.run_for(500)

    expect(calculator.find("#failure")).to_be_visible()
    calculator.field("tn").fill("7")
    calculator.page.clock.resume()
    held.take("tn=7&").continue_()
    calculator.wait_for_result()
    assert held.routes == []
    calculator.expect_fields(tp=10, fp=5, fn=10, tn=7)


def test_a_button_that_failed_is_tried_again(visit, watch):
    calculator = after_a_failed_press(visit, watch, "Swap rows and columns")

    calculator.press("Try again")

    calculator.expect_fields(fp=10, fn=5)


def test_a_button_that_failed_does_not_act_on_later_typing(visit, watch):
    calculator = after_a_failed_press(visit, watch, "Clear")

    calculator.type(tp=10)

    expect(calculator.measure("sensitivity")).to_contain_text("50.0%")


def test_undo_and_redo_cover_clear_swap_and_an_example(visit):
    calculator = visit(FIRST_LINK)
    states = [FIRST, FIRST | {"fp": 10, "fn": 5}, {"tp": 147, "test_name": "troponin"}]
    states.append({"tp": "", "test_name": ""})
    calculator.press("Swap rows and columns")
    calculator.expect_fields(**states[1])
    calculator.find("#examples > summary").click()
    calculator.find("#case-troponin").click()
    calculator.expect_fields(**states[2])
    calculator.press("Clear")
    calculator.expect_fields(**states[3])

    for button, state in zip(["Undo"] * 3 + ["Redo"] * 3, [2, 1, 0, 1, 2, 3], strict=True):
        calculator.press(button)
        calculator.expect_fields(**states[state])


def test_the_guide_leads_back_to_the_numbers(visit):
    calculator = visit()
    calculator.type(**OTHER)
    expect(calculator.measure("sensitivity")).to_have_text(OTHER_SENSITIVITY)

    calculator.page.get_by_role("link", name="The guide", exact=True).click()
    calculator.find("main a[href*='/guide/two-by-two']").first.click()
    expect(calculator.find(".live")).not_to_have_count(0)
    calculator.page.get_by_role("link", name="Back to my numbers").click()

    calculator.expect_fields(**OTHER)


@pytest.mark.parametrize("back", ["//example.org/?", "/\\example.org?", "javascript:1?", "/?tp=1"])
def test_the_way_back_leads_only_to_this_site(visit, back):
    guide = visit(f"/guide?back={back}")

    assert guide.find("#way-back").count() == (back == "/?tp=1")
