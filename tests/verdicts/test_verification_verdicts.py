"""What `verification` says follows from its numbers, and its paragraph names its methods."""

import re
from random import Random

import pytest

from fourfold.content.prose import run

COUNTS = (0, 0, 1, 2, 4, 9, 30, 200, 10**7)


@pytest.fixture(scope="module")
def results():
    random = Random(83)
    fields = ("tp", "fp", "fn", "unverified_positive", "unverified_negative")
    drawn = [
        {name: random.choice(COUNTS) for name in fields}
        | {"tn": random.choice(COUNTS[1:]), "confidence": random.choice((80, 95, 99))}
        for _ in range(400)
    ]
    # Sensitivity and specificity both print as 50.0%, and add up to just under 100%.
    drawn.append({"tp": 99_999, "fp": 100_000, "fn": 100_000, "tn": 100_000})
    return [
        run("verification", **each) for each in drawn if any(each[n] for n in (*fields[:3], "tn"))
    ]


def said(result, code):
    return " ".join(note.message for note in result.notes if note.code == code)


def test_worse_than_chance_is_certain_only_when_the_intervals_agree(results):
    seen = set()
    for result in results:
        pair, note = (
            list(result.corrected.by_name().values())[:2],
            said(result, "worse_than_chance"),
        )
        if any(each.estimate is None for each in pair):
            assert not note
        elif note:
            assert sum(round(each.estimate * 1000) for each in pair) < 1000
            assert ("does worse" in note) == (sum(each.upper for each in pair) < 1)
            seen.add("does worse" in note)
        else:
            assert sum(each.estimate for each in pair) > 0.998
    assert seen == {True, False}


def test_the_bounds_hold_the_estimate_and_every_other_assumption(results):
    for result in results:
        points = [result.corrected, *result.what_if.unverified_negative]
        for point in (*points, *result.what_if.unverified_positive):
            for name, span in vars(result.bounds).items():
                if (value := getattr(point, name).estimate) is not None:
                    assert span.lowest - 1e-9 <= value <= span.highest + 1e-9


def test_few_means_few_and_limits_that_say_nothing_are_called_that(results):
    cells = {"true positive": "tp", "false positive": "fp", "false negative": "fn"}
    seen = set()
    for result in results:
        for count, cell in re.findall(rf"(\d+) ({'|'.join(cells)})", said(result, "few_verified")):
            assert int(count) == getattr(result.inputs, cells[cell]) < 5
            seen.add(cell)
        empty = {
            name
            for name, shown in result.corrected.by_name().items()
            if shown.estimate is not None and shown.upper - shown.lower > 0.9
        }
        assert {
            n for n in result.corrected.by_name() if n in said(result, "uninformative")
        } == empty
        assert ("too wide to say anything" in result.summary) == bool(empty - {"prevalence"})
        seen |= empty
    assert seen >= {*cells, "sensitivity", "specificity"}


def test_the_paragraph_names_the_methods_that_were_used(results):
    words = {
        "begg-greenes-logit": "delta method on the logit scale",
        "score": "score test for an estimate of 0% or 100% (Fourfold's own",
    }
    seen = set()
    for result in results:
        used = {result.corrected.sensitivity.method, result.corrected.specificity.method}
        assert {key for key in words if words[key] in result.paragraph} == used & set(words)
        assert ("Begg and Greenes" in result.paragraph) == bool(used & set(words))
        assert "Wilson score intervals" in result.paragraph
        seen |= used
    assert seen == {*words, "wilson", None}
