"""Spoil good inputs field by field and cell by cell. Each gives a result or a refusal."""

import json
import random
import re
from typing import Literal, get_args, get_origin

import pytest

from fourfold.catalogue import CALCULATORS
from hardening import EFFORT, SEED
from hardening.asking import Faults, as_csv, ask, rows_of
from hardening.examples import EXAMPLES

AWKWARD = [
    *("0", "1", "2", "50", "100", "1e9", "1e-10", "99.9999999999", "0.5", "99.99", "-1"),
    *("1e15", "-1e15", "1e-99", "1e300", "-1e300", "1e-300", ""),
]
CASES = 6 * EFFORT
SLOWER = {"meta": 6, "sample-size": 2, "model": 2, "roc": 2}
# One result in so many is also drawn, which costs as much as fifty others.
DRAWN = 40
# A short run may draw none by chance, so each format is also drawn for one example's first result.
FIRST_DRAWN = {
    "calculate": "xlsx",
    "post-test": "docx",
    "cost": "svg",
    "cutoffs": "png",
    "decision": "pdf",
}
MOST_REFUSALS = 100
NOT_A_NUMBER = re.compile(r"\b(nan|inf)\b|\bNaN\b")


def values_for(field):
    return get_args(field.annotation) if get_origin(field.annotation) is Literal else AWKWARD


def spoilt_table(text, chance):
    header, *rows = rows_of(text)
    row, column = chance.choice(rows), chance.randrange(len(header))
    match chance.choice(["cell", "cell", "cell", "column", "row", "repeat", "few", "scale"]):
        case "cell":
            row[column] = chance.choice(AWKWARD)
        case "column":
            values = chance.sample(AWKWARD, chance.choice([1, 2]))
            for each in rows:
                each[column] = chance.choice(values)
        case "row":
            row[1:] = chance.choices(chance.sample(AWKWARD, 2), k=len(row) - 1)
        case "repeat":
            rows = chance.choice([[*rows, row], [row] * 3, rows * 2])
        case "few":
            rows = chance.sample(rows, min(len(rows), chance.choice([1, 2, 3, 5])))
        case "scale":
            exponent = chance.choice(["e6", "e13", "e-97", "e160", "e305", "e-305", "e-320"])
            for each in rows:
                each[column] += exponent
    return as_csv([header, *rows])


def spoilt(name, fields, chance):
    """Change one thing, or several, since two extremes can meet."""
    known = CALCULATORS[name].inputs.model_fields
    fields = dict(fields)
    for _ in range(chance.choice([1, 1, 2, 3, 4])):
        if "data" in fields and chance.random() < 0.6:
            fields["data"] = [spoilt_table(fields["data"][0], chance)]
            continue
        among = fields.keys() if chance.random() < 0.65 else known.keys()
        # A page sets the last of these itself.
        if keys := sorted(among - {"data", "file", "sheet", "grid_numbering"}):
            key = chance.choice(keys)
            fields[key] = [chance.choice(values_for(known[key]))]
            fields[key] *= 2 if chance.random() < 0.1 else 1
    return fields


def check(name, fields, *, drawn=()):
    """Give whether there was a result."""
    response = ask(name, "json", data=fields)
    page = ask(name, part=True, data=fields | {"open": "all", "finish": "1"})
    assert response.status_code in (200, 422)
    assert page.status_code == response.status_code
    if response.status_code == 422:
        assert all(fault["msg"] for fault in json.loads(response.body)["detail"])
        return False
    for each in (response, page, ask(name, "csv", data=fields)):
        text = each.body.decode()
        found = NOT_A_NUMBER.search(text)
        assert not found, text[max(0, found.start() - 100) : found.end() + 30]
    for suffix in ("fourfold", *drawn):
        export = ask(name, suffix, data=fields)
        assert export.status_code == 200 or b"no chart" in export.body, export.body
    return True


@pytest.mark.parametrize("example", EXAMPLES)
def test_awkward_values_give_a_result_or_a_refusal(example):
    name, fields = EXAMPLES[example]
    chance, faults = random.Random(f"{example} {SEED}"), Faults()
    assert check(name, fields)

    # Most cases are refused, so the run goes on until one has reached the maths.
    cases, results = CASES // SLOWER.get(name, 1), 0
    for number in range(cases + MOST_REFUSALS):
        if number >= cases and results:
            break
        case = spoilt(name, fields, chance)
        drawn = [chance.choice(["xlsx", "docx", "svg", "png", "pdf"])]
        drawn *= chance.randrange(DRAWN) == 0
        if example in FIRST_DRAWN and not results:
            drawn = [FIRST_DRAWN[example]]
        changed = {key: texts for key, texts in case.items() if texts != fields.get(key)}
        with faults.trying(changed):
            results += check(name, case, drawn=drawn)

    faults.check()
    assert results
