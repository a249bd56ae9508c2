"""What `sample-size` says follows from its numbers, and its paragraph says how they were found."""

import re
from itertools import pairwise
from random import Random

import pytest

from fourfold.content.prose import run

METHODS = {"wilson": "Wilson score", "wald": "Wald", "clopper-pearson": "Clopper-Pearson exact"}


def plan(random):
    sensitivity, specificity = random.choices((30, 50, 70, 90, 99), k=2)
    expected = {"sensitivity_pct": sensitivity, "specificity_pct": specificity}
    area = random.choice((0.7, 0.85, 0.99))
    goals = [
        expected | {"margin_pct": random.choice((8, 20, 45))},
        {"specificity_pct": specificity, "margin_pct": random.choice((8, 45))},
        expected | {"min_sensitivity_pct": sensitivity - random.choice((12, 25))},
        {"auc": area, "auc_margin": random.choice((0.05, 0.25))},
        {"auc": area, "min_auc": random.choice((0.5, 0.6))},
    ]
    return random.choice(goals) | {
        "prevalence_pct": random.choice((10, 50, 80)),
        "assurance_pct": random.choice((50, 80, 99.9)),
        "dropout_pct": random.choice((0, 15, 90)),
        "confidence": random.choice((80, 95, 99)),
        "method": random.choice(list(METHODS)),
    }


@pytest.fixture(scope="module")
def results():
    random = Random(96)
    # Its assurance is 80.0% when rounded, which is under the target.
    close = {"sensitivity_pct": 70, "margin_pct": 1, "prevalence_pct": 20, "assurance_pct": 80.01}
    return [run("sample-size", **each) for each in (close, *(plan(random) for _ in range(45)))]


def test_the_recommended_study_meets_the_target_as_printed(results):
    seen = set()
    for result in results:
        bound, reached, target = re.search(
            r" is (at least |>|)([\d.]+)%, against a target \w+ of ([\d.]+)%", result.paragraph
        ).groups()
        assert float(reached) >= float(target) == result.inputs.assurance_pct
        assert result.assurance * 100 >= float(target) - 1e-9
        assert result.recommended * (100 - result.inputs.dropout_pct) >= result.analysed * 100
        assert result.summary.startswith(f"Enrol {result.recommended:,} ")
        seen.add(bound)
    assert seen >= {"", "at least "}


def test_the_margin_does_narrow_as_the_study_grows(results):
    for result in results:
        if result.inputs.margin_pct or result.inputs.auc_margin:
            for name in result.curve[-1].margins:
                margins = [each.margins[name] for each in result.curve if name in each.margins]
                assert all(later <= earlier for earlier, later in pairwise(margins)), result.inputs


def test_each_warning_has_its_cause(results):
    seen = set()
    for result in results:
        inputs, is_auc = result.inputs, result.goal == "auc"
        total = (inputs.sensitivity_pct or 100) + (inputs.specificity_pct or 100)
        expected = {
            "worse_than_chance": total < 100,
            "small_group": is_auc and min(result.expected_cases, result.expected_controls) < 30,
            "wald_unreliable": inputs.method == "wald" and not is_auc,
        }
        assert {code: any(n.code == code for n in result.notes) for code in expected} == expected
        seen |= set(expected.items())
    assert len(seen) == 6


def test_the_paragraph_says_what_is_exact_and_what_is_ours(results):
    for result in results:
        method, is_auc = result.inputs.method, result.goal == "auc"
        assert f"{'DeLong logit' if is_auc else METHODS[method]} interval" in result.paragraph
        assert ("probability is exact" in result.paragraph) == (not is_auc)
        assert ("Fourfold's own large-sample approximation" in result.paragraph) == is_auc
        assert ("Fourfold's own rule" in result.paragraph) == (method == "wald" and not is_auc)
