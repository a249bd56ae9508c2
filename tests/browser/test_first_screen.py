"""The answer fits a laptop's first screen, and stays in view on a phone as the counts are typed."""

from urllib.parse import quote

import pytest
from playwright.sync_api import expect

from browser.calculator_page import MARKS_ARE_LEVEL
from browser.tables import FIRST_LINK
from figure_cases import studies
from fourfold.catalogue import CALCULATORS
from fourfold.content import guide, library

LAPTOP = {"width": 1280, "height": 720}
PHONE_WITH_KEYBOARD = {"width": 390, "height": 420}

# Whether all of an element is on the screen, with nothing over its middle or its corners.
IS_IN_VIEW = """(element) => {
    const { left, top, right, bottom } = element.getBoundingClientRect();
    const middle = [(left + right) / 2, (top + bottom) / 2];
    const points = [[left + 4, top + 4], middle, [right - 4, bottom - 4]];
    const isOwn = ([x, y]) => element.contains(document.elementFromPoint(x, y));
    return top >= 0 && bottom <= innerHeight && points.every(isOwn);
}"""


def bottom_of(element):
    box = element.bounding_box()
    return box["y"] + box["height"]


@pytest.mark.parametrize(
    "path",
    [
        "/",
        FIRST_LINK,
        "/calculate?tp=61&fp=18&fn=9&tn=140",
        "/calculate?tp=61&fp=18&fn=9&tn=140&pretest_pct=12",
        "/calculate?tp=52&fp=48&fn=48&tn=52",
    ],
)
def test_the_form_and_the_whole_result_fit_a_laptop(visit, path):
    calculator = visit(path, viewport=LAPTOP, charts=True)
    calculator.wait_for_charts()

    expect(calculator.find("[data-measure]:visible")).to_have_count(6)
    expect(calculator.find(".plot .point:visible")).to_have_count(6)
    assert bottom_of(calculator.find("#inputs")) <= LAPTOP["height"]
    assert bottom_of(calculator.result) <= LAPTOP["height"]
    assert len(calculator.result.inner_text().split()) <= 140


def test_a_caution_is_on_the_first_screen_with_the_table(visit):
    calculator = visit("/calculate?tp=2&fp=9&fn=8&tn=1", viewport=LAPTOP)

    for code in ("worse_than_chance", "small_counts"):
        assert calculator.find(f"[data-code={code}]").evaluate(IS_IN_VIEW)
    assert bottom_of(calculator.find(".estimates")) <= LAPTOP["height"]


@pytest.mark.parametrize("width", [1280, 390])
def test_each_mark_is_level_with_its_own_row_and_follows_it(visit, width):
    calculator = visit(FIRST_LINK, viewport={"width": width, "height": 720}, charts=True)
    calculator.page.wait_for_function(f"() => {MARKS_ARE_LEVEL}")

    calculator.find("[data-measure=sensitivity] summary").click()

    calculator.page.wait_for_function(f"() => {MARKS_ARE_LEVEL}")
    expect(calculator.find("[data-measure=sensitivity] details > p")).to_be_visible()


def test_a_phone_keeps_both_figures_in_view_while_each_count_is_typed(visit):
    calculator = visit("/", viewport=PHONE_WITH_KEYBOARD)
    figures = calculator.find("#glance b")
    # From 30, 5, 10 and 95: 90/100, 95/125, 90/180 and 10/40.
    steps = {
        "tp": (90, "90.0%", "95.0%"),
        "fp": (30, "90.0%", "76.0%"),
        "fn": (90, "50.0%", "76.0%"),
        "tn": (10, "50.0%", "25.0%"),
    }
    for name, (count, *shown) in steps.items():
        calculator.type(**{name: count})

        expect(figures).to_have_text(shown)
        for each in (calculator.field(name), figures.first, figures.last):
            assert each.evaluate(IS_IN_VIEW), name
    expect(calculator.find("#glance .flag")).to_have_text("1 caution")

    calculator.type(pretest_pct=10)
    # 0.05 / (0.05 + 0.675), and 0.05 / (0.05 + 0.225)
    expect(figures).to_have_text(["6.9%", "18.2%"])

    calculator.type(tn="x")
    expect(calculator.find("#glance")).to_contain_text("True negatives")
    expect(figures).to_have_count(0)


@pytest.mark.parametrize("name", CALCULATORS)
def test_a_result_has_its_answer_first_and_at_most_three_actions(visit, name):
    calculator = visit(f"/{name}", viewport=LAPTOP)
    has_link = not CALCULATORS[name].on_a_sheet

    expect(calculator.find(".actions > *")).to_have_text(
        ["Copy link", "Download", "Embed"] if has_link else ["Download"], use_inner_text=True
    )
    assert calculator.find("#result > h2 + .lead").evaluate(IS_IN_VIEW)
    main = calculator.find("#result > :is(.copyable, .chart):visible")
    # The model's example also asks about one threshold.
    expect(main).to_have_count(2 if name == "model" else 1)
    expect(main.first.locator(".menu")).to_have_count(1)
    assert main.first.bounding_box()["y"] < LAPTOP["height"] / 2

    calculator.page.set_viewport_size(PHONE_WITH_KEYBOARD)
    assert calculator.find("#glance b").first.evaluate(IS_IN_VIEW)


def test_a_fold_that_loads_stays_where_it_was_opened(visit):
    calculator = visit("/roc", viewport=LAPTOP)
    summary = calculator.find("#fold-cutoffs-summary")
    summary.evaluate("each => each.scrollIntoView({ block: 'center' })")

    summary.click()

    expect(calculator.fold("cutoffs").locator("table").first).to_be_visible()
    calculator.page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")
    assert summary.evaluate(IS_IN_VIEW)


@pytest.mark.parametrize(("count", "has_marks"), [(12, True), (60, False)])
def test_paper_has_no_marks_that_a_break_of_page_would_move(visit, count, has_marks):
    calculator = visit(f"/meta?data={quote(studies(count, is_long=False))}", charts=True)
    calculator.wait_for_charts()

    calculator.page.emulate_media(media="print")

    expect(calculator.find("[data-chart=sensitivity] .point").first).to_be_visible(
        visible=has_marks
    )
    expect(calculator.find(".coupled .pooled").first).to_be_visible()


def test_no_reading_page_scrolls_sideways_on_a_small_phone(new_page, site):
    page = new_page(f"{site}/calculators", viewport={"width": 320, "height": 640})
    paths = ["/calculators", *(f"/guide/{slug}" for slug in guide.chapters())]
    for slug, case in library.cases().items():
        paths += [f"/cases/{slug}", case.link]

    def is_too_wide(path):
        assert page.goto(site + path).ok
        return page.evaluate("document.documentElement.scrollWidth") > 320

    assert [path for path in paths if is_too_wide(path)] == []
