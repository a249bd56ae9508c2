"""The stored `site.toml` of version 1, as it is served."""

import io
import zipfile
from urllib.parse import urlencode

import pytest
from pytest import approx
from starlette.testclient import TestClient

from fourfold.web.app import create_app
from fourfold.web.settings import Settings
from pages import Page, result_page
from sites import MARKUP, STORED, after

pytestmark = pytest.mark.slow

HTMX = {"HX-Request": "true"}
TEST = "/tests/d-dimer"


@pytest.fixture(scope="module")
def site():
    with TestClient(create_app(Settings(config=STORED))) as client:
        yield client


def chances(response):
    result = response.raise_for_status().json()
    return tuple(result[name]["estimate"] for name in ("after_positive", "after_negative"))


def test_a_test_has_its_box_its_figures_and_the_sites_name(site):
    page = result_page(site.get(TEST))

    assert page.text("heading") == "D-dimer for pulmonary embolism"
    assert page.sent_fields() == {"pretest_pct": ["15"]}
    assert "True positives 190; False positives 420" in page.text("fixed")
    assert f"{after(0.15)[0]:.1%}" in page.text("result")
    for text in ("Example Hospital", "Source: Illustrative figures", "Reviewed each year"):
        assert text in page.text()


def test_the_list_links_to_each_test_and_each_opens(site):
    links = [each for each in Page(site.get("/tests").text).attributes("href") if "/tests/" in each]

    assert len(links) == 4
    assert [site.get(link).status_code for link in links] == [200] * 4
    assert site.get("/tests/D-Dimer/").status_code == 200
    assert site.get("/tests/other").status_code == 404


def test_without_a_configuration_there_is_no_list(server):
    for path in ("/tests", TEST, "/site/logo", "/site/colours.css"):
        assert server.get(path).status_code == 404


def test_a_preset_fills_its_box_without_a_script(site):
    edit = Page(site.get(TEST).text).by_id("preset-2")["value"]

    page = result_page(site.get(TEST, params={"pretest_pct": 15, "edit": edit}))

    assert page.values("pretest_pct") == ["40"]
    assert page.by_id("preset-2")["aria-pressed"] == "true"
    assert f"{after(0.4)[1]:.1%}" in page.text("result")


def test_every_way_in_gives_the_sites_figures(site):
    assert chances(site.get(f"{TEST}.json")) == approx(after(0.15))
    assert chances(site.get(f"{TEST}.json?pretest_pct=5")) == approx(after(0.05))
    assert chances(site.post(TEST, json={"pretest_pct": 40})) == approx(after(0.4))
    assert chances(site.post(f"{TEST}.json", data={"edit": "example"})) == approx(after(0.15))


def test_a_worker_has_the_sites_figures_too(site):
    # LR = (80/100)/(10/100) = 8, so odds of 1 become 8.
    assert "88.9%" in result_page(site.get("/tests/ferritin?pretest_pct=50")).text("result")
    with zipfile.ZipFile(io.BytesIO(site.get(f"{TEST}.docx").content)) as word:
        text = word.read("word/document.xml").decode()
    assert "D-dimer for pulmonary embolism" in text
    assert "Source: Illustrative figures" in text


@pytest.mark.parametrize(
    "sent",
    [
        {"tp": 1},
        {"sensitivity_pct": 50},
        {"title": "Other", "source": "Other", "ask": "tp"},
        {"edit": "choose:tp=1"},
        {"edit": "swap"},
        {"edit": "paper"},
        {"edit": "paste", "pasted": "1 2\n3 4"},
        {"edit": "drop-example", "example": "tp"},
    ],
)
def test_nothing_that_is_sent_changes_the_figures(site, sent):
    page = result_page(site.post(TEST, data=sent))

    assert f"{after(0.15)[0]:.1%}" in page.text("result")
    assert "Other" not in page.text()
    assert page.sent_fields().keys() - {"kept"} == {"pretest_pct"}


def test_a_form_without_a_script_cannot_rewrite_a_fixed_table(site):
    table = "level,cases,controls\nHigh,5,60\nMiddle,15,30\nLow,80,10\n"
    sent = {"shown": urlencode({"data": table}), "cell": ["High", 50, 1, "Low", 2, 99]}

    for path in ("/tests/ferritin", "/tests/ferritin.csv"):
        assert site.get(path, params=sent).text == site.get(path).text


def test_a_single_file_has_a_box_only_where_the_page_has(site):
    assert Page(site.get(f"{TEST}.html").text).field_names == {"pretest_pct"}
    assert Page(site.get("/tests/findings.html").text).field_names == set()


def test_a_tick_that_the_site_made_can_be_undone_but_not_its_caution(tmp_path):
    rows = "".join(f"{sick},{value}\\n" for sick in (0, 1) for value in (sick, sick + 2, sick + 4))
    (tmp_path / "site.toml").write_text(
        "format_version = 1\n[tests.t]\ncalculator = 'roc'\nask = 'data'\n"
        "fields = { lower = 'M', truth = 'sick', marker = 'M', resamples = 0, caution = 'Ours.', "
        f'data = "sick,M\\n{rows}" }}'
    )
    with TestClient(create_app(Settings(config=tmp_path / "site.toml"))) as client:
        first = Page(client.get("/tests/t").text)
        unticked = {
            name: [t for t in texts if t != "M"] for name, texts in first.sent_fields().items()
        }
        second = Page(client.post("/tests/t", data=unticked | {"marker": "M"}).text)

    # Of the nine pairs of a case and a control, the case is higher in six.
    assert "AUC of 0.333" in first.text("result")
    assert "AUC of 0.667" in second.text("result")
    assert "Ours." in second.text("result")
    assert "cautions" not in second.attributes("id")


def test_a_figure_that_was_not_used_is_named(site):
    notes = site.get(f"{TEST}.json?tp=1&fp=420").json()["notes"]

    assert [note["message"] for note in notes] == [
        "This page fixes “True positives”, so what was sent was not used."
    ]


def test_other_figures_in_a_body_or_a_file_are_refused(site):
    saved = site.get("/post-test.fourfold?lr=2&pretest_pct=3").content

    assert site.post(TEST, json={"tp": 1}).status_code == 422
    assert site.post(f"{TEST}.json", files={"saved": saved}).status_code == 422
    assert site.get(f"{TEST}.json?pretest=5").status_code == 422


def test_an_emptied_box_does_not_go_back_to_its_starting_value(site):
    response = site.get(TEST, params={"pretest_pct": ""}, headers=HTMX)

    assert response.status_code == 200
    assert "Pre-test probability: enter a value" in Page(response.text).text("result")


def test_links_hold_only_the_boxes_and_the_full_calculator_has_the_rest(site):
    page = result_page(site.get(f"{TEST}?pretest_pct=7"))

    assert page.by_id("share-link")["href"] == f"{TEST}?pretest_pct=7"
    full = result_page(site.get(page.by_id("full-page")["href"]))
    assert full.values("tp", "tn", "pretest_pct") == ["190", "380", "7"]


def test_a_test_with_no_boxes_still_has_its_links(site):
    page = result_page(site.get("/tests/findings"))

    # Odds of 1/4, times 4, times 0.5, are 1/2.
    assert "33.3%" in page.text("result")
    for name in ("share-link", "embed", "patient-findings", "download-json"):
        assert site.get(page.by_id(name)["href"]).status_code == 200


def test_the_logo_is_served_but_can_run_nothing(site):
    logo = site.get("/site/logo")

    assert logo.content == STORED.with_name("logo.svg").read_bytes()
    assert "sandbox" in logo.headers["content-security-policy"]
    again = site.get("/site/logo", headers={"If-None-Match": logo.headers["etag"]})
    assert again.status_code == 304


def test_the_sites_text_stays_text(tmp_path):
    text = "'''" + MARKUP + "'''"
    (tmp_path / "site.toml").write_text(
        f"format_version = 1\n[site]\nname = {text}\nnotice = {text}\n[tests.t]\n"
        f"calculator = 'post-test'\ntitle = {text}\nsource = {text}\nask = 'pretest_pct'\n"
        f"fields = {{ lr = 2, pretest_pct = 5, test_name = {text}, condition_name = {text} }}\n"
        "presets = { '<b onzq=1>\"' = { pretest_pct = 9 } }",
        encoding="utf-8",
    )
    with TestClient(create_app(Settings(config=tmp_path / "site.toml"))) as client:
        for path in ("", "/t", "/t?embed=1", "/t.html", "/t/patient", "/t/embed"):
            page = Page(client.get(f"/tests{path}").raise_for_status().text)

            assert MARKUP in page.text(), path
            assert page.attributes("onzq") == []
