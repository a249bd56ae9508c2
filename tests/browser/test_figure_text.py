"""On the screen too, no text of a figure overlaps or is cut."""

import pytest
from playwright.sync_api import expect

from figure_cases import CASES, collisions

FIGURES = "#result :is(.chart, .copyable:has(.plotted))"
# A box for each line of a figure's text, be it Plotly's or the page's, and the figure's own.
TEXT_BOXES = """(figures) => figures.map((figure) => {
    const [boxes, range] = [[], new Range()];
    const walker = document.createTreeWalker(figure, NodeFilter.SHOW_TEXT);
    const sides = ({ left, top, right, bottom }) => [left, top, right, bottom];
    for (let text; (text = walker.nextNode()); ) {
        const parent = text.parentElement;
        const isSeen = parent.checkVisibility() && !parent.closest(".visually-hidden");
        if (!text.data.trim() || !isSeen) continue;
        range.selectNode(text);
        const svg = parent.closest(".main-svg")?.getBoundingClientRect();
        for (const box of range.getClientRects()) {
            const past = svg && [svg.left - box.left, box.right - svg.right, svg.top - box.top];
            const isCut = svg && Math.max(...past, box.bottom - svg.bottom) > 1;
            boxes.push([text.data, isCut ? -1e6 : box.left, ...sides(box).slice(1)]);
        }
    }
    return [boxes, sides(figure.getBoundingClientRect())];
})"""
IS_DRAWN = """() => [...document.querySelectorAll(".plot")].every((slot) =>
    slot.querySelector(".main-svg")?.width.baseVal.value <= slot.clientWidth)"""
SEND = """([action, fields]) => {
    const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
    const form = document.body.appendChild(make("form", { method: "post", action }));
    for (const [name, values] of Object.entries(fields)) {
        form.append(...values.map((value) => make("input", { type: "hidden", name, value })));
    }
    form.submit();
}"""


@pytest.mark.parametrize("case", CASES)
def test_no_text_overlaps_or_is_cut(new_page, site, case):
    name, fields = CASES[case]
    page = new_page(f"{site}/faq", charts=True, viewport={"width": 1280, "height": 720})
    with page.expect_navigation(timeout=60_000):
        page.evaluate(SEND, [f"/{name}", fields | {"open": ["all"]}])
    expect(page.locator(".plot").first).to_be_attached()

    for width, scheme in [(1280, "dark"), (320, "light")]:
        page.set_viewport_size({"width": width, "height": 720})
        page.locator(".plot").evaluate_all("all => all.forEach((one) => one.replaceChildren())")
        # A change of theme draws every chart again.
        page.emulate_media(color_scheme=scheme)
        page.wait_for_function(IS_DRAWN)

        figures = page.locator(FIGURES).evaluate_all(TEXT_BOXES)
        assert min(len(boxes) for boxes, _ in figures) > 3
        assert [fault for figure in figures for fault in collisions(*figure)] == [], width
        assert page.evaluate("document.documentElement.scrollWidth") <= width
