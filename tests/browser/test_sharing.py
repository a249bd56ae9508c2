"""Copying, embedding, and serving under a prefix."""

import pytest
from playwright.sync_api import expect

from browser.calculator_page import CalculatorPage
from browser.tables import FIRST_LINK, OTHER, OTHER_LINK, OTHER_SENSITIVITY


def snippet_of(calculator):
    calculator.find("#embed").click()
    calculator.press("Copy snippet")
    expect(calculator.find("#copy-snippet")).to_have_text("Copied")
    return calculator.clipboard()


def fitted_height(frame):
    """Wait until the frame is as high as its content, and give that height."""
    return frame.evaluate("""async () => {
        const content = () => document.body.getBoundingClientRect().bottom + scrollY;
        for (let tries = 0; tries < 500; tries++) {
            if (Math.abs(innerHeight - content()) < 2) return innerHeight;
            await new Promise((done) => setTimeout(done, 20));
        }
        throw new Error(`The frame is ${innerHeight} high, and its content ${content()}.`);
    }""")


@pytest.mark.parametrize("has_clipboard_api", [True, False], ids=["secure", "plain-http"])
def test_the_link_and_the_paragraph_can_be_copied(visit, site, has_clipboard_api):
    calculator = visit()
    if not has_clipboard_api:
        calculator.page.evaluate("navigator.clipboard.writeText = undefined")
    calculator.type(**OTHER)
    calculator.wait_for_result()

    calculator.find("#share-link").click()
    expect(calculator.find("#share-link")).to_contain_text("Copied")
    assert calculator.clipboard() == site + OTHER_LINK

    calculator.choose("#copy-text")
    expect(calculator.find("#copy-text")).to_have_text("Copied")
    assert "30.8% (95% CI 25.5–36.6)" in calculator.clipboard()


def test_a_result_for_earlier_inputs_cannot_be_copied(visit):
    calculator = visit(FIRST_LINK)
    calculator.page.evaluate("navigator.clipboard.writeText('untouched')")
    calculator.hold_requests()
    calculator.field("tp").fill("10")

    calculator.choose("#copy-text")

    expect(calculator.find("#copy-text")).to_have_text("Out of date")
    assert calculator.clipboard() == "untouched"


def test_the_snippet_fits_its_frame_and_leaves_the_history_alone(visit, new_page, publish):
    author = visit()
    author.type(**OTHER)
    author.wait_for_result()
    address = publish(snippet_of(author))
    host = new_page(address)
    frame = host.frames[1]
    embedded = CalculatorPage(host, frame)
    history = host.evaluate("history.length")
    expect(embedded.measure("sensitivity")).to_have_text(OTHER_SENSITIVITY)
    closed = fitted_height(frame)

    embedded.toggle("more")
    expect(embedded.measure("accuracy")).to_be_visible()
    assert fitted_height(frame) > closed
    embedded.toggle("more")
    assert fitted_height(frame) == closed

    embedded.type(tp="x")
    embedded.find(".problems a").click()
    embedded.type(tp=182)
    expect(embedded.measure("sensitivity")).to_contain_text("50.0%")
    embedded.press("Swap rows and columns")
    embedded.expect_fields(fp=182)
    embedded.find("#examples summary").click()
    with frame.expect_navigation():
        embedded.find("#examples a").first.click()
    expect(embedded.find(".masthead")).to_have_count(0)
    assert host.evaluate("history.length") == history
    assert host.url == f"{address}/"


def test_only_the_listed_origins_may_frame_the_page(serve, publish, new_page, watch):
    watch.allow_error("frame-ancestors")
    origin = publish("")
    allowing, refusing = serve("--frame-ancestors", origin), serve("--frame-ancestors", "self")
    watch.allow_host(allowing)
    watch.allow_host(refusing)
    publish(f'<iframe src="{allowing}/?embed=1"></iframe><iframe src="{refusing}/?embed=1">')

    host = new_page(origin)

    allowed, refused = (frame.content_frame for frame in host.locator("iframe").all())
    expect(allowed.locator("#result")).to_be_visible()
    expect(refused.locator("#result")).to_have_count(0)


def test_everything_stays_under_the_root_path(serve, new_page):
    root = serve("--root-path", "/tools/fourfold")
    page = new_page(f"{root}/", charts=True)
    calculator = CalculatorPage(page)

    calculator.type(**OTHER)

    expect(page).to_have_url(root + OTHER_LINK)
    expect(calculator.find(".plot .main-svg").first).to_be_visible()
    assert snippet_of(calculator).count(f'src="{root}/') == 2
    addresses = page.evaluate("""[
        ...performance.getEntriesByType("resource").map((entry) => entry.name),
        ...[...document.links].map((link) => link.href),
    ].filter((address) => address.startsWith(location.origin))""")
    assert addresses
    assert [address for address in addresses if not address.startswith(f"{root}/")] == []
