"""Staquet's correction, against a worked example, a numerical delta method and a known truth."""

from fractions import Fraction

import numpy as np
import pytest
from pytest import approx

from fourfold.stats import imperfect_reference as staquet
from fourfold.stats.table import Table

REFERENCE = staquet.Reference(Fraction("0.85"), Fraction("0.9"))
# Habibzadeh 2023.
TABLE = Table(tp=107, fp=104, fn=43, tn=346)
Z = 1.959963985


def test_the_worked_example_of_habibzadeh_2023():
    assert staquet.sensitivity(TABLE, REFERENCE, confidence=0.95).estimate == approx(0.95, abs=5e-3)
    assert staquet.specificity(TABLE, REFERENCE, confidence=0.95).estimate == approx(0.80, abs=5e-3)
    # (150/600 − 0.1) / 0.75
    assert staquet.prevalence(TABLE, REFERENCE, confidence=0.95).estimate == approx(0.2)


@pytest.mark.parametrize(("name", "row", "column"), [("sensitivity", 0, 0), ("specificity", 1, 1)])
def test_the_limits_match_a_numerical_delta_method_on_the_matrix_inverse(name, row, column):
    def solved(counts):
        true = counts.reshape(2, 2) @ np.linalg.inv([[0.85, 0.15], [0.1, 0.9]])
        return true[row, column] / true[:, column].sum()

    counts = np.array([107, 104, 43, 346]) + Z**2 / 2
    slopes = np.array([(solved(counts + h) - solved(counts - h)) / 2e-3 for h in np.eye(4) * 1e-3])
    covariance = np.diag(counts) - np.outer(counts, counts) / counts.sum()
    margin = Z * np.sqrt(slopes @ covariance @ slopes)

    found = getattr(staquet, name)(TABLE, REFERENCE, confidence=0.95)

    assert (found.lower, found.upper) == approx((solved(counts) - margin, solved(counts) + margin))


def test_the_limits_under_shared_errors_match_a_numerical_delta_method():
    def solved(counts):
        tp, fp, fn, tn = counts
        cases, controls = np.linalg.solve([[0.85, 0.1], [0.15, 0.9]], [tp + fn, fp + tn])
        # The test's own rates, in all but the 30% of the reference's errors that it repeats.
        agreeing = [[0.85 * cases, -0.07 * controls], [-0.105 * cases, 0.9 * controls]]
        return np.linalg.solve(agreeing, [tp - 0.1 * controls, tn - 0.15 * cases])[0]

    counts = np.array([107, 104, 43, 346]) + Z**2 / 2
    slopes = np.array([(solved(counts + h) - solved(counts - h)) / 2e-3 for h in np.eye(4) * 1e-3])
    margin = Z * np.sqrt(slopes**2 @ counts)

    found = staquet.sensitivity(TABLE, REFERENCE, confidence=0.95, repeated=Fraction("0.3"))

    assert (found.lower, found.upper) == approx((solved(counts) - margin, solved(counts) + margin))


@pytest.mark.parametrize("repeated", [0, 0.4])
def test_simulated_patients_give_back_the_truth(repeated):
    random = np.random.default_rng(2)
    ill = random.random(500_000) < 0.3
    misled = random.random(ill.size) < np.where(ill, 0.15, 0.1)
    wrong = random.random(ill.size) < np.where(ill, 0.2, 0.05)
    wrong |= misled & (random.random(ill.size) < repeated)
    test, reference = ill ^ wrong, ill ^ misled
    tp, fp, fn, tn = (int((t & r).sum()) for t in (test, ~test) for r in (reference, ~reference))

    found = staquet.accuracy_if(
        Table(tp=tp, fp=fp, fn=fn, tn=tn), REFERENCE, confidence=0.95, repeated=Fraction(repeated)
    )

    assert found == approx((test[ill].mean(), 1 - test[~ill].mean()), abs=0.006)
