"""Without JavaScript, by keyboard, on a phone, on paper, and by axe's rules."""

import os
from pathlib import Path

import pytest
from playwright.sync_api import expect

from browser.tables import FIRST_LINK, OTHER, OTHER_SENSITIVITY
from fourfold.catalogue import CALCULATORS
from fourfold.content import library

AXE = Path(__file__).parents[2] / "node_modules/axe-core/axe.min.js"

PAGES = [
    *(f"/{name}?open=all" for name in CALCULATORS),
    "/calculate?tp=x&fp=5&fn=&tn=95&confidence=200",
    "/calculate?sensitivity_pct=90&specificity_pct=80&pretest_pct=10&embed=1",
    "/guide",
    "/guide/terms",
    "/guide/predictive-values",
    "/guide/roc",
    "/guide/further",
    "/faq",
    "/methods",
    "/validation",
    "/cases",
    *(f"/cases/{slug}" for slug in library.cases()),
]


@pytest.fixture(scope="module")
def axe_source():
    if not AXE.exists():
        required = os.environ.get("FOURFOLD_REQUIRE_BROWSER") == "1"
        (pytest.fail if required else pytest.skip)("axe-core is missing: run `npm ci`.")
    return AXE.read_text(encoding="utf-8")


def unfold(calculator):
    calculator.find("main details").evaluate_all("all => all.forEach((one) => one.open = true)")
    calculator.wait_for_charts()


@pytest.mark.parametrize("path", PAGES)
def test_axe_finds_no_violation_in_light_or_dark(visit, axe_source, path):
    calculator = visit(path)
    page = calculator.page
    unfold(calculator)
    page.evaluate(axe_source)

    def violations(**options):
        found = page.evaluate(
            "async (options) => (await axe.run(options)).violations",
            {"resultTypes": ["violations"], "preload": False, **options},
        )
        return [
            f"{rule['id']} at {node['target']}: {node['failureSummary']}"
            for rule in found
            for node in rule["nodes"]
        ]

    assert violations() == []
    # Only the colours differ in the dark.
    page.emulate_media(color_scheme="dark")
    assert violations(runOnly=["color-contrast", "link-in-text-block"]) == []


@pytest.mark.parametrize("path", PAGES)
def test_nothing_scrolls_sideways_on_a_small_phone(visit, path):
    calculator = visit(path, viewport={"width": 320, "height": 640})

    unfold(calculator)

    assert calculator.page.evaluate("document.documentElement.scrollWidth") <= 320


def test_the_calculator_works_without_javascript(visit):
    calculator = visit(java_script_enabled=False)

    calculator.type(**OTHER)
    calculator.press("Calculate")
    expect(calculator.measure("sensitivity")).to_have_text(OTHER_SENSITIVITY)

    calculator.toggle("more")
    calculator.fold("more").get_by_role("link", name="Show this part").click()
    expect(calculator.measure("accuracy")).to_contain_text("41.1%")  # 141/343

    calculator.press("Swap rows and columns")
    calculator.expect_fields(fp=182, fn=20)
    calculator.type(tp="many")
    calculator.field("tp").press("Enter")
    expect(calculator.error("tp")).to_contain_text("True positives")
    calculator.expect_fields(tp="many", fp=182)


def test_the_calculator_works_by_keyboard_alone(visit):
    calculator = visit()
    keyboard = calculator.page.keyboard

    def tab_to(selector):
        for _ in range(60):
            keyboard.press("Tab")
            if calculator.find(f"{selector}:focus").count():
                return
        pytest.fail(f"Tab does not reach {selector}.")

    tab_to("#tp")
    for count in OTHER.values():
        keyboard.type(str(count))
        keyboard.press("Tab")
    expect(calculator.measure("sensitivity")).to_have_text(OTHER_SENSITIVITY)
    calculator.wait_for_result()

    tab_to("#fold-more-summary")
    keyboard.press("Space")
    expect(calculator.measure("accuracy")).to_be_visible()
    tab_to("#share-link")
    keyboard.press("Enter")
    expect(calculator.find("#share-link")).to_contain_text("Copied")
    assert calculator.clipboard() == calculator.page.url


def test_paper_has_the_table_in_place_of_the_form(visit):
    calculator = visit(FIRST_LINK)
    table = calculator.result.locator("table", has_text="The 2×2 table")
    calculator.wait_for_charts()

    calculator.page.emulate_media(media="print")

    expect(calculator.find("#inputs")).to_be_hidden()
    expect(calculator.find(".actions")).to_be_hidden()
    expect(table).to_be_visible()
    expect(table.locator("tbody tr").first.locator("td")).to_have_text(["30", "5", "35"])
    expect(calculator.measure("sensitivity")).to_be_visible()
    expect(calculator.find(".plot .main-svg").first).to_be_visible()
