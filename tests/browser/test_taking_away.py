"""Copying a table, and saving inputs to load again."""

import json

from playwright.sync_api import expect

from browser.tables import FIRST, FIRST_LINK, OTHER, OTHER_LINK

READ_HTML = """async () => {
    const [item] = await navigator.clipboard.read();
    return (await item.getType("text/html")).text();
}"""


def test_a_table_is_copied_as_a_table_and_as_tabbed_text(visit):
    calculator = visit("/")
    calculator.choose("[data-copy=table]")
    expect(calculator.find("#announcer")).to_have_text("Copied")

    assert "Sensitivity\t75.0% (59.8–85.8)" in calculator.clipboard().splitlines()
    assert "<td>75.0% (59.8–85.8)</td>" in calculator.page.evaluate(READ_HTML)


def test_a_copied_table_carries_its_level_and_its_prevalence(visit):
    calculator = visit("/?tp=30&fp=5&fn=10&tn=95&confidence=90&pretest_pct=10&open=prevalence")

    calculator.choose("[data-copy=table]")
    expect(calculator.find("#announcer")).to_have_text("Copied")
    main = calculator.clipboard().splitlines()
    calculator.choose("#fold-prevalence [data-copy=table]")
    expect(calculator.find("#fold-prevalence [data-copy=table]")).to_have_text("Copied")

    assert main[1] == "Measure\tEstimate (90% CI)"
    # 0.75 × 0.1 / (0.75 × 0.1 + 0.05 × 0.9)
    assert main[4].startswith("Positive predictive value (PPV), at your 10%\t62.5% (")
    assert calculator.clipboard().splitlines()[-1] == "In brackets: 90% CI."
    assert "<p>In brackets: 90% CI.</p>" in calculator.page.evaluate(READ_HTML)


def test_a_copied_table_of_an_example_says_so(visit):
    calculator = visit("/meta")
    calculator.choose("[data-copy=table]")
    expect(calculator.find("#announcer")).to_have_text("Copied")
    lines = calculator.clipboard().splitlines()

    assert lines[1] == "Study\tTP\tFP\tFN\tTN\tSensitivity (95% CI)\tSpecificity (95% CI)"
    assert "Example values" in lines[-1]


def test_saved_inputs_load_again_from_any_calculator(visit):
    first = visit("/calculate?tp=13&fp=2&fn=3&tn=40")
    with first.page.expect_download() as download:
        first.choose("#download-fourfold")

    second = visit("/post-test")
    second.find("#load-summary").click()
    second.field("saved").set_input_files(download.value.path())

    second.expect_fields(tp=13, tn=40)
    expect(second.measure("sensitivity")).to_contain_text("81.3%")


def test_loading_is_undone_and_back_sends_no_file_again(visit, site, tmp_path):
    saved = tmp_path / "table.fourfold"
    calculator = visit(FIRST_LINK)
    saved.write_bytes(
        calculator.page.request.get(site + OTHER_LINK.replace("?", ".fourfold?")).body()
    )
    calculator.find("#load-summary").click()

    calculator.field("saved").set_input_files(saved)
    calculator.expect_fields(**OTHER)
    calculator.press("Undo")
    calculator.expect_fields(**FIRST)
    calculator.field("saved").set_input_files(saved)
    calculator.expect_fields(**OTHER)
    calculator.page.goto(f"{site}/faq")

    assert calculator.page.go_back().request.method == "GET"
    calculator.expect_fields(**OTHER)


def test_a_refused_download_is_said_and_json_is_a_download(visit, watch):
    watch.allow_error("status of 503")
    roc = visit("/roc")
    roc.choose_file("study.csv", b"disease,level\nyes,5\nyes,2\nno,1\nno,3\n")
    expect(roc.measure("auc").first).to_contain_text("0.750")
    busy = {"detail": [{"msg": "The server is busy."}]}
    roc.page.route("**/roc.docx", lambda route: route.fulfill(status=503, json=busy))

    roc.choose("#download-docx")
    expect(roc.find("#download-failure")).to_contain_text("The server is busy.")
    with roc.page.expect_download() as download:
        roc.choose("#download-json")

    assert download.value.suggested_filename == "fourfold-roc.json"
    assert json.loads(download.value.path().read_text())["markers"][0]["auc"]["estimate"] == 0.75
    expect(roc.measure("auc").first).to_contain_text("0.750")
