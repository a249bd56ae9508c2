"""Cost-effectiveness, against definitions applied by brute force."""

import random
from fractions import Fraction
from itertools import product

import pytest

from fourfold.stats.cost_effectiveness import STRATEGIES, Choice, Payoff, best_strategies, standings

# Every slope between points of a 4 × 3 grid is a multiple of 1/2 up to 3; these also lie between.
PRICES = [Fraction(step, 4) for step in range(1, 15)]


@pytest.mark.slow
def test_dominance_and_icers_for_every_three_points_of_a_grid():
    grid = [Payoff(Fraction(cost), Fraction(qaly)) for cost in range(4) for qaly in range(3)]
    seen = set()
    for points in product(grid, repeat=3):
        payoffs = dict(zip(STRATEGIES, points, strict=True))
        values = {price: [price * qaly - cost for cost, qaly in points] for price in PRICES}
        for index, standing in enumerate(standings(payoffs).values()):
            me = points[index]
            wins = [price for price, each in values.items() if each[index] == max(each)]
            beaten = any(o != me and o.cost <= me.cost and o.qaly >= me.qaly for o in points)
            # Extended dominance: beaten by no one strategy, yet the best at no price.
            assert standing.dominance == ("strict" if beaten else None if wins else "extended")
            # An ICER is the lowest price at which a strategy is the best.
            assert standing.icer == (wins[0] if wins and wins[0] > PRICES[0] else None)
            seen.add(standing.dominance)
    assert seen == {None, "strict", "extended"}


def random_choice(seed):
    rng = random.Random(seed)
    return Choice(
        sensitivity=Fraction(rng.randint(0, 5), 5),
        specificity=Fraction(rng.randint(0, 4), 4),
        test_cost=Fraction(rng.randint(0, 1)),
        outcomes=tuple(Payoff(*(Fraction(rng.randint(-2, 6)) for _ in "cq")) for _ in range(4)),
        willingness=Fraction(rng.randint(0, 3)),
    )


@pytest.mark.parametrize("seed", range(20))
def test_payoffs_are_the_mean_over_a_cohort_counted_one_by_one(seed):
    choice = random_choice(seed)
    cohort = [(True, i < choice.sensitivity * 5) for i in range(5)]
    cohort += [(False, i >= choice.specificity * 8) for i in range(8)]
    outcome = dict(
        zip(
            [(True, True), (False, True), (True, False), (False, False)],
            choice.outcomes,
            strict=True,
        )
    )

    for name, payoff in choice.payoffs(Fraction(5, 13)).items():
        each = [
            outcome[ill, positive if name == "test" else name == "treat_all"]
            for ill, positive in cohort
        ]
        assert payoff.cost == sum(one.cost for one in each) / 13 + choice.test_cost * (
            name == "test"
        )
        assert payoff.qaly == sum(one.qaly for one in each) / 13


@pytest.mark.parametrize("seed", range(60))
def test_each_stretch_is_best_right_up_to_its_ends(seed):
    choice, hair = random_choice(seed), Fraction(1, 10**30)

    stretches = choice.by_prevalence()

    assert [0, *(each.end for each in stretches)] == [*(each.start for each in stretches), 1]
    for start, end, best in stretches:
        for prevalence in (start + hair, (start + end) / 2, end - hair):
            assert set(best_strategies(choice.payoffs(prevalence), choice.willingness)) == set(best)
