"""What users stored, and the names that programs use, must work in every later release.

These numbers are a release's own output, so they show that nothing moved, not that it is right.
The calculators' own tests show that, against independent values.
"""

import json

import pytest
from pytest import approx

from fourfold.catalogue import CALCULATORS
from fourfold.cli import main
from pages import Page
from released.snapshots import FOLDER, api_names, numbers, required_fields

RECORDS = {path.stem: json.loads(path.read_text("utf-8")) for path in sorted(FOLDER.glob("*.json"))}
NAMES = set((FOLDER / "names.txt").read_text("utf-8").splitlines())


def assert_same_numbers(result, name):
    expected, found = RECORDS[name]["numbers"], numbers(result)
    # Iterative fits differ in their last digits between machines.
    assert {path: found.get(path) for path in expected} == approx(expected, rel=1e-4, abs=1e-7)


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name, record in RECORDS.items() if record["link"]])
def test_an_old_link_opens_alone_and_embedded(client, name):
    link = RECORDS[name]["link"]

    assert_same_numbers(client.get(link.replace("?", ".json?", 1)).json(), name)
    assert "share-link" in Page(client.get(f"{link}&embed=1").text).attributes("id")


@pytest.mark.parametrize("name", RECORDS)
def test_an_old_request_is_answered_alike(post, name):
    assert_same_numbers(post(name, **RECORDS[name]["request"]), name)


@pytest.mark.slow
@pytest.mark.parametrize("name", RECORDS)
def test_an_old_saved_file_loads(name, capsys):
    assert main([name, "--load", str(FOLDER / f"{name}.fourfold"), "--format", "json"]) == 0
    assert_same_numbers(json.loads(capsys.readouterr().out), name)


@pytest.mark.slow
def test_an_old_snippet_finds_its_script(server):
    script = server.get("/static/embed.js").text

    assert "iframe[data-fourfold]" in script
    assert "fourfold:height" in script


def test_no_name_is_lost_and_no_field_becomes_required(client):
    description = client.get("/openapi.json").json()

    assert {name for name in NAMES if " requires " not in name} - api_names(description) == set()
    assert required_fields(description) - NAMES == set()


def test_everything_on_offer_is_recorded(client):
    new = api_names(client.get("/openapi.json").json()) - NAMES

    assert (new, set(CALCULATORS) - set(RECORDS)) == (set(), set()), "Run tests/released/record.py."
