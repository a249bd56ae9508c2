"""On the screen too, no text of a figure overlaps or is cut."""

import pytest
from playwright.sync_api import expect

from figure_cases import CASES, collisions

# Each figure's frame, and a box for each line of its text, be it Plotly's or the page's.
TEXT_BOXES = """() => [...document.querySelectorAll("#result :is(.chart, .copyable:has(.plotted))")].map((figure) => {
    const [boxes, range] = [[], new Range()];
    const walker = document.createTreeWalker(figure, NodeFilter.SHOW_TEXT);
    for (let text; (text = walker.nextNode()); ) {
        const parent = text.parentElement;
        if (!text.data.trim() || !parent.checkVisibility() || parent.closest(".visually-hidden")) continue;
        range.selectNode(text);
        const frame = parent.closest(".main-svg")?.getBoundingClientRect();
        for (const { left, top, right, bottom } of range.getClientRects()) {
            const isCut = frame && (left < frame.left - 0.5 || right > frame.right + 0.5 || top < frame.top - 1 || bottom > frame.bottom + 1);
            boxes.push([text.data, isCut ? -1e6 : left, top, right, bottom]);
        }
    }
    const { left, top, right, bottom } = figure.getBoundingClientRect();
    return [boxes, [left, top, right, bottom]];
})"""
IS_REDRAWN = """() => [...document.querySelectorAll(".plot")].every((slot) =>
    slot.querySelector(".main-svg") && slot.querySelector(".main-svg").width.baseVal.value <= slot.clientWidth)"""
SEND = """([action, fields]) => {
    const form = Object.assign(document.createElement("form"), { method: "post", action });
    for (const [name, values] of Object.entries(fields)) {
        for (const value of values) form.append(Object.assign(document.createElement("input"), { type: "hidden", name, value }));
    }
    document.body.append(form);
    form.submit();
}"""


@pytest.mark.parametrize("case", CASES)
def test_no_text_overlaps_or_is_cut(new_page, site, case):
    name, fields = CASES[case]
    page = new_page(f"{site}/faq", charts=True, viewport={"width": 1280, "height": 720})
    with page.expect_navigation(timeout=60_000):
        page.evaluate(SEND, [f"/{name}", fields | {"open": ["all"]}])
    expect(page.locator(".plot").first).to_be_attached()

    for width in (1280, 320):
        page.set_viewport_size({"width": width, "height": 720})
        page.evaluate("""() => {
            for (const slot of document.querySelectorAll(".plot")) slot.replaceChildren();
            document.dispatchEvent(new CustomEvent("fourfold:move", { detail: {} }));
        }""")
        page.wait_for_function(IS_REDRAWN)

        figures = page.evaluate(TEXT_BOXES)
        assert all(len(boxes) > 3 for boxes, _ in figures)
        assert [fault for figure in figures for fault in collisions(*figure)] == [], width
        assert page.evaluate("document.documentElement.scrollWidth") <= width
