"""Uploading, reviewing and editing a table. Expected values are counted by hand."""

import io
import re

import openpyxl
import pytest
from playwright.sync_api import expect

FOUR = "disease,level\nyes,5\nyes,2\nno,1\nno,3\n"
STUDY = "dx,level,grade\nill,9,high\nill,7,high\nill,3,low\nfit,1,low\nfit,4,medium\nunsure,8,low\n"


def test_choices_update_the_result_without_choosing_the_file_again(visit):
    roc = visit("/roc")
    roc.choose_file("study.csv", STUDY.encode())
    expect(roc.find(".preview")).to_contain_text("high")
    roc.field("truth").select_option("dx")
    expect(roc.result).to_contain_text("unsure")

    for choice in ("ill: Has it", "fit: Does not", "unsure: Leave out"):
        roc.page.get_by_label(choice).check()
        roc.wait_for_result()
    expect(roc.measure("auc").first).to_contain_text("0.833")
    roc.page.get_by_label("Low level suggests the condition").check()
    expect(roc.measure("auc").first).to_contain_text("0.167")

    roc.page.get_by_label("Use grade").check()
    for grade in ("low", "medium", "high"):
        roc.press(grade)
        roc.wait_for_result()
    expect(roc.measure("auc").nth(1)).to_contain_text("0.750")
    assert not re.search("dx|ill|grade", roc.page.url)


def test_a_long_paste_is_put_in_at_once_and_can_be_undone(visit):
    heading, rows = FOUR.split("\n", 1)
    roc = visit("/roc")
    roc.find("#as-text-summary").click()
    box = roc.field("data")
    example = box.input_value()
    # Chromium announces its own insertion, which is the slow one.
    box.evaluate("box => addEventListener('textInput', () => (window.wasSlow = true))")
    text = f"{heading}\n{rows * 500}"
    roc.page.evaluate("text => navigator.clipboard.writeText(text)", text.replace("\n", "\r\n"))

    box.select_text()
    roc.page.keyboard.press("ControlOrMeta+v")

    expect(roc.measure("auc").first).to_contain_text("0.750")
    assert box.input_value() == text
    assert box.evaluate("box => [box.selectionStart, 'wasSlow' in window]") == [len(text), False]
    roc.page.keyboard.press("ControlOrMeta+z")
    expect(box).to_have_value(example)


def test_a_cutoff_outlives_a_typo_in_a_heading(visit):
    roc = visit("/roc")
    roc.find("#as-text-summary").click()
    roc.field("data").fill(FOUR)
    expect(roc.measure("auc").first).to_contain_text("0.750")
    roc.page.get_by_label("Your cut-off for level").fill("3")
    roc.wait_for_result()

    for position in (0, len("disease,")):
        roc.field("data").focus()
        roc.field("data").evaluate("(box, at) => box.setSelectionRange(at, at)", position)
        roc.page.keyboard.type("x")
        expect(roc.find("#review")).to_contain_text("(not in the table)")
        roc.page.keyboard.press("Backspace")
        expect(roc.find("#report")).to_contain_text("≥ 3")


def test_another_sheet_keeps_the_choices_that_fit_it(visit):
    workbook = openpyxl.Workbook()
    for sheet, values in (
        (workbook.active, [3, 4, 1, 2]),
        (workbook.create_sheet("B"), [1, 4, 2, 3]),
        (workbook.create_sheet("C"), [2, 4, 1, 3]),
    ):
        sheet.append(["dx", "score" if sheet.title == "C" else "level", "other"])
        for row in zip(["yes", "yes", "no", "no"], values, ["a", "b"] * 2, strict=True):
            sheet.append(row)
    workbook.save(content := io.BytesIO())

    roc = visit("/roc")
    roc.choose_file("study.xlsx", content.getvalue())
    expect(roc.result).to_contain_text("choose the column")
    roc.field("truth").select_option("dx")
    expect(roc.measure("auc").first).to_contain_text("1.000")
    roc.page.get_by_label("Your cut-off for level").fill("3")
    roc.field("sheet").select_option("B")
    expect(roc.measure("auc").first).to_contain_text("0.500")
    expect(roc.find("#report")).to_contain_text("≥ 3, sensitivity was 50")
    roc.field("sheet").select_option("C")
    expect(roc.measure("auc").first).to_contain_text("0.750")
    expect(roc.find("#edit-message")).to_contain_text("were cleared")
    expect(roc.page.get_by_label("Your cut-off for score")).to_have_value("")


def test_a_sheet_with_other_labels_or_no_table_is_no_dead_end(visit):
    workbook = openpyxl.Workbook()
    workbook.create_sheet("Notes").append(["Checked twice"])
    for sheet, labels in ((workbook.active, ["yes", "no"]), (workbook.create_sheet("B"), [0, 1])):
        for row in [("disease", "level"), *zip(labels * 2, [3, 1, 4, 2], strict=True)]:
            sheet.append(row)
    workbook.save(content := io.BytesIO())
    roc = visit("/roc")
    roc.choose_file("study.xlsx", content.getvalue())
    expect(roc.measure("auc").first).to_contain_text("1.000")

    roc.field("sheet").select_option("Notes")
    expect(roc.find("#result > .problems")).to_be_visible()
    roc.field("sheet").select_option("B")

    expect(roc.measure("auc").first).to_contain_text("0.000")
    expect(roc.find("#edit-message")).to_contain_text("other labels")


def test_a_dropped_file_is_read_and_its_cutoffs_download(visit):
    roc = visit("/roc")
    transfer = roc.page.evaluate_handle(
        """(text) => {
            const transfer = new DataTransfer();
            transfer.items.add(new File([text], "study.csv"));
            return transfer;
        }""",
        FOUR,
    )
    roc.find("#inputs").dispatch_event("drop", {"dataTransfer": transfer})
    expect(roc.measure("auc").first).to_contain_text("0.750")
    expect(roc.result).to_contain_text("corrected for optimism")

    with roc.page.expect_download() as download:
        roc.choose("#download-csv")
    assert "level,>=,5.0,1,0,1,2," in download.value.path().read_text()


def test_the_slider_moves_at_once_and_the_rest_follows_when_it_is_let_go(visit):
    roc = visit("/roc", charts=True)
    roc.wait_for_charts()
    requests = []
    roc.page.on("request", lambda request: requests.append(request.url))
    roc.find("#slider-1").scroll_into_view_if_needed()
    track, mouse = roc.find("#slider-1").bounding_box(), roc.page.mouse
    middle = track["y"] + track["height"] / 2

    mouse.move(track["x"] + track["width"] / 2, middle)
    mouse.down()
    mouse.move(track["x"] - 5, middle, steps=5)

    # The lowest cut-off calls everyone positive.
    expect(roc.find(".slider tr", has_text="Test negative").locator("td")).to_have_text(["0"] * 3)
    point = "chart => chart.data.find(({ meta }) => meta.handle === '1').x[0]"
    chart = roc.find("[data-chart=roc] > div")
    for _ in range(100):
        if chart.evaluate(point) == 1:
            break
        roc.page.wait_for_timeout(50)
    assert (chart.evaluate(point), [url for url in requests if "/static/" not in url]) == (1, [])

    mouse.up()
    rule = roc.find(".slider output").inner_text()
    expect(roc.find("#report")).to_contain_text(f"{rule}, sensitivity was 100%")
    expect(roc.page.get_by_label("Your cut-off for Marker A")).to_have_value(rule[2:])
    expect(roc.page.get_by_label("Your cut-off for Marker B")).to_have_value("")
    assert "fn=0&tn=0" in roc.find(".slider .next a").get_attribute("href")
    expect(roc.find(".pending")).to_have_count(0)
    assert roc.find("#slider-1").bounding_box()["y"] == pytest.approx(track["y"], abs=2)


def test_a_file_that_was_corrected_is_read_again_and_keeps_its_choices(visit, tmp_path):
    roc, file = visit("/roc"), tmp_path / "study.csv"
    file.write_text(FOUR)
    roc.field("file").set_input_files(file)
    expect(roc.measure("auc").first).to_contain_text("0.750")
    roc.wait_for_result()

    file.write_text(FOUR.replace("yes,2", "yes,4"))
    # The page still has the first bytes.
    roc.page.get_by_label("Low level suggests the condition").check()
    expect(roc.measure("auc").first).to_contain_text("0.250")
    roc.field("file").set_input_files(file)

    expect(roc.measure("auc").first).to_contain_text("0.000")


def test_a_second_file_has_none_of_the_first_ones_settings_until_undo(visit):
    roc = visit("/roc")
    roc.choose_file("first.csv", FOUR.encode())
    expect(roc.measure("auc").first).to_contain_text("0.750")
    roc.page.get_by_label("Your cut-off for level").fill("4")
    roc.find("#cutoff-options-summary").click()
    roc.type(pretest_pct=7)
    roc.wait_for_result()

    roc.choose_file("second.csv", FOUR.replace("yes,2", "yes,4").encode())
    expect(roc.measure("auc").first).to_contain_text("1.000")
    roc.expect_fields(positive_when="", pretest_pct="")

    roc.press("Undo")
    expect(roc.measure("auc").first).to_contain_text("0.750")
    roc.expect_fields(positive_when=4, pretest_pct=7)


def test_a_row_that_is_half_typed_loses_no_choice(visit):
    roc = visit("/roc")
    roc.find("#as-text-summary").click()
    roc.field("data").fill(FOUR)
    roc.page.get_by_label("Low level suggests the condition").check()
    expect(roc.measure("auc").first).to_contain_text("0.250")

    roc.field("data").press("ControlOrMeta+End")
    roc.field("data").press_sequentially("no,0,9")
    expect(roc.find(".problems")).to_be_visible()
    for _ in range(2):
        roc.field("data").press("Backspace")

    expect(roc.measure("auc").first).to_contain_text("0.167")  # 1 of 6 pairs


def test_leaving_patient_rows_is_warned_of_and_the_options_stay(visit):
    roc = visit("/roc")
    warnings = []
    roc.page.on("dialog", lambda dialog: (warnings.append(dialog.type), dialog.accept()))
    roc.find("#options-summary").click()
    roc.type(confidence=90)
    roc.page.reload()
    assert warnings == []
    roc.choose_file("study.csv", FOUR.encode())
    expect(roc.measure("auc").first).to_contain_text("0.750")

    roc.page.reload()

    assert warnings == ["beforeunload"]
    roc.expect_fields(confidence=90)
    expect(roc.result).to_contain_text("choose a file")


def test_the_slow_part_leaves_the_choices_in_place_for_a_click_that_is_under_way(visit):
    roc = visit("/roc")
    roc.page.evaluate("""() => document.addEventListener("fourfold:settled", () => {
        if (document.querySelector(".pending")) window.box = document.getElementById("lower-1");
    })""")

    roc.choose_file("study.csv", FOUR.encode())
    expect(roc.measure("auc").first).to_contain_text("0.750")
    expect(roc.find(".pending")).to_have_count(0)

    assert roc.page.evaluate("box.isConnected")
