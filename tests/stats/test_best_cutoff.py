"""Best cut-offs, against a search of every cut-off in exact fractions."""

from fractions import Fraction

import numpy as np
import pytest

from fourfold.stats.best_cutoff import Criterion, best_indexes
from fourfold.stats.roc import Curve, curve_of

YOUDEN = Criterion("youden")


def best_values(cases, controls, criterion=YOUDEN):
    curve = curve_of(cases=np.array(cases, float), controls=np.array(controls, float))
    return curve.values[best_indexes(curve, criterion)].tolist()


def by_search(cases, controls, criterion):
    def merit(cutoff):
        se = Fraction(sum(value >= cutoff for value in cases), len(cases))
        sp = Fraction(sum(value < cutoff for value in controls), len(controls))
        prevalence = criterion.prevalence
        if prevalence is None:
            prevalence = Fraction(len(cases), len(cases) + len(controls))
        match criterion.kind:
            case "youden":
                return se + sp
            case "cost":
                return -criterion.value * prevalence * (1 - se) - (1 - prevalence) * (1 - sp)
            case "min_sensitivity":
                return (se >= criterion.value, sp, se)
        return (sp >= criterion.value, se, sp)

    cutoffs = [*sorted({*cases, *controls}), np.inf]
    top = max(map(merit, cutoffs))
    best = [cutoff for cutoff in cutoffs if merit(cutoff) == top]
    is_trivial = best[0] <= min(controls) or best[-1] > max(cases)
    return [] if is_trivial else best


@pytest.mark.parametrize(
    "criterion",
    [
        YOUDEN,
        Criterion("cost", Fraction(2)),
        Criterion("cost", Fraction(7, 2), Fraction(1, 5)),
        Criterion("cost", Fraction(2), Fraction(1)),
        *(Criterion("min_sensitivity", Fraction(k, 10)) for k in (0, 6, 10)),
        *(Criterion("min_specificity", Fraction(k, 10)) for k in (0, 6, 10)),
    ],
    ids=str,
)
def test_every_criterion_agrees_with_a_search(criterion):
    random = np.random.default_rng(1)
    for _ in range(100):
        cases = random.integers(1, 9, random.integers(1, 11)).tolist()
        controls = random.integers(0, 8, random.integers(1, 11)).tolist()

        assert best_values(cases, controls, criterion) == by_search(cases, controls, criterion)


def test_optima_that_floats_would_part_are_both_listed():
    assert best_values([1, 3, 7, 9, 10], [2, 4, 5, 6, 8]) == [7, 9]


def test_optima_that_floats_would_tie_are_parted():
    """The middle level adds 1/(P·N), about 1e-18, to Youden's index, or takes it away."""
    n = 10**9
    gains = Curve.of_levels(cases=[0, 1, n - 2], controls=[n - 1, 1, 0])
    loses = Curve.of_levels(cases=[0, 1, n - 1], controls=[n - 2, 1, 0])

    assert (best_indexes(gains, YOUDEN), best_indexes(loses, YOUDEN)) == ([1], [2])


def test_an_empty_level_is_no_second_optimum():
    assert best_indexes(Curve.of_levels(cases=[1, 0, 5], controls=[5, 0, 1]), YOUDEN) == [2]


def test_a_constant_or_reversed_marker_has_no_cutoff():
    assert best_values([5, 5], [5, 5]) == best_values([1, 2], [3, 4]) == []


def test_the_cutoff_is_an_observed_value():
    assert best_values([0.1249, 0.1251, 0.3], [0.05, 0.1, 0.1246]) == [0.1249]


def test_a_target_between_steps_is_passed_not_missed():
    target = Criterion("min_sensitivity", Fraction(9, 10))

    assert best_values([3, 6, 7, 8, 9], [1, 2, 4, 5, 10], target) == [3]
