"""A frame whose host forbids something, and a script on another site."""

import re
from pathlib import Path
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from browser.calculator_page import CalculatorPage
from sites import D_DIMER, after

MANUAL = (Path(__file__).parents[2] / "docs" / "embedding.md").read_text(encoding="utf-8")
NEEDED = re.search(r'sandbox="(.*?)"', MANUAL)[1].split()
AT_40 = f"{after(0.4)[0]:.1%}"


@pytest.fixture
def framed(site, new_page, publish, watch):
    def framed(without=""):
        watch.allow_host(site)
        if without:
            watch.allow_error("sandbox")
        tokens = " ".join(each for each in NEEDED if each != without)
        address = f"{site}/post-test?{urlencode(D_DIMER)}&pretest_pct=15&embed=1"
        host = new_page(
            publish(f'<iframe src="{address}" sandbox="{tokens}" width=1100 height=1400>')
        )
        return CalculatorPage(host, host.frames[1])

    return framed


def message(calculator):
    return calculator.find(".sandbox")


def test_with_the_documented_permissions_everything_works(framed):
    calculator = framed()

    calculator.type(pretest_pct=40)
    expect(calculator.lead).to_contain_text(AT_40)
    calculator.press("Totals")
    calculator.expect_fields(total=1000)
    with calculator.page.expect_popup() as opened:
        calculator.find("#patient-positive").click()
    expect(opened.value.locator(".answer")).to_contain_text("about 55 have")
    expect(message(calculator)).to_have_count(0)
    with calculator.page.expect_download():
        calculator.choose("#download-csv")


@pytest.mark.parametrize("token", ["allow-scripts", "allow-same-origin"])
def test_without_a_live_result_the_calculate_button_gives_it(framed, token):
    calculator = framed(without=token)
    expect(message(calculator)).to_contain_text(f"needs {token}")

    calculator.field("pretest_pct").fill("40")
    if token == "allow-same-origin":
        expect(calculator.result).to_contain_class("stale")
    calculator.press("Calculate")
    expect(calculator.lead).to_contain_text(AT_40)
    calculator.press("Totals")

    calculator.expect_fields(total=1000, pretest_pct=40)
    with calculator.page.expect_download():
        calculator.choose("#download-csv")


def test_without_forms_typing_still_works(framed):
    calculator = framed(without="allow-forms")

    calculator.type(pretest_pct=40)

    expect(calculator.lead).to_contain_text(AT_40)
    expect(message(calculator)).to_contain_text("needs allow-forms")


def test_without_popups_the_address_is_given(framed, site):
    calculator = framed(without="allow-popups")

    calculator.find("#patient-positive").click()

    expect(message(calculator)).to_contain_text("needs allow-popups")
    expect(message(calculator).locator("input")).to_have_value(
        re.compile(f"{site}/post-test/patient")
    )


def test_without_downloads_the_reader_is_told_what_to_do(framed):
    calculator = framed(without="allow-downloads")

    calculator.choose("#download-csv")

    expect(message(calculator)).to_contain_text("needs allow-downloads")


def test_only_a_listed_site_can_call_the_api(serve, site, publish, new_page, watch):
    watch.allow_error("CORS|ERR_FAILED")
    origin = publish("")
    allowing = serve("--allow-origins", origin)
    page = new_page(origin)

    def call(server, **fields):
        watch.allow_host(server)
        return page.evaluate(
            """([server, fields]) => fetch(`${server}/calculate`, {
                method: "POST",
                headers: { "Content-Type": "application/json" },
                body: JSON.stringify(fields),
            }).then((response) => response.json(), () => "refused")""",
            [server, D_DIMER | fields],
        )

    assert call(allowing)["measures"]["sensitivity"]["estimate"] == 190 / 200
    assert "negative" in call(allowing, tp=-1)["detail"][0]["msg"]
    assert call(site) == "refused"
