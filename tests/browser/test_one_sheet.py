"""Building a study's rules from menus, and moving its sheet. The counts are by hand."""

from urllib.parse import unquote_plus

from playwright.sync_api import expect

SHEET = b"""id,Histology,strip,level,stage,Reader 1,Reader 2
1,cancer,pos,9,late,a,a
2,cancer,pos,7,middle,a,a
3,cancer,neg,4,late,b,a
4,cancer,invalid,8,early,a,a
5,benign,neg,1,early,b,b
6,benign,pos,5,middle,b,b
7,benign,neg,2,early,b,b
8,lost,pos,6,late,a,b
9,benign,neg,-77,early,b,b
"""


def opened(visit, path):
    page = visit(path)
    page.choose_file("sheet.csv", SHEET)
    page.field("truth").select_option("Histology")
    page.find("[name=exclude][value=lost]").check()
    expect(page.lead).to_be_visible()
    return page


def expect_counts(page, row, counts):
    cells = page.find("#result > .copyable tbody tr").nth(row).locator("td:nth-child(-n+5)")
    expect(cells).to_have_text(counts.split())


def test_rules_are_built_from_menus_and_survive_a_mistake(visit):
    study = opened(visit, "/study")
    expect_counts(study, 0, "2 1 1 3")
    expect(study.result).to_contain_text("1 of 8 for “strip”")

    study.find("#test_column").select_option("level")
    expect(study.result).to_contain_text("give “level” a cut-off")
    study.find("#positive-2-value").fill("5x")
    expect(study.find(".test-card").nth(1)).to_contain_text("“5x”")
    study.find("#positive-2-value").fill("5")
    expect_counts(study, 1, "3 1 1 3")
    study.find("#negative-2-operator").select_option("<")
    study.find("#negative-2-value").fill("3")
    expect_counts(study, 1, "3 1 0 3")

    study.find("#test_column").select_option("stage")
    study.find("#positive-3-operator").select_option(">=")
    for grade in ("early", "middle", "late"):
        study.find(f"[data-grade={grade}]").click()
    study.find("#positive-3-value").select_option("middle")
    expect_counts(study, 2, "3 1 1 3")

    study.find("#test-2").uncheck()
    expect(study.result).not_to_contain_text("level ≥ 5")
    study.find("#test-2").check()
    expect_counts(study, 1, "3 1 0 3")


def test_the_sheet_and_its_choices_go_round_all_four(visit):
    page = opened(visit, "/roc")
    page.find("#missing-values-summary").click()
    page.field("missing").first.fill("-77")
    page.wait_for_result()
    page.find("[data-slider-box=level]").fill("7")
    page.wait_for_result()

    page.find("#open-study").click()
    expect_counts(page, 0, "3 0 1 3")
    expect(page.find("[data-code=cutoff_from_data]")).to_contain_text("optimistic")
    expect(page.find("#report")).to_contain_text("chosen from these data")
    expect(page.find("#heading")).to_have_text("How good are the tests in my study?")
    page.find("#positive-1-value").select_option("4")
    expect_counts(page, 0, "4 1 0 2")

    page.choose(".masthead a[href='/agreement']")
    expect(page.lead).to_contain_text("agreed on 7 of 9")
    expect(page.find(".page-title p")).to_contain_text("Kappa")
    page.find("#open-model").click()
    expect(page.field("truth")).to_have_value("Histology")
    expect(page.find("[name=exclude][value=lost]")).to_be_checked()

    page.find("#open-roc").click()
    expect(page.find("[data-slider-box=level]")).to_have_value("7")
    page.find("#open-study").click()
    expect_counts(page, 0, "4 1 0 2")
    address = unquote_plus(page.page.url)
    assert "/study?" in address
    assert not any(word in address for word in ("Histology", "lost", "level", "-77", "Reader"))


def test_back_and_undo_return_with_the_sheet(visit):
    page = opened(visit, "/study")
    page.find("#open-agreement").click()
    expect(page.lead).to_contain_text("agreed on 7 of 9")

    page.page.go_back()
    expect_counts(page, 0, "2 1 1 3")
    page.page.go_forward()
    expect(page.lead).to_contain_text("agreed on 7 of 9")

    page.press("Undo")
    expect_counts(page, 0, "2 1 1 3")
    expect(page.find(".masthead [aria-current]")).to_have_attribute("href", "/study")


def test_the_example_s_best_cut_offs_stay_an_example_in_a_study(visit):
    page = visit("/roc")

    page.find("#take-to-study").click()

    expect(page.find(".test-card")).to_have_count(2)
    expect(page.find("[data-code=example_values]")).to_be_visible()
    expect(page.find("[data-code=cutoff_from_data]")).to_contain_text("Marker A ≥")


def test_a_wrong_truth_column_and_a_corrected_file_cost_no_rule(visit):
    study = opened(visit, "/study")
    study.field("truth").select_option("strip")
    expect(study.find(".test-card").first).to_be_hidden()
    study.field("truth").select_option("Histology")
    study.find("[name=exclude][value=lost]").check()
    expect_counts(study, 0, "2 1 1 3")

    study.choose_file("corrected.csv", SHEET.replace(b"cancer,neg", b"cancer,pos"))
    study.press("Use them again")

    expect_counts(study, 0, "3 1 0 3")


def test_arrow_keys_add_no_test(visit):
    study = opened(visit, "/study")

    study.find("#test_column").press("ArrowDown")
    study.page.keyboard.press("Escape")

    study.wait_for_result()
    expect(study.find(".test-card")).to_have_count(1)
