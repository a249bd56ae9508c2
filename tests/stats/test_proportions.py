from math import sqrt
from typing import get_args

import mpmath
import pytest
from scipy.stats import norm

from fourfold.stats import proportions
from fourfold.stats.estimate import two_sided_z
from fourfold.stats.proportions import ProportionMethod, proportion, wald_is_unreliable

METHODS = get_args(ProportionMethod)
COUNTS = [(1, 2), (1, 29), (13, 16), (147, 150), (999, 10_089), (1000, 10_089), (3, 10**9)]


def limits(events, total, method, confidence=0.95):
    found = proportion(events=events, total=total, confidence=confidence, method=method)
    return found.lower, found.upper


def binomial_chances(events, total, p):
    """Sum the binomial terms in mpmath: the chance of fewer events, and of just so many."""
    with mpmath.workdps(40):
        p = mpmath.mpf(p)
        fewer, term = 0, (1 - p) ** total
        for k in range(events):
            fewer += term
            term *= (total - k) * p / ((k + 1) * (1 - p))
        return float(fewer), float(term)


@pytest.mark.parametrize(
    ("method", "events", "total", "expected"),
    [
        ("wilson", 81, 263, (0.2553, 0.3662)),
        ("wilson", 15, 148, (0.0624, 0.1605)),
        ("wilson", 0, 20, (0, 0.1611)),
        ("wilson", 1, 29, (0.0061, 0.1718)),
        ("wilson-cc", 0, 20, (0, 0.2005)),
        ("wilson-cc", 1, 29, (0.0018, 0.1963)),
        ("clopper-pearson", 0, 20, (0, 0.1684)),
        ("clopper-pearson", 1, 29, (0.0009, 0.1776)),
        ("mid-p", 0, 20, (0, 0.1391)),
        ("mid-p", 1, 29, (0.0017, 0.1585)),
    ],
)
def test_newcombes_1998_examples(method, events, total, expected):
    assert limits(events, total, method) == pytest.approx(expected, abs=5e-5)


def test_an_interval_at_100_percent_keeps_its_width():
    # Solving each method's equation at 20/20 gives n / (n + z²) and (tail)^(1/n).
    assert limits(20, 20, "wilson") == (pytest.approx(20 / (20 + norm.isf(0.025) ** 2)), 1)
    assert limits(20, 20, "clopper-pearson") == (pytest.approx(0.025 ** (1 / 20)), 1)


def test_the_confidence_level_sets_the_width():
    # R: prop.test(45, 50, conf.level = 0.99, correct = FALSE)
    assert limits(45, 50, "wilson", 0.99) == pytest.approx((0.7403, 0.9660), abs=5e-5)


def test_the_exact_interval_where_scipys_quantile_is_wrong():
    # R: binom.test(999, 10089)
    assert limits(999, 10_089, "clopper-pearson") == pytest.approx((0.093257, 0.105013), abs=5e-7)


@pytest.mark.parametrize("wrong", [0.25, float("nan")])
def test_any_wrong_beta_quantile_is_solved_afresh(monkeypatch, wrong):
    monkeypatch.setattr(proportions, "betaincinv", lambda *_: wrong)
    monkeypatch.setattr(proportions, "betainccinv", lambda *_: wrong)

    # R: binom.test(30, 40)
    assert limits(30, 40, "clopper-pearson") == pytest.approx((0.58803802, 0.8730852))


@pytest.mark.parametrize(("events", "total"), COUNTS)
@pytest.mark.parametrize("confidence", [0.5, 0.95, 0.9999])
class TestDefiningEquations:
    @pytest.mark.parametrize(("method", "correction"), [("wilson", 0), ("wilson-cc", 0.5)])
    def test_a_score_test_only_just_rejects(self, events, total, confidence, method, correction):
        for limit in limits(events, total, method, confidence):
            score = (abs(events - total * limit) - correction) / sqrt(total * limit * (1 - limit))
            assert 2 * norm.sf(score) == pytest.approx(1 - confidence)

    @pytest.mark.parametrize(("method", "weight"), [("clopper-pearson", 1), ("mid-p", 0.5)])
    def test_a_binomial_test_only_just_rejects(self, events, total, confidence, method, weight):
        lower, upper = limits(events, total, method, confidence)

        fewer, same = binomial_chances(events, total, lower)
        assert 1 - fewer - same + weight * same == pytest.approx((1 - confidence) / 2)
        fewer, same = binomial_chances(events, total, upper)
        assert fewer + weight * same == pytest.approx((1 - confidence) / 2)


@pytest.mark.parametrize("method", METHODS)
def test_every_method_meets_the_normal_limit_at_a_billion(method):
    lower, upper = limits(10**9, 2 * 10**9, method)

    margin = norm.isf(0.025) * sqrt(0.25 / 2e9)
    assert (0.5 - lower, upper - 0.5) == pytest.approx((margin, margin), rel=1e-4)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("events", "total"), [*COUNTS, (0, 1), (0, 20), (0, 10**9)])
def test_counting_the_other_outcome_mirrors_the_interval(method, events, total):
    lower, upper = limits(events, total, method)

    assert limits(total - events, total, method) == pytest.approx((1 - upper, 1 - lower), abs=1e-11)


def test_wald_is_the_textbook_formula_clipped():
    # By hand: 1.96 × sqrt(0.75 × 0.25 / 40) = 0.134, and 1.96 × sqrt(0.95 × 0.05 / 100) = 0.043.
    assert limits(30, 40, "wald") == pytest.approx((0.75 - 0.134, 0.75 + 0.134), abs=5e-4)
    assert limits(95, 100, "wald") == pytest.approx((0.95 - 0.043, 0.95 + 0.043), abs=5e-4)
    assert limits(1, 29, "wald")[0] == 0
    assert limits(28, 29, "wald")[1] == 1


@pytest.mark.parametrize(
    ("events", "total", "unreliable"),
    [(10, 20, False), (9, 1000, True), (991, 1000, True), (20, 20, True), (0, 0, False)],
)
def test_wald_needs_ten_of_each_outcome(events, total, unreliable):
    assert wald_is_unreliable(events=events, total=total) is unreliable


def test_a_proportion_of_no_one_is_undefined():
    found = proportion(events=0, total=0, confidence=0.95, method="wilson")

    assert (found.estimate, found.lower, found.upper) == (None, None, None)
    assert "no one" in found.reason


@pytest.mark.parametrize("events", [-1, 41])
def test_impossible_counts_are_refused(events):
    with pytest.raises(ValueError, match=f"{events} of 40"):
        limits(events, 40, "wilson")


def test_a_confidence_in_percent_is_refused():
    with pytest.raises(ValueError, match="fraction"):
        two_sided_z(95)
