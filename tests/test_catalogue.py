"""What must hold for every calculator, checked on its own example."""

import json
import re

import jsonschema
import plotly.graph_objects as go
import pytest

from fourfold.catalogue import CALCULATORS
from fourfold.cli import main
from fourfold.formats.exports import EXPORTS
from fourfold.tables.table_inputs import WithPatientRows
from pages import Page, result_page

pytestmark = [
    pytest.mark.slow,
    pytest.mark.parametrize("calculator", CALCULATORS.values(), ids=CALCULATORS),
]

# These depend on the table: several sheets, a third label, worded grades. The last two
# show only when they come with a value.
OFFERED_WHEN_NEEDED = {"sheet", "negative", "exclude", "order", "cutoff", "caution"}
OFFERED_WHEN_NEEDED |= {"title", "source", "ask"}  # The Embed dialog has these.
OFFERED_WHEN_NEEDED |= {"column", "printed", "reference_in", "positive_row", "positive_column"}
FORM_ONLY = {"pasted", "saved", "tab", "kept", "shown", "cell", "ticked", "positive_when_marker"}
FORM_ONLY |= {"test_column", "test_used", "positive_operator", "positive_value"}
FORM_ONLY |= {"negative_operator", "negative_value"}
# What any file of the format holds. A zip file lists its parts uncompressed.
MARKS = {
    "docx": b"word/document.xml",
    "xlsx": b"xl/worksheets/sheet1.xml",
    "html": b"</html>",
    "csv": b"\n",
    "json": b'"summary"',
    "fourfold": b'"format_version"',
    "svg": b"</svg>",
}


@pytest.fixture(scope="session")
def client(server):
    return server


def holds_patient_rows(calculator):
    return issubclass(calculator.inputs, WithPatientRows)


def example_json(client, calculator):
    return (
        client.post(f"/{calculator.name}.json", data=calculator.example).raise_for_status().json()
    )


def whole_page(client, calculator):
    response = client.post(f"/{calculator.name}", data=calculator.example | {"open": "all"})
    result_page(response)
    return response.text


def page_after(client, calculator, button):
    fields = calculator.example | {"edit": button}
    response = client.post(f"/{calculator.name}", data=fields)
    page = Page(response.text)
    # A button such as Clear leaves a form that waits for values, and for nothing else.
    assert response.status_code == 200 or set(page.attributes("data-type", "li")) == {"missing"}
    return page


def test_the_example_comes_in_every_format(client, calculator):
    # PNG and PDF are drawn by the same code as SVG, and the Word file holds each PNG.
    for suffix in EXPORTS.keys() - {"png", "pdf"}:
        export = EXPORTS[suffix]
        response = client.post(f"/{calculator.name}.{suffix}", data=calculator.example)

        assert response.status_code == 200, suffix
        assert response.headers["content-type"] == export.media_type
        assert MARKS[suffix] in response.content, suffix


def test_the_share_link_gives_the_same_result(client, calculator):
    page = Page(whole_page(client, calculator))
    if holds_patient_rows(calculator):
        assert "share-link" not in page.attributes("id")
        return
    link = page.by_id("share-link")["href"]

    assert client.get(link.replace("?", ".json?", 1)).json() == example_json(client, calculator)


def test_the_echoed_inputs_give_the_same_result(client, post, calculator):
    result = example_json(client, calculator)

    rows = {"data": calculator.example["data"][0]} if holds_patient_rows(calculator) else {}

    again = post(calculator.name, **result["inputs"], **rows)

    # What was assumed the first time is now spelled out, and needs no note.
    assert again | {"notes": []} == result | {"notes": []}


def test_saved_inputs_give_the_same_result(client, calculator):
    saved = client.post(f"/{calculator.name}.fourfold", data=calculator.example).content
    loaded = client.post(f"/{calculator.name}.json", files={"saved": saved}).json()

    assert loaded | {"notes": []} == example_json(client, calculator) | {"notes": []}


def test_chart_keys_are_unique_and_fit_a_file_name(client, calculator):
    keys = Page(whole_page(client, calculator)).attributes("data-chart")

    assert keys
    assert sorted(keys) == sorted({key for key in keys if re.fullmatch("[a-z0-9_-]+", key)})


def test_the_command_line_gives_the_same_result(client, calculator, capsys):
    fields = calculator.example.items()
    flags = [f"--{name.replace('_', '-')}={text}" for name, texts in fields for text in texts]

    assert main([calculator.name, *flags, "--format", "json"]) == 0
    assert json.loads(capsys.readouterr().out) == example_json(client, calculator)
    assert main([calculator.name, *flags, "--open", "all"]) == 0
    title, _, *body = capsys.readouterr().out.splitlines()
    assert title == calculator.title
    assert re.search(r"\d", "".join(body))


def test_the_forms_offer_every_field_and_no_other(client, calculator):
    offered = set()
    for edit in ["example", *(tab.name for group in calculator.tabs for tab in group.tabs)]:
        offered |= page_after(client, calculator, edit).field_names

    fields = set(calculator.inputs.model_fields)

    assert offered - FORM_ONLY <= fields
    assert fields - offered <= OFFERED_WHEN_NEEDED


def test_ids_are_unique(client, calculator):
    ids = Page(whole_page(client, calculator)).attributes("id")

    assert sorted(ids) == sorted(set(ids))


def test_plotly_accepts_every_figure(client, calculator):
    pattern = r'<script type="application/json">(\{.*?)</script>'
    figures = [json.loads(text) for text in re.findall(pattern, whole_page(client, calculator))]

    assert figures
    assert all(go.Figure(figure).data for figure in figures)


def test_openapi_describes_the_example_and_its_result(client, calculator):
    description = client.get("/openapi.json").json()
    operation = description["paths"][f"/{calculator.name}"]["post"]
    request = operation["requestBody"]["content"]["application/json"]
    answer = operation["responses"]["200"]["content"]["application/json"]
    components = {"components": description["components"]}

    jsonschema.validate(request["example"], request["schema"] | components)
    response = client.post(f"/{calculator.name}", json=request["example"])
    assert response.status_code == 200
    jsonschema.validate(response.json(), answer["schema"] | components)
