"""Rules of the code's shape that the import rules cannot state."""

import ast
import re
from collections import Counter
from pathlib import Path

import pytest
from fastapi.routing import APIRoute, iter_route_contexts

import fourfold
from fourfold.catalogue import CALCULATORS
from fourfold.tables.small_tables import WithSmallTable
from fourfold.web.assets import TEMPLATES

PACKAGE = Path(fourfold.__file__).parent


def nodes(folder, kind):
    for path in folder.rglob("*.py"):
        tree = ast.parse(path.read_text(encoding="utf-8"))
        yield from (node for node in ast.walk(tree) if isinstance(node, kind))


@pytest.mark.slow
def test_no_two_classes_share_a_name():
    names = Counter(node.name for node in nodes(PACKAGE, ast.ClassDef))

    assert names["Table"] == 1
    assert [name for name, count in names.items() if count > 1] == []


def test_the_web_names_no_calculator_and_none_of_their_fields():
    fields = {name for each in CALCULATORS.values() for name in each.inputs.model_fields}
    texts = {node.value for node in nodes(PACKAGE / "web", ast.Constant)}
    # ASGI and OpenAPI have keys of these names, and "missing" is a type of problem.
    homonyms = {"method", "model", "missing"}
    own = (fields | set(CALCULATORS)) - set(WithSmallTable.model_fields) - homonyms

    assert "data" in texts
    assert texts & own == set()


def test_no_template_turns_escaping_off():
    sources = {path.name: path.read_text(encoding="utf-8") for path in TEMPLATES.rglob("*.html")}

    assert "table.html" in sources
    assert [name for name, text in sources.items() if re.search(r"\| *safe|autoescape", text)] == []


def test_every_route_is_fastapis(client):
    routes = [context.original_route for context in iter_route_contexts(client.app.routes)]

    assert len(routes) > len(CALCULATORS)
    assert all(isinstance(route, APIRoute) for route in routes)
