"""What the page does when the server, or a proxy, says that it is full."""

import re

import pytest
from playwright.sync_api import expect

LINK = "/calculate?tp=30&fp=5&fn=10&tn=95"


class FullServer:
    def __init__(self, page, pattern, status=503, headers=None):
        self.is_full, self.refusals = True, 0
        body = '<p role="alert">No room.</p>'
        self.refusal = {"status": status, "headers": headers or {"Retry-After": "20"}, "body": body}
        page.route(re.compile(pattern), self._answer)

    def _answer(self, route):
        if self.is_full:
            self.refusals += 1
            route.fulfill(**self.refusal)
        else:
            route.continue_()


@pytest.fixture
def calculate(visit, watch):
    watch.allow_error("status of (503|429)")
    calculate = visit(LINK)
    calculate.stop_clock()
    return calculate


def type_tp(calculate, text):
    calculate.field("tp").fill(text)
    calculate.page.clock.run_for(100)


@pytest.mark.parametrize("status", [503, 429])
def test_it_says_that_it_waits_and_tries_again_no_sooner_than_it_was_told(calculate, status):
    server = FullServer(calculate.page, r"calculate\?", status)
    type_tp(calculate, "90")
    expect(calculate.find(".busy")).to_contain_text("will try again by itself")
    expect(calculate.result).to_contain_class("stale")

    calculate.page.clock.run_for(19_000)
    calculate.page.wait_for_timeout(200)
    assert server.refusals == 1
    server.is_full = False
    calculate.page.clock.run_for(6_500)

    expect(calculate.measure("sensitivity")).to_contain_text("90.0")
    expect(calculate.find(".busy, #failure")).to_have_count(0)


def test_it_goes_on_waiting_while_a_server_that_was_stopping_is_away(calculate, watch):
    watch.allow_error("status of 502")
    server = FullServer(calculate.page, r"calculate\?", headers={"Retry-After": "1"})
    type_tp(calculate, "90")
    expect(calculate.find(".busy")).to_be_visible()
    server.refusal = {"status": 502, "body": ""}
    with calculate.page.expect_response(lambda response: response.status == 502):
        calculate.page.clock.run_for(1300)

    server.is_full = False
    # The page may not have begun its next pause yet.
    calculate.page.clock.resume()

    expect(calculate.measure("sensitivity")).to_contain_text("90.0")


def test_what_is_typed_while_it_waits_takes_the_place_of_the_earlier_request(calculate):
    server = FullServer(calculate.page, r"calculate\?")
    type_tp(calculate, "90")
    expect(calculate.find(".busy")).to_be_visible()
    server.is_full = False

    type_tp(calculate, "40")
    expect(calculate.measure("sensitivity")).to_contain_text("80.0")
    server.is_full = True
    calculate.page.clock.run_for(30_000)
    calculate.page.wait_for_timeout(200)

    assert server.refusals == 1
    expect(calculate.find(".busy")).to_have_count(0)


@pytest.mark.parametrize(
    "headers",
    [
        {"Retry-After": "5", "Fourfold-Job": "stopped"},
        {"Retry-After": "3600"},
        {"Retry-After": "soon"},
        {"Server": "proxy"},
    ],
)
def test_where_waiting_would_not_help_the_user_decides(calculate, headers):
    FullServer(calculate.page, r"calculate\?", headers=headers)
    type_tp(calculate, "90")

    expect(calculate.find("#failure")).to_contain_text("No room.")
    expect(calculate.find(".busy")).to_have_count(0)


def test_a_download_waits_too_but_not_past_a_change_of_the_inputs(calculate):
    server = FullServer(calculate.page, r"calculate\.csv")
    calculate.choose("#download-csv")
    expect(calculate.find(".busy")).to_be_visible()
    server.is_full = False
    with calculate.page.expect_download():
        calculate.page.clock.run_for(25_500)

    server.is_full = True
    calculate.choose("#download-csv")
    expect(calculate.find(".busy")).to_be_visible()
    type_tp(calculate, "90")

    expect(calculate.measure("sensitivity")).to_contain_text("90.0")
    expect(calculate.find("#download-failure")).to_contain_text("The inputs changed")
