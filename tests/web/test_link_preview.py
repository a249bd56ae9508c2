"""What a chat or a mail program shows of a link."""

import pytest

from fourfold.catalogue import CALCULATORS
from fourfold.tables.table_inputs import WithPatientRows
from pages import Page
from sites import D_DIMER, MARKUP, after

LINKED = [each for each in CALCULATORS.values() if not issubclass(each.inputs, WithPatientRows)]


def tags(response):
    elements = Page(response.text).elements
    return {each["property"]: each["content"] for _, each in elements if "property" in each}


def test_a_link_shows_its_heading_and_its_answer_as_text(client):
    fields = D_DIMER | {"pretest_pct": 15, "title": MARKUP, "condition_name": MARKUP}

    found = tags(client.get("/post-test", params=fields))

    assert found["og:title"] == MARKUP
    assert MARKUP in found["og:description"]
    assert all(f"{chance:.1%}" in found["og:description"] for chance in after(0.15))


@pytest.mark.slow
@pytest.mark.parametrize("calculator", LINKED, ids=lambda each: each.name)
def test_its_image_is_the_first_figure_of_the_page(client, calculator):
    response = client.get(f"/{calculator.name}", params=calculator.example | {"open": "all"})
    address = tags(response)["og:image"]
    downloads = [each for each in Page(response.text).attributes("href") if ".png?" in each]

    assert f"http://testserver{downloads[0]}".startswith(f"{address}&width_mm=")
    assert client.get(address).content.startswith(b"\x89PNG")


def test_an_example_or_a_caution_is_never_left_out(client):
    doubtful = tags(client.get("/?tp=3&fp=1&fn=0&tn=4&example=tp"))["og:description"]

    assert doubtful.startswith("Uses example values. The page has cautions. Of 3 people")


@pytest.mark.parametrize("path", ["/", "/?tp=x", "/roc?example=data"])
def test_a_page_with_no_result_of_its_own_shows_no_numbers(client, path):
    found = tags(client.get(path))

    assert found["og:description"] in [each.description for each in CALCULATORS.values()]
    assert "og:image" not in found
