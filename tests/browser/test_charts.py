"""Plotly draws, and the numbers do not depend on it."""

import pytest
from playwright.sync_api import expect

from browser.tables import FIRST_LINK, FIRST_SENSITIVITY

RECORD_DRAWING = """() => {
    const { react } = Plotly;
    window.drawn = [];
    Plotly.react = (canvas, figure) => {
        drawn.push(canvas.parentNode.dataset.chart);
        return react(canvas, figure);
    };
}"""
STATIC_FILES = """() => performance.getEntriesByType("resource")
    .map(({ name }) => name).filter((name) => /[.](js|css)[?]/.test(name))"""


@pytest.fixture
def visit_drawn(visit):
    def visit_drawn(path, **options):
        calculator = visit(path, charts=True, **options)
        undrawn = ".plot:not(details:not([open]) *, :has(.main-svg))"
        expect(calculator.find(undrawn)).to_have_count(0)
        return calculator

    return visit_drawn


def test_the_forest_plot_follows_the_typing(visit):
    calculator = visit(FIRST_LINK, charts=True)
    plot = calculator.find("[data-chart=proportions] .js-plotly-plot")
    point = plot.locator(".point").first
    place = point.get_attribute("transform")

    calculator.field("tp").fill("10")

    expect(point).not_to_have_attribute("transform", place)
    assert plot.evaluate("plot => plot.data[0].x[0]") == 10 / 20


def test_the_numbers_show_when_plotly_is_blocked(visit, watch):
    watch.allow_error("ERR_FAILED")
    calculator = visit(FIRST_LINK, charts=True, block="**/plotly*")

    expect(calculator.find(".plot").first).to_have_text("The chart could not be loaded.")
    expect(calculator.measure("sensitivity")).to_have_text(FIRST_SENSITIVITY)
    calculator.type(tp=10)
    expect(calculator.measure("sensitivity")).to_contain_text("50.0%")

    expect(calculator.find(".plot").first).to_have_text("The chart could not be loaded.")
    calculator.page.unroute_all()
    calculator.page.emulate_media(color_scheme="dark")
    calculator.wait_for_charts()
    expect(calculator.result).not_to_contain_text("could not be loaded")


def test_a_first_visit_asks_for_no_more_files_than_a_browser_fetches_at_once(visit_drawn):
    calculator = visit_drawn("/roc")

    files = calculator.page.evaluate(STATIC_FILES)

    assert len(files) <= 6
    assert sum("plotly" in name for name in files) == 1


@pytest.mark.parametrize(
    ("path", "has_chart"),
    [(FIRST_LINK, True), ("/post-test", True), (f"{FIRST_LINK}&embed=1&ask=tp", False)],
)
def test_plotly_is_fetched_with_the_page_only_for_a_chart(visit, path, has_chart):
    calculator = visit(path, charts=True)
    calculator.page.wait_for_load_state("networkidle")

    expect(calculator.lead).to_be_visible()
    expect(calculator.find("link[rel=preload]")).to_have_count(int(has_chart))
    assert any("plotly" in name for name in calculator.page.evaluate(STATIC_FILES)) == has_chart


def test_only_a_chart_that_has_changed_is_drawn_again(visit_drawn):
    calculator = visit_drawn(f"{FIRST_LINK}&pretest_pct=20")
    calculator.page.evaluate(RECORD_DRAWING)

    calculator.field("pretest_pct").fill("30")
    calculator.wait_for_result()

    expect(calculator.find(".plot > .js-plotly-plot:not(.earlier):visible")).to_have_count(2)
    assert calculator.page.evaluate("drawn") == ["proportions"]


def test_the_charts_in_sight_are_drawn_first(visit_drawn):
    viewport = {"width": 1280, "height": 300}
    calculator = visit_drawn(f"{FIRST_LINK}&open=all", viewport=viewport)
    last = calculator.find(".plot").last
    last.evaluate("slot => slot.scrollIntoView()")
    calculator.page.evaluate(RECORD_DRAWING)

    calculator.page.emulate_media(color_scheme="dark")

    calculator.page.wait_for_function("() => drawn.includes('proportions')")
    drawn = calculator.page.evaluate("drawn")
    assert last.get_attribute("data-chart") in drawn[: drawn.index("proportions")]


def test_earlier_marks_fade_until_they_are_drawn_again(visit_drawn):
    calculator = visit_drawn(FIRST_LINK)
    plot = calculator.find("[data-chart=proportions] .js-plotly-plot")
    calculator.stop_clock()

    calculator.field("tp").fill("10")

    expect(calculator.measure("sensitivity")).to_contain_text("50.0%")
    expect(plot).to_have_css("opacity", "0.4")
    calculator.page.clock.resume()
    expect(plot).to_have_css("opacity", "1")
    assert plot.evaluate("plot => plot.data[0].x[0]") == 10 / 20
