"""Begg and Greenes' correction, against its paper, Wilson's interval and a numerical fit."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import minimize
from scipy.special import expit, xlogy
from scipy.stats import binomtest

from fourfold.stats import verification
from fourfold.stats.table import Table


def study(tp, fp, fn, tn, positive, negative):
    return verification.PartlyVerified(Table(tp=tp, fp=fp, fn=fn, tn=tn), positive, negative)


def figures(measure):
    return measure.estimate, measure.lower, measure.upper


def test_the_liver_scans_of_begg_and_greenes_1983():
    scans = study(231, 32, 27, 54, 166, 140)

    sensitivity = verification.sensitivity(scans, confidence=0.95)
    specificity = verification.specificity(scans, confidence=0.95)

    assert figures(sensitivity) == approx((0.836, 0.783, 0.879), abs=6e-4)
    assert figures(specificity) == approx((0.738, 0.656, 0.807), abs=6e-4)


@pytest.mark.parametrize(("tp", "fp", "fn"), [(12, 5, 0), (12, 0, 0), (0, 5, 7)])
def test_with_everyone_verified_a_zero_cell_gives_scipys_wilson_interval(tp, fp, fn):
    found = verification.sensitivity(study(tp, fp, fn, 30, 0, 0), confidence=0.9)

    wilson = binomtest(tp, tp + fn).proportion_ci(0.9, "wilson")
    assert (found.lower, found.upper) == approx(tuple(wilson), abs=1e-9)


@pytest.mark.parametrize(
    "counts", [(40, 20, 0, 20, 0, 180), (9, 0, 0, 15, 30, 60), (1, 0, 0, 50, 90, 5)]
)
def test_pearsons_statistic_is_critical_at_the_score_limit(counts):
    """The likelihood is maximised numerically, with sensitivity held at the limit."""
    limit = verification.sensitivity(study(*counts), confidence=0.95).lower
    tp, fp, fn, tn, positive, negative = counts
    observed = np.array(counts)
    up, down = (tp + fp) / (tp + fp + positive), (fn + tn) / (fn + tn + negative)

    def chances(free):
        prevalence, specificity = expit(free)
        hit, miss = prevalence * limit, prevalence * (1 - limit)
        alarm, clear = (1 - prevalence) * (1 - specificity), (1 - prevalence) * specificity
        unseen = (hit + alarm) * (1 - up), (miss + clear) * (1 - down)
        return np.array([hit * up, alarm * up, miss * down, clear * down, *unseen])

    fit = minimize(
        lambda free: -xlogy(observed, chances(free)).sum(), [0, 0], method="Nelder-Mead", tol=1e-10
    )
    expected = sum(counts) * chances(fit.x)

    assert ((observed - expected) ** 2 / np.maximum(expected, 1e-12)).sum() == approx(
        3.8415, abs=2e-3
    )


def test_simulated_patients_give_back_the_truth():
    random = np.random.default_rng(1)
    ill = random.random(400_000) < 0.2
    positive = random.random(ill.size) < np.where(ill, 0.75, 0.1)
    seen = random.random(ill.size) < np.where(positive, 0.9, 0.15)
    cells = [seen & test & truth for test in (positive, ~positive) for truth in (ill, ~ill)]
    sample = study(*(int(each.sum()) for each in [*cells, ~seen & positive, ~seen & ~positive]))

    for name, truth in [("sensitivity", 0.75), ("specificity", 0.9), ("prevalence", 0.2)]:
        found = getattr(verification, name)(sample, confidence=0.999)
        assert truth - 0.02 < found.lower < truth < found.upper < truth + 0.02
