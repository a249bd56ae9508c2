"""Without JavaScript, by keyboard, by screen reader, on a phone, on paper, and by axe's rules."""

import pytest
from playwright.sync_api import expect

from browser.audit import ZOOMED, faults
from browser.tables import FIRST_LINK, OTHER, OTHER_SENSITIVITY
from fourfold.catalogue import CALCULATORS

# Chapters share one template and so do cases, so a few stand for the rest.
OTHER_PAGES = {
    "/calculate?tp=x&fp=5&fn=&tn=95&confidence=200": 422,
    "/calculate?sensitivity_pct=90&specificity_pct=80&pretest_pct=10&embed=1": 200,
    "/calculate?data=name,tp,fp,fn,tn%0AA,30,5,10,95%0AB,x,1,2,3": 422,
    "/guide": 200,
    "/guide/terms": 200,
    "/guide/roc": 200,
    "/faq": 200,
    "/methods": 200,
    "/validation": 200,
    "/cases": 200,
    "/cases/mammography": 200,
    "/no-such-page": 404,
}

STATUS = "performance.getEntriesByType('navigation')[0].responseStatus"

# The controls that Tab must reach. Arrow keys move among radio buttons.
LIST_CONTROLS = """() => {
    const kinds = "a, button, input:not([type=radio]), :checked, select, textarea, summary";
    const controls = [...document.querySelectorAll(`:is(${kinds}):not(option)`)];
    // The × beside a row is for the pointer. The keyboard has "Remove" under the grid.
    const isWanted = (control) =>
        control.checkVisibility({ visibilityProperty: true }) && !control.matches(".remove-row");
    window.unreached = new Set(controls.filter(isWanted));
    document.addEventListener("focusin", ({ target }) => {
        if (getComputedStyle(target).outlineStyle !== "none") unreached.delete(target);
    });
    return unreached.size + document.querySelectorAll("[tabindex='0']").length;
}"""

RECORD_ANNOUNCEMENTS = """() => {
    window.heard = [];
    const live = "[role=status], [role=alert], [role=log], output, [aria-live]";
    new MutationObserver((changes) => {
        for (const { target } of changes) {
            const region = (target.closest ? target : target.parentElement)?.closest(live);
            if (region && region.ariaLive !== "off") heard.push(region.textContent);
        }
    }).observe(document.body, { childList: true, characterData: true, subtree: true });
}"""


def unfold(calculator):
    calculator.find("main details").evaluate_all("all => all.forEach((one) => one.open = true)")
    expect(calculator.find(".unloaded")).to_have_count(0)


@pytest.mark.parametrize("name", CALCULATORS)
def test_a_calculator_draws_every_chart_and_passes_the_audit(visit, name):
    calculator = visit(f"/{name}?open=all", charts=True)
    unfold(calculator)

    expect(calculator.find(".plot").first).to_be_visible()
    expect(calculator.find(".plot:not(:has(.trace path))")).to_have_count(0)
    # Plotly's toolbar has a button that sends the chart to another host.
    expect(calculator.find(".modebar-btn")).to_have_count(0)
    assert faults(calculator.page) == []


@pytest.mark.parametrize("path", OTHER_PAGES)
def test_another_page_passes_the_audit(visit, watch, path):
    if path == "/no-such-page":
        watch.allow_error("status of 404")
    calculator = visit(path)
    unfold(calculator)

    # An error page would pass the audit too.
    assert calculator.page.evaluate(STATUS) == OTHER_PAGES[path]

    assert faults(calculator.page) == []


@pytest.mark.parametrize("name", ["roc", "model"])
def test_the_review_of_a_table_with_a_fault_passes_the_audit(visit, name):
    calculator = visit(f"/{name}")
    rows = b"disease,level,grade\nyes,9,red\nyes,7,blue\nno,1,red\nno,4,green\nunsure,8,red\n"
    calculator.choose_file("study.csv", rows)
    calculator.page.get_by_label("unsure: Leave out").check()
    calculator.wait_for_result()
    if name == "roc":
        calculator.page.get_by_label("Use grade").check()
        expect(calculator.find(".chips")).to_be_visible()
    calculator.find("#options-summary").click()
    calculator.field("confidence").fill("200")
    expect(calculator.field("confidence")).to_have_attribute("aria-invalid", "true")

    assert faults(calculator.page) == []


@pytest.mark.parametrize("name", CALCULATORS)
def test_the_keyboard_reaches_every_control_and_changes_the_result(visit, name):
    calculator = visit(f"/{name}", viewport=ZOOMED)
    page = calculator.page
    calculator.find("#inputs details").evaluate_all("all => all.forEach((one) => one.open = true)")

    for _ in range(page.evaluate(LIST_CONTROLS)):
        page.keyboard.press("Tab")
    assert page.evaluate("[...unreached].map((control) => control.outerHTML)") == []

    figures = calculator.result.locator(".lead, .figures")
    before = figures.all_text_contents()
    control = calculator.find("#inputs :is(input.numeric, [type=checkbox]:checked)").first
    if name == "cutoffs":
        # Its first box is a cut-off, and a 7 there would contradict the other rows.
        control = calculator.field("pretest_pct")
    control.focus()
    page.keyboard.press("Space" if control.get_attribute("type") == "checkbox" else "7")
    calculator.wait_for_result()
    expect(calculator.find(".problems")).to_have_count(0)
    assert figures.all_text_contents() != before
    expect(calculator.find("#inputs :focus")).to_have_count(1)


def test_a_screen_reader_hears_each_result_once(visit):
    calculator = visit(FIRST_LINK)
    page = calculator.page
    page.clock.install()
    page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 60)
    page.evaluate(RECORD_ANNOUNCEMENTS)

    def heard_after_a_pause():
        page.clock.run_for(5000)
        return page.evaluate("heard.splice(0)")

    def type_slowly(*texts):
        for text in texts:
            calculator.field("tp").fill(text)
            page.clock.run_for(300)
            calculator.wait_for_result()

    type_slowly("", "1", "12", "120")
    assert heard_after_a_pause() == [calculator.lead.inner_text()]
    expect(calculator.lead).to_contain_text("Of 130 people")

    calculator.toggle("more")
    expect(calculator.measure("accuracy")).to_be_visible()
    assert heard_after_a_pause() == []

    type_slowly("x")
    [problem] = heard_after_a_pause()
    assert "True positives" in problem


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
    calculator = visit(FIRST_LINK, charts=True)
    table = calculator.result.locator("table", has_text="The 2×2 table")
    calculator.wait_for_charts()

    calculator.page.emulate_media(media="print")

    expect(calculator.find("#inputs")).to_be_hidden()
    expect(calculator.find(".actions")).to_be_hidden()
    expect(table).to_be_visible()
    expect(table.locator("tbody tr").first.locator("td")).to_have_text(["30", "5", "35"])
    expect(calculator.measure("sensitivity")).to_be_visible()
    expect(calculator.find(".plot .main-svg").first).to_be_visible()
