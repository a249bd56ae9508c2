"""Coverage of intervals that are built from other intervals, with no counts."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import product
from math import prod

import numpy as np
from scipy.stats import binom

from findings import Coverage, Scenario, holds
from fourfold.accuracy.from_limits import few_behind
from fourfold.calculators.imperfect_reference.correction import correct
from fourfold.stats import imperfect_reference as imperfect
from fourfold.stats import verification
from fourfold.stats.accuracy import Measures, measures_from_rates
from fourfold.stats.combined_limits import Uncertain, combined_limits
from fourfold.stats.estimate import Estimate
from fourfold.stats.proportions import proportion
from fourfold.stats.published import (
    Rates,
    Span,
    measures_from_limits,
    mover_ratio,
    rescaled_proportion,
    span_of,
    z_ratio,
)
from fourfold.stats.table import Table

GROUP_SIZES = ((5, 20), (10, 10), (10, 200), (20, 20), (50, 50), (200, 20), (100, 200))
PERCENTAGES = (50, 70, 90, 95, 99)
NEGLIGIBLE = 1e-7
STUDIES = 2000
NOTE = "few_behind_limits"
SHORTFALLS = dict.fromkeys(
    ("Combined sensitivity", "Combined NPV"),
    "Squaring and adding errs narrow where several small studies each had few errors.",
) | {
    "Likelihood ratios, from 99% limits": (
        "On the logit scale Wilson's limits grow more slowly than z, so scaling them down by z "
        "leaves them narrow where a study had few errors."
    )
}


@cache
def _wilson(events: int, total: int, level: float = 0.95) -> Span:
    found = proportion(events=events, total=total, confidence=level, method="wilson")
    return Span(found.estimate, found.lower, found.upper)


def _measures(sensitivity: Span, specificity: Span) -> Measures:
    rates = Rates(Fraction(sensitivity.estimate), Fraction(specificity.estimate))
    return measures_from_limits(rates, sensitivity, specificity, prevalence=None, method="")


@cache
def _from_counts(tp: int, cases: int, tn: int, controls: int, level: float) -> Measures:
    stretch = z_ratio(published=level, wanted=0.95)
    spans = (_wilson(tp, cases, level), _wilson(tn, controls, level))
    return _measures(*(rescaled_proportion(each, stretch) for each in spans))


def _warns(measures: Measures) -> bool:
    rates = (measures.sensitivity, measures.specificity)
    return bool(few_behind(map(span_of, rates), 0.95))


def _truth(se: float, sp: float) -> Measures:
    return measures_from_rates(sensitivity=Fraction(se), specificity=Fraction(sp), prevalence=None)


def _enumerated(names: Sequence[str], level: float) -> Iterator[Scenario]:
    for (cases, controls), se, sp in product(GROUP_SIZES, PERCENTAGES, PERCENTAGES):
        chances = np.outer(
            binom.pmf(range(cases + 1), cases, se / 100),
            binom.pmf(range(controls + 1), controls, sp / 100),
        )
        cells, truth = np.argwhere(chances > NEGLIGIBLE).tolist(), _truth(se / 100, sp / 100)
        found = [_from_counts(tp, cases, tn, controls, level) for tp, tn in cells]
        for name in names:
            yield Scenario.of(
                f"{cases} cases, {controls} controls, Se {se}%, Sp {sp}%",
                [holds(getattr(each, name), getattr(truth, name).estimate) for each in found],
                [_warns(each) for each in found],
                weights=[chances[tp, tn] for tp, tn in cells],
            )


def _inside(span: Sequence[float], truth: float) -> bool:
    return span[-2] <= truth <= span[-1]


def _combined() -> dict[str, list[Scenario]]:
    """In series. In parallel the sums are the same, with the results' names exchanged."""
    random, found = np.random.default_rng(2008), defaultdict(list)
    designs = ((1, 1), (1, 1, 1), (2,))
    for size, times, se, sp in product((10, 50, 200), designs, (0.7, 0.9, 0.99), (0.5, 0.9, 0.99)):
        draws = random.binomial(size, [se, sp], (STUDIES, len(times), 2)).tolist()
        truths = [prod(rate**n for n in times) for rate in (se, 1 - sp)]
        held, warned = defaultdict(list), []
        for studies in draws:
            tests = [
                Uncertain(_wilson(tp, size), _wilson(tn, size), n)
                for (tp, tn), n in zip(studies, times, strict=True)
            ]
            warned.append(bool(few_behind((span for test in tests for span in test[:2]), 0.95)))
            cases, controls = combined_limits(tests, "serial")
            positive, negative = map(mover_ratio, cases, controls)
            held["Combined sensitivity"].append(_inside(cases.positive, truths[0]))
            held["Combined specificity"].append(_inside(controls.positive, truths[1]))
            held["Combined PPV"].append(_inside(positive, truths[0] / truths[1]))
            held["Combined NPV"].append(_inside(negative, (1 - truths[0]) / (1 - truths[1])))
        tests = f"{len(times)} tests" if len(times) > 1 else "1 test twice"
        name = f"{tests}, groups of {size}, Se {se:.0%}, Sp {sp:.0%}"
        for label, each in held.items():
            found[label].append(Scenario.of(name, each, warned))
    return found


def _handed_over(label: str) -> Iterator[Scenario]:
    """The corrected rates are not independent, as MOVER-R takes them to be."""
    random = np.random.default_rng(2012)
    tests = ((0.7, 0.9), (0.9, 0.7), (0.98, 0.95))
    for size, prevalence, (se, sp) in product((100, 1000), (0.1, 0.4), tests):
        cells = np.array([[se, 1 - sp], [1 - se, sp]]) * [prevalence, 1 - prevalence]
        if label == "verification":
            seen = cells * [[1], [0.2]]
            chances = [*seen.ravel(), (cells - seen).sum()]
        else:
            chances = (cells @ [[0.9, 0.1], [0.05, 0.95]]).ravel()
        draws = Counter(map(tuple, random.multinomial(size, chances, STUDIES).tolist()))
        spans = {counts: list(map(span_of, _corrected(*counts))) for counts in draws}
        found = {counts: _measures(*each) for counts, each in spans.items() if all(each)}
        for name in ("lr_positive", "lr_negative"):
            truth = getattr(_truth(se, sp), name).estimate
            yield Scenario.of(
                f"{size:,} people, prevalence {prevalence:.0%}, Se {se:.0%}, Sp {sp:.0%}",
                [holds(getattr(each, name), truth) for each in found.values()],
                [_warns(each) for each in found.values()],
                weights=[draws[counts] for counts in found],
            )


def _corrected(tp: int, fp: int, fn: int, tn: int, unverified: int | None = None) -> list[Estimate]:
    table = Table(tp=tp, fp=fp, fn=fn, tn=tn)
    if unverified is not None:
        study = verification.PartlyVerified(table, 0, unverified)
        rates = (verification.sensitivity, verification.specificity)
        return [rate(study, confidence=0.95) for rate in rates]
    reference = imperfect.Reference(Fraction("0.9"), Fraction("0.95"))
    shown = correct(table, reference, 0.95).shown
    return [shown.sensitivity, shown.specificity]


def rows() -> list[Coverage]:
    sizes = ", ".join(f"{cases}/{controls}" for cases, controls in GROUP_SIZES)
    exact = (
        f"Exact, from Wilson's limits: cases/controls of {sizes}; sensitivity and specificity "
        f"from {PERCENTAGES[0]}% to {PERCENTAGES[-1]}%"
    )
    rare = "Samples with a chance under 10⁻⁷"
    ratios = ["lr_positive", "lr_negative"]
    found = [
        Coverage(label, exact, list(_enumerated(names, level)), left_out=rare, note=NOTE)
        for label, names, level in [
            ("Likelihood ratios, `mover-r`", ratios, 0.95),
            ("Likelihood ratios, from 90% limits", ratios, 0.90),
            ("Likelihood ratios, from 99% limits", ratios, 0.99),
            ("Odds ratio, `mover`", ["dor"], 0.95),
        ]
    ]
    several = (
        f"{STUDIES:,} samples a scenario: 2 or 3 independent tests, or one done twice; groups of "
        "10 to 200; sensitivity from 70% and specificity from 50%, to 99%"
    )
    found += [
        Coverage(label, several, each, left_out="", note=NOTE)
        for label, each in _combined().items()
    ]
    corrected = (
        f"{STUDIES:,} studies a scenario: 100 or 1,000 people; a prevalence of 10% or 40%; a fifth "
        "of negatives verified, or a reference of 90% and 95%"
    )
    return found + [
        Coverage(
            f"Likelihood ratios, handed over by `{name}`",
            corrected,
            list(_handed_over(name)),
            left_out="Studies with no corrected estimate, which offer no link",
            note=NOTE,
        )
        for name in ("verification", "imperfect-reference")
    ]
