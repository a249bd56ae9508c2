import random
import subprocess
import sys
from dataclasses import astuple
from decimal import Decimal
from fractions import Fraction
from itertools import product
from math import inf
from typing import get_args

import pytest
from scipy.stats import binomtest

from fourfold.stats.accuracy import (
    NEEDS_COUNTS,
    NEEDS_PREVALENCE,
    measures_from_rates,
    measures_from_table,
)
from fourfold.stats.method_names import METHOD_NAMES
from fourfold.stats.proportions import ProportionMethod
from fourfold.stats.ratios import RatioMethod
from fourfold.stats.table import NO_CASES, Table

RANGES = dict.fromkeys(("lr_positive", "lr_negative", "dor"), (0, inf))
RANGES |= dict.fromkeys(("youden", "mcc", "kappa"), (-1, 1))

# The teaching cases, worked with the textbook formulas (95% Wilson and log intervals):
# sensitivity, specificity, PPV, NPV, LR+, LR− and DOR.
CASES = {
    (30, 5, 10, 95): (
        ".750 .598 .858, .950 .888 .978, .857, .905, 15.0 6.27 35.9, .263 .154 .451, 57.0"
    ),
    (85, 80, 15, 920): (
        ".850 .767 .907, .920 .902 .935, .515, .984, 10.6 8.48 13.3, .163 .102 .260, 65.2"
    ),
    (320, 96, 80, 1504): (
        ".800 .758 .836, .940 .927 .951, .769, .949, 13.3 10.9 16.3, .213 .175 .259, 62.7"
    ),
    (40, 995, 10, 8955): (
        ".800 .670 .888, .900 .894 .906, .039, .999, 8.00 6.88 9.30, .222 .128 .387, 36.0"
    ),
    (147, 85, 3, 765): (
        ".980 .943 .993, .900 .878 .918, .634, .996, 9.80 8.00 12.0, .0222 .00725 .0681, 441"
    ),
}


def measure(tp, fp, fn, tn, confidence=0.95, method="wilson", ratio_method="auto"):
    table = Table(tp=tp, fp=fp, fn=fn, tn=tn)
    return measures_from_table(
        table, confidence=confidence, method=method, ratio_method=ratio_method
    )


def random_cells(count):
    """Counts of every size from 0 to a billion."""
    rng = random.Random(1)
    return [[rng.randint(0, 10 ** rng.randint(0, 9)) for _ in range(4)] for _ in range(count)]


@pytest.mark.parametrize("cells", CASES)
def test_the_teaching_cases(cells):
    found = measure(*cells)

    names = ("sensitivity", "specificity", "ppv", "npv", "lr_positive", "lr_negative", "dor")
    for name, figures in zip(names, CASES[cells].split(","), strict=True):
        for value, figure in zip(astuple(getattr(found, name)), figures.split(), strict=False):
            assert Decimal(value).quantize(Decimal(figure)) == Decimal(figure), name


@pytest.mark.slow
@pytest.mark.parametrize("method", get_args(ProportionMethod))
def test_every_table_gives_ordered_plain_numbers_or_a_reason(method):
    rng = random.Random(2)
    for cells in [*product([0, 1, 10**9], repeat=4), *random_cells(60)]:
        confidence = rng.choice([0.5, 0.95, 0.9999])
        found = measure(*cells, confidence, method, rng.choice(get_args(RatioMethod)))
        for name, each in vars(found).items():
            where = (name, cells, confidence)
            if each.lower is None:
                assert (each.upper, each.method) == (None, None), where
                assert each.reason.endswith("."), where
                continue
            least, most = RANGES.get(name, (0, 1))
            assert least <= each.lower <= each.estimate <= each.upper <= most, where
            assert {type(each.lower), type(each.estimate), type(each.upper)} == {float}, where
            assert each.lower < each.upper or method == "wald", where
            assert each.method in METHOD_NAMES, where


def test_the_defaults_give_an_interval_wherever_there_is_an_estimate():
    for cells in product([0, 1, 2, 10**9], repeat=4):
        for name, each in vars(measure(*cells)).items():
            assert (each.estimate is None) == (each.lower is None), (name, cells)


def test_rational_estimates_are_the_floats_nearest_their_exact_values():
    for cells in [(13, 23, 3, 57), (2499, 1, 1, 15), *filter(all, random_cells(200))]:
        tp, fp, fn, tn = map(Fraction, cells)
        total, se, sp, ppv = sum(cells), tp / (tp + fn), tn / (tn + fp), tp / (tp + fp)
        chance = ((tp + fp) * (tp + fn) + (fn + tn) * (fp + tn)) / total**2
        exact = {
            "sensitivity": se,
            "specificity": sp,
            "false_positive_rate": 1 - sp,
            "false_negative_rate": 1 - se,
            "ppv": ppv,
            "npv": tn / (tn + fn),
            "accuracy": (tp + tn) / total,
            "prevalence": (tp + fn) / total,
            "lr_positive": se / (1 - sp),
            "lr_negative": (1 - se) / sp,
            "dor": (tp / fn) / (fp / tn),
            "youden": se + sp - 1,
            "balanced_accuracy": (se + sp) / 2,
            "f1": 2 / (1 / se + 1 / ppv),
            "kappa": ((tp + tn) / total - chance) / (1 - chance),
        }
        found = measure(*cells)
        for name, value in exact.items():
            assert getattr(found, name).estimate == float(value), (name, cells)


def test_the_confidence_level_reaches_every_interval():
    narrow, wide = (vars(measure(45, 12, 15, 60, level)) for level in (0.95, 0.99))

    for name in narrow:
        assert wide[name].lower < narrow[name].lower < narrow[name].upper < wide[name].upper, name


def test_a_table_without_cases_keeps_what_it_can():
    found = measure(0, 4, 0, 11)

    for each in (found.sensitivity, found.lr_positive, found.lr_negative, found.youden):
        assert (each.estimate, each.reason) == (None, NO_CASES)
    assert (found.specificity.estimate, found.ppv.estimate) == (11 / 15, 0)


def test_products_of_large_counts_do_not_overflow():
    found = measure(90_000, 20_000, 10_000, 180_000)

    # By hand, in units of 10,000: 162 / 2, and 160 / sqrt(11 × 10 × 20 × 19).
    assert found.dor.estimate == 81
    assert found.mcc.estimate == pytest.approx(0.782586, abs=5e-7)


@pytest.mark.parametrize(("tp", "fp", "fn", "tn"), [(56, 48, 14, 32), (10, 0, 0, 20), (0, 3, 9, 7)])
def test_youden_is_newcombes_interval_for_the_difference_of_two_rates(tp, fp, fn, tn):
    found = measure(tp, fp, fn, tn)

    # Newcombe's (1998) formula, on SciPy's Wilson limits.
    p1, (l1, u1) = tp / (tp + fn), binomtest(tp, tp + fn).proportion_ci(method="wilson")
    p2, (l2, u2) = fp / (fp + tn), binomtest(fp, fp + tn).proportion_ci(method="wilson")
    lower = p1 - p2 - ((p1 - l1) ** 2 + (u2 - p2) ** 2) ** 0.5
    upper = p1 - p2 + ((u1 - p1) ** 2 + (p2 - l2) ** 2) ** 0.5
    assert (found.youden.lower, found.youden.upper) == pytest.approx((lower, upper))
    balanced = found.balanced_accuracy
    assert (balanced.lower, balanced.upper) == pytest.approx(((1 + lower) / 2, (1 + upper) / 2))


def test_a_tables_rates_give_its_estimates_without_intervals():
    for tp, fp, fn, tn in [*product([0, 3], repeat=4), *random_cells(100)]:
        if tp + fn == 0 or fp + tn == 0:
            continue
        found = measures_from_rates(
            sensitivity=Fraction(tp, tp + fn),
            specificity=Fraction(tn, fp + tn),
            prevalence=Fraction(tp + fn, tp + fp + fn + tn),
        )
        for name, counted in vars(measure(tp, fp, fn, tn)).items():
            expected = (counted.estimate, None, None, None, counted.reason or NEEDS_COUNTS)
            assert astuple(getattr(found, name)) == expected, name


def test_rates_without_a_prevalence_leave_what_needs_one_undefined():
    found = measures_from_rates(
        sensitivity=Fraction("0.9"), specificity=Fraction("0.95"), prevalence=None
    )

    missing = {name: each.reason for name, each in vars(found).items() if each.estimate is None}
    names = ("ppv", "npv", "accuracy", "prevalence", "f1", "mcc", "kappa")
    assert missing == dict.fromkeys(names, NEEDS_PREVALENCE)
    assert found.lr_positive.estimate == 18


@pytest.mark.parametrize(
    ("prevalence", "ppv", "npv"),
    # By hand, in 20,000 people: TP 90, FP 995, FN 10, TN 18,905.
    [("0.005", 90 / 1085, 18_905 / 18_915), ("0", 0, 1), ("1", 1, 0)],
)
def test_predictive_values_from_rates(prevalence, ppv, npv):
    found = measures_from_rates(
        sensitivity=Fraction("0.9"), specificity=Fraction("0.95"), prevalence=Fraction(prevalence)
    )

    assert (found.ppv.estimate, found.npv.estimate, found.sensitivity.estimate) == (ppv, npv, 0.9)


def test_a_rate_with_hundreds_of_digits_does_not_overflow():
    almost_one = 1 - Fraction(1, 10**400)

    found = measures_from_rates(
        sensitivity=almost_one, specificity=almost_one, prevalence=Fraction(1, 3)
    )

    assert 1e308 < found.dor.estimate < inf


def test_a_rate_in_percent_is_refused():
    with pytest.raises(ValueError, match="fraction"):
        measures_from_rates(sensitivity=Fraction(90), specificity=Fraction(1), prevalence=None)


@pytest.mark.slow
def test_the_slow_parts_of_scipy_stay_out_of_start_up():
    code = "import sys, fourfold.stats.accuracy, fourfold.stats.bayes; print(*sys.modules)"

    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()

    assert "scipy.special" in loaded
    assert not {"scipy.stats", "scipy.optimize"} & set(loaded)
