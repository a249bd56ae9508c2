from itertools import product
from math import inf

import mpmath
import pytest
from scipy.stats import chi2

from fourfold.stats.ratios import lr_negative, lr_positive, odds_ratio
from fourfold.stats.table import NO_CASES, NO_CONTROLS, NO_NEGATIVES, NO_POSITIVES, Table

RATIOS = [lr_positive, lr_negative, odds_ratio]
TABLES = [
    Table(tp=tp, fp=fp, fn=fn, tn=tn)
    for tp, fp, fn, tn in product([0, 1, 37, 10**9], repeat=4)
    if tp + fn and fp + tn and tp + fp
]


def estimate(ratio, tp, fp, fn, tn, method="auto"):
    return ratio(Table(tp=tp, fp=fp, fn=fn, tn=tn), confidence=0.95, method=method)


def pearson(table, case_rate, control_rate):
    observed = [table.tp, table.fn, table.fp, table.tn]
    expected = [table.cases * rate for rate in (case_rate, 1 - case_rate)]
    expected += [table.controls * rate for rate in (control_rate, 1 - control_rate)]
    return sum((o - e) ** 2 / e for o, e in zip(observed, expected, strict=True) if e > 1e-40)


def koopman_statistic(table, ratio):
    """Koopman's (1984) chi-squared, from the usual quadratic for the constrained rates."""
    a = table.total * ratio
    b = ratio * (table.cases + table.fp) + table.tp + table.controls
    rate = (b - mpmath.sqrt(b**2 - 4 * a * table.positives)) / (2 * a)
    return pearson(table, ratio * rate, rate)


def cornfield_statistic(table, ratio):
    """Chi-squared against the table that has the same margins and this odds ratio."""
    b = ratio * (table.cases + table.positives) + table.controls - table.positives
    c = ratio * table.cases * table.positives
    tp = 2 * c / (b + mpmath.sqrt(b**2 - 4 * (ratio - 1) * c))
    return pearson(table, tp / table.cases, (table.positives - tp) / table.controls)


@pytest.mark.parametrize("confidence", [0.5, 0.95, 0.9999])
@pytest.mark.parametrize(
    ("ratio", "statistic"), [(lr_positive, koopman_statistic), (odds_ratio, cornfield_statistic)]
)
def test_the_score_test_starts_to_reject_at_each_limit(ratio, statistic, confidence):
    critical, checked = chi2.ppf(confidence, 1), 0
    with mpmath.workdps(100):
        for table in TABLES:
            found = ratio(table, confidence=confidence, method="score")
            for limit, outwards in ((found.lower, -1e-11), (found.upper, 1e-11)):
                if limit not in (None, 0, inf):
                    assert statistic(table, mpmath.mpf(limit * (1 - outwards))) < critical, table
                    assert statistic(table, mpmath.mpf(limit * (1 + outwards))) > critical, table
                    checked += 1
    assert checked > len(TABLES)


def test_koopmans_1984_example():
    found = estimate(lr_positive, 36, 16, 4, 64, "score")

    assert found.estimate == 4.5
    assert (found.lower, found.upper) == pytest.approx((2.94, 7.15), abs=5e-3)


def test_fagerlands_2017_example():
    found = estimate(lr_positive, 7, 1, 27, 33, "score")

    assert (found.lower, found.upper) == pytest.approx((1.2209, 42.5757), abs=5e-5)


def test_no_false_positives_gives_infinite_ratios_with_finite_lower_limits():
    positive, negative, odds = (estimate(ratio, 18, 0, 2, 30) for ratio in RATIOS)

    # PropCIs: riskscoreci(18, 20, 0, 30, 0.95). Against 30/30, LR− has Wilson's limits for 2/20.
    assert positive.lower == pytest.approx(7.9056, abs=5e-5)
    assert (negative.lower, negative.upper) == pytest.approx((0.02787, 0.30103), abs=5e-6)
    assert negative.estimate == 0.1
    assert positive.estimate == positive.upper == odds.estimate == odds.upper == inf
    assert 1 < odds.lower < inf


def test_no_false_negatives_gives_a_zero_ratio_with_an_upper_limit():
    found = estimate(lr_negative, 25, 10, 0, 40)

    # PropCIs: riskscoreci(0, 25, 40, 50, 0.95)
    assert (found.estimate, found.lower, found.upper) == (0, 0, pytest.approx(0.16694, abs=5e-6))


@pytest.mark.parametrize("ratio", RATIOS)
def test_auto_is_log_unless_a_cell_is_zero(ratio):
    for cells in product([0, 4], repeat=4):
        method = "score" if 0 in cells else "log"
        assert estimate(ratio, *cells) == estimate(ratio, *cells, method)


@pytest.mark.parametrize(
    ("ratio", "cells", "value"),
    [
        (lr_positive, (18, 0, 2, 30), inf),
        (lr_negative, (25, 10, 0, 40), 0),
        (lr_positive, (7, 9, 0, 0), 1),
        (odds_ratio, (18, 0, 2, 30), inf),
        (odds_ratio, (0, 3, 2, 30), 0),
    ],
)
def test_log_says_so_when_a_zero_defeats_it(ratio, cells, value):
    found = estimate(ratio, *cells, "log")

    assert (found.estimate, found.lower, found.upper) == (value, None, None)
    assert "a count is zero" in found.reason


def test_log_keeps_an_interval_that_the_zero_does_not_touch():
    found = estimate(lr_positive, 25, 10, 0, 40, "log")

    # By hand: 5 × exp(±1.96 × sqrt(1/10 − 1/50))
    assert (found.lower, found.upper) == pytest.approx((2.872, 8.704), abs=5e-4)


@pytest.mark.parametrize(
    ("cells", "reasons"),
    [
        ((0, 4, 0, 11), [NO_CASES] * 3),
        ((4, 0, 11, 0), [NO_CONTROLS] * 3),
        ((0, 0, 5, 9), [NO_POSITIVES, None, NO_POSITIVES]),
        ((5, 9, 0, 0), [None, NO_NEGATIVES, NO_NEGATIVES]),
    ],
)
def test_an_empty_row_or_column_is_named(cells, reasons):
    for ratio, reason in zip(RATIOS, reasons, strict=True):
        found = estimate(ratio, *cells)
        assert (found.estimate, found.reason) == (None if reason else 1, reason)
