"""The bootstrap, against all the possible resamples of a small data set."""

from dataclasses import astuple
from fractions import Fraction
from itertools import combinations_with_replacement, product

import numpy as np
import pytest
from pytest import approx
from scipy.stats import multinomial

from fourfold.stats import cutoff_bootstrap
from fourfold.stats.best_cutoff import Criterion, best_indexes
from fourfold.stats.cutoff_bootstrap import bootstrap_cutoff, less_optimism
from fourfold.stats.estimate import Estimate
from fourfold.stats.roc import Curve, curve_of

YOUDEN = Criterion("youden")
CASES, CONTROLS = np.array([2.0, 4, 6, 7]), np.array([1.0, 3, 4, 5])


def every_resample(values):
    size = len(values)
    for rows in combinations_with_replacement(range(size), size):
        chance = multinomial.pmf(np.bincount(rows, minlength=size), size, [1 / size] * size)
        yield values[list(rows)], chance


def ideal_bootstrap(criterion):
    """Give each outcome's chance, cut-off and two optimisms; tied optima share a chance."""
    outcomes = []
    for (cases, p), (controls, q) in product(every_resample(CASES), every_resample(CONTROLS)):
        curve = curve_of(cases=cases, controls=controls)
        best = curve.values[best_indexes(curve, criterion)]
        outcomes += [
            (
                p * q / len(best),
                cutoff,
                (cases >= cutoff).mean() - (cutoff <= CASES).mean(),
                (controls < cutoff).mean() - (cutoff > CONTROLS).mean(),
            )
            for cutoff in best
        ]
    return np.array(outcomes).T


@pytest.mark.slow
@pytest.mark.parametrize(
    "criterion",
    [
        YOUDEN,
        Criterion("cost", Fraction(2)),
        Criterion("cost", 1 + Fraction(1, 10**20)),
        Criterion("min_sensitivity", Fraction(3, 4)),
        Criterion("min_specificity", Fraction(3, 4)),
    ],
    ids=str,
)
@pytest.mark.parametrize("crowded", [1000, 0], ids=["by person", "by bin"])
def test_many_resamples_approach_the_ideal_bootstrap(criterion, crowded, monkeypatch):
    monkeypatch.setattr(cutoff_bootstrap, "CROWDED", crowded)
    chance, cutoffs, sensitivity, specificity = ideal_bootstrap(criterion)
    curve = curve_of(cases=CASES, controls=CONTROLS)

    found = bootstrap_cutoff(curve, criterion, resamples=40_000, confidence=0.6)

    assert found.resamples / 40_000 == approx(chance.sum(), abs=0.007)
    assert found.sensitivity_optimism == approx(np.average(sensitivity, weights=chance), abs=0.004)
    assert found.specificity_optimism == approx(np.average(specificity, weights=chance), abs=0.004)
    limits = np.quantile(cutoffs, [0.2, 0.8], weights=chance, method="inverted_cdf")
    below = [value for value in (*CASES, *CONTROLS) if value < limits[0]]
    if below and below.count(max(below)) == 1:
        limits[0] = max(below)
    assert curve.values[[found.lower_index, found.upper_index]].tolist() == limits.tolist()


def test_the_limits_span_the_gap_between_groups_that_do_not_overlap():
    curve = curve_of(cases=np.arange(20.0, 30), controls=np.arange(10.0))

    found = bootstrap_cutoff(curve, YOUDEN, resamples=500, confidence=0.95)

    assert curve.values[found.lower_index] == 9
    assert curve.values[found.upper_index] >= 20


def test_the_order_of_rows_changes_nothing():
    random = np.random.default_rng(1)
    cases, controls = random.normal(1, 1, 50), random.normal(0, 1, 70)

    first, second = (
        bootstrap_cutoff(
            curve_of(cases=random.permutation(cases), controls=random.permutation(controls)),
            YOUDEN,
            resamples=200,
            confidence=0.95,
        )
        for _ in range(2)
    )

    assert first.resamples == 200
    assert first == second


def test_the_largest_counts_are_resampled_without_listing_people():
    curve = Curve.of_levels(cases=[10**8, 10**9], controls=[10**9, 10**8])

    found = bootstrap_cutoff(curve, YOUDEN, resamples=100, confidence=0.95)

    assert (found.lower_index, found.upper_index) == (1, 1)
    assert found.sensitivity_optimism == approx(0, abs=1e-5)


def test_progress_rises_to_the_number_asked_for():
    curve, told = curve_of(cases=np.arange(500.0) + 200, controls=np.arange(500.0)), []

    bootstrap_cutoff(curve, YOUDEN, resamples=250, confidence=0.95, progress=told.append)

    assert len(told) > 1
    assert told == sorted(told)
    assert told[-1] == 250


def test_no_cutoff_or_no_resamples_means_no_bootstrap():
    constant, useful = (
        curve_of(cases=np.ones(3), controls=np.ones(3)),
        curve_of(cases=CASES, controls=CONTROLS),
    )

    assert bootstrap_cutoff(constant, YOUDEN, resamples=100, confidence=0.95) is None
    assert bootstrap_cutoff(useful, YOUDEN, resamples=0, confidence=0.95) is None


def test_optimism_moves_the_estimate_and_stretches_one_limit():
    observed = Estimate(0.8, 0.6, 0.9, "wilson")

    assert astuple(less_optimism(observed, 0.05))[:3] == approx((0.75, 0.55, 0.9))
    assert astuple(less_optimism(observed, -0.15))[:3] == approx((0.95, 0.6, 1))
