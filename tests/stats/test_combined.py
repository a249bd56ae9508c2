"""Combined tests, against enumeration, simulation and linear programming."""

import random
from decimal import Decimal
from fractions import Fraction
from itertools import product
from math import prod

import numpy as np
import pytest
from scipy.optimize import linprog

from fourfold.stats.combined import Component, combine

RULES = {"serial": all, "parallel": any}
PRETEST = Decimal("0.3")


def random_tests(seed):
    rng = random.Random(seed)

    def rate():
        return Decimal(rng.choice([0, 100, *range(5, 100, 7)])) / 100

    return [Component(rate(), rate(), rng.randint(1, 2)) for _ in range(rng.randint(1, 3))]


def positive_rates(tests):
    """With the condition and without, each repeat written out."""
    each = [test for test in tests for _ in range(test.times)]
    return [Fraction(t.sensitivity) for t in each], [1 - Fraction(t.specificity) for t in each]


def patterns(rates):
    for results in product([True, False], repeat=len(rates)):
        yield results, prod(p if r else 1 - p for r, p in zip(results, rates, strict=True))


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("seed", range(30))
def test_independent_tests_match_the_enumeration_of_every_result(seed, rule):
    tests, p = random_tests(seed), Fraction(PRETEST)
    groups = positive_rates(tests)
    hit, alarm = (sum(w for results, w in patterns(g) if RULES[rule](results)) for g in groups)
    settles = rule == "parallel"
    done = [
        (results.index(settles) + 1 if settles in results else len(results), share * weight)
        for share, group in zip((p, 1 - p), groups, strict=True)
        for results, weight in patterns(group)
    ]
    starts = [sum(test.times for test in tests[:i]) for i in range(len(tests))]

    found = combine(tests, rule)

    assert Fraction(found.independent.sensitivity.yes) == hit
    assert Fraction(found.independent.specificity.no) == alarm
    for value, right, wrong in [
        (found.independent.ppv(PRETEST), p * hit, (1 - p) * alarm),
        (found.independent.npv(PRETEST), (1 - p) * (1 - alarm), p * (1 - hit)),
    ]:
        expected = pytest.approx(float(right / (right + wrong))) if right + wrong else None
        assert (value and float(value)) == expected
    assert found.tests_per_person(PRETEST) == pytest.approx(float(sum(n * w for n, w in done)))
    assert found.reached(PRETEST) == pytest.approx(
        [float(sum(w for n, w in done if n > start)) for start in starts]
    )


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("seed", range(12))
def test_the_bounds_are_the_extremes_over_every_joint_distribution(seed, rule):
    tests = random_tests(seed)

    def extremes(rates):
        outcomes = np.array(list(product([1, 0], repeat=len(rates))))
        positive = np.array([RULES[rule](row) for row in outcomes], dtype=float)
        margins = {"A_eq": [*outcomes.T, np.ones(len(outcomes))], "b_eq": [*map(float, rates), 1]}
        return [sign * linprog(sign * positive, **margins).fun for sign in (1, -1)]

    hits, alarms = map(extremes, positive_rates(tests))

    found = combine(tests, rule)

    assert [float(found.worst.sensitivity), float(found.best.sensitivity)] == pytest.approx(hits)
    assert [float(each.specificity.no) for each in (found.best, found.worst)] == pytest.approx(
        alarms
    )


@pytest.mark.parametrize("rule", RULES)
def test_simulated_patients_agree(rule):
    rng = np.random.default_rng(1)
    ill = rng.random(200_000) < 0.3
    rates = np.where(ill[:, None], [0.9, 0.7, 0.7], [0.2, 0.1, 0.1])
    positive = getattr(rng.random(rates.shape) < rates, RULES[rule].__name__)(axis=1)
    tests = [Component(Decimal(".9"), Decimal(".8")), Component(Decimal(".7"), Decimal(".9"), 2)]

    found = combine(tests, rule).independent

    assert float(found.ppv(PRETEST)) == pytest.approx(ill[positive].mean(), abs=0.005)
    assert float(found.npv(PRETEST)) == pytest.approx(1 - ill[~positive].mean(), abs=0.005)


def test_products_far_below_the_smallest_float_keep_their_ratio():
    # The many useless tests cancel, which leaves odds of 3/7 × 0.9/0.1 = 27/7.
    useless = Component(Decimal(".5"), Decimal(".5"), 10**9)
    found = combine([useless] * 999 + [Component(Decimal(".9"), Decimal(".9"))], "serial")

    assert float(found.independent.ppv(PRETEST)) == pytest.approx(27 / 34)
    assert float(found.independent.sensitivity) > 0
    assert float(found.independent.specificity) < 1
