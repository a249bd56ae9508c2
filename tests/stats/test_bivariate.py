"""The mixed model, against lme4 (reference/make_meta.R) and against integration on a plain grid."""

import json
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from scipy.special import expit, log_expit, logit, logsumexp

from fourfold.stats.binomials import Binomials
from fourfold.stats.bivariate import fit_bivariate, fit_each_bivariate, fit_univariate
from fourfold.stats.bivariate_likelihood import log_likelihood
from fourfold.stats.row_plan import RowPlan

pytestmark = pytest.mark.slow

SETS = json.loads((Path(__file__).parents[1] / "reference/meta.json").read_text())["sets"]
# Where a limit is over 0.002 from glmer's. In the first two that is Laplace's error and the
# loose tolerance of glmer's inner loop. In the last, glmer stops short, at a variance of 0.
APART = [16, 52, 81]


def groups(counts):
    tp, fp, fn, tn = np.array(counts).T
    return Binomials(tp, fn), Binomials(tn, fp)


def with_limits(mean, error):
    return expit(np.array(mean) + np.outer([0, -1.959964, 1.959964], error))


def limits_of(fit):
    return with_limits(fit.mean, np.sqrt(np.diag(fit.error)))


def parameters(fit):
    return np.array([*fit.mean, *np.linalg.cholesky(fit.between)[np.tril_indices(2)]])


def on_a_grid(theta, counts):
    """The log-likelihood by the trapezium rule: no modes, no adaptation, no shared code."""
    z = np.linspace(-7, 7, 101)
    z1, z2 = z[:, None, None], z[:, None]
    first, second = theta[0] + theta[2] * z1, theta[1] + theta[3] * z1 + theta[4] * z2
    tp, fp, fn, tn = np.array(counts).T
    height = tp * log_expit(first) + fn * log_expit(-first) - (z1**2 + z2**2) / 2
    height = height + tn * log_expit(second) + fp * log_expit(-second)
    return logsumexp(height, axis=(0, 1)).sum()


def test_agrees_with_glmer_wherever_that_converges():
    gaps = {
        index: np.abs(
            limits_of(fit_bivariate(*groups(each["counts"])))
            - with_limits(each["glmer"]["mean"], each["glmer"]["se"])
        )
        for index, each in enumerate(SETS)
        if each["glmer"]
    }

    assert len(gaps) > 90
    assert max(gap[0].max() for gap in gaps.values()) < 0.002
    assert [index for index, gap in gaps.items() if gap.max() > 0.002] == APART


@pytest.mark.parametrize("index", APART)
def test_where_glmer_differs_plain_integration_sides_with_quadrature(index):
    counts, glmer = SETS[index]["counts"], SETS[index]["glmer"]
    fit = fit_bivariate(*groups(counts))
    theta, size = parameters(fit), 1e-3
    steps = size * np.eye(5)

    def at(step):
        return on_a_grid(theta + step, counts)

    slope = np.array([at(step) - at(-step) for step in steps]) / (2 * size)
    curvature = np.array(
        [[at(i + j) - at(i - j) - at(j - i) + at(-i - j) for i in steps] for j in steps]
    ) / (4 * size**2)
    error = np.linalg.inv(-curvature)
    exact = with_limits((theta + error @ slope)[:2], np.sqrt(np.diag(error)[:2]))

    assert limits_of(fit) == approx(exact, abs=1e-4)
    assert np.abs(with_limits(glmer["mean"], glmer["se"]) - exact).max() > 0.002
    assert at(0) > on_a_grid([*glmer["mean"], *glmer["factor"]], counts)


def test_one_node_is_glmers_laplace_fit():
    fit = fit_bivariate(*groups(SETS[16]["counts"]), node_counts=[1])

    # glmer with glmerControl(optimizer = "bobyqa", tolPwrss = 1e-13).
    assert fit.mean == approx([2.215989, 1.876559], abs=1e-5)
    assert np.sqrt(np.diag(fit.error)) == approx([0.574045, 0.170120], abs=1e-5)


def test_one_proportion_agrees_with_glmers_own_quadrature():
    converged = [each for each in SETS[:48] if each["alone"]]

    assert len(converged) > 40
    for each in converged:
        fit = fit_univariate(groups(each["counts"])[0])
        found = fit.mean[0], np.sqrt(fit.error[0, 0]), np.sqrt(fit.between[0, 0])
        assert found == approx(each["alone"], abs=5e-4)


@pytest.mark.parametrize("nodes", [1, 3, 11])
def test_the_gradient_is_the_slope_of_the_value(nodes):
    both = groups([(10, 2, 0, 38), (0, 9, 0, 41), (8, 0, 3, 0), (400, 12, 90, 33)])
    theta = np.array([1.2, 2.1, 1.4, -0.6, 0.8])

    def at(theta):
        plan, one_review = RowPlan.ungrouped(4, 2), [each[None] for each in both]
        value, gradient = log_likelihood(theta[None], *one_review, plan, (nodes, nodes))
        return value[0], gradient[0]

    slopes = [(at(theta + step)[0] - at(theta - step)[0]) / 2e-5 for step in 1e-5 * np.eye(5)]

    assert at(theta)[1] == approx(slopes, abs=1e-6)


def test_huge_studies_give_the_moments_of_their_logits():
    # With no sampling error left, the logits are a plain bivariate normal sample.
    right = np.array([[70, 95], [85, 90], [90, 93], [60, 99], [95, 70]]) * 10**7
    logits = logit(right / 10**9)

    fit = fit_bivariate(*(Binomials(each, 10**9 - each) for each in right.T))

    assert fit.mean == approx(logits.mean(axis=0), abs=1e-5)
    assert fit.between == approx(np.cov(logits.T, bias=True), rel=1e-4)
    assert fit.error == approx(np.cov(logits.T, bias=True) / 5, rel=1e-3)


@pytest.mark.parametrize(("size", "sign"), list(product([100, 10**9], [1, -1])))
def test_studies_on_a_line_have_a_correlation_of_exactly_one(size, sign):
    right = np.array([30, 55, 70, 85, 95]) * (size // 100)
    other = right if sign == 1 else size - right

    fit = fit_bivariate(Binomials(right, size - right), Binomials(other, size - other))

    assert fit.correlation == sign
    assert fit.mean[1] == approx(sign * fit.mean[0], abs=1e-5)


def test_a_thousand_studies_recover_the_truth():
    rng = np.random.default_rng(5)
    between = np.array([[0.6, -0.3], [-0.3, 0.9]])
    right = rng.binomial(25, expit(rng.multivariate_normal([1.5, 2.2], between, 1000)))

    fit = fit_bivariate(*(Binomials(each, 25 - each) for each in right.T))

    assert fit.mean == approx([1.5, 2.2], abs=0.1)
    assert fit.between == approx(between, abs=0.15)


def height_on_a_grid(fit, counts):
    a = np.sqrt(fit.between[0, 0])
    b = fit.between[0, 1] / a if a else 0
    return on_a_grid([*fit.mean, a, b, np.sqrt(max(fit.between[1, 1] - b * b, 0))], counts)


@pytest.mark.parametrize(
    ("studies", "factor"),
    [
        (7, [[0.8, 0], [-0.3, 0.7]]),
        (7, [[0, 0], [0, 0]]),
        (24, [[0.8, 0], [-0.3, 0.7]]),
        (24, [[0.8, 0], [-0.7, 0]]),
    ],
)
def test_reviews_fitted_together_are_as_if_fitted_alone(studies, factor):
    rng = np.random.default_rng(studies)
    right = rng.binomial(40, expit(2 + rng.normal(size=(studies, 2)) @ np.transpose(factor)))
    counts = np.c_[right[:, 0], 40 - right[:, 1], 40 - right[:, 0], right[:, 1]]
    reviews = [np.delete(counts, each, axis=0) for each in range(studies)]

    together = fit_each_bivariate([groups(each) for each in reviews])

    for at, (review, fit) in enumerate(zip(reviews, together, strict=True)):
        alone = fit_bivariate(*groups(review))
        assert limits_of(fit) == approx(limits_of(alone), abs=1e-5)
        assert (fit.nodes, fit.correlation) == approx((alone.nodes, alone.correlation), abs=1e-4)
        # By plain integration, a neighbour's fit suits this review no better than its own.
        assert height_on_a_grid(fit, review) > height_on_a_grid(together[at - 1], review) - 1e-6


def test_a_mode_far_out_in_a_tail_takes_few_steps(monkeypatch):
    # Each second proportion puts the first logit some 100 beyond its counts.
    both = [each[None] for each in groups([(0, 1000, 1000, 1), (1000, 1, 0, 1000)])]
    derivatives, calls = Binomials.derivatives, []
    monkeypatch.setattr(Binomials, "derivatives", lambda *a: calls.append(1) or derivatives(*a))

    log_likelihood(np.array([[0, 0, 80, 5, 0.0]]), *both, RowPlan.ungrouped(2, 2), (11, 11))

    assert 0 < len(calls) / 2 < 20


def test_a_wide_spread_in_one_proportion_and_little_in_the_other_still_has_its_peak():
    counts = [
        *([20, 1, 0, 55], [17, 0, 7, 5], [54, 0, 8, 20], [57, 0, 9, 15], [20, 0, 3, 3]),
        *([4, 0, 2, 5], [2, 2, 0, 10], [14, 14, 4, 2], [14, 0, 3, 32]),
    ]

    fit = fit_bivariate(*groups(counts))

    # By brute force: SciPy's BFGS on the likelihood summed over a plain 401 × 401 grid.
    assert expit(fit.mean) == approx([0.8459, 0.9903], abs=1e-4)
    assert np.sqrt(np.diag(fit.between)) == approx([0.089, 3.411], abs=5e-3)
