"""Measure how often nominal 95% intervals hold the true value, and print a Markdown table.

A missing interval counts as a miss. A sample whose estimate is undefined is left out.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache
from itertools import product
from statistics import fmean
from typing import get_args

import numpy as np
from scipy.stats import binom

from fourfold.stats import agreement
from fourfold.stats.accuracy import Measures, measures_from_rates, measures_from_table
from fourfold.stats.estimate import Estimate
from fourfold.stats.method_names import METHOD_NAMES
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


def holds(found: Estimate, truth: float | None) -> bool:
    if found.lower is None or found.upper is None or truth is None:
        return False
    return found.lower <= truth <= found.upper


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


def report(label: str, scenarios: Iterator[float]) -> None:
    found = list(scenarios)
    print(f"| {label} | {fmean(found):.1%} | {min(found):.1%} |", flush=True)


def main() -> None:
    print("| Interval | Mean | Worst |\n|---|---|---|")
    for method in get_args(ProportionMethod):
        report(f"Proportion, {METHOD_NAMES[method]}", proportion_coverage(method))
    for method in get_args(RatioMethod):
        ratios = two_group_coverage(["lr_positive", "lr_negative"], method)
        report(f"Likelihood ratios, `{method}`", ratios)
    for method in get_args(RatioMethod):
        report(f"Odds ratio, `{method}`", two_group_coverage(["dor"], method))
    report("Youden and balanced accuracy", two_group_coverage(["youden"], "auto"))
    report(
        "F1",
        cohort_coverage("f1", lambda t: agreement.f1(t, confidence=CONFIDENCE, method="wilson")),
    )
    report("MCC", cohort_coverage("mcc", lambda t: agreement.mcc(t, confidence=CONFIDENCE)))
    report("Kappa", cohort_coverage("kappa", lambda t: agreement.kappa(t, confidence=CONFIDENCE)))


if __name__ == "__main__":
    main()
