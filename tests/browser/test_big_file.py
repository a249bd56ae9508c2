"""A file of patient rows goes to the server once, and after that only the columns in use."""

import json
import random
from pathlib import Path

import pytest
from playwright.sync_api import expect

from workbooks import xlsx

PAIRS = 1000
# The size of the file in each request, and whether it is the user's own.
COUNT_BYTES = """() => {
    const send = fetch;
    window.sent = [];
    window.fetch = async (address, options) => {
        const file = options?.body?.get?.("file");
        if (file) sent.push([file.size, !(await file.slice(0, 9).text()).includes("Fourfold")]);
        await window.held;
        return send(address, options);
    };
}"""


def rows():
    """`level` parts the groups wholly. In `steps` each case is above one more control."""
    chance = random.Random(1)
    yield ["id", "disease", "level", "steps", *(f"m{at}" for at in range(60))]
    for row in range(2 * PAIRS):
        noise = (round(chance.random(), 5) for _ in range(60))
        yield [f"P{row}", ["no", "yes"][row % 2], row % 2 + chance.random() / 2, row + 0.5, *noise]


WIDE = "\n".join(",".join(map(str, row)) for row in rows()).encode()
STEPS_AUC = (PAIRS + 1) / (2 * PAIRS)


@pytest.fixture
def roc(visit):
    roc = visit("/roc")
    roc.page.evaluate(COUNT_BYTES)
    return roc


def use(roc, marker):
    roc.page.get_by_label(f"Use {marker}", exact=True).check()


def settle(roc):
    expect(roc.find("#result.stale, .pending")).to_have_count(0)


def sent(roc):
    return roc.page.evaluate("sent.splice(0)")


def test_options_another_marker_and_a_download_each_send_under_a_tenth(roc):
    roc.choose_file("wide.csv", WIDE)
    use(roc, "level")
    expect(roc.measure("auc").first).to_contain_text("1.000")
    settle(roc)
    assert [size for size, is_whole in sent(roc) if is_whole] == [len(WIDE)]

    roc.page.get_by_label("Low level suggests the condition").check()
    expect(roc.measure("auc").first).to_contain_text("0.000")
    settle(roc)
    assert 0 < sum(size for size, _ in sent(roc)) < len(WIDE) / 10

    use(roc, "steps")
    expect(roc.result).to_contain_text("steps")
    settle(roc)
    with roc.page.expect_download() as download:
        roc.choose("#download-json")
    markers = json.loads(Path(download.value.path()).read_bytes())["markers"]
    assert [each["auc"]["estimate"] for each in markers] == pytest.approx([0, STEPS_AUC])
    assert 0 < max(size for size, _ in sent(roc)) < len(WIDE) / 10


def test_a_code_for_missing_reaches_every_column_without_the_file(roc):
    roc.choose_file("wide.csv", WIDE)
    use(roc, "steps")
    settle(roc)
    sent(roc)

    roc.find("#missing-values-summary").click()
    roc.field("missing").first.fill("0.5")

    expect(roc.result).to_contain_text("treated as missing in 1 cell of “steps”")
    assert not any(is_whole for _, is_whole in sent(roc))


def test_typing_during_the_upload_does_not_start_it_again(roc):
    roc.page.evaluate("() => { window.held = new Promise((go) => (window.go = go)) }")
    roc.choose_file("wide.csv", WIDE)
    roc.page.wait_for_function("() => sent.length")
    roc.find("#missing-values-summary").click()
    roc.field("missing").first.press_sequentially("-77")
    roc.page.evaluate("go()")

    use(roc, "level")
    expect(roc.result).to_contain_text("“-77” was given as missing")
    assert [is_whole for _, is_whole in sent(roc)].count(True) == 1


def test_a_corrected_file_another_sheet_and_undo_never_get_an_earlier_tables_result(roc):
    def book(top):
        table = [["disease", "level"], ["no", 1], ["no", 3], ["yes", 2], ["yes", top]]
        return xlsx({"First": table, "Second": [*table, ["no", 9], ["no", 9]]})

    def expect_auc(text):
        expect(roc.measure("auc").first).to_contain_text(text)
        settle(roc)

    # Each area is the share of case-control pairs in which the case is higher.
    roc.choose_file("study.xlsx", book(4))
    expect_auc("0.750")
    roc.field("sheet").select_option("Second")
    expect_auc("0.375")
    roc.choose_file("study.xlsx", book(10))
    expect_auc("0.625")
    roc.find("#undo").click()
    expect_auc("0.375")
    sent(roc)
    roc.page.get_by_label("Low level suggests the condition").check()
    expect_auc("0.625")
    assert {is_whole for _, is_whole in sent(roc)} == {False}


def test_try_again_does_not_wait_for_an_upload_that_has_stalled(roc, watch):
    watch.allow_error("timeout")
    roc.page.evaluate("""() => {
        const send = fetch;
        window.fetch = (address, { signal }) => new Promise((_, fail) => {
            window.fetch = send;
            window.hasStalled = true;
            signal.onabort = () => fail(signal.reason);
        });
    }""")
    roc.page.clock.install()
    roc.choose_file("wide.csv", WIDE)
    roc.page.wait_for_function("() => window.hasStalled")
    roc.page.clock.fast_forward(301_000)

    roc.press("Try again")

    use(roc, "level")
    expect(roc.measure("auc").first).to_contain_text("1.000")
