"""What each block puts on the page, and what a page's links carry along."""

import re
from urllib.parse import parse_qs, urlsplit

from pages import Page, result_page

FIRST = {"tp": 30, "fp": 5, "fn": 10, "tn": 95}
HTMX = {"HX-Request": "true", "HX-Request-Type": "partial"}


def queries(page, path):
    links = map(urlsplit, page.attributes("href", "a"))
    return [parse_qs(link.query) for link in links if link.path == path and link.query]


def test_every_note_is_shown_and_only_a_warning_is_a_caution(client, post):
    fields = {"data": "level,cases,controls\nLow,0,30\nHigh,16,10\nOverall,17,40"}
    notes = post("levels", **fields)["notes"]
    text = result_page(client.post("/levels", data=fields)).text("result")

    assert {note["level"] for note in notes} == {"info", "warning"}
    for note in notes:
        assert note["message"] in text
        assert (f"Caution. {note['message']}" in text) == (note["level"] == "warning")


def test_an_undefined_measure_shows_its_reason(client, post):
    # Nobody tested positive, so the PPV is 0/0.
    fields = FIRST | {"tp": 0, "fp": 0}
    reason = post("calculate", **fields)["measures"]["ppv"]["reason"]
    html = client.get("/calculate", params=fields).text
    (row,) = re.findall(r'<tr data-measure="ppv">.*?</tr>', html, re.DOTALL)

    assert reason in Page(row).text()


def test_a_cell_has_its_limits_and_on_a_phone_its_own_heading(client):
    data = "name,tp,fp,fn,tn\nA,30,5,10,95\nB,8,1,2,9"
    html = client.post("/calculate", data={"data": data}, headers=HTMX).text
    cells = re.findall(r'<td data-label="(Sensitivity)"[^>]*>(.*?)</td>', html, re.DOTALL)

    # Wilson's limits for 30/40 and 8/10.
    assert [Page(cell).text() for _, cell in cells] == ["75.0% (59.8–85.8)", "80.0% (49.0–94.3)"]


def test_a_link_says_what_it_leaves_behind(client):
    page = result_page(client.get("/calculate?tp=8&fp=200&fn=2&tn=99790&method=clopper-pearson"))

    assert "With Wilson's intervals" in page.text("result")


def test_each_chart_downloads_itself(client):
    page = result_page(client.get("/calculate", params=FIRST | {"open": "all"}))
    charts = page.attributes("data-chart")

    assert len(charts) > 1
    assert [(query["chart"], query["width_mm"]) for query in queries(page, "/calculate.svg")] == [
        ([chart], [width]) for chart in charts for width in ("85", "170")
    ]


def test_opening_a_fold_without_a_script_keeps_the_open_ones(client):
    page = result_page(client.get("/calculate", params=FIRST | {"open": "more"}))

    assert ["more", "working"] in [query.get("open") for query in queries(page, "/calculate")]


def test_a_frame_stays_embedded_after_typing_and_after_a_hand_over(client):
    response = client.get("/calculate", params=FIRST | {"embed": 1}, headers=HTMX)
    (handed_over,) = queries(result_page(response), "/post-test")

    assert response.headers["HX-Replace-Url"].endswith("&embed=1")
    assert handed_over["embed"] == ["1"]


def test_a_draft_is_forgiven_missing_values_but_not_bad_ones(client):
    assert client.get("/calculate?tp=30").status_code == 422
    assert client.get("/calculate?tp=30&draft=1").status_code == 200
    assert client.get("/calculate?tp=x&draft=1").status_code == 422
