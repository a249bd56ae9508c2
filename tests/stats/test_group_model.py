"""The model with groups, against lme4's glmer (reference/meta_groups.json) and derivations."""

import json
from math import log
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from scipy.special import expit, logsumexp
from scipy.stats import binom, chi2, chi2_contingency, norm

from fourfold.stats.bivariate_likelihood import log_likelihood
from fourfold.stats.funnel import FunnelTest, funnel_test
from fourfold.stats.group_model import GroupedRows, compare_groups, fit_groups, steadiness_of_gaps
from fourfold.stats.group_pooling import GroupedStudy, pool_groups
from fourfold.stats.pooling import groups
from fourfold.stats.row_plan import RowPlan
from fourfold.stats.table import Table

SETS = json.loads((Path(__file__).parents[1] / "reference/meta_groups.json").read_text())["sets"]
FITTED = [each for each in SETS if each["glmer"]]
TESTS = ("both", "sensitivity", "specificity")


def studies(rows):
    return [
        GroupedStudy(Table(tp=tp, fp=fp, fn=fn, tn=tn), study - 1, group - 1)
        for study, group, tp, fp, fn, tn in rows
    ]


def grouped(rows, **options):
    study, group = np.transpose(rows)[:2] - 1
    both = groups([each.table for each in studies(rows)])
    return GroupedRows(both, study, group, (0, 1), **options)


def pooled(rows, pooled_method="wald"):
    return pool_groups(studies(rows), confidence=0.95, pooled_method=pooled_method, method="wilson")


def test_the_reference_has_the_hard_cases():
    assert len(FITTED) >= 50
    assert sum(any(0 in row for row in each["rows"]) for each in FITTED) >= 15
    assert sum(abs(each["glmer"]["factor"][2]) < 1e-4 for each in FITTED) >= 15


@pytest.mark.slow
@pytest.mark.parametrize("review", FITTED[::2])
def test_with_one_node_the_tests_are_glmers(review):
    rows = grouped(review["rows"], node_counts=[1])
    found = compare_groups(rows, fit_groups(rows))

    expected = [review["glmer"][name] for name in TESTS]
    assert [getattr(found, name).statistic for name in TESTS] == approx(expected, abs=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize("review", FITTED)
def test_the_full_fit_is_near_glmers(review):
    found, glmer = pooled(review["rows"]), review["glmer"]
    ours = [getattr(each, name).pooled.estimate for name in TESTS[1:] for each in found.each]
    degrees = np.array([2, 1, 1]) * (len(found.each) - 1)

    assert ours == approx(expit(glmer["mean"]), abs=0.002)
    assert [getattr(found.joint.tests, name).p_value for name in TESTS] == approx(
        chi2.sf([glmer[name] for name in TESTS], degrees), abs=0.02
    )


SHARED = [(1, 1, 9, 2, 1, 30), (1, 2, 7, 0, 3, 32), (2, 1, 4, 5, 0, 11), (3, 2, 11, 3, 6, 40)]
THETA = np.array([1.5, 0.8, 1.9, 2.6, 0.7, -0.4, 0.5])


def likelihood(theta, nodes):
    rows = grouped(SHARED)
    plan = RowPlan(rows.study, rows.group, rows.group + 2, 4)
    one_review = [each[None] for each in rows.both]
    value, gradient = log_likelihood(theta[None], *one_review, plan, (nodes, nodes))
    return value[0], gradient[0]


def test_shared_studies_agree_with_integration_on_a_grid():
    z1, z2 = np.meshgrid(*[np.linspace(-7, 7, 281)] * 2)

    def on_a_grid(theta):
        a, b, c = theta[-3:]
        heights = dict.fromkeys((1, 2, 3), norm.logpdf(z1) + norm.logpdf(z2))
        for study, group, tp, fp, fn, tn in SHARED:
            heights[study] = (
                heights[study]
                + binom.logpmf(tp, tp + fn, expit(theta[group - 1] + a * z1))
                + binom.logpmf(tn, tn + fp, expit(theta[group + 1] + b * z1 + c * z2))
            )
        return sum(map(logsumexp, heights.values()))

    ours = likelihood(THETA, 21)[0] - likelihood(THETA / 2, 21)[0]
    assert ours == approx(on_a_grid(THETA) - on_a_grid(THETA / 2), abs=1e-7)


@pytest.mark.parametrize("nodes", [1, 5])
def test_the_gradient_is_that_of_the_value(nodes):
    slopes = [
        (likelihood(THETA + step, nodes)[0] - likelihood(THETA - step, nodes)[0]) / 2e-5
        for step in 1e-5 * np.eye(7)
    ]

    assert likelihood(THETA, nodes)[1] == approx(slopes, abs=1e-6)


def alike(*tables):
    """Three identical studies in each group, so that both variances are 0."""
    return [(3 * g + n, g + 1, *t) for g, t in enumerate(tables) for n in (1, 2, 3)]


def test_a_group_that_misses_no_case_still_counts_in_the_test():
    found = pooled(alike((2, 1, 0, 9), (1, 1, 1, 9), (1, 1, 1, 9)))

    # No model has any variance here, so this is the G test of 6/6, 3/6 and 3/6.
    expected = chi2_contingency([[6, 0], [3, 3], [3, 3]], lambda_="log-likelihood")
    assert found.joint.tests.sensitivity.statistic == approx(expected.statistic, abs=1e-4)
    assert found.joint.tests.sensitivity.degrees_of_freedom == 2
    assert (found.each[0].sensitivity.basis, found.each[0].specificity.basis) == (
        "summed",
        "univariate",
    )


def test_with_no_false_positive_anywhere_sensitivity_is_still_compared():
    found = pooled(alike((6, 0, 4, 20), (7, 0, 3, 20)))
    tests, (gap, no_gap) = found.joint.tests, found.joint.differences[1]

    expected = chi2_contingency([[18, 12], [21, 9]], correction=False, lambda_="log-likelihood")
    assert tests.sensitivity.statistic == approx(expected.statistic, abs=1e-5)
    assert (tests.specificity.statistic, tests.specificity.p_value) == (0, 1)
    # Wald's interval for the difference of two proportions.
    margin = 1.959964 * (0.6 * 0.4 / 30 + 0.7 * 0.3 / 30) ** 0.5
    assert (gap.lower, gap.upper) == approx((0.1 - margin, 0.1 + margin), abs=1e-5)
    assert no_gap.estimate is None


def test_t_allows_for_the_groups():
    fit = pooled(alike((6, 2, 4, 20), (7, 3, 3, 20)), "t").each[0].sensitivity.fit

    # Six studies in two sets: 6 − 2 − 1 degrees of freedom, and a squared error 5/4 as large.
    assert fit.degrees_of_freedom == 3
    assert fit.standard_error**2 == approx(5 / 4 * (1 / 18 + 1 / 12), rel=1e-4)


def test_the_gaps_steadiness_is_cochrans_q():
    pairs = [((30, 10), (20, 20)), ((15, 15), (25, 5)), ((40, 8), (35, 13))]
    rows = [
        (study, group, right, 5, wrong, 50)
        for study, pair in enumerate(pairs, 1)
        for group, (right, wrong) in enumerate(pair, 1)
    ]

    # Woolf's test that odds ratios are equal, with 0.5 added to each count.
    cells = np.reshape(pairs, (3, 4)) + 0.5
    logs, weights = np.log(cells) @ [1, -1, -1, 1], 1 / (1 / cells).sum(axis=1)
    q = weights @ (logs - np.average(logs, weights=weights)) ** 2
    with_a_lone_study = grouped([*rows, (4, 1, 9, 5, 1, 50)])
    assert steadiness_of_gaps(with_a_lone_study, 0) == approx(chi2.sf(q, 2))
    assert steadiness_of_gaps(grouped([(s, 1, *rest) for s, _, *rest in rows]), 0) is None
    assert steadiness_of_gaps(grouped(alike((6, 2, 4, 20), (7, 3, 3, 20))), 0) is None


def test_deeks_test_is_rs_weighted_regression():
    for review in SETS:
        found = funnel_test([each.table for each in studies(review["rows"])])
        assert [found.slope, found.standard_error, found.p_value] == approx(review["deeks"])


def test_deeks_test_needs_three_sizes_and_some_scatter():
    table, no_controls = Table(tp=8, fp=2, fn=2, tn=8), Table(tp=8, fp=0, fn=2, tn=0)
    scaled = [Table(tp=8 * n, fp=2 * n, fn=2 * n, tn=8 * n) for n in (1, 2, 3)]

    assert funnel_test([table, scaled[1], no_controls]) == FunnelTest(2)
    assert funnel_test([table] * 4) == FunnelTest(4)
    assert (funnel_test(scaled).intercept, funnel_test(scaled).p_value) == (approx(log(16)), None)
