import csv
import io

import pytest
from starlette.testclient import TestClient

from fourfold.web.app import create_app
from fourfold.web.settings import Settings
from pages import Page, result_page

FIRST = {"tp": 30, "fp": 5, "fn": 10, "tn": 95}
HTMX = {"HX-Request": "true", "HX-Request-Type": "partial"}
MARKUP = '<img src=x onerror=alert(1)></script>"{{7*7}}'


def test_the_home_page_is_a_labelled_worked_example(client):
    response = client.get("/")
    page = Page(response.text)

    assert "example numbers" in page.text("inputs")
    assert "75.0% (59.8–85.8)" in page.text("result")
    assert {"/faq", "/cases/troponin"} <= set(page.attributes("href", "a"))
    assert "set-cookie" not in response.headers


def test_htmx_gets_the_result_alone_and_a_link_with_every_option(client):
    response = client.get("/calculate", params=FIRST | {"pretest_pct": ""}, headers=HTMX)

    assert response.text.lstrip().startswith('<section id="result"')
    assert "75.0% (59.8–85.8)" in Page(response.text).text("result")
    assert "<form" not in response.text
    assert response.headers["HX-Replace-Url"] == (
        "/calculate?tp=30&fp=5&fn=10&tn=95&confidence=95&method=wilson&ratio_method=auto"
        "&design=cohort"
    )


def test_a_posted_form_is_answered_like_a_link(client):
    posted, linked = client.post("/calculate", data=FIRST), client.get("/calculate", params=FIRST)

    assert result_page(posted).values(*FIRST) == ["30", "5", "10", "95"]
    assert posted.text.replace(" data-posted", "") == linked.text


def test_bad_input_keeps_what_was_typed_and_has_its_message_beside_it(client):
    response = client.get("/calculate", params=FIRST | {"fp": "five", "confidence": "12"})
    page = Page(response.text)

    assert response.status_code == 422
    assert page.values("tp", "fp", "confidence") == ["30", "five", "12"]
    assert page.text("fp-error") == "False positives: “five” is not a number."
    assert page.by_id("fp")["aria-invalid"] == "true"
    assert "open" in page.by_id("options")
    assert "%" not in page.text("result")


def test_an_error_leaves_the_address_alone(client):
    response = client.get("/calculate?tp=x", headers=HTMX)

    assert "“x” is not a number" in Page(response.text).text("result")
    assert "HX-Replace-Url" not in response.headers


def test_tracking_parameters_are_ignored(client):
    tracked = FIRST | {"utm_source": "mail", "fbclid": "x", "gclid": "y"}

    assert client.get("/calculate.json", params=tracked).status_code == 200


def test_a_field_given_twice_is_refused(client):
    response = client.get("/calculate.json?tp=30&tp=31&fp=5&fn=10&tn=95")

    assert response.json()["detail"][0]["loc"] == ["query", "tp"]


@pytest.mark.parametrize(
    "body",
    [
        b"",
        b"{",
        b"[]",
        b"\xff\xfe{",
        b"[" * 100_000,
        b'{"tp": NaN, "fp": 5, "fn": 10, "tn": 95}',
        b'{"tp": 1e999, "fp": 5, "fn": 10, "tn": 95}',
        b'{"tp": 1, "tp": 2, "fp": 5, "fn": 10, "tn": 95}',
        b'{"tp": [1], "fp": {}, "fn": 10, "tn": 95}',
        b'{"tp": 1, "fp": 5, "fn": 10, "tn": 95, "test_name": "\\ud800"}',
        b'{"\\ud800": 1}',
        b'{"tp": ' + b"9" * 5000 + b"}",
    ],
    ids=lambda body: repr(body[:30]),
)
def test_a_broken_json_body_is_a_422(client, body):
    response = client.post("/calculate", content=body, headers={"content-type": "application/json"})

    assert response.status_code == 422
    assert set(response.json()["detail"][0]) == {"loc", "msg", "type"}


def test_json_sent_as_a_form_says_which_header_is_missing(client):
    headers = {"content-type": "application/x-www-form-urlencoded"}

    assert (
        "Content-Type" in client.post("/calculate.json", content='{"tp": 1}', headers=headers).text
    )


@pytest.mark.parametrize("field", ["test_name", "condition_name", "tp", "method", "edit", MARKUP])
def test_markup_stays_text(client, field):
    page = Page(client.get("/calculate", params=FIRST | {field: MARKUP, "open": "all"}).text)

    assert not page.attributes("onerror")
    assert "<img src=x" in page.text()


def test_the_csv_has_a_row_for_each_number_at_full_precision(client):
    response = client.get("/calculate.csv?tp=18&fp=0&fn=2&tn=30&pretest_pct=10")
    rows = {row["name"]: row for row in csv.DictReader(io.StringIO(response.text))}

    assert "attachment" in response.headers["content-disposition"]
    assert rows["tp"]["estimate"] == "18"
    assert float(rows["npv"]["estimate"]) == 30 / 32
    assert rows["lr_positive"]["estimate"] == "Infinity"
    assert rows["at_pretest.ppv"]["confidence"] == "0.95"
    assert "zero" in rows["notes.zero_cell"]["note"]


def test_swap_exchanges_the_two_kinds_of_error(client):
    response = client.get("/calculate", params=FIRST | {"edit": "swap"}, headers=HTMX)

    assert Page(response.text).values(*FIRST) == ["30", "10", "5", "95"]
    assert response.headers["HX-Retarget"] == "#workspace"


@pytest.mark.parametrize(
    "counts", [(30, 5, 10, 95), (40, 995, 10, 8955), (12345, 67, 891, 2345678)]
)
@pytest.mark.parametrize("way", ["totals", "paper"])
def test_another_tab_shows_the_same_table(client, way, counts):
    table = dict(zip(FIRST, counts, strict=True))
    link = client.get("/calculate", params=table | {"edit": way}, headers=HTMX).headers[
        "HX-Replace-Url"
    ]

    assert "tn=" not in link
    assert client.get(link.replace("?", ".json?")).json()["table"] == table


def test_a_paste_that_fails_changes_nothing_and_is_kept(client):
    page = Page(client.get("/calculate", params=FIRST | {"edit": "paste", "pasted": "1 2 3"}).text)

    assert page.values(*FIRST) == ["30", "5", "10", "95"]
    assert page.text("pasted") == "1 2 3"
    assert "not used" in page.text("pasted-error")


def test_a_fold_is_built_only_when_open_and_has_a_plain_link(client):
    closed = Page(client.get("/calculate", params=FIRST).text)
    (link,) = (href for href in closed.attributes("href") if href.endswith("#fold-working"))

    assert "30 ÷ (30 + 10)" not in closed.text("result")
    assert "30 ÷ (30 + 10)" in Page(client.get(link).text).text("fold-working")


def test_an_embedded_page_has_no_site_frame_but_keeps_its_statement(client):
    page = result_page(client.get("/calculate?embed=1"))

    assert not {"header", "footer", "nav"} & {tag for tag, _ in page.elements}
    assert "does not replace clinical judgement" in page.text()


@pytest.mark.slow
@pytest.mark.parametrize("path", ["/", "/faq", "/cases", "/cases/troponin", "/docs"])
def test_every_address_carries_the_root_path(path):
    response = TestClient(create_app(Settings(root_path="/tools"))).get(path)
    page = Page(response.raise_for_status().text)
    addresses = [a for name in ("href", "src", "action", "hx-get") for a in page.attributes(name)]

    assert addresses
    assert [each for each in addresses if not each.startswith(("/tools/", "#"))] == []


def test_a_missing_page_is_a_page_for_people_and_json_for_programs(client):
    assert client.get("/cases/none").json()["detail"][0]["type"] == "http_404"
    assert "no page" in client.get("/none", headers={"accept": "text/html"}).text
