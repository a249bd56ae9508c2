"""Plotly draws, and the numbers do not depend on it."""

from playwright.sync_api import expect

from browser.tables import FIRST_LINK, FIRST_SENSITIVITY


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
