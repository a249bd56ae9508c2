"""Seeing and changing how a table was read. Expected values are counted by hand."""

from playwright.sync_api import expect

UNKNOWN = "Score\tWard A\tWard B\nlow\t1\t3\nhigh\t3\t1"
UNSURE = "\tMethod B +\tMethod B -\nMethod A +\t36\t14\nMethod A -\t4\t96"


def test_unknown_headings_lead_to_menus_and_typing_in_the_grid_ends_them(visit, new_page):
    levels = visit("/levels")

    levels.paste_at(levels.find("#cell-level-1"), UNKNOWN)
    expect(levels.result).to_contain_text("Which columns are")
    levels.find("#column-cases").select_option(label="Ward A")
    expect(levels.result).to_contain_text("Which column is")
    levels.find("#column-controls").select_option(label="Ward B")

    expect(levels.measure("auc")).to_contain_text("0.750")
    assert levels.rows() == ["low,1,3", "high,3,1", ",,"]
    expect(new_page(levels.page.url).locator("#column-cases")).to_have_value("cases=Ward A")
    levels.find("#cell-cases-1").fill("0")
    expect(levels.measure("auc")).to_contain_text("0.875")
    expect(levels.find("#column")).to_have_count(0)


def test_choosing_a_column_that_is_in_use_swaps_the_two(visit):
    levels = visit("/levels")
    levels.paste_at(levels.find("#cell-level-1"), "Grade\tStroke\tNo stroke\nlow\t1\t3\nhigh\t3\t1")
    expect(levels.measure("auc")).to_contain_text("0.750")

    levels.find("#column-cases").select_option(label="No stroke")

    expect(levels.measure("auc")).to_contain_text("0.250")


def test_a_new_file_drops_the_choice_of_columns(visit):
    levels = visit("/levels")
    levels.choose_file("first.tsv", UNKNOWN.encode())
    levels.find("#column-cases").select_option(label="Ward B")
    expect(levels.result).to_contain_text("Which column is")
    levels.find("#column-controls").select_option(label="Ward A")
    expect(levels.measure("auc")).to_contain_text("0.250")

    levels.choose_file("second.csv", b"Grade,Stroke,No stroke\nlow,1,3\nhigh,3,1")

    expect(levels.measure("auc")).to_contain_text("0.750")
    expect(levels.find("#column-cases option:checked")).to_have_text("Stroke")


def test_the_other_reading_of_a_2x2_table_is_one_click_away(visit):
    calculate = visit("/calculate")

    calculate.paste_at(calculate.field("tp"), UNSURE)
    expect(calculate.measure("sensitivity")).to_contain_text("90.0%")
    calculate.result.get_by_role("button", name="rows").click()

    expect(calculate.measure("sensitivity")).to_contain_text("72.0%")
