"""Areas and their differences. Small cases are counted pair by pair; p values are pROC's."""

from math import hypot, log

import numpy as np
import pytest
from pytest import approx

from fourfold.stats.auc import auc, compare_paired, compare_unpaired, partial_auc
from fourfold.stats.roc import Curve, curve_of

Z = 1.959963984540054


def curve(cases, controls):
    return curve_of(cases=np.array(cases, float), controls=np.array(controls, float))


def area(cases, controls, method="logit"):
    return auc(curve(cases, controls), confidence=0.95, method=method)


def paired(first, second, cases):
    return compare_paired(
        first=np.array(first, float),
        second=np.array(second, float),
        is_case=np.arange(len(first)) < cases,
        confidence=0.95,
    )


@pytest.mark.parametrize(
    ("cases", "controls", "expected"),
    [
        pytest.param([4, 4, 4, 20, 21], [1, 2, 5, 6, 7], 16 / 25, id="medians point the other way"),
        pytest.param([1, 2, 5, 6, 7], [4, 4, 4, 20, 21], 9 / 25, id="never flipped"),
        pytest.param([1, 2, 2, 3], [1, 1, 2, 2], 11 / 16, id="ties"),
        pytest.param([5, 5], [5, 5, 5], 1 / 2, id="constant"),
        pytest.param([-np.inf, 0.01, 0.08, 0.3], [-np.inf] * 3 + [0.05], 25 / 32, id="a floor"),
    ],
)
def test_the_area_counts_pairs(cases, controls, expected):
    assert area(cases, controls).measure.estimate == expected


def test_hanley_and_mcneils_ratings():
    """Radiology 1982;143:29. The standard error and limits are pROC's."""
    ratings = Curve.of_levels(cases=[3, 2, 2, 11, 33], controls=[33, 6, 6, 11, 2])

    found = auc(ratings, confidence=0.95, method="wald")

    assert (found.measure.estimate, found.standard_error) == approx((0.8932, 0.0307), abs=5e-5)
    assert (found.measure.lower, found.measure.upper) == approx((0.83295, 0.95339), abs=5e-6)


def test_delongs_variance_agrees_with_every_pair():
    random = np.random.default_rng(1)
    for _ in range(100):
        cases, controls = (random.integers(6, size=random.integers(2, 15)) for _ in range(2))
        wins = (np.sign(cases[:, None] - controls) + 1) / 2
        variance = wins.mean(1).var(ddof=1) / len(cases) + wins.mean(0).var(ddof=1) / len(controls)

        found = area(cases, controls)

        assert found.measure.estimate == approx(wins.mean())
        assert (found.standard_error or 0) ** 2 == approx(variance)


def test_the_default_interval_is_symmetric_in_log_odds():
    found = area([1, 2, 2, 3], [1, 1, 2, 2]).measure
    margin = Z * 0.19094 / (11 / 16 * 5 / 16)

    log_odds = [log(limit / (1 - limit)) for limit in (found.lower, found.upper)]

    assert log_odds == approx([log(11 / 5) - margin, log(11 / 5) + margin], abs=1e-4)


@pytest.mark.parametrize("method", ["logit", "wald"])
@pytest.mark.parametrize(
    ("cases", "controls"),
    [
        ([6, 7, 8, 9], [1, 2, 3, 4]),
        ([1, 2], [6, 7, 8]),
        ([5, 5], [5, 5, 5]),
        ([3], [1, 2, 4]),
        ([1, 3, 4], [2]),
        ([2], [1]),
    ],
)
def test_without_a_variance_the_limits_solve_newcombes_equation(cases, controls, method):
    found = area(cases, controls, method)
    estimate, lower, upper = found.measure.estimate, found.measure.lower, found.measure.upper
    m, n = len(cases), len(controls)

    assert (found.measure.method, found.standard_error) == ("newcombe-score", None)
    assert upper - lower > 0.2
    assert (lower == 0, upper == 1) == (estimate == 0, estimate == 1)
    for t in (lower, upper):
        variance = (
            t * (1 - t) * (1 + ((m + n) / 2 - 1) * ((1 - t) / (2 - t) + t / (1 + t))) / (m * n)
        )
        assert (estimate - t) ** 2 == approx(Z**2 * variance)


def test_the_largest_counts_do_not_overflow():
    """With k equal levels in both groups, placements have a variance of (1 − 1/k²)/12."""
    found = auc(
        Curve.of_levels(cases=[10**9] * 1000, controls=[10**9] * 1000),
        confidence=0.95,
        method="logit",
    )

    assert found.measure.estimate == 0.5
    assert found.standard_error == approx((2 * (1 - 1e-6) / 12 / 1e12) ** 0.5, rel=1e-9, abs=0)


def test_a_partial_area_ends_at_a_step():
    """Sensitivity is 0.6 all the way from a specificity of 1 to 0.8."""
    found = partial_auc(curve([4, 6, 8, 9, 10], [1, 2, 3, 5, 7]), min_specificity=0.8)

    assert (found.raw, found.mcclish) == approx((0.12, 7 / 9))


@pytest.mark.parametrize("focus", ["min_specificity", "min_sensitivity"])
def test_partial_areas_at_the_extremes(focus):
    assert partial_auc(curve([1, 2, 2, 3], [1, 1, 2, 2]), **{focus: 0}).raw == approx(11 / 16)
    assert partial_auc(curve([5], [5]), **{focus: 0.7}).mcclish == approx(0.5)
    assert partial_auc(curve([2], [1]), **{focus: 0.7}).mcclish == approx(1)
    assert partial_auc(curve([1], [2]), **{focus: 0.7}).mcclish is None


def test_two_markers_in_the_same_people():
    found = paired([9, 8, 7, 5, 2, 3, 4, 6], [7, 3, 9, 4, 5, 1, 6, 2], cases=4)

    assert found.difference.estimate == 15 / 16 - 12 / 16
    assert found.p_value == approx(0.3993, abs=5e-5)


def test_a_marker_on_which_lower_is_worse_is_compared_once_negated():
    lower_is_worse = np.array([10, 12, 15, 11, 18, 14, 16, 19, 20, 13])

    found = paired([5, 7, 8, 9, 3, 1, 2, 4, 6, 3.5], -lower_is_worse, cases=5)

    assert (found.difference.estimate, found.p_value) == approx((0.04, 0.8208), abs=5e-5)


def test_a_change_of_units_is_no_difference():
    marker = np.array([5, 7, 8, 9, 3, 1, 2, 4, 6, 3.5])

    found = paired(marker, 10 * marker, cases=5)

    assert (found.difference.estimate, found.p_value) == (0, 1)


@pytest.mark.parametrize("cases", [1, 2])
def test_a_difference_without_a_variance_has_no_test(cases):
    found = paired([4, 3, 2, 1], [5, 5, 5, 5], cases)

    assert (found.difference.estimate, found.difference.lower, found.p_value) == (0.5, None, None)
    assert found.difference.reason


def test_a_perfect_group_is_not_taken_as_certain():
    perfect, other = area([6, 7, 8], [1, 2, 3]), area([1, 2, 2, 3], [1, 1, 2, 2])

    found = compare_unpaired(perfect, other, confidence=0.95)

    below = hypot(1 - perfect.measure.lower, other.measure.upper - 11 / 16)
    assert found.difference.lower == approx(5 / 16 - below)
    assert found.difference.upper == approx(1 - other.measure.lower)
    assert found.p_value is None
