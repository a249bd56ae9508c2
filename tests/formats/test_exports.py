"""Each download, opened by a reader other than the one that wrote it where there is one."""

import io
import json
import re
import zipfile
from xml.etree import ElementTree

import docx
import openpyxl
import pytest
from PIL import Image

from pages import Page

pytestmark = pytest.mark.slow

FIRST = {"tp": 30, "fp": 5, "fn": 10, "tn": 95}
TRICKY = '=HYPERLINK("x") $\\frac$ <b>&'
LEVELS = {
    "data": [
        {"level": TRICKY, "cases": 1, "controls": 9},
        {"level": "高", "cases": 9, "controls": 1},
    ]
}
PATIENTS = {"data": "disease,a\n" + "".join(f"{i % 3 == 0},{i % 7 + i % 2}\n" for i in range(30))}


def download(client, path, fields):
    response = client.post(path, json=fields)
    assert response.status_code == 200, response.text
    return io.BytesIO(response.content)


def table_rows(document):
    return [[cell.text for cell in row.cells] for table in document.tables for row in table.rows]


def test_word_has_the_cross_tabulation_and_the_estimates_as_real_tables(client):
    document = docx.Document(download(client, "/calculate.docx", FIRST))
    rows, text = table_rows(document), " ".join(each.text for each in document.paragraphs)

    assert ["Test positive", "30", "5", "35"] in rows
    assert ["Sensitivity", "75.0% (59.8–85.8)", "Wilson score"] in [row[:3] for row in rows]
    assert len(document.inline_shapes) == 4
    assert "Sensitivity was 75.0% (95% CI 59.8–85.8)" in text
    assert "http://testserver/calculate?tp=30&fp=5&fn=10&tn=95&confidence=95" in text
    assert "Made with Fourfold" in text


def test_word_lists_the_inputs_with_their_units(client):
    rows = table_rows(
        docx.Document(download(client, "/calculate.docx", FIRST | {"pretest_pct": 0.5}))
    )

    assert ["True positives", "30"] in rows
    assert ["Pre-test probability", "0.5%"] in rows
    assert ["Confidence level", "95%"] in rows


def test_word_for_patient_rows_has_each_cutoffs_table_and_no_link(client):
    fields = PATIENTS | {"marker": "a", "cutoff": 100, "resamples": 0}
    document = docx.Document(download(client, "/roc.docx", fields))

    assert ["Test negative", "10", "20", "30"] in table_rows(document)
    assert not any("http" in each.text for each in document.paragraphs)


def test_excel_holds_numbers_at_full_precision_with_formats(client):
    workbook = openpyxl.load_workbook(download(client, "/calculate.xlsx", FIRST | {"fp": 0}))
    rows = {row[0].value: row for row in reversed(list(workbook["Result"].iter_rows()))}

    npv = rows["Negative predictive value (NPV)"][1]
    assert npv.value == pytest.approx(95 / 105, rel=1e-15)
    assert npv.number_format == "#,##0.0%"
    assert rows["Positive likelihood ratio (LR+)"][1].value == "Infinity"
    assert ("tp", 30) in [row[:2] for row in workbook["Data"].values]


def test_text_is_never_a_formula_in_excel(client):
    content = download(client, "/levels.xlsx", LEVELS)
    cells = [cell for sheet in openpyxl.load_workbook(content) for row in sheet for cell in row]

    assert {cell.data_type for cell in cells if cell.value == TRICKY} == {"s"}
    with zipfile.ZipFile(content) as archive:
        assert not any(b"<f>" in archive.read(name) for name in archive.namelist())


def test_a_png_is_a_column_wide_at_300_dpi(client):
    image = Image.open(download(client, "/calculate.png", FIRST))

    assert image.info["dpi"] == pytest.approx((300, 300), abs=0.01)
    assert image.width / 300 * 25.4 == pytest.approx(85, abs=0.1)


def test_a_pdf_is_a_column_wide(client):
    content = download(client, "/calculate.pdf?chart=prevalence", FIRST).read()

    points = float(re.search(rb"/MediaBox \[ 0 0 ([\d.]+)", content)[1])
    assert points / 72 * 25.4 == pytest.approx(85, abs=0.1)


def test_labels_stay_text_in_an_svg(client):
    fields = {"data": [LEVELS["data"][1], {"level": "$x^$ <b>&", "cases": 5, "controls": 0}]}
    texts = set(ElementTree.parse(download(client, "/levels.svg", fields)).getroot().itertext())

    assert {"$x^$ <b>&", "高"} <= texts


def test_an_unknown_chart_lists_the_others(client):
    response = client.get("/calculate.svg", params=FIRST | {"chart": "pie"})

    assert response.status_code == 422
    assert "proportions, ratios, people or prevalence" in response.text


def test_figures_stand_in_for_plotly_without_a_script(client):
    linked = Page(client.get("/calculate", params=FIRST).text).attributes("src", "img")[-1]
    inline = Page(client.post("/roc", data=PATIENTS | {"marker": "a"}).text).attributes(
        "src", "img"
    )[-1]

    assert client.get(linked).headers["content-type"] == "image/svg+xml"
    assert inline.startswith("data:image/svg+xml;base64,")


def test_saved_inputs_carry_a_version_and_open_in_their_own_calculator(client):
    saved = client.get("/post-test.fourfold?pretest_pct=30&lr=2&lr=3").content
    page = Page(client.post("/calculate", data=FIRST, files={"saved": saved}).text)

    assert json.loads(saved)["format_version"] == 1
    assert page.values("pretest_pct", "lr", "lr-2") == ["30", "2", "3"]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"format": "other"}, "not a file made by"),
        ({"format_version": 99}, "newer Fourfold"),
        ({"fields": {"tp": 30}}, "damaged"),
        ({"fields": {"tp": ["\ud800"]}}, "damaged"),
        ({"calculator": "abacus"}, "does not have"),
    ],
)
def test_a_bad_saved_file_is_explained_and_the_form_is_kept(client, change, cause):
    saved = client.get("/calculate.fourfold?tp=1&fp=2&fn=3&tn=4").json() | change
    response = client.post("/calculate", data=FIRST, files={"saved": json.dumps(saved).encode()})
    page = Page(response.text)

    assert response.status_code == 422
    assert cause in page.text("saved-error")
    assert page.values("tp") == ["30"]
