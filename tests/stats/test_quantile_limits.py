"""Limits by order statistics. The ranks are from binomial tails, summed in exact fractions."""

from fractions import Fraction
from itertools import product
from math import comb

import numpy as np
import pytest

from fourfold.stats.best_cutoff import Criterion, best_indexes
from fourfold.stats.cutoff_bootstrap import bootstrap_cutoff, set_limits
from fourfold.stats.quantile_limits import people_to_close, quantile_limits, quantile_ranks
from fourfold.stats.roc import Curve, curve_of


def ranks_by_summing(people, share, tail):
    chances = [comb(people, k) * share**k * (1 - share) ** (people - k) for k in range(people + 1)]
    ranks = range(1, people + 1)
    return (
        max((rank for rank in ranks if sum(chances[:rank]) <= tail), default=None),
        min((rank for rank in ranks if sum(chances[rank:]) <= tail), default=None),
    )


@pytest.mark.parametrize("level", [50, 95, 99])
def test_the_ranks_are_at_the_binomial_tails(level):
    for people, percent in product((1, 2, 6, 30, 72), (0, 2, 5, 50, 90, 100)):
        share = Fraction(percent, 100)
        expected = ranks_by_summing(people, share, Fraction(100 - level, 200))
        assert quantile_ranks(people, share, level / 100) == expected


@pytest.mark.parametrize(("percent", "level"), [*product((2, 5, 50, 90), (0.5, 0.95, 0.99))])
def test_the_size_that_closes_an_interval_is_the_least(percent, level):
    share = Fraction(percent, 100)
    enough = people_to_close(share, level)

    assert None not in quantile_ranks(enough, share, level)
    assert None in quantile_ranks(enough - 1, share, level)


@pytest.mark.parametrize("inclusive", [True, False])
@pytest.mark.parametrize("kind", ["min_sensitivity", "min_specificity"])
def test_on_grades_the_limits_hold_the_true_cutoff(kind, inclusive):
    """By hand: from the third grade, 91% of cases are positive and 91% of controls negative."""
    of_cases, random, held = np.array([0.03, 0.06, 0.31, 0.6]), np.random.default_rng(1), []
    criterion = Criterion(kind, Fraction(9, 10))
    for _ in range(300):
        curve = Curve.of_levels(
            cases=random.multinomial(200, of_cases),
            controls=random.multinomial(200, of_cases[::-1]),
        )
        for best in best_indexes(curve, criterion):
            found = quantile_limits(curve, criterion, best, confidence=0.95, inclusive=inclusive)
            upper = 3 if found.upper is None else found.upper
            held.append((found.lower or 0) <= (2 if inclusive else 1) <= upper)

    assert len(held) > 250
    assert np.mean(held) >= 0.95


@pytest.mark.parametrize(
    ("cost", "is_open"), [("10", [True, False]), ("1", [False, False]), ("0.1", [False, True])]
)
def test_a_limit_that_costs_push_to_the_edge_is_open(cost, is_open):
    curve = curve_of(cases=np.arange(20) + 10.5, controls=np.arange(20.0))
    criterion = Criterion("cost", Fraction(cost))
    found = bootstrap_cutoff(curve, criterion, resamples=200, confidence=0.95)

    assert [each is None for each in set_limits(curve, criterion, found)] == is_open
