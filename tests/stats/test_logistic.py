import numpy as np
import pytest
from scipy.optimize import linprog, minimize, minimize_scalar
from scipy.special import expit, log_expit
from scipy.stats import chi2

from fourfold.stats import logistic
from fourfold.stats.cross_validation import cross_validate, stratified_folds
from fourfold.stats.logistic_limits import coefficients

pytestmark = pytest.mark.slow


def fitted(columns, truth):
    terms, is_case = logistic.standardise(np.array(columns, float)), np.array(truth, bool)
    fit = logistic.fit(terms.design, is_case)
    return fit, coefficients(terms, is_case, fit, confidence=0.95)


def estimates(found):
    return np.array([each.measure.estimate for each in found])


def penalised(x, y, beta):
    risks = expit(x @ beta)
    information = x.T * (risks * (1 - risks)) @ x
    return log_expit((2 * y - 1) * (x @ beta)).sum() + np.linalg.slogdet(information)[1] / 2


def small_samples(count):
    random = np.random.default_rng(1)
    for _ in range(count):
        n = random.integers(8, 40)
        columns = np.array(
            [random.normal(size=n), random.integers(0, 4, n), random.random(n) < 0.2]
        )
        y = random.random(n) < expit(2 * columns[0] + columns[1] - 1.5 + 2 * columns[2])
        x = np.vstack([np.ones(n), columns]).T
        if 0 < y.sum() < n and np.linalg.matrix_rank(x) == 4:
            yield columns, x, y


def test_separation_is_found_exactly_when_a_linear_programme_finds_it():
    verdicts = []
    for columns, x, y in small_samples(200):
        signed = x * (2 * y - 1)[:, None]
        best = linprog(-signed.sum(axis=0), A_ub=-signed, b_ub=np.zeros(len(y)), bounds=(-1, 1))
        verdicts.append(-best.fun > 1e-7)

        assert logistic.fit(logistic.standardise(columns).design, y).firth == verdicts[-1]
    assert 30 < sum(verdicts) < len(verdicts) - 30


def test_each_fit_solves_its_defining_equation():
    for columns, x, y in small_samples(40):
        fit, found = fitted(columns, y)
        risks = expit(x @ estimates(found))
        weighted = x * np.sqrt(risks * (1 - risks))[:, None]
        hat = np.diag(weighted @ np.linalg.pinv(weighted)) if fit.firth else 0

        assert x.T @ (y - risks + hat * (0.5 - risks)) == pytest.approx(0, abs=1e-5)


def test_firth_adds_a_half_to_each_cell_of_a_table():
    fit, found = fitted([[1] * 7 + [0] * 15], [1] * 10 + [0] * 12)

    assert fit.firth
    assert estimates(found) == pytest.approx(np.log([3.5 / 12.5, 7.5 * 12.5 / (0.5 * 3.5)]))


def test_firths_limits_and_test_follow_the_profile():
    x, y = np.c_[np.ones(10), np.arange(10.0)], np.arange(10) > 5
    _, found = fitted([x[:, 1]], y)
    top = -minimize(lambda beta: -penalised(x, y, beta), [0, 0]).fun

    def deviance(slope):
        def depth(middle):
            return -penalised(x, y, np.array([middle - 5.5 * slope, slope]))

        return 2 * (top + minimize_scalar(depth, bounds=(-8, 8)).fun)

    for limit in (found[1].measure.lower, found[1].measure.upper):
        assert deviance(limit) == pytest.approx(chi2.ppf(0.95, 1), abs=1e-4)
    assert found[1].p_value == pytest.approx(chi2.sf(deviance(0), 1), rel=1e-4)


@pytest.fixture(scope="module")
def sample():
    random = np.random.default_rng(2)
    columns = random.normal(size=(2, 200)).round(2)
    return columns, random.random(200) < expit(columns[0] - columns[1] / 2)


@pytest.mark.parametrize(("scale", "shift"), [(1e-60, 0), (1e60, 0), (100, 1e12)])
def test_units_change_only_their_own_coefficient(sample, scale, shift):
    (a, b), y = sample
    plain, wild = (estimates(fitted([each, b], y)[1]) for each in (a, a * scale + shift))

    assert wild[1:] * [scale, 1] == pytest.approx(plain[1:])


def test_a_far_outlier_that_fits_is_not_mistaken_for_separation(sample):
    columns, y = sample
    fit, found = fitted(np.c_[columns, [1e11, 0]], [*y, True])

    assert not fit.firth
    assert estimates(found) == pytest.approx(estimates(fitted(columns, y)[1]))


def test_folds_are_balanced_and_follow_the_seed(sample):
    _, y = sample
    fold_of = stratified_folds(y, folds=7, seed=1)

    assert all(np.ptp(np.bincount(each)) <= 1 for each in (fold_of, fold_of[y], fold_of[~y]))
    assert (fold_of != stratified_folds(y, folds=7, seed=2)).any()


def test_each_person_is_predicted_by_a_fit_without_their_fold(sample):
    columns, y = sample
    x, design = np.c_[np.ones(200), columns.T], logistic.standardise(columns).design
    fold_of = stratified_folds(y, folds=4, seed=1)

    held_out = cross_validate(design, y, fold_of, logistic.fit(design, y))

    for fold in range(4):
        signed = (x * (2 * y - 1)[:, None])[fold_of != fold]
        beta = minimize(lambda beta, rows: -log_expit(rows @ beta).sum(), [0, 0, 0], (signed,)).x
        assert held_out.log_odds[fold_of == fold] == pytest.approx(
            x[fold_of == fold] @ beta, abs=1e-4
        )


def test_a_profile_that_is_lost_in_rounding_is_given_up_soon(monkeypatch):
    """Values of a billion beside units. Every halving of every step would be 80,000 tries."""
    billion, sites = 1e9, "xwvvvyvwyzww"
    values = [-billion, 5, 0, 0, billion, 3, 1, 3, -billion, billion, 0.001, -billion]
    tries, penalised = [], logistic._penalised
    monkeypatch.setattr(logistic, "_penalised", lambda *given: tries.append(1) or penalised(*given))

    fit, found = fitted(
        [values, *([each == site for each in sites] for site in "wxyz")],
        [1, 0, 1, 0, 0, 1, 0, 0, 1, 1, 1, 1],
    )

    assert fit.firth
    assert len(found) == 6
    assert len(tries) < 20_000
