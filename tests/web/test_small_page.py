"""`ask`, `title` and `source`, embeds that start empty, and the Embed dialog's answers."""

import tomllib
from urllib.parse import parse_qs, urlsplit

import pytest

from fourfold.catalogue import CALCULATORS
from fourfold.cli import main
from pages import Page, result_page
from sites import D_DIMER, MARKUP, after, one_box

HTMX = {"HX-Request": "true"}
SMALL = D_DIMER | {"pretest_pct": 15, "ask": "pretest_pct", "title": "D-dimer", "source": "Audit"}
each_calculator = pytest.mark.parametrize("calculator", CALCULATORS.values(), ids=CALCULATORS)


def boxes(page):
    controls = [each for tag, each in page.elements if tag in ("input", "select", "textarea")]
    return {each["name"] for each in controls if "name" in each and each.get("type") != "hidden"}


def lead(client, name, fields):
    return client.post(f"/{name}.json", data=fields).raise_for_status().json()["summary"]


def test_one_box_shows_and_the_rest_is_stated(client):
    page = result_page(client.get("/post-test", params=SMALL | {"confidence": 90}))

    assert boxes(page) == {"pretest_pct"}
    assert page.text("heading") == "D-dimer"
    assert page.text("fixed") == (
        "Fixed: True positives 190; False positives 420; False negatives 10; True negatives 380; "
        "Confidence level 90%."
    )
    assert f"{after(0.15)[0]:.1%}" in page.text("result")
    assert "Source: Audit" in page.text("result")
    assert "90% confidence intervals" in page.text("result")


@pytest.mark.slow
@each_calculator
def test_any_field_can_be_asked_and_the_form_sends_the_same_numbers_again(client, calculator):
    name, expected = calculator.name, lead(client, calculator.name, calculator.example)
    together = calculator.inputs.ticked_together
    for field in calculator.inputs.askable():
        fields = calculator.example | {"ask": field}
        page = Page(
            client.post(f"/{name}", data=fields, headers=HTMX | {"HX-Request-Type": "full"}).text
        )

        if field == "data":
            assert "data" in boxes(page)
        else:
            assert boxes(page) == set(together if field in together else [field])
        if field in ("data", one_box(calculator)) or field in calculator.example:
            assert lead(client, name, page.sent_fields()) == expected, field


@pytest.mark.slow
@each_calculator
def test_the_full_calculator_has_the_same_numbers(client, calculator):
    fields = calculator.example | {"ask": one_box(calculator), "example": "data"}
    link = Page(client.post(f"/{calculator.name}", data=fields).text).by_id("full-page")["href"]

    full = result_page(client.get(link))

    assert "fixed" not in full.attributes("id")
    assert lead(client, calculator.name, full.sent_fields()) == lead(
        client, calculator.name, fields
    )


def test_own_patient_rows_never_reach_the_full_calculators_link(client):
    rows = "sick,zq\n" + "".join(f"{n % 2},{n % 7 + n % 2}\n" for n in range(30))
    fields = {"data": rows, "truth": "sick", "marker": "zq", "confidence": 90, "embed": 1}

    link = result_page(client.post("/roc", data=fields)).by_id("full-page")["href"]

    assert parse_qs(urlsplit(link).query) == {"confidence": ["90"], "draft": ["1"]}


def test_no_note_is_folded_away(client):
    fields = {"tp": 3, "fp": 1, "fn": 0, "tn": 4, "pretest_pct": 0, "example": "tp"}

    def codes(**more):
        return result_page(client.get("/post-test", params=fields | more)).attributes("data-code")

    assert len(codes()) > 2
    assert codes(ask="pretest_pct") == codes()


def test_the_three_fields_change_no_number_and_survive_a_link_and_a_saved_file(client, post):
    plain, small = post("post-test", **D_DIMER, pretest_pct=15), post("post-test", **SMALL)
    link = result_page(client.get("/post-test", params=SMALL)).by_id("share-link")["href"]
    saved = client.get(link.replace("?", ".fourfold?")).content

    assert small | {"inputs": 0} == plain | {"inputs": 0}
    assert small["inputs"].keys() - plain["inputs"].keys() == {"ask", "title", "source"}
    assert client.post("/post-test.json", files={"saved": saved}).json() == small


def test_the_heading_and_source_reach_the_terminal_a_figure_and_a_hand_over(client, capsys):
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in SMALL.items()]
    page = result_page(client.get("/post-test", params=SMALL | {"open": "all"}))
    (link,) = (each for each in page.attributes("href") if each.startswith("/decision?"))

    assert main(["post-test", *flags]) == 0
    text = capsys.readouterr().out
    assert text.startswith("D-dimer\n")
    assert "Source: Audit" in text
    assert "Source: Audit" in client.get("/post-test.svg", params=SMALL).text
    assert parse_qs(urlsplit(link).query).keys() & {"ask", "title", "source"} == {"source"}


def test_the_source_is_not_credited_with_figures_that_can_be_changed(client):
    page = result_page(client.get("/post-test", params=SMALL | {"open": "all"}))
    (second_test,) = (each for each in page.attributes("href") if each.startswith("/combine?"))
    full = result_page(client.get(page.by_id("full-page")["href"]))
    (further,) = (each for each in full.attributes("href") if each.startswith("/combine?"))

    assert "Source: adapted from Audit" in full.text("result")
    for link in (second_test, further):
        assert parse_qs(urlsplit(link).query)["source"] == ["adapted from Audit"]


def test_a_fixed_range_does_not_stop_the_answer(post):
    result = post("post-test", **SMALL, pretest_low_pct=20, pretest_high_pct=30)

    assert result["after_positive"]["estimate"] == pytest.approx(after(0.15)[0])
    assert result["pretest_range"] == []
    assert [note["code"] for note in result["notes"]] == ["figures_unused"]


def test_ask_takes_commas_and_refuses_what_has_no_box(post, refusal):
    assert post("post-test", **SMALL | {"ask": "tp, fp"})["inputs"]["ask"] == ["tp", "fp"]
    assert "“pretest” has no box" in refusal("post-test", **SMALL | {"ask": "pretest"})["ask"]


def test_a_fixed_figure_that_is_missing_is_a_fault_and_not_a_wait(client):
    response = client.get("/post-test", params=SMALL | {"tn": ""})

    assert response.status_code == 422
    assert "True negatives: this page has no value for it" in Page(response.text).text("result")


def test_empty_boxes_are_asked_for_by_their_own_names(client):
    response = client.get("/post-test?pretest_pct=5&ask=sensitivity_pct,specificity_pct")

    assert response.status_code == 200
    assert Page(response.text).attributes("data-field") == ["sensitivity_pct", "specificity_pct"]


def test_clearing_an_asked_table_keeps_what_is_fixed(client):
    fields = CALCULATORS["levels"].example | {"ask": "data", "title": "T", "edit": "clear"}

    sent = Page(client.post("/levels", data=fields).text).sent_fields()

    assert (sent["data"], sent["pretest_pct"], sent["title"]) == ([""], ["20"], ["T"])


@each_calculator
def test_an_embed_with_options_alone_waits_and_a_bare_one_has_its_example(client, calculator):
    options = {"confidence": 90} if "confidence" in calculator.inputs.model_fields else {}
    response = client.get(f"/{calculator.name}", params={"embed": 1, "title": "Ours"} | options)
    page = Page(response.text)

    assert response.status_code == 200
    assert set(page.attributes("data-type")) == {"missing"}
    assert client.get(page.by_id("full-page")["href"]).status_code == 200
    assert "example_values" in client.get(f"/{calculator.name}?embed=1", headers=HTMX).text


def built(client, **fields):
    page = Page(client.post("/post-test/embed", data=D_DIMER | {"pretest_pct": 15} | fields).text)
    (frame,) = (each for tag, each in Page(page.text("snippet")).elements if tag == "iframe")
    return frame, tomllib.loads(page.raw_text("entry"))["tests"]


def test_the_dialog_writes_a_snippet_and_an_entry_of_the_same_calculator(client):
    frame, entries = built(client, ask="pretest_pct", title=MARKUP, source=MARKUP)

    page = result_page(client.get(frame["src"]))
    assert frame["title"] == page.text("heading") == MARKUP
    assert boxes(page) == {"pretest_pct"}
    assert page.attributes("onzq") == []
    assert [*entries.values()] == [
        {
            "calculator": "post-test",
            "title": MARKUP,
            "source": MARKUP,
            "ask": ["pretest_pct"],
            "fields": D_DIMER | {"pretest_pct": 15},
        }
    ]


def test_the_dialog_can_leave_the_box_empty_and_drops_a_box_of_another_tab(client):
    frame, entries = built(client, ask=["pretest_pct", "lr"], empty="1", example="pretest_pct")

    assert parse_qs(urlsplit(frame["src"]).query).keys() == {*D_DIMER, "ask", "embed"}
    assert entries["post-test"]["ask"] == ["pretest_pct"]


def test_the_dialogs_file_keeps_an_examples_mark_with_its_value(client):
    fields = SMALL | {"empty": "1", "example": ["pretest_pct", "tp"]}
    links = Page(client.post("/post-test/embed", data=fields).text).attributes("href")

    (file,) = (parse_qs(urlsplit(each).query) for each in links if ".html?" in each)
    assert (file["pretest_pct"], file["example"]) == (["15"], ["pretest_pct", "tp"])


def test_the_dialog_gives_no_snippet_for_a_heading_that_would_be_refused(client):
    response = client.post("/post-test/embed", data=SMALL | {"title": "x" * 201})

    page = Page(response.text)
    assert response.status_code == 422
    assert "Heading: 201 characters is over the limit" in page.text("embed-output")
    assert page.values("embed-title") == ["x" * 201]
    assert "snippet" not in page.attributes("id")
