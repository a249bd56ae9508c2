"""The regions against their defining quadratic form, with SciPy's quantiles."""

import numpy as np
import pytest
from pytest import approx
from scipy.special import expit, logit
from scipy.stats import chi2, f

from fourfold.stats.pooling import LogitFit
from fourfold.stats.summary_roc import curve, region
from fourfold.stats.table import Table


@pytest.mark.parametrize("new_study", [False, True])
@pytest.mark.parametrize(
    ("degrees", "bound"), [(None, chi2.ppf(0.9, 2)), (6, 2 * f.ppf(0.9, 2, 6))]
)
def test_a_region_is_the_ellipse_of_its_covariance(degrees, bound, new_study):
    se, sp = LogitFit(1.5, 0.3, 0.8, degrees), LogitFit(2, 0.2, 0.2, degrees)
    covariance = np.array([[0.09, -0.03], [-0.03, 0.04]])
    if new_study:
        # Eight studies leave six degrees of freedom, and 4k/(k − 1) is 32/7.
        covariance = (32 / 7 if degrees else 1) * covariance + [[0.8, -0.1], [-0.1, 0.2]]
        # And the correlation shrinks by (k − 2)/k.
        covariance[[0, 1], [1, 0]] *= 6 / 8 if degrees else 1
    between = -0.1 if new_study else None

    edge = logit(region(se, sp, covariance=-0.03, confidence=0.9, between=between)).T - [1.5, 2]

    assert np.sum(edge @ np.linalg.inv(covariance) * edge, axis=1) == approx(bound)


def test_the_curve_is_rutter_and_gatsonis():
    studies = [Table(tp=99, fn=1, tn=70, fp=30), Table(tp=20, fn=80, tn=95, fp=5)]
    se, sp = curve(LogitFit(1.5, 0.3, 0.8, 6), LogitFit(2, 0.2, 0.2, 6), studies)

    # Their shape and accuracy, from the bivariate parameters.
    beta = np.log(0.2 / 0.8) / 2
    accuracy = np.exp(beta / 2) * 1.5 + np.exp(-beta / 2) * 2
    assert logit(se) == approx(accuracy * np.exp(-beta / 2) + np.exp(-beta) * logit(1 - sp))
    assert (sp[0], sp[-1]) == approx((0.7, 0.95))


@pytest.mark.parametrize(
    ("tp", "ends"),
    [
        # It meets the lowest sensitivity, 60%, first: logit Sp = 2 + (1.5 − logit 0.6)/2.
        (60, (0.6, expit(2 + (1.5 - logit(0.6)) / 2))),
        # Or it ends half a person short of the study of 20 with no false positive.
        (10, (expit(1.5 - 2 * (logit(19.5 / 20) - 2)), 19.5 / 20)),
    ],
)
def test_a_study_with_no_false_positives_does_not_drag_the_curve_to_the_origin(tp, ends):
    studies = [Table(tp=90, fn=10, tn=70, fp=30), Table(tp=tp, fn=100 - tp, tn=20, fp=0)]

    se, sp = curve(LogitFit(1.5, 0.3, 0.8, 6), LogitFit(2, 0.2, 0.2, 6), studies)

    assert (se[-1], sp[-1]) == approx(ends)
    assert se[0] == approx(0.9)
