"""The docs are complete, their links work, and the site and the exports show the same text."""

import ast
import re
import tomllib
from pathlib import Path
from typing import get_args

import pytest
from markdown_it import MarkdownIt

from fourfold.catalogue import CALCULATORS
from fourfold.content import manual
from fourfold.result import Result
from fourfold.stats.method_names import METHOD_NAMES
from fourfold.stats.pooling import Basis
from pages import Page

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]
DOCS = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
API, METHODS = ((ROOT / f"docs/{name}.md").read_text("utf-8") for name in ("api", "methods"))

each_calculator = pytest.mark.parametrize("calculator", CALCULATORS.values(), ids=CALCULATORS)


def tokens(markdown):
    blocks = MarkdownIt().enable("table").parse(markdown)
    return [token for block in blocks for token in (block, *(block.children or ()))]


def names_in(markdown):
    """The words in code spans. A word in a sentence could be there by chance."""
    spans = [token.content for token in tokens(markdown) if token.type == "code_inline"]
    return set(re.findall(r"[\w-]+", " ".join(spans)))


def api_for(calculator):
    """What api.md says of all calculators, and in this one's own section."""
    shared, *parts = re.split(r"^## `(.+)`$", API, flags=re.MULTILINE)
    return shared + dict(zip(parts[::2], parts[1::2], strict=True))[calculator.name]


def options(calculator):
    return {
        value
        for field in calculator.inputs.model_json_schema()["properties"].values()
        for choice in field.get("anyOf", [field])
        for value in choice.get("enum", [])
    }


def test_every_method_code_is_explained():
    assert {*METHOD_NAMES, *get_args(Basis)} - names_in(METHODS) == set()


def test_every_method_code_in_the_maths_has_a_name():
    """Otherwise a new code would escape the test above."""
    codes = {
        argument.value
        for path in (ROOT / "app/fourfold/stats").glob("*.py")
        for call in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(call, ast.Call)
        for argument in [*call.args[3:4], *(k.value for k in call.keywords if k.arg == "method")]
        if getattr(call.func, "id", "") in {"Estimate", "with_limits", "_clipped", "replace"}
        and isinstance(argument, ast.Constant)
    }

    assert "tango" in codes
    assert codes - METHOD_NAMES.keys() == set()


@each_calculator
def test_every_option_is_in_the_api_and_in_the_methods(calculator):
    assert options(calculator) - names_in(api_for(calculator)) == set()
    assert options(calculator) - names_in(METHODS) == set()


@each_calculator
def test_every_field_and_result_is_in_the_api(calculator):
    models = (calculator.inputs, calculator.result, *calculator.other_results)
    names = {
        field.serialization_alias or name
        for model in models
        for name, field in model.model_fields.items()
        if not (field.exclude and issubclass(model, Result))
    }

    assert names - names_in(api_for(calculator)) == set()


@each_calculator
def test_an_export_quotes_plain_paragraphs_of_the_page(client, calculator):
    paragraphs, page = manual.openings(calculator.methods), Page(client.get("/methods").text)

    assert 1 <= len(paragraphs) <= 4
    for paragraph in paragraphs:
        assert paragraph.endswith(".")
        assert paragraph in page.text()


@each_calculator
def test_a_result_links_to_its_methods(client, calculator):
    page, address = (
        Page(client.get(f"/{calculator.name}").text),
        f"/methods#{calculator.methods[0]}",
    )

    (link,) = (each for _, each in page.elements if each.get("href") == address)
    assert ("target" in link) == ("share-link" not in page.attributes("id"))
    assert address.partition("#")[2] in Page(client.get("/methods").text).attributes("id")


def test_an_embedded_result_opens_its_methods_in_a_new_tab(client):
    page = Page(client.get("/calculate?tp=30&fp=5&fn=10&tn=95&embed=1").text)

    (link,) = (each for _, each in page.elements if each.get("href") == "/methods#one-table")
    assert link["target"] == "_blank"


@pytest.mark.parametrize("name", manual.SERVED)
def test_a_served_page_lists_its_headings_and_links_to_the_other(client, name):
    page = Page(client.get(f"/{name}").text)
    anchors, links = page.attributes("id", "h2", "h3"), page.attributes("href", "a")
    (other,) = set(manual.SERVED) - {name}

    assert len(set(anchors)) == len(anchors) > 5
    assert {f"#{anchor}" for anchor in anchors} <= set(links)
    assert f'href="/prefix/{other}"' in manual.sections(name)[0].html("/prefix")


@pytest.mark.parametrize("name", manual.SERVED)
def test_a_served_page_is_packed(name):
    build = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["tool"]["hatch"]["build"]

    assert f"docs/{name}.md" in build["targets"]["wheel"]["only-include"]
    assert f"!docs/{name}.md" in (ROOT / ".dockerignore").read_text("utf-8").splitlines()


def anchors_in(path):
    found = MarkdownIt().parse(path.read_text("utf-8"))
    titles = [found[at + 1] for at, token in enumerate(found) if token.type == "heading_open"]
    return {manual.anchor_of(title.content) for title in titles}


@pytest.mark.parametrize("path", DOCS, ids=lambda path: path.name)
def test_no_relative_link_is_dead(path):
    links = [
        each.attrGet("href") or each.attrGet("src") for each in tokens(path.read_text("utf-8"))
    ]
    dead = []
    for link in filter(None, links):
        if not re.match(r"\w+:", link):
            file, _, anchor = link.partition("#")
            target = path.parent / file if file else path
            if not target.exists() or (anchor and anchor not in anchors_in(target)):
                dead.append(link)

    assert dead == []
