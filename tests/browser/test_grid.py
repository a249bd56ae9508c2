"""The grid as a spreadsheet. Expected values are counted by hand."""

from urllib.parse import urlencode

from playwright.sync_api import expect

from browser.tables import FIRST_LINK

LEVELS = "/levels?" + urlencode({"data": "level,cases,controls\nlow,1,3\nmid,0,0\nhigh,3,1"})
ROWS = ["low,1,3", "mid,0,0", "high,3,1", ",,"]


def test_rows_are_typed_by_keyboard_and_shared(visit, new_page):
    levels = visit("/levels")
    levels.press("Clear")
    expect(levels.result).to_contain_text("filled in")
    keyboard = levels.page.keyboard

    levels.find("#cell-level-1").focus()
    for row in ROWS[:3]:
        for text, key in zip(row.split(","), ["ArrowRight", "Tab", "Enter"], strict=True):
            keyboard.type(text)
            keyboard.press(key)

    expect(levels.measure("auc")).to_contain_text("0.750")
    assert levels.rows() == ROWS
    expect(new_page(levels.page.url).locator("#cell-cases-3")).to_have_value("3")


def test_a_pasted_column_covers_only_its_cells_and_is_undone(visit):
    levels = visit(LEVELS)

    levels.paste_at(levels.find("#cell-cases-3"), "7\r\n8\r\n")

    expect(levels.find("#data-error")).to_contain_text("Row 4, column “Level”: enter a value")
    assert levels.rows() == ["low,1,3", "mid,0,0", "high,7,1", ",8,", ",,"]
    levels.page.keyboard.press("ControlOrMeta+z")
    expect(levels.measure("auc")).to_contain_text("0.750")
    assert levels.rows() == ROWS


def test_rows_are_moved_inserted_and_removed(visit):
    levels = visit(LEVELS)

    levels.find("#cell-cases-3").press("Alt+ArrowUp")
    levels.press("Move up: this row")
    levels.press("Remove row 3")
    expect(levels.measure("auc")).to_contain_text("0.250")
    levels.find("#cell-cases-2").focus()
    levels.press("Insert: this row")
    levels.page.keyboard.type("new")

    assert levels.rows() == ["high,3,1", "new,,", "low,1,3", ",,"]
    expect(levels.find("#data-error")).to_contain_text("Row 2,")


def test_the_2x2_grids_take_the_keys_and_a_column(visit):
    compare = visit("/compare")

    compare.field("cases_neither").press("ArrowDown")
    expect(compare.field("controls_first_only")).to_be_focused()
    compare.paste("cases_first_only", "1\n2\n3\n4")

    compare.expect_fields(cases_both=72, cases_first_only=1, cases_neither=2, controls_neither=4)


def test_a_refused_paste_says_why_in_sight(visit):
    compare = visit("/compare", viewport={"width": 375, "height": 500})
    compare.field("cases_both").focus()

    compare.paste("cases_both", "41\t9\t3\t7")

    expect(compare.find("#pasted-error")).to_contain_text("two rows of two")
    expect(compare.find("#pasted-error")).to_be_in_viewport()


def test_a_paste_without_a_network_waits_and_is_not_lost_unawares(visit, watch):
    watch.allow_error("ERR_INTERNET_DISCONNECTED|Failed to fetch")
    levels = visit(LEVELS)
    warns = "!dispatchEvent(new Event('beforeunload', { cancelable: true }))"
    levels.page.context.set_offline(True)

    levels.paste_at(levels.find("#cell-level-4"), "top\t9\t1")

    expect(levels.find("#failure")).to_contain_text("Your paste goes in")
    expect(levels.find(".rows-grid")).to_have_css("opacity", "0.5")
    assert levels.page.evaluate(warns)
    levels.page.context.set_offline(False)
    levels.press("Try again")
    expect(levels.find("#cell-cases-4")).to_have_value("9")
    expect(levels.find(".rows-grid")).to_have_css("opacity", "1")
    assert not levels.page.evaluate(warns)


def with_two_pastes_held(visit, watch):
    watch.allow_error("ERR_INTERNET_DISCONNECTED|Failed to fetch")
    levels = visit(LEVELS)
    levels.page.context.set_offline(True)
    for row, text in [(1, "one\t7\t8"), (2, "two\t5\t6")]:
        levels.paste_at(levels.find(f"#cell-level-{row}"), text)
        expect(levels.find("#result:not([aria-busy]) #failure")).to_contain_text("Your paste")
    levels.page.context.set_offline(False)
    return levels


def test_pastes_without_a_network_outlive_what_is_typed_elsewhere(visit, watch):
    levels = with_two_pastes_held(visit, watch)

    levels.field("pretest_pct").fill("12")

    expect(levels.find("#cell-level-2")).to_have_value("two")
    assert levels.rows()[:2] == ["one,7,8", "two,5,6"]
    levels.expect_fields(pretest_pct=12)


def test_they_never_cover_what_is_then_typed_in_the_grid_and_the_page_says_so(visit, watch):
    levels = with_two_pastes_held(visit, watch)

    levels.find("#cell-cases-2").fill("50")

    levels.wait_for_result()
    expect(levels.find("#paste-dropped")).to_contain_text("was not used")
    assert levels.rows()[:2] == ["low,1,3", "mid,50,0"]


def test_a_long_count_shows_whole_on_a_phone(visit):
    meta = visit("/meta", viewport={"width": 375, "height": 700})

    meta.find("#cell-tn-1").fill("99,790")

    assert meta.find("#cell-tn-1").evaluate("box => box.scrollWidth <= box.clientWidth")
    assert meta.page.evaluate("document.documentElement.scrollWidth") == 375


def test_a_pasted_row_fills_two_of_the_four_counts(visit):
    calculator = visit(FIRST_LINK)

    calculator.paste("fn", "11\t96")

    calculator.expect_fields(tp=30, fp=5, fn=11, tn=96)


def test_the_grid_grows_without_javascript(visit):
    levels = visit("/levels", java_script_enabled=False)

    for column, text in {"level": "Worst", "cases": "9", "controls": "1"}.items():
        levels.find(f"#cell-{column}-5").fill(text)
    levels.find("#cell-cases-1").fill("5")
    levels.press("Calculate")

    expect(levels.find("#cell-level-6")).to_have_value("")
    assert levels.rows()[::4] == ["Normal,5,110", "Worst,9,1"]
    expect(levels.find(".rows-grid .still-example")).to_have_count(11)


def test_a_typed_limit_stays_in_sight_without_the_tick_that_showed_its_cell(visit):
    page = visit("/combine").page
    limit = page.locator("#cell-specificity_upper_pct-1")
    expect(limit).to_be_hidden()

    page.check("#show-limits")
    expect(page.locator("#result")).not_to_contain_class("stale")
    limit.fill("86")
    page.wait_for_url(lambda address: "86" in address)
    page.reload()

    expect(limit).to_be_visible()
    expect(limit).to_have_value("86")
