"""Coverage of the intervals of `compare`."""

from collections import Counter
from collections.abc import Iterator
from functools import cache
from itertools import product

import numpy as np
from scipy.stats import binom, multinomial

from findings import Coverage, holds
from fourfold.stats import differences
from fourfold.stats.differences import Pairs
from fourfold.stats.estimate import Estimate

CONFIDENCE = 0.95
SIZES = (20, 50, 100)
RATES = (0.6, 0.8, 0.9, 0.95)
# The correlation between two tests' results, as a share of the most that their rates allow.
DEPENDENCE = (0.0, 0.5)
COHORTS = ((100, 0.2), (100, 0.5), (300, 0.1), (300, 0.3))
# Each test's sensitivity and specificity.
TESTS = (((0.8, 0.8), (0.8, 0.8)), ((0.9, 0.8), (0.7, 0.95)), ((0.95, 0.95), (0.9, 0.9)))
DRAWS = 2000


def cell_chances(first: float, second: float, dependence: float) -> list[float]:
    both = first * second + dependence * (min(first, second) - first * second)
    return [both, first - both, second - both, 1 - first - second + both]


@cache
def tango_intervals(size: int) -> dict[tuple[int, int, int], Estimate]:
    return {
        (ahead, behind, size - ahead - behind): differences.tango(
            Pairs(size - ahead - behind, ahead, behind, 0), confidence=CONFIDENCE
        )
        for ahead in range(size + 1)
        for behind in range(size + 1 - ahead)
    }


def tango() -> Iterator[float]:
    for size, first, second, dependence in product(SIZES, RATES, RATES, DEPENDENCE):
        both, ahead, behind, neither = cell_chances(first, second, dependence)
        hits = [key for key, found in tango_intervals(size).items() if holds(found, first - second)]
        yield float(multinomial.pmf(hits, size, [ahead, behind, both + neither]).sum())


def newcombe() -> Iterator[float]:
    for size, other_size in product(SIZES, repeat=2):
        intervals = {
            (x, y): differences.newcombe((x, size), (y, other_size), confidence=CONFIDENCE)
            for x, y in product(range(size + 1), range(other_size + 1))
        }
        for first, second in product(RATES, repeat=2):
            hits = [key for key, found in intervals.items() if holds(found, first - second)]
            xs, ys = zip(*hits, strict=True)
            yield float(binom.pmf(xs, size, first) @ binom.pmf(ys, other_size, second))


def predictive() -> Iterator[float]:
    """A cohort in which either test lacks the predictive value is left out."""
    rng = np.random.default_rng(1)
    for (size, prevalence), (first, second), dependence in product(COHORTS, TESTS, DEPENDENCE):
        cases = prevalence * np.array(cell_chances(first[0], second[0], dependence))
        controls = (1 - prevalence) * np.array(
            cell_chances(1 - first[1], 1 - second[1], dependence)
        )
        # PPV, and then NPV: the people whom the result describes rightly come first.
        for chances in (np.r_[cases, controls], np.r_[controls[::-1], cases[::-1]]):
            values = [chances[[0, k]].sum() / chances[[0, k, 4, 4 + k]].sum() for k in (1, 2)]
            outcomes = Counter[bool]()
            for counts in rng.multinomial(size, chances, DRAWS).tolist():
                right, wrong = Pairs(*counts[:4]), Pairs(*counts[4:])
                if right.first + wrong.first and right.second + wrong.second:
                    found = differences.predictive_difference(right, wrong, confidence=CONFIDENCE)
                    outcomes[holds(found, values[0] - values[1])] += 1
            yield outcomes[True] / outcomes.total()


def rows() -> list[Coverage]:
    exact = (
        f"Exact: groups of {SIZES[0]} to {SIZES[-1]}; true values from {RATES[0]} to {RATES[-1]}"
    )
    drawn = (
        f"{DRAWS:,} cohorts a scenario: {COHORTS[0][0]} or {COHORTS[-1][0]} people, "
        "with independent or correlated tests"
    )
    return [
        Coverage.of("Paired difference, `tango`", exact, tango()),
        Coverage.of("Unpaired difference, `newcombe`", exact, newcombe()),
        Coverage.of("Paired difference in PPV or NPV", drawn, predictive()),
    ]
