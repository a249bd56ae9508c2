"""Copying a table, and saving inputs to load again."""

from playwright.sync_api import expect

READ_HTML = """async () => {
    const [item] = await navigator.clipboard.read();
    return (await item.getType("text/html")).text();
}"""


def test_a_table_is_copied_as_a_table_and_as_tabbed_text(visit):
    calculator = visit("/")
    calculator.find("[data-copy=table]:visible").first.click()
    expect(calculator.find("#announcer")).to_have_text("Copied")

    assert "Sensitivity\t75.0% (59.8–85.8)" in calculator.clipboard().splitlines()
    assert "<td>75.0% (59.8–85.8)</td>" in calculator.page.evaluate(READ_HTML)


def test_saved_inputs_load_again_from_any_calculator(visit):
    first = visit("/calculate?tp=13&fp=2&fn=3&tn=40")
    with first.page.expect_download() as download:
        first.find("#download-fourfold").click()

    second = visit("/post-test")
    second.find("#load-summary").click()
    second.field("saved").set_input_files(download.value.path())

    second.expect_fields(tp=13, tn=40)
    expect(second.measure("sensitivity")).to_contain_text("81.3%")
