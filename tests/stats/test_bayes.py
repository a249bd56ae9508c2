from dataclasses import astuple
from fractions import Fraction
from itertools import product
from math import inf, sqrt

import pytest
from scipy.special import expit, logit
from scipy.stats import norm

from fourfold.stats.bayes import posttest, predictive_values
from fourfold.stats.estimate import Estimate
from fourfold.stats.ratios import lr_negative, lr_positive
from fourfold.stats.table import NO_POSITIVES, Table


def values_at(prevalence, tp, fp, fn, tn):
    table = Table(tp=tp, fp=fp, fn=fn, tn=tn)
    return predictive_values(
        prevalence=prevalence,
        lr_positive=lr_positive(table, confidence=0.95, method="auto"),
        lr_negative=lr_negative(table, confidence=0.95, method="auto"),
    )


@pytest.mark.parametrize(
    ("cells", "prevalence", "ppv", "npv"),
    [
        # The teaching cases, worked with Bayes' theorem.
        ((85, 80, 15, 920), 0.01, 0.097, 0.998),
        ((85, 80, 15, 920), 0.10, 0.541, 0.982),
        ((85, 80, 15, 920), 0.30, 0.820, 0.935),
        ((320, 96, 80, 1504), 0.02, 0.214, 0.996),
        ((320, 96, 80, 1504), 0.20, 0.769, 0.949),
        ((320, 96, 80, 1504), 0.50, 0.930, 0.825),
        ((95, 80, 5, 20), 0.08, 0.094, 0.979),
        ((85, 25, 15, 75), 0.08, 0.228, 0.983),
        ((70, 15, 30, 85), 0.08, 0.289, 0.970),
        ((45, 5, 55, 95), 0.08, 0.439, 0.952),
    ],
)
def test_predictive_values_follow_the_prevalence(cells, prevalence, ppv, npv):
    found = values_at(prevalence, *cells)

    assert (found.ppv.estimate, found.npv.estimate) == pytest.approx((ppv, npv), abs=5e-4)


def test_post_test_probabilities_worked_by_hand():
    # Odds of 1:4 × 10.6 = 2.65, and 3:7 × 1/45 = 1:105.
    assert posttest(pretest=0.2, lr=Estimate(10.6)).estimate == pytest.approx(2.65 / 3.65)
    assert posttest(pretest=0.3, lr=Estimate(1 / 45)).estimate == pytest.approx(1 / 106)


@pytest.mark.parametrize(("tp", "fp", "fn", "tn"), [(45, 5, 5, 45), (147, 85, 3, 765)])
def test_log_limits_give_mercaldos_logit_interval(tp, fp, fn, tn):
    found = values_at(0.01, tp, fp, fn, tn)

    # The variances of logit PPV and logit NPV in Mercaldo, Lau and Zhou (2007).
    cases, controls = tp + fn, fp + tn
    se, sp = tp / cases, tn / controls
    ppv = 0.01 * se / (0.01 * se + 0.99 * (1 - sp))
    npv = 0.99 * sp / (0.99 * sp + 0.01 * (1 - se))
    for each, value, variance in (
        (found.ppv, ppv, (1 - se) / se / cases + sp / (1 - sp) / controls),
        (found.npv, npv, se / (1 - se) / cases + (1 - sp) / sp / controls),
    ):
        margin = norm.isf(0.025) * sqrt(variance)
        expected = [expit(logit(value) + shift) for shift in (0, -margin, margin)]
        assert [each.estimate, each.lower, each.upper] == pytest.approx(expected, rel=1e-12)
        assert each.method == "log"


def test_a_case_control_study_at_a_low_prevalence():
    found = values_at(0.01, 45, 5, 5, 45).ppv

    # By hand: odds of 1:99 times LR+ 9 (3.899 to 20.78).
    assert astuple(found)[:3] == pytest.approx((0.08333, 0.03789, 0.17347), abs=5e-6)


def test_a_certain_result_keeps_an_uncertain_limit():
    ruled_in = posttest(pretest=0.5, lr=Estimate(inf, 4.0, inf, "score"))
    ruled_out = posttest(pretest=0.5, lr=Estimate(0.0, 0.0, 0.25, "score"))

    assert ruled_in == Estimate(1, 0.8, 1, "score")
    assert ruled_out == Estimate(0, 0, 0.2, "score")


@pytest.mark.parametrize("pretest", [0.0, 1.0])
def test_no_result_moves_a_certainty(pretest):
    found = posttest(pretest=pretest, lr=Estimate(2.0, 0.0, inf, "score"))

    assert found == Estimate(pretest, pretest, pretest, "score")


@pytest.mark.parametrize(("pretest", "lr", "named"), [(0.0, inf, " 0%"), (1.0, 0.0, "100%")])
def test_a_result_that_contradicts_a_certainty_is_undefined(pretest, lr, named):
    found = posttest(pretest=pretest, lr=Estimate(lr))

    assert found.estimate is None
    assert named in found.reason


def test_a_test_that_is_never_positive_has_no_ppv_and_tells_nothing():
    found = values_at(0.2, 0, 0, 10, 30)

    assert found.ppv == Estimate(None, reason=NO_POSITIVES)
    assert found.npv.lower < found.npv.estimate == 0.8 < found.npv.upper


def test_the_reason_for_a_missing_interval_is_passed_on():
    found = posttest(pretest=0.5, lr=Estimate(3.0, reason="No counts."))

    assert found == Estimate(0.75, reason="No counts.")


def test_a_near_certainty_never_becomes_a_certainty():
    assert posttest(pretest=0.999999, lr=Estimate(1e18)).estimate < 1
    assert posttest(pretest=1e-200, lr=Estimate(1e-200)).estimate > 0


def test_short_decimals_arrive_exactly_so_that_halves_round_up():
    checked = 0
    for percent, above, below in product(range(1, 100), range(1, 20), range(1, 20)):
        exact = Fraction(percent * above, percent * above + (100 - percent) * below)
        if 10_000 % exact.denominator == 0:
            lr = Estimate(above / below)
            found = predictive_values(prevalence=percent / 100, lr_positive=lr, lr_negative=lr)
            assert (found.ppv.estimate, found.npv.estimate) == (float(exact), float(1 - exact))
            checked += 1
    assert checked > 1000


def test_a_probability_in_percent_is_refused():
    with pytest.raises(ValueError, match="fraction"):
        posttest(pretest=20, lr=Estimate(2.0))
