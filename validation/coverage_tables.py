"""Coverage of the intervals of one 2×2 table."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache, partial
from itertools import product
from typing import get_args

import numpy as np
from scipy.stats import binom

from findings import Coverage, Scenario
from fourfold.accuracy.two_by_two import has_small_counts, is_lopsided_for_log
from fourfold.stats import agreement, ratios
from fourfold.stats.accuracy import measures_from_rates, measures_from_table
from fourfold.stats.estimate import Estimate
from fourfold.stats.proportions import ProportionMethod, proportion, wilson_is_unreliable
from fourfold.stats.ratios import RatioMethod
from fourfold.stats.table import Table

CONFIDENCE = 0.95
NOTE = "small_counts"
PROPORTION_TOTALS = (1, 2, 3, 4, 5, 10, 20, 30, 50, 100, 200, 1000)
# Coverage is symmetric about a half, and dips in narrow bands near the ends.
PROPORTIONS = [*range(5000, 9500, 100), *range(9500, 10_000, 5), 9999]
GROUP_SIZES = (
    (1, 20),
    (3, 3),
    (5, 5),
    (5, 200),
    (9, 1000),
    (10, 20),
    (10, 50),
    (20, 20),
    (20, 100),
    (20, 400),
    (50, 50),
    (50, 200),
    (100, 200),
    (200, 10),
)
RATES = [Fraction(each, 1000) for each in (200, 500, 600, 700, 800, 900, 950, 980, 995, 999)]
COHORT_TOTALS = (5, 20, 50, 100, 300, 1000)
PREVALENCES = [Fraction(percent, 100) for percent in (1, 5, 20, 50)]
COHORT_RATES = [Fraction(each, 1000) for each in (200, 600, 800, 950, 995, 999)]
DRAWS = 4000
NEGLIGIBLE = 1e-9
UNDEFINED = "samples in which the measure is 0/0, since the result then gives no figure"

Interval = Callable[[Table], Estimate]
Weighted = tuple[list[Table], np.ndarray]


def percent(share: Fraction | float) -> str:
    return f"{float(share * 100):g}%"


def scenario(
    name: str, found: list[Estimate], truth: float, warned: list[bool], weights: np.ndarray
) -> Scenario:
    estimate, lower, upper = np.array([(e.estimate, e.lower, e.upper) for e in found], float).T
    held = (lower <= truth) & (truth <= upper)
    return Scenario.of(name, held.tolist(), warned, (weights * ~np.isnan(estimate)).tolist())


def proportion_scenarios(method: ProportionMethod) -> Iterator[Scenario]:
    for total in PROPORTION_TOTALS:
        counts = range(total + 1)
        found = [
            proportion(events=events, total=total, confidence=CONFIDENCE, method=method)
            for events in counts
        ]
        warned = [wilson_is_unreliable(events=events, total=total) for events in counts]
        for truth in (each / 10_000 for each in PROPORTIONS):
            name = f"n of {total:,}, true value {percent(truth)}"
            yield scenario(name, found, truth, warned, binom.pmf(counts, total, truth))


@cache
def every_table(cases: int, controls: int, se: Fraction, sp: Fraction) -> Weighted:
    """List the tables that fixed groups can give, and their chances."""
    chances = np.outer(
        binom.pmf(range(cases + 1), cases, float(se)),
        binom.pmf(range(controls + 1), controls, float(sp)),
    )
    likely = chances > NEGLIGIBLE
    return [
        table(tp, controls - tn, cases - tp, tn) for tp, tn in np.argwhere(likely).tolist()
    ], chances[likely]


@cache
def cohorts(total: int, prevalence: Fraction, se: Fraction, sp: Fraction) -> Weighted:
    """Simulate cohorts, for the measures that also vary with the sample's prevalence."""
    healthy = 1 - prevalence
    shares = [prevalence * se, healthy * (1 - sp), prevalence * (1 - se), healthy * sp]
    rng = np.random.default_rng([total, *(int(each * 1000) for each in (prevalence, se, sp))])
    draws = rng.multinomial(total, [float(share) for share in shares], DRAWS)
    distinct, times = np.unique(draws, axis=0, return_counts=True)
    return [table(*cells) for cells in distinct.tolist()], times


@cache
def table(tp: int, fp: int, fn: int, tn: int) -> Table:
    return Table(tp=tp, fp=fp, fn=fn, tn=tn)


@cache
def is_warned(counts: Table) -> bool:
    """Whether a result by the default methods carries the note."""
    return has_small_counts(counts) or is_lopsided_for_log(counts)


def table_scenario(name: str, samples: Weighted, interval: Interval, truth: float) -> Scenario:
    tables, weights = samples
    return scenario(name, [*map(interval, tables)], truth, [*map(is_warned, tables)], weights)


def rates(se: Fraction, sp: Fraction) -> str:
    return f"sensitivity {percent(se)}, specificity {percent(sp)}"


def two_group_scenarios(key: str, interval: Interval, label: str = "") -> Iterator[Scenario]:
    interval = cache(interval)
    for (cases, controls), se, sp in product(GROUP_SIZES, RATES, RATES):
        truth = getattr(measures_from_rates(sensitivity=se, specificity=sp, prevalence=None), key)
        name = f"{label}{cases} {'case' if cases == 1 else 'cases'}, {controls} controls"
        samples = every_table(cases, controls, se, sp)
        yield table_scenario(f"{name}, {rates(se, sp)}", samples, interval, truth.estimate)


def cohort_scenarios(key: str, interval: Interval) -> Iterator[Scenario]:
    interval = cache(partial(interval, confidence=CONFIDENCE))
    for total, prevalence, se, sp in product(
        COHORT_TOTALS, PREVALENCES, COHORT_RATES, COHORT_RATES
    ):
        truth = measures_from_rates(sensitivity=se, specificity=sp, prevalence=prevalence)
        name = f"{total:,} people, prevalence {percent(prevalence)}, {rates(se, sp)}"
        samples = cohorts(total, prevalence, se, sp)
        yield table_scenario(name, samples, interval, getattr(truth, key).estimate)


def ratio_scenarios(method: RatioMethod, *keys: str) -> Iterator[Scenario]:
    for key in keys:
        measure, label = {
            "lr_positive": (ratios.lr_positive, "LR+, "),
            "lr_negative": (ratios.lr_negative, "LR−, "),
            "dor": (ratios.odds_ratio, ""),
        }[key]
        interval = partial(measure, confidence=CONFIDENCE, method=method)
        yield from two_group_scenarios(key, interval, label)


def youden(method: ProportionMethod, counts: Table) -> Estimate:
    found = measures_from_table(counts, confidence=CONFIDENCE, method=method, ratio_method="log")
    return found.youden


def row(
    interval: str, how: str, scenarios: Iterator[Scenario], left_out: str, *, default: bool = True
) -> Coverage:
    note = NOTE if default else ""
    return Coverage(interval, how, list(scenarios), left_out=left_out, note=note, default=default)


def rows() -> list[Coverage]:
    def span(values: list[Fraction]) -> str:
        return f"from {percent(values[0])} to {percent(values[-1])}"

    sizes = ", ".join(f"{cases}/{controls}" for cases, controls in GROUP_SIZES)
    one = (
        f"Exact: n from {PROPORTION_TOTALS[0]} to {PROPORTION_TOTALS[-1]:,}; true values from 50% "
        "to 99.99%, most of them over 95%. Those under 50% mirror these. Every plain proportion "
        "in every calculator has these intervals"
    )
    two = (
        f"Exact: cases/controls of {sizes}; sensitivity and specificity {span(RATES)}. A "
        "post-test probability, or a predictive value at another prevalence, holds the truth "
        "exactly when its likelihood ratio does"
    )
    three = (
        f"{DRAWS:,} cohorts a scenario: {COHORT_TOTALS[0]} to {COHORT_TOTALS[-1]:,} people; "
        f"prevalence {span(PREVALENCES)}; sensitivity and specificity {span(COHORT_RATES)}"
    )
    unlikely = f"{UNDEFINED}, and tables with a chance under one in a billion"
    found = [
        row(f"Proportion, `{each}`", one, proportion_scenarios(each), "", default=each == "wilson")
        for each in get_args(ProportionMethod)
    ]
    found += [
        row(
            f"{label}, `{each}`",
            two,
            ratio_scenarios(each, *keys),
            unlikely,
            default=each == "auto",
        )
        for label, keys in [
            ("Likelihood ratios", ["lr_positive", "lr_negative"]),
            ("Odds ratio", ["dor"]),
        ]
        for each in get_args(RatioMethod)
    ]
    found += [
        row(
            f"Youden, balanced accuracy, `{each}`",
            two,
            two_group_scenarios("youden", partial(youden, each)),
            unlikely,
            default=each == "wilson",
        )
        for each in ("wilson", "clopper-pearson")
    ]
    return found + [
        row(label, three, cohort_scenarios(key, interval), UNDEFINED)
        for label, key, interval in [
            ("F1", "f1", partial(agreement.f1, method="wilson")),
            ("MCC", "mcc", agreement.mcc),
            ("Kappa", "kappa", agreement.kappa),
        ]
    ]
