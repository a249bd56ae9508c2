"""A review's extra columns and tick boxes, in the page. Counts are by hand, from the sheet."""

from urllib.parse import urlencode

from playwright.sync_api import expect

from fourfold.content import library

SHEET = library.cases()["a-whole-review"].inputs["data"]
PLAIN = "study,tp,fp,fn,tn\n" + "\n".join(f"S{n},{30 + 3 * n},5,{9 - n},{60 + n}" for n in range(6))


def left_out(meta):
    return meta.find("[data-code=studies_left_out]")


def test_a_file_keeps_its_columns_through_edits_ticks_and_a_reload(visit, new_page):
    meta = visit("/meta")
    meta.find("#as-text-summary").click()
    meta.choose_file("review.csv", SHEET.replace("study,", "Author,").encode())
    expect(meta.lead).to_contain_text("16 studies")
    meta.find("#subgroups-summary").click()
    meta.field("group").select_option("Generation")
    expect(meta.lead).to_contain_text("“second” (8 studies)")

    meta.find("#ticked-2").uncheck()
    expect(left_out(meta)).to_contain_text("Left out: “Study B (first)”.")
    meta.find("#cell-extra1-1").fill("second")
    expect(meta.lead).to_contain_text("“second” (9 studies)")
    meta.find("#cell-study-2").press("Alt+ArrowDown")
    meta.find("[value='Index test = low']").check()
    expect(meta.lead).to_contain_text("5 are left out")

    again = new_page(meta.page.url)
    expect(again.locator("#result > .lead")).to_have_text(meta.lead.inner_text())
    expect(again.locator("#ticked-3")).not_to_be_checked()
    expect(again.locator("td.lights > span")).to_have_count(4 * 11)


def test_a_tick_is_undone_and_leaves_the_example_marked(visit):
    meta = visit("/meta")

    meta.find("#ticked-1").uncheck()
    expect(meta.lead).to_contain_text("Across 9 studies")
    expect(meta.find("[data-code=example_values]")).to_contain_text("the whole table")
    meta.page.keyboard.press("ControlOrMeta+z")

    expect(meta.lead).to_contain_text("Across 10 studies")
    expect(meta.find("#ticked-1")).to_be_checked()


def test_groups_are_pasted_into_a_new_column_and_an_unticked_row_stays_so(visit):
    meta = visit("/meta?" + urlencode({"data": PLAIN}))
    meta.find("#ticked-6").uncheck()
    meta.find("#subgroups-summary").click()
    meta.press("Add a column of groups")

    meta.paste_at(meta.find("#cell-extra1-1"), "old, 1\nnew\nold, 1\nnew\nold, 1\nnew\n")
    expect(meta.find("#cell-extra1-6")).to_have_value("new")

    expect(meta.lead).to_contain_text("“old, 1” (3 studies)")
    expect(left_out(meta)).to_contain_text("“S5 (new)”")


def test_a_second_table_clears_the_choices(visit):
    meta = visit("/meta?" + urlencode({"data": SHEET, "group": "Generation"}))

    meta.paste_at(meta.find("#cell-study-1"), PLAIN)

    expect(meta.lead).to_contain_text("Across 6 studies")
    expect(meta.find(".rows-grid th.extra")).to_have_count(0)
