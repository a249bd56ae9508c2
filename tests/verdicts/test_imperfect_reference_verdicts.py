"""What `imperfect-reference` says follows from its numbers, and its paragraph names its methods."""

from fractions import Fraction
from itertools import pairwise
from random import Random

import pytest
from pytest import approx

from fourfold.content.prose import run

COUNTS = (0, 0, 1, 3, 8, 20, 60, 180, 900, 10**7)
NAMES = ("sensitivity", "specificity", "prevalence")


@pytest.fixture(scope="module")
def results():
    random = Random(81)
    return [
        run(
            "imperfect-reference",
            tp=random.choice(COUNTS),
            fp=random.choice(COUNTS[:7]),
            fn=random.choice(COUNTS[:7]),
            tn=random.choice(COUNTS[2:]),
            reference_sensitivity_pct=random.choice((60, 85, 99, 100)),
            reference_specificity_pct=random.choice((45, 90, 99, 100)),
            confidence=random.choice((80, 95, 99)),
        )
        for _ in range(130)
    ]


def said(result, code):
    return " ".join(note.message for note in result.notes if note.code == code)


def by_formula(inputs):
    """Staquet's and Rogan and Gladen's formulas, as in docs/methods.md, where they have a value."""
    a, b = (Fraction(int(getattr(inputs, f"reference_{name}_pct")), 100) for name in NAMES[:2])
    tp, fp, fn, tn = inputs.tp, inputs.fp, inputs.fn, inputs.tn
    parts = {
        "sensitivity": (b * tp - (1 - b) * fp, b * (tp + fn) - (1 - b) * (fp + tn)),
        "specificity": (a * tn - (1 - a) * fn, a * (fp + tn) - (1 - a) * (tp + fn)),
        "prevalence": (Fraction(tp + fn, tp + fp + fn + tn) + b - 1, a + b - 1),
    }
    return {name: top / bottom for name, (top, bottom) in parts.items() if bottom > 0}


def test_a_value_is_said_to_be_cut_or_impossible_only_when_it_is(results):
    seen = set()
    for result in results:
        formula, cut, withheld = by_formula(result.inputs), [], []
        for name, shown in result.corrected.by_name().items():
            if shown.estimate is not None:
                assert shown.estimate == approx(float(min(max(formula[name], 0), 1)))
                assert 0 <= shown.lower < shown.upper <= 1
                assert (name in result.out_of_range) == (not 0 <= formula[name] <= 1)
            if name in result.out_of_range:
                assert not 0 <= formula[name] <= 1
                (withheld if shown.estimate is None else cut).append(name)
        note = said(result, "out_of_range")
        assert ("cut at" in result.paragraph) == ("Chance could" in note) == bool(cut)
        assert ("impossible" in result.summary) == ("is unlikely" in note) == bool(withheld)
        assert ("cut at" in result.summary) == (bool(cut) and not withheld)
        assert not any(f"of {end}," in note for end in ("0%", "100%", "100.0%"))
        seen |= {("cut", name) for name in cut} | {("withheld", name) for name in withheld}
    assert seen == {(kind, name) for kind in ("cut", "withheld") for name in NAMES}


def test_limits_that_say_nothing_are_called_that(results):
    seen = set()
    for result in results:
        for name, shown in result.corrected.by_name().items():
            is_empty = shown.estimate is not None and shown.upper - shown.lower > 0.9
            assert (name in said(result, "uninformative")) == is_empty
            seen.add(is_empty)
        assert "0–100)" not in (result.summary + result.paragraph).replace(".0–", "")
    assert seen == {True, False}


def test_the_chart_passes_through_the_result_and_shared_errors_flatter(results):
    lines = 0
    for result in results:
        for name in NAMES[:2]:
            line = [getattr(point, name).estimate for point in result.what_if.shared_errors]
            assert line[0] in (None, getattr(result.corrected, name).estimate)
            drawn = [value for value in line if value is not None]
            assert all(0 <= value <= 1 for value in drawn)
            if not said(result, "worse_than_chance"):
                assert all(later <= earlier + 1e-12 for earlier, later in pairwise(drawn))
            lines += len(set(drawn)) > 1
    assert lines > 20


def test_the_paragraph_names_the_methods_that_were_used(results):
    seen = set()
    for result in results:
        sensitivity, specificity, prevalence = result.corrected.by_name().values()
        no_group = [
            is_open
            for shown, is_open in (
                (sensitivity, prevalence.lower == 0),
                (specificity, prevalence.upper == 1),
            )
            if shown.estimate is not None
        ]
        expected = {
            "z²/2 to each cell (Fourfold's own adjustment)": not all(no_group),
            "By Fourfold's own rule": any(no_group),
            "transformed from Wilson's": prevalence.estimate is not None,
        }
        assert {words: words in result.paragraph for words in expected} == expected
        assert "Wilson score intervals" in result.paragraph
        seen |= set(expected.items())
    assert len(seen) == 6
