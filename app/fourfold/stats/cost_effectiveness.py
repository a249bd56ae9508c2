"""Treat no one, test first or treat everyone: expected costs and QALYs, and how they rank.

Everything is in exact fractions, so that a tie is a tie and a break-even point is exact.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, pairwise, permutations
from typing import Literal, NamedTuple

Strategy = Literal["treat_none", "test", "treat_all"]
Dominance = Literal["strict", "extended"]

STRATEGIES: tuple[Strategy, ...] = ("treat_none", "test", "treat_all")
_ZERO, _ONE = Fraction(0), Fraction(1)


class Payoff(NamedTuple):
    cost: Fraction
    qaly: Fraction

    def net_benefit(self, willingness: Fraction) -> Fraction:
        return willingness * self.qaly - self.cost


@dataclass(frozen=True)
class Standing:
    """A dominated strategy has no ICER, and neither has the cheapest of the others."""

    dominance: Dominance | None = None
    icer: Fraction | None = None
    compared_with: Strategy | None = None


class Stretch(NamedTuple):
    """From one prevalence to another, the strategies with the greatest net benefit."""

    start: Fraction
    end: Fraction
    best: list[Strategy]


@dataclass(frozen=True, kw_only=True)
class Choice:
    """`outcomes` are tp, fp, fn and tn, where positive means treated, with or without a test."""

    sensitivity: Fraction
    specificity: Fraction
    test_cost: Fraction
    outcomes: tuple[Payoff, ...]
    willingness: Fraction

    def shares(self, strategy: Strategy, prevalence: Fraction) -> tuple[Fraction, ...]:
        """The share of people with each of the outcomes."""
        found, cleared = {
            "treat_none": (_ZERO, _ONE),
            "test": (self.sensitivity, self.specificity),
            "treat_all": (_ONE, _ZERO),
        }[strategy]
        tp, tn = prevalence * found, (1 - prevalence) * cleared
        return tp, 1 - prevalence - tn, prevalence - tp, tn

    def payoffs(self, prevalence: Fraction) -> dict[Strategy, Payoff]:
        payoffs = {}
        for strategy in STRATEGIES:
            cost, qaly = self.test_cost if strategy == "test" else _ZERO, _ZERO
            for share, each in zip(self.shares(strategy, prevalence), self.outcomes, strict=True):
                if share:
                    cost, qaly = cost + share * each.cost, qaly + share * each.qaly
            payoffs[strategy] = Payoff(cost, qaly)
        return payoffs

    def net_benefits(self, prevalence: Fraction) -> dict[Strategy, Fraction]:
        payoffs = self.payoffs(prevalence).items()
        return {strategy: payoff.net_benefit(self.willingness) for strategy, payoff in payoffs}

    def by_prevalence(self) -> list[Stretch]:
        """Net benefit is linear in prevalence, so the lead changes only where two lines cross."""
        start, end = self.net_benefits(_ZERO), self.net_benefits(_ONE)
        edges = {_ZERO, _ONE}
        for first, second in combinations(STRATEGIES, 2):
            before, after = start[first] - start[second], end[first] - end[second]
            if before * after < 0:
                edges.add(before / (before - after))
        stretches: list[Stretch] = []
        for low, high in pairwise(sorted(edges)):
            middle = (low + high) / 2
            values = {each: start[each] + middle * (end[each] - start[each]) for each in STRATEGIES}
            best = [each for each in STRATEGIES if values[each] == max(values.values())]
            goes_on = stretches and stretches[-1].best == best
            stretches.append(Stretch(stretches.pop().start if goes_on else low, high, best))
        return stretches


def best_strategies(payoffs: Mapping[Strategy, Payoff], willingness: Fraction) -> list[Strategy]:
    """All with the greatest net benefit: the cheapest first, and then the most effective."""
    values = {strategy: payoff.net_benefit(willingness) for strategy, payoff in payoffs.items()}
    best = [strategy for strategy, value in values.items() if value == max(values.values())]
    return sorted(best, key=lambda strategy: (payoffs[strategy].cost, -payoffs[strategy].qaly))


def standings(payoffs: Mapping[Strategy, Payoff]) -> dict[Strategy, Standing]:
    """Strategies with the same cost and QALYs share a standing: neither dominates the other."""
    points = set(payoffs.values())
    beaten = {b for a, b in permutations(points, 2) if a.cost <= b.cost and a.qaly >= b.qaly}
    frontier: list[Payoff] = []
    for point in sorted(points - beaten):
        while len(frontier) > 1 and _icer(frontier[-2], frontier[-1]) > _icer(frontier[-1], point):
            frontier.pop()
        frontier.append(point)
    found = {point: Standing("strict" if point in beaten else "extended") for point in points}
    found[frontier[0]] = Standing()
    for cheaper, dearer in pairwise(frontier):
        name = next(strategy for strategy, payoff in payoffs.items() if payoff == cheaper)
        found[dearer] = Standing(None, _icer(cheaper, dearer), name)
    return {strategy: found[payoff] for strategy, payoff in payoffs.items()}


def _icer(cheaper: Payoff, dearer: Payoff) -> Fraction:
    return (dearer.cost - cheaper.cost) / (dearer.qaly - cheaper.qaly)
