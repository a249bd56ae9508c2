import json
from itertools import product
from math import sqrt
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import minimize_scalar
from scipy.special import xlogy
from scipy.stats import chi2, norm

from fourfold.stats import differences
from fourfold.stats.differences import Pairs

# Made by tests/reference/make_compare.R.
FROM_R = json.loads((Path(__file__).parents[1] / "reference" / "compare.json").read_text())


def limits(found):
    return [found.lower, found.upper]


def test_tangos_own_example():
    found = differences.tango(Pairs(4, 9, 3, 16), confidence=0.95)

    assert limits(found) == approx([-0.027, 0.390], abs=5e-4)


@pytest.mark.parametrize("row", FROM_R["paired"])
def test_paired_results_match_r(row):
    pairs = Pairs(*row["counts"])

    found = differences.tango(pairs, confidence=row["confidence"])

    assert limits(found) == approx(row["tango"], abs=1e-6)
    assert differences.mcnemar(pairs) == approx(row["mcnemar"], rel=1e-8, abs=1e-300)
    assert differences.exact_mcnemar(pairs) == approx(row["exact"], rel=1e-8, abs=1e-300)


@pytest.mark.parametrize("row", FROM_R["unpaired"])
def test_unpaired_p_values_match_r(row):
    a, b, c, d = row["counts"]
    shares = (a, a + b), (c, c + d)

    assert differences.pearson(*shares) == approx(row["pearson"], rel=1e-8, abs=1e-300)
    assert differences.fisher(*shares) == approx(row["fisher"], rel=1e-8, abs=1e-300)


@pytest.mark.parametrize(("ahead", "behind", "total"), [(9, 3, 32), (2, 11, 40), (1, 1, 5)])
def test_tangos_limits_solve_the_score_equation(ahead, behind, total):
    """The constrained maximum likelihood is found here by a general optimiser."""

    def score(gap):
        def loss(low):
            chances = [low + gap, low, 1 - 2 * low - gap]
            return -xlogy([ahead, behind, total - ahead - behind], chances).sum()

        bounds = (max(0, -gap), (1 - gap) / 2)
        low = minimize_scalar(loss, bounds=bounds, options={"xatol": 1e-12}).x
        return (ahead - behind - total * gap) / sqrt(total * (2 * low + gap - gap**2))

    found = differences.tango(Pairs(0, ahead, behind, total - ahead - behind), confidence=0.9)

    assert [score(limit) for limit in limits(found)] == approx(norm.ppf([0.95, 0.05]), abs=1e-6)


@pytest.mark.parametrize("total", [1, 50, 10**9])
def test_tests_that_always_agree_still_get_an_interval(total):
    """With no discordant pair, the score equation gives ±z² / (n + z²)."""
    reach = 1 / (total / norm.ppf(0.975) ** 2 + 1)

    found = differences.tango(Pairs(total, 0, 0, 0), confidence=0.95)

    assert limits(found) == approx([-reach, reach], rel=1e-9)


def test_tangos_interval_leaves_out_zero_just_when_mcnemar_rejects():
    for ahead, behind in product(range(12), repeat=2):
        pairs = Pairs(1, ahead, behind, 0)
        found = differences.tango(pairs, confidence=0.95)

        assert (found.lower > 0 or found.upper < 0) == (differences.mcnemar(pairs) < 0.05)


@pytest.mark.parametrize(("ahead", "behind", "exact"), [(0, 0, 1), (4, 4, 1), (0, 5, 2 / 2**5)])
def test_the_exact_test_at_its_edges(ahead, behind, exact):
    assert differences.exact_mcnemar(Pairs(3, ahead, behind, 3)) == approx(exact)


def test_kosinskis_test_matches_dtcompair():
    """The statistics that the R package's README prints from pv.wgs."""
    cases, controls = Pairs(319, 78, 22, 32), Pairs(31, 53, 22, 155)

    assert differences.kosinski(cases, controls) == approx(chi2.sf(5.46588745, 1), rel=1e-6)
    negative = differences.kosinski(controls.opposite(), cases.opposite())
    assert negative == approx(chi2.sf(16.53540, 1), rel=1e-5)


def test_kosinskis_test_is_pearsons_when_no_one_is_shared():
    found = differences.kosinski(Pairs(0, 30, 21, 7), Pairs(0, 10, 19, 50))

    assert found == approx(chi2.sf(80 * (30 * 19 - 10 * 21) ** 2 / (40 * 40 * 51 * 29), 1))


def test_the_predictive_interval_is_the_delta_methods():
    """The variance comes from numerical derivatives with respect to the adjusted counts."""
    counts = np.array([40, 9, 4, 6, 11, 3]) + 0.5

    def gap(n):
        return (n[0] + n[1]) / n[[0, 1, 3, 4]].sum() - (n[0] + n[2]) / n[[0, 2, 3, 5]].sum()

    slopes = np.array([gap(counts + step) - gap(counts - step) for step in np.eye(6) * 1e-4]) / 2e-4
    margin = norm.ppf(0.975) * sqrt(counts @ slopes**2)

    found = differences.predictive_difference(
        Pairs(40, 9, 4, 2), Pairs(6, 11, 3, 80), confidence=0.95
    )

    assert found.estimate == approx(49 / 66 - 44 / 53)
    assert limits(found) == approx([gap(counts) - margin, gap(counts) + margin])


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ((56, 70), (48, 80), [0.0524, 0.3339]),
        ((9, 10), (3, 10), [0.1705, 0.8090]),
        ((5, 56), (0, 29), [-0.0381, 0.1926]),
        ((0, 10), (0, 20), [-0.1611, 0.2775]),
        ((10, 10), (0, 20), [0.6791, 1]),
    ],
)
def test_newcombes_own_examples(first, second, expected):
    """Newcombe (1998), method 10."""
    assert limits(differences.newcombe(first, second, confidence=0.95)) == approx(
        expected, abs=5e-5
    )


def test_fishers_test_meets_the_normal_limit_at_huge_counts():
    size, gap = 2 * 10**9, 60_000
    found = differences.fisher((10**9, size), (10**9 - gap, size))

    assert found == approx(2 * norm.sf(gap / sqrt(size / 2)), rel=1e-3)
