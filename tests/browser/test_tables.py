"""Uploading, reviewing and editing a table. Expected values are counted by hand."""

import io

import openpyxl
from playwright.sync_api import expect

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
    expect(roc.measure("auc")).to_contain_text("0.833")
    roc.page.get_by_label("Low level suggests the condition").check()
    expect(roc.measure("auc")).to_contain_text("0.167")

    roc.page.get_by_label("Use grade").check()
    for grade in ("low", "medium", "high"):
        roc.press(grade)
        roc.wait_for_result()
    expect(roc.measure("auc").nth(1)).to_contain_text("0.750")
    assert roc.page.url.endswith("/roc")


def test_another_sheet_of_a_workbook_can_be_chosen(visit):
    workbook = openpyxl.Workbook()
    for sheet, values in (
        (workbook.active, [3, 4, 1, 2]),
        (workbook.create_sheet("B"), [1, 4, 2, 3]),
    ):
        sheet.append(["disease", "level"])
        for row in zip(["yes", "yes", "no", "no"], values, strict=True):
            sheet.append(row)
    workbook.save(content := io.BytesIO())

    roc = visit("/roc")
    roc.choose_file("study.xlsx", content.getvalue())
    expect(roc.measure("auc").first).to_contain_text("1.000")
    roc.field("sheet").select_option("B")
    expect(roc.measure("auc")).to_contain_text("0.500")


def test_a_dropped_file_is_read_and_its_cutoffs_download(visit):
    roc = visit("/roc")
    transfer = roc.page.evaluate_handle(
        """(text) => {
            const transfer = new DataTransfer();
            transfer.items.add(new File([text], "study.csv"));
            return transfer;
        }""",
        "disease,level\nyes,5\nyes,2\nno,1\nno,3\n",
    )
    roc.find("#inputs").dispatch_event("drop", {"dataTransfer": transfer})
    expect(roc.measure("auc").first).to_contain_text("0.750")
    expect(roc.result).to_contain_text("corrected for optimism")

    with roc.page.expect_download() as download:
        roc.find("#download-csv").click()
    assert "level,>=,5.0,1,0,1,2," in download.value.path().read_text()


def test_the_slider_moves_the_table_the_chart_and_the_link_with_no_request(visit):
    roc = visit("/roc", charts=True)
    roc.wait_for_charts()
    requests = []
    roc.page.on("request", lambda request: requests.append(request.url))

    roc.find("#slider-1").press("Home")

    # The lowest cut-off calls everyone positive.
    expect(roc.find(".slider tr", has_text="Test negative").locator("td")).to_have_text(["0"] * 3)
    assert "fn=0&tn=0" in roc.find(".slider .next a").get_attribute("href")
    point = "chart => chart.data.find(({ meta }) => meta.handle === '1').x[0]"
    chart = roc.find("[data-chart=roc] > div")
    for _ in range(100):
        if chart.evaluate(point) == 1:
            break
        roc.page.wait_for_timeout(50)
    assert (chart.evaluate(point), requests) == (1, [])


def test_rows_can_be_typed_into_the_grid_and_shared(visit, new_page):
    levels = visit("/levels")
    levels.press("Clear the rows")
    expect(levels.result).to_contain_text("filled in")
    for number, row in enumerate([("low", 1, 3), ("mid", 0, 0), ("high", 3, 1)], 2):
        for column, text in zip(["level", "cases", "controls"], row, strict=True):
            levels.find(f"#cell-{column}-{number}").press_sequentially(str(text))

    expect(levels.measure("auc")).to_contain_text("0.750")
    expect(levels.find("#cell-level-5")).to_have_value("")
    expect(new_page(levels.page.url).locator("#cell-cases-4")).to_have_value("3")


def test_a_table_pasted_into_the_grid_replaces_it(visit):
    levels = visit("/levels")
    text = "Controls\tLevel\tCases\n3\tlow\t1\n1\thigh\t3"
    levels.page.evaluate("text => navigator.clipboard.writeText(text)", text)
    levels.find("#cell-level-2").press("ControlOrMeta+v")

    expect(levels.find("#cell-controls-2")).to_have_value("3")
    expect(levels.measure("auc")).to_contain_text("0.750")
