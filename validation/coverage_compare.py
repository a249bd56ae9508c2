"""Coverage of the intervals of `compare`."""

from collections.abc import Iterable, Iterator
from itertools import combinations_with_replacement, product

import numpy as np
from scipy.stats import binom, multinomial

from findings import Coverage, Scenario, holds
from fourfold.calculators.compare.cautions import is_rough
from fourfold.stats import differences
from fourfold.stats.differences import Pairs

CONFIDENCE = 0.95
SIZES = (5, 10, 20, 50, 100)
RATES = (0.6, 0.8, 0.9, 0.95, 0.99)
# Two groups' sizes, and the true values at which a fine search found the lowest coverage.
LOPSIDED = ((5, 100, (0.966, 0.998)), (10, 200, (0.984, 0.998)), (20, 1000, (0.994, 0.998)))
# The correlation between two tests' results, as a share of the most that their rates allow.
DEPENDENCE = {"independent": 0.0, "correlated": 0.5, "nested": 1.0}
COHORTS = ((30, 0.3), (100, 0.05), (100, 0.2), (100, 0.5), (300, 0.1), (300, 0.3), (1000, 0.02))
# Each test's sensitivity and specificity.
TESTS = (
    ((0.8, 0.8), (0.8, 0.8)),
    ((0.9, 0.8), (0.7, 0.95)),
    ((0.95, 0.95), (0.9, 0.9)),
    ((0.99, 0.99), (0.6, 0.7)),
)
DRAWS = 1500


def cell_chances(first: float, second: float, dependence: float) -> list[float]:
    both = first * second + dependence * (min(first, second) - first * second)
    return [max(p, 0) for p in (both, first - both, second - both, 1 - first - second + both)]


def tango() -> Iterator[Scenario]:
    for size in SIZES:
        keys = [(a, b, size - a - b) for a in range(size + 1) for b in range(size + 1 - a)]
        found = [differences.tango(Pairs(n, a, b, 0), confidence=CONFIDENCE) for a, b, n in keys]
        for (second, first), kind in product(combinations_with_replacement(RATES, 2), DEPENDENCE):
            both, ahead, behind, neither = cell_chances(first, second, DEPENDENCE[kind])
            weights = multinomial.pmf(keys, size, [ahead, behind, both + neither]).tolist()
            name = f"{size} people, {first:.0%} against {second:.0%}, {kind} tests"
            yield Scenario.of(name, [holds(f, first - second) for f in found], weights=weights)


def _unpaired(size: int, other: int, rates: Iterable[tuple[float, ...]]) -> Iterator[Scenario]:
    keys = list(product(range(size + 1), range(other + 1)))
    found = [differences.newcombe((x, size), (y, other), confidence=CONFIDENCE) for x, y in keys]
    warned, (xs, ys) = [is_rough((x, size), (y, other)) for x, y in keys], np.transpose(keys)
    for first, second in rates:
        weights = (binom.pmf(xs, size, first) * binom.pmf(ys, other, second)).tolist()
        name = f"{first * 100:g}% in {size} people against {second * 100:g}% in {other:,}"
        yield Scenario.of(name, [holds(f, first - second) for f in found], warned, weights)


def newcombe() -> Iterator[Scenario]:
    for size, other in combinations_with_replacement(SIZES, 2):
        yield from _unpaired(size, other, product(RATES, repeat=2))
    for size, other, rates in LOPSIDED:
        yield from _unpaired(size, other, [rates])


def _predictive_holds(counts: list[int], truth: float) -> bool | None:
    """None where there is no comparison, as the result then says."""
    right, wrong = Pairs(*counts[:4]), Pairs(*counts[4:])
    if not all((right.first + wrong.first, right.second + wrong.second, right.total, wrong.total)):
        return None
    return holds(differences.predictive_difference(right, wrong, confidence=CONFIDENCE), truth)


def predictive() -> Iterator[Scenario]:
    rng = np.random.default_rng(1)
    for (size, prevalence), tests, kind in product(COHORTS, TESTS, ("independent", "correlated")):
        first, second = tests
        cases = prevalence * np.array(cell_chances(first[0], second[0], DEPENDENCE[kind]))
        controls = (1 - prevalence) * np.array(
            cell_chances(1 - first[1], 1 - second[1], DEPENDENCE[kind])
        )
        pair = " and ".join(f"{finds:.0%}/{clears:.0%}" for finds, clears in tests)
        # The people whom the result describes rightly come first.
        measures = {"PPV": np.r_[cases, controls], "NPV": np.r_[controls[::-1], cases[::-1]]}
        for measure, chances in measures.items():
            values = [chances[[0, k]].sum() / chances[[0, k, 4, 4 + k]].sum() for k in (1, 2)]
            outcomes = [
                _predictive_holds(counts, values[0] - values[1])
                for counts in rng.multinomial(size, chances, DRAWS).tolist()
            ]
            name = f"{measure}, {size:,} people, prevalence {prevalence:.0%}, {kind} tests {pair}"
            yield Scenario.of(name, list(map(bool, outcomes)), [each is None for each in outcomes])


def rows() -> list[Coverage]:
    exact = (
        f"Exact: groups of {SIZES[0]} to {SIZES[-1]}; true values from {RATES[0]:.0%} to "
        f"{RATES[-1]:.0%}"
    )
    drawn = (
        f"{DRAWS:,} cohorts a scenario: {COHORTS[0][0]} to {COHORTS[-1][0]:,} people; a prevalence "
        "of 2% to 50%; independent or correlated tests, given as sensitivity/specificity. A "
        "cohort with no comparison counts as a miss"
    )
    lopsided = f"{exact}; and the worst found for a small group beside one of up to 1,000"
    return [
        Coverage("Paired difference, `tango`", exact, list(tango()), left_out=""),
        Coverage(
            "Unpaired difference, `newcombe`",
            lopsided,
            list(newcombe()),
            left_out="",
            note="few_people",
        ),
        Coverage("Paired difference in PPV or NPV", drawn, list(predictive()), left_out=""),
    ]
