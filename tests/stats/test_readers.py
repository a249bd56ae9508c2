import json
from math import isfinite, sqrt
from pathlib import Path
from typing import get_args

import numpy as np
import pytest
from pytest import approx
from scipy.stats import norm

from fourfold.stats.disagreement import of_table
from fourfold.stats.estimate import Estimate
from fourfold.stats.method_names import METHOD_NAMES
from fourfold.stats.readers import Weights, many_readers, two_readers

# Made by tests/reference/make_readers.R.
FROM_R = json.loads((Path(__file__).parents[1] / "reference" / "readers.json").read_text())
PLAIN = {"weights": "none", "confidence": 0.95}


def three(found):
    return [found.estimate, found.lower, found.upper]


def as_counts(table):
    first, second = np.divmod(np.repeat(np.arange(table.size), table.ravel()), len(table))
    return np.eye(len(table), dtype=int)[first] + np.eye(len(table), dtype=int)[second]


@pytest.mark.parametrize("study", FROM_R)
def test_agreement_matches_r(study):
    options = {name: study[name] for name in ("weights", "confidence")}

    two = two_readers(np.array(study["table"]), **options)
    many = many_readers(np.array(study["counts"]), **options)
    complete = many_readers(np.array(study["complete"]), **PLAIN)

    for found, expected in [(two, study["two"]), (many, study["many"])]:
        assert (found.ac2 is None) == (found.weighted_agreement is None) == ("ac2" not in expected)
        for name, values in expected.items():
            assert three(getattr(found, name)) == approx(values, abs=1e-6), name
    assert complete.kappa.estimate == approx(study["fleiss"])


def test_gwets_worked_example():
    """The two abstractors in the overview of his R package, irrCAC."""
    table = np.array([[13, 0, 0], [0, 20, 7], [0, 4, 56]])

    found = [(d.coefficient, sqrt(d.spread / 100) / d.chance) for d in of_table(table, "none")]

    assert found[0] == approx((0.7964094, 0.05891072), abs=1e-7)
    assert found[1] == approx((0.8493305, 0.04321747), abs=1e-7)


@pytest.mark.parametrize("weights", get_args(Weights))
def test_perfect_agreement_has_an_interval(weights):
    """Wilson's upper limit for none of n is z² / (n + z²), and chance disagreement is 2/3."""
    table, squared = 10 * np.eye(3, dtype=int), norm.ppf(0.975) ** 2

    two = two_readers(table, weights=weights, confidence=0.95)
    many = many_readers(as_counts(table), weights=weights, confidence=0.95)

    for found in (two.kappa, two.ac1, many.kappa):
        assert three(found) == approx([1, 1 - squared / (30 + squared) * 3 / 2, 1])
        assert found.method == "perfect-wilson"


def test_a_constant_reader_gives_a_kappa_of_zero_and_no_interval():
    found = two_readers(np.array([[17, 3], [0, 0]]), **PLAIN).kappa

    assert three(found) == [0, None, None]
    assert "same category" in found.reason


def test_one_category_leaves_kappa_undefined_but_not_the_rest():
    table = np.array([[20, 0], [0, 0]])

    for found in (two_readers(table, **PLAIN), many_readers(as_counts(table), **PLAIN)):
        assert found.kappa.estimate is None
        assert found.ac1.estimate == found.percent_agreement.estimate == 1
    assert two_readers(np.array([[20]]), **PLAIN).ac1.estimate is None


def test_a_subject_with_one_reading_is_refused():
    with pytest.raises(ValueError, match="two readings"):
        many_readers(np.array([[2, 0], [0, 1]]), **PLAIN)


def test_repeating_the_subjects_across_blocks_keeps_the_estimates():
    counts = np.array(FROM_R[0]["counts"])
    repeated = np.tile(counts, (70_000 // len(counts), 1))

    found = many_readers(repeated, weights=FROM_R[0]["weights"], confidence=0.95)

    for name, values in FROM_R[0]["many"].items():
        assert getattr(found, name).estimate == approx(values[0])


def test_sparse_tables_give_a_wide_interval_or_a_reason():
    rng = np.random.default_rng(1)
    for _ in range(600):
        size = rng.integers(1, 6)
        table = rng.integers(4, size=(size, size)) * (rng.random((size, size)) < rng.random() ** 2)
        options = {"weights": rng.choice(get_args(Weights)), "confidence": 0.95}

        two, many = two_readers(table, **options), many_readers(as_counts(table), **options)

        assert three(two.ac1) == approx(three(many.ac1))
        for each in [*vars(two).values(), *vars(many).values()]:
            if isinstance(each, Estimate) and each.lower is None:
                assert each.reason
                assert each.estimate is None or isfinite(each.estimate)
            elif isinstance(each, Estimate):
                assert each.lower <= each.estimate <= each.upper <= 1
                assert each.upper - each.lower > 1e-4
                assert each.method in METHOD_NAMES


@pytest.mark.parametrize(
    ("table", "is_rough"),
    [
        ([[16, 4], [4, 15]], True),
        ([[16, 4], [4, 16]], False),
        ([[170, 9], [9, 10]], True),
        ([[170, 9], [9, 12]], False),
    ],
)
def test_few_subjects_or_a_rare_category_is_rough(table, is_rough):
    table = np.array(table)

    assert two_readers(table, **PLAIN).is_rough is is_rough
    assert many_readers(as_counts(table), **PLAIN).is_rough is is_rough
