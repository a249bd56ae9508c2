"""A small calculator and a site's own test, as a clinician uses them; and the Embed dialog."""

import re
import tomllib
from urllib.parse import urlencode

import httpx
import pytest
from playwright.sync_api import expect

from browser import audit
from browser.calculator_page import CalculatorPage
from fourfold.catalogue import CALCULATORS
from fourfold.tables.table_inputs import WithPatientRows
from proxy import behind_nginx, studies
from sites import D_DIMER, MARKUP, STORED, after, one_box

FRAME = {"viewport": {"width": 600, "height": 700}}
FULL = f"/post-test?{urlencode(D_DIMER)}&pretest_pct=15"


@pytest.fixture(scope="module")
def hospital(serve):
    return serve("--config", str(STORED))


def expect_chances(calculator, pretest):
    for chance in after(pretest):
        expect(calculator.lead).to_contain_text(f"{chance:.1%}")


def size(page):
    return page.evaluate("[document.documentElement.scrollWidth, document.body.scrollHeight]")


def pages_printed(page, paper):
    return len(re.findall(rb"/Type\s*/Page\b", page.pdf(format=paper)))


@pytest.mark.parametrize("name", sorted(CALCULATORS.keys() - {"network"}))
def test_one_box_and_its_answer_fit_in_600_by_700(hospital, new_page, name):
    calculator = CALCULATORS[name]
    fields = calculator.example | {"ask": one_box(calculator), "title": "Ours", "source": "Audit"}
    if issubclass(calculator.inputs, WithPatientRows):
        fields = {key: texts for key, texts in fields.items() if key != "data"} | {
            "example": "data"
        }

    page = new_page(f"{hospital}/{name}?{urlencode(fields, doseq=True)}", **FRAME)

    expect(page.locator("#result > .lead")).to_be_visible()
    expect(page.locator("#inputs input:visible")).to_have_count(1)
    width, height = size(page)
    assert (width, height <= 700) == (600, True), height


def test_a_clinician_types_picks_a_preset_undoes_and_reloads(hospital, new_page):
    page = new_page(f"{hospital}/tests/d-dimer", **FRAME)
    calculator, low = CalculatorPage(page), page.get_by_role("button", name="Low risk")
    assert size(page)[1] <= 700

    calculator.type(pretest_pct="22,5")
    expect_chances(calculator, 0.225)
    low.click()
    calculator.expect_fields(pretest_pct=5)
    expect(low).to_have_attribute("aria-pressed", "true")
    page.keyboard.press("ControlOrMeta+z")
    calculator.expect_fields(pretest_pct="22,5")
    expect_chances(calculator, 0.225)
    low.click()
    expect(low).to_have_attribute("aria-pressed", "true")
    calculator.type(pretest_pct="")
    expect(low).to_have_attribute("aria-pressed", "false")
    expect(page).to_have_url(f"{hospital}/tests/d-dimer?pretest_pct=")
    page.reload()

    calculator.expect_fields(pretest_pct="")
    expect(calculator.result).to_contain_text("once these are filled in")


def test_fixed_example_values_stay_marked_while_the_box_is_typed_in(visit):
    calculator = visit(f"{FULL}&ask=pretest_pct&example=tp&example=pretest_pct")

    calculator.type(pretest_pct=30)
    expect_chances(calculator, 0.3)
    calculator.toggle("details")
    calculator.toggle("curve")

    expect(calculator.fold("curve")).to_contain_text("by pre-test probability")
    note = calculator.find("[data-code=example_values]")
    expect(note).to_contain_text("not yours: “True positives”.")


def test_a_sites_findings_can_all_be_unticked(serve, new_page, tmp_path):
    (tmp_path / "site.toml").write_text(
        "format_version = 1\n[tests.n]\ncalculator = 'network'\nask = 'present'\nfields = "
        '{ present = "B", data = "node,given,probability_pct\\nA,,20\\nB,A,90\\nB,not A,10" }'
    )
    page = new_page(serve("--config", str(tmp_path / "site.toml")) + "/tests/n")
    # 0.2 × 0.9 / (0.2 × 0.9 + 0.8 × 0.1), and then 0.2 × 0.1 / (0.2 × 0.1 + 0.8 × 0.9).
    expect(page.locator("#result")).to_contain_text("69.2%")

    page.get_by_label("B: absent").check()
    expect(page.locator("#result")).to_contain_text("2.7%")
    page.get_by_label("B: absent").uncheck()
    expect(page.locator("#result")).not_to_contain_text("2.7%")
    page.reload()

    expect(page.locator("#findings :checked")).to_have_count(0)


@pytest.mark.parametrize("outcome", ["positive", "negative", "either"])
def test_the_patients_sheet_follows_the_box_and_is_one_page(hospital, new_page, outcome):
    page = new_page(f"{hospital}/tests/d-dimer")
    calculator = CalculatorPage(page)
    calculator.type(pretest_pct=40)
    expect_chances(calculator, 0.4)
    calculator.wait_for_result()

    with page.expect_popup() as opened:
        page.locator(f"#patient-{outcome}").click()

    sheet = opened.value
    ill = round(100 * after(0.4)[outcome == "negative"])
    expect(sheet.locator(".people").first.locator(".with")).to_have_count(ill)
    sheet.emulate_media(media="print")
    expect(sheet.get_by_text("Example Hospital")).to_be_visible()
    expect(sheet.get_by_text("Source: Illustrative figures")).to_be_visible()
    assert [pages_printed(sheet, paper) for paper in ("A4", "Letter")] == [1, 1]


@pytest.mark.parametrize(
    "path",
    ["/tests", "/tests/d-dimer", "/tests/d-dimer/patient", "/post-test/embed?lr=2&pretest_pct=5"],
)
def test_the_sites_pages_pass_the_audit(hospital, new_page, path):
    assert audit.faults(new_page(hospital + path)) == []


@pytest.mark.parametrize("accent", ["#ff0", "#000000", "#fff"])
def test_any_colour_leaves_the_text_readable(serve, new_page, tmp_path, accent):
    text = STORED.read_text(encoding="utf-8").replace("#005eb8", accent)
    (tmp_path / "site.toml").write_text(text.replace('logo = "logo.svg"', ""), encoding="utf-8")

    page = new_page(serve("--config", str(tmp_path / "site.toml")) + "/tests/d-dimer?pretest_pct=5")

    assert audit.faults(page) == []


def test_the_dialog_builds_a_calculator_with_a_live_preview(visit, new_page, publish):
    author = visit(FULL)
    page = author.page
    preview = page.frame_locator("#embed-preview iframe")
    page.get_by_role("link", name="Embed").click()
    dialog = page.get_by_role("dialog")
    expect(preview.locator("#tp")).to_be_visible()

    dialog.get_by_label("True positives").check()
    dialog.get_by_label("Pre-test probability 15%").check()
    dialog.get_by_label("True positives").uncheck()
    dialog.get_by_label("Heading").fill(MARKUP)
    dialog.get_by_label("Heading").press("Enter")
    expect(preview.locator("h1")).to_have_text(MARKUP)
    expect(preview.locator("#inputs input:visible")).to_have_count(1)
    dialog.get_by_label("Source of the figures").fill("Typed just before the copy")
    author.press("Copy snippet")
    expect(page.locator("#copy-snippet")).to_have_text("Copied")

    host = new_page(publish(author.clipboard()))
    embedded = CalculatorPage(host, host.frames[1])
    embedded.type(pretest_pct=40)
    expect_chances(embedded, 0.4)
    expect(embedded.result).to_contain_text("Source: Typed just before the copy")
    with host.expect_popup() as opened:
        embedded.find("#full-page").click()
    CalculatorPage(opened.value).expect_fields(tp=190, pretest_pct=40)


def test_the_dialogs_choices_outlive_new_figures_and_a_reload(visit):
    author = visit(FULL)
    page = author.page
    page.locator("#embed").click()
    page.get_by_role("dialog").get_by_label("Pre-test probability 15%").check()
    page.locator("#embed-title").fill("Ours")
    page.keyboard.press("Escape")
    expect(page.locator("#embed")).to_be_focused()

    author.type(tp=191)
    expect(page).to_have_url(re.compile("tp=191"))
    page.reload()
    assert "Ours" not in page.locator("#share-link").get_attribute("href")
    page.locator("#embed").click()

    (entry,) = tomllib.loads(page.locator("#entry").input_value())["tests"].values()
    assert (entry["title"], entry["ask"], entry["fields"]["tp"]) == ("Ours", ["pretest_pct"], 191)


def test_a_later_change_to_the_form_wins_over_the_dialog(visit):
    author = visit(FULL)
    page = author.page

    def in_the_dialog(**typed):
        author.wait_for_result()
        page.locator("#embed").click()
        for name, text in typed.items():
            page.locator(f"#embed-{name}").fill(text)
        values = [page.locator(f"#embed-{name}").input_value() for name in ("title", "test_name")]
        author.press("Close")
        return values

    author.type(tp=191)
    in_the_dialog(title="Mistake")
    author.press("Undo")
    author.expect_fields(tp=191)
    assert in_the_dialog() == ["", ""]
    in_the_dialog(title="Ours", test_name="Troponin")
    author.choose("#test_name")
    author.type(test_name="D-dimer")
    assert in_the_dialog() == ["Ours", "D-dimer"]
    author.press("Clear")
    author.expect_fields(tp="")
    author.type(tp=1, fp=2, fn=3, tn=4)
    assert in_the_dialog() == ["", ""]


def test_the_preview_shows_where_no_site_may_embed(serve, new_page):
    page = new_page(serve("--frame-ancestors", "none") + FULL)

    page.locator("#embed").click()

    expect(page.frame_locator("#embed-preview iframe").locator(".lead")).to_be_visible()


def test_long_forms_and_pastes_pass_nginxs_default_buffers(new_page, tmp_path):
    with behind_nginx(tmp_path) as address:
        # The first worker can take longer to start than a page is given.
        httpx.get(f"{address}/meta", timeout=120, trust_env=False).raise_for_status()
        meta = CalculatorPage(new_page(f"{address}/meta"))
        meta.page.set_default_timeout(60_000)
        meta.find("#as-text-summary").click()
        meta.field("data").fill(studies(400))
        meta.lead.filter(has_text="Across 400 studies").wait_for()
        # By now the address holds the whole table, after its #.
        meta.field("data").fill(studies(401))
        meta.lead.filter(has_text="Across 401 studies").wait_for()
        meta.page.reload()
        meta.lead.filter(has_text="Across 401 studies").wait_for()
        # Or else its slow part would still be on its way when the server stops.
        meta.page.close()

        counts = CalculatorPage(new_page(f"{address}/post-test?tp=1&fp=1&fn=1&tn=1&pretest_pct=15"))
        counts.paste("tp", "190\t420\n10\t380" + "\u00a0" * 1500)
        expect_chances(counts, 0.15)
        counts.page.close()
