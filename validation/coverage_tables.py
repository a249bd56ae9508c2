"""Coverage of the intervals of one 2×2 table. A sample with no estimate is left out."""

from collections import Counter
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache, partial
from itertools import product
from typing import get_args

import numpy as np
from scipy.stats import binom

from findings import Coverage, holds
from fourfold.stats import agreement
from fourfold.stats.accuracy import Measures, measures_from_rates, measures_from_table
from fourfold.stats.estimate import Estimate
from fourfold.stats.proportions import ProportionMethod, proportion
from fourfold.stats.ratios import RatioMethod
from fourfold.stats.table import Table

CONFIDENCE = 0.95
PROPORTION_TOTALS = (10, 20, 30, 50, 100, 200)
GROUP_SIZES = ((10, 20), (20, 20), (20, 100), (50, 50), (50, 200), (100, 200))
RATES = [Fraction(percent, 100) for percent in (60, 70, 80, 90, 95, 98)]
COHORTS = [
    (total, Fraction(percent, 100))
    for total, percent in product((20, 50, 100, 300, 1000), (5, 20, 50))
    if total * percent >= 400  # At least four expected cases.
]
DRAWS = 4000
NEGLIGIBLE = 1e-9

WeightedTables = list[tuple[Table, float]]


def coverage(samples: list[tuple[Estimate, float]], truth: float | None) -> float:
    defined = sum(weight for found, weight in samples if found.estimate is not None)
    return sum(weight for found, weight in samples if holds(found, truth)) / defined


def proportion_coverage(method: ProportionMethod) -> Iterator[float]:
    for total in PROPORTION_TOTALS:
        intervals = [
            proportion(events=events, total=total, confidence=CONFIDENCE, method=method)
            for events in range(total + 1)
        ]
        for percent in range(50, 100):
            chances = np.asarray(binom.pmf(range(total + 1), total, percent / 100))
            yield coverage(list(zip(intervals, chances, strict=True)), percent / 100)


@cache
def every_table(cases: int, controls: int, se: Fraction, sp: Fraction) -> WeightedTables:
    """List the tables that fixed groups can give, each with its chance."""
    chances = np.outer(
        binom.pmf(range(cases + 1), cases, float(se)),
        binom.pmf(range(controls + 1), controls, float(sp)),
    )
    return [
        (Table(tp=tp, fp=controls - tn, fn=cases - tp, tn=tn), float(chances[tp, tn]))
        for tp, tn in np.argwhere(chances > NEGLIGIBLE).tolist()
    ]


@cache
def measures(table: Table, method: RatioMethod) -> Measures:
    return measures_from_table(table, confidence=CONFIDENCE, method="wilson", ratio_method=method)


def two_group_coverage(names: list[str], method: RatioMethod) -> Iterator[float]:
    for (cases, controls), se, sp in product(GROUP_SIZES, RATES, RATES):
        truth = measures_from_rates(sensitivity=se, specificity=sp, prevalence=None)
        found = [(measures(t, method), p) for t, p in every_table(cases, controls, se, sp)]
        for name in names:
            samples = [(getattr(each, name), chance) for each, chance in found]
            yield coverage(samples, getattr(truth, name).estimate)


def cohort_coverage(name: str, interval: Callable[[Table], Estimate]) -> Iterator[float]:
    """Simulate cohorts, since these measures also vary with the sample's prevalence."""
    rng = np.random.default_rng(1)
    for (total, prevalence), se, sp in product(COHORTS, RATES, RATES):
        truth = measures_from_rates(sensitivity=se, specificity=sp, prevalence=prevalence)
        healthy = 1 - prevalence
        shares = [prevalence * se, healthy * (1 - sp), prevalence * (1 - se), healthy * sp]
        draws = rng.multinomial(total, [float(share) for share in shares], DRAWS).tolist()
        samples = [
            (interval(Table(tp=tp, fp=fp, fn=fn, tn=tn)), float(times))
            for (tp, fp, fn, tn), times in Counter(map(tuple, draws)).items()
        ]
        yield coverage(samples, getattr(truth, name).estimate)


def rows() -> list[Coverage]:
    rates = f"sensitivity and specificity from {float(RATES[0])} to {float(RATES[-1])}"
    totals = ", ".join(map(str, PROPORTION_TOTALS))
    sizes = ", ".join(f"{cases}/{controls}" for cases, controls in GROUP_SIZES)
    one = (
        f"Exact: n of {totals}; true values from 0.50 to 0.99. "
        "Every plain proportion in every calculator has these intervals"
    )
    two = (
        f"Exact: cases/controls of {sizes}; {rates}. A post-test probability, or a predictive "
        "value at another prevalence, holds the truth exactly when its likelihood ratio does. "
        "A sample with an undefined estimate is left out"
    )
    cohorts = (
        f"{DRAWS:,} cohorts a scenario: {COHORTS[0][0]} to {COHORTS[-1][0]:,} people, with at "
        f"least four cases expected; {rates}"
    )
    found = [
        Coverage.of(
            f"Proportion, `{each}`", one, proportion_coverage(each), default=each == "wilson"
        )
        for each in get_args(ProportionMethod)
    ]
    found += [
        Coverage.of(
            f"{label}, `{each}`", two, two_group_coverage(names, each), default=each == "auto"
        )
        for label, names in [
            ("Likelihood ratios", ["lr_positive", "lr_negative"]),
            ("Odds ratio", ["dor"]),
        ]
        for each in get_args(RatioMethod)
    ]
    found.append(
        Coverage.of("Youden, balanced accuracy", two, two_group_coverage(["youden"], "auto"))
    )
    return found + [
        Coverage.of(label, cohorts, cohort_coverage(name, partial(interval, confidence=CONFIDENCE)))
        for label, name, interval in [
            ("F1", "f1", partial(agreement.f1, method="wilson")),
            ("MCC", "mcc", agreement.mcc),
            ("Kappa", "kappa", agreement.kappa),
        ]
    ]
