"""The limits that are cheap to reach. benchmarks/limits.py tries the others."""

import json
import random
from urllib.parse import parse_qsl

import pytest

from fourfold.formats import csv
from fourfold.inputs.urlencoded import urlencoded_fields
from hardening import EFFORT, SEED
from hardening.asking import as_csv, ask

COUNTS = {"tp": 30, "fp": 5, "fn": 10, "tn": 95}


def table(header, row, count):
    return {"data": header + "".join(f"\n{row.format(n)}" for n in range(count))}


def patients(markers, **fields):
    header = ["truth", *(f"m{n}" for n in range(markers))]
    rows = [[row % 2, *((row * n) % 11 + row for n in range(markers))] for row in range(8)]
    return {"data": as_csv([header, *rows]), "resamples": 0} | fields


def with_parents(count):
    parents = [f"n{n}" for n in range(count)]
    rows = [f"{name},,50" for name in parents] + [f"x,{'&'.join(parents)},50"]
    for at, name in enumerate(parents):
        rows.append(f"x,{'&'.join([*parents[:at], f'not {name}'])},10")
    return {"data": "\n".join(["node,given,probability_pct", *rows])}


RATES = "sensitivity_pct,specificity_pct"
LIMITS = {
    "count": ("calculate", 10**9, lambda n: COUNTS | {"tp": n}),
    "name": ("calculate", 200, lambda n: COUNTS | {"test_name": "a" * n}),
    "label": ("levels", 200, lambda n: {"data": f"level,cases,controls\n{'a' * n},1,2\nb,2,1"}),
    "columns": ("roc", 2000, lambda n: patients(n - 1, marker="m0")),
    "markers": ("roc", 50, lambda n: patients(n, marker=[f"m{at}" for at in range(n)])),
    "resamples": ("roc", 10_000, lambda n: patients(1, resamples=n)),
    "levels": ("levels", 1000, lambda n: table("level,cases,controls", "L{},1,2", n)),
    "cut-offs": ("cutoffs", 1000, lambda n: table(f"cutoff,{RATES}", "{},80,70", n)),
    "combined": ("combine", 1000, lambda n: table(f"test,{RATES}", "T{},80,70", n)),
    "nodes": ("network", 40, lambda n: table("node,given,probability_pct", "n{},,50", n)),
    "parents": ("network", 8, with_parents),
}


def refusal_of(response):
    assert response.status_code == 422
    return json.loads(response.body)["detail"][0]["msg"]


@pytest.mark.parametrize(("name", "limit", "fields"), LIMITS.values(), ids=LIMITS)
def test_a_limit_can_be_reached_and_is_named_once_passed(name, limit, fields):
    assert ask(name, json=fields(limit)).status_code == 200
    assert f"{limit:,}" in refusal_of(ask(name, json=fields(limit + 1)))


def test_too_many_studies_or_tests_are_refused():
    for name, limit in [("meta", 1000), ("calculate", 20_000)]:
        fields = table("name,tp,fp,fn,tn", "S{},1,2,3,4", limit + 1)

        assert f"limit of {limit:,}" in refusal_of(ask(name, json=fields))


def test_row_objects_are_counted_before_they_are_built():
    unfinished = b'{"data": [' + b"{}," * 2_001_000

    assert "2,000,000 rows" in refusal_of(ask("roc", content=unfinished))
    assert "over the limit of 200." in refusal_of(ask("calculate", json={"test_name": "{" * 2**21}))


def test_a_csv_of_too_many_rows_is_refused(monkeypatch):
    rows = ask("roc", "csv", json=patients(2)).body.count(b"\n") - 1

    monkeypatch.setattr(csv, "MOST_ROWS", rows)
    assert ask("roc", "csv", json=patients(2)).status_code == 200
    monkeypatch.setattr(csv, "MOST_ROWS", rows - 1)
    assert f"over the limit of {rows - 1}" in refusal_of(ask("roc", "csv", json=patients(2)))


def test_an_endless_cell_or_line_is_refused():
    endless_cell = {"data": "truth,x\n0,1\n1," + "a" * (128 * 1024 + 1)}

    assert "Row 3 has a cell over the limit" in refusal_of(ask("roc", json=endless_cell))
    assert "2,000 columns" in refusal_of(ask("roc", json={"data": "ab " * 20_000}))


@pytest.mark.parametrize("name", ["kept", "shown"])
def test_the_fields_inside_a_field_are_limited_as_a_forms_are(client, name):
    response = client.post("/calculate", data=COUNTS | {name: "many:" + "a=1&" * 5000})

    assert response.status_code == 422
    assert "over 5,000 fields" in response.text


def test_a_form_is_split_as_the_standard_library_splits_it():
    chance = random.Random(SEED)
    pieces = [*"%%%==&+ _\n\r;2cCDFa", "%3D", "%0A", "%25", "%C3%A9", "%ff", "%00", "é"]
    for _ in range(3000 * EFFORT):
        text = "".join(chance.choices(pieces, k=chance.randint(0, 10)))

        assert urlencoded_fields(text.encode()) == parse_qsl(text, keep_blank_values=True)
