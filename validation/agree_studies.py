"""Comparing, correcting, planning and pooling studies."""

import json
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache, partial
from itertools import product
from math import comb
from random import Random

import numpy as np
from mpmath import ceil, exp, log, mpf
from scipy.special import expit
from scipy.stats import binomtest

import rscript
from definitions import delta_method, normal_quantile
from findings import Agreement
from fourfold.stats import differences, imperfect_reference, study_size, verification
from fourfold.stats.differences import Pairs
from fourfold.stats.pooling import pool
from fourfold.stats.proportion_goals import above_minimum, within_margin
from fourfold.stats.table import Table

TABLES = 600
REFERENCE = imperfect_reference.Reference(Fraction("0.9"), Fraction("0.95"))
ABOUT = (
    f"There are {TABLES} seeded tables, and the reviews of 5 to 30 studies in "
    "`tests/reference/meta.json` on which `glmer` converges. For two random effects `glmer` has "
    "only Laplace's approximation, where Fourfold integrates, so those tolerances are wider. "
    "Where their limits are furthest apart, `tests/stats/test_bivariate.py` shows that plain "
    "integration on a grid sides with Fourfold. `epi.prev` is not asked about a count of 1, "
    "where it departs from Wilson's formula."
)


def agreements() -> list[Agreement]:
    random, tables = Random(1), []
    while len(tables) < TABLES:
        a, b, c, d = counts = [int(10 ** random.uniform(-0.3, 3.5)) for _ in range(4)]
        if min(a + b, c + d, a + c, b + d, b + c):
            tables.append(counts)
    return [*_against_r(tables), *_by_definition(tables), *_sample_sizes(), *_pooling()]


def _table(counts: list[int]) -> Table:
    return Table(**dict(zip(("tp", "fp", "fn", "tn"), counts, strict=True)))


def _against_r(tables: list[list[int]]) -> Iterator[Agreement]:
    tango = Agreement("Paired difference, `tango`", "PropCIs `scoreci.mp`", 1e-6)
    newcombe = Agreement("Unpaired difference, `newcombe`", "R's Wilson limits, combined", 1e-9)
    tests = Agreement("McNemar's, exact, Pearson's and Fisher's p", "R's own tests", 1e-9)
    prevalence = Agreement("Prevalence, `rogan-gladen-wilson`", "epiR `epi.prev`", 1e-9)
    for counts, expected in zip(tables, rscript.ask("studies.R", tables), strict=True):
        a, b, c, d = counts
        pairs, groups = Pairs(*counts), ((a, a + b), (c, c + d))
        found = differences.tango(pairs, confidence=0.95)
        tango.add(counts, (found.lower, found.upper), expected["tango"])
        newcombe.add(counts, differences.newcombe(*groups, confidence=0.95), expected["newcombe"])
        for name, p_value in {
            "mcnemar": differences.mcnemar(pairs),
            "exact": differences.exact_mcnemar(pairs),
            "pearson": differences.pearson(*groups),
            "fisher": differences.fisher(*groups),
        }.items():
            tests.add((counts, name), [p_value], expected[name])
        if 1 not in (a + c, b + d):
            found = imperfect_reference.prevalence(_table(counts), REFERENCE, confidence=0.95)
            prevalence.add(counts, found, expected["prevalence"])
    yield from (tango, newcombe, tests, prevalence)


def _limits(summary: Callable[..., mpf], counts: list[mpf]) -> tuple[mpf, mpf]:
    total = mpf(sum(counts))
    centre, error = delta_method(summary, [count / total for count in counts], total)
    return centre - normal_quantile(0.95) * error, centre + normal_quantile(0.95) * error


def _begg_greenes_logit(tp: mpf, fp: mpf, fn: mpf, tn: mpf, positive: mpf, negative: mpf) -> mpf:
    return log(tp / (tp + fp) * (tp + fp + positive) / (fn / (fn + tn) * (fn + tn + negative)))


def _staquet(tp: mpf, fp: mpf, fn: mpf, tn: mpf) -> mpf:
    total, specificity = tp + fp + fn + tn, mpf("0.95")
    return ((tp + fp) * specificity - fp) / (total * (specificity - 1) + tp + fn)


def _ppv_gap(*cells: mpf) -> mpf:
    first, second = (
        (cells[0] + cells[k]) / (cells[0] + cells[k] + cells[4] + cells[4 + k]) for k in (1, 2)
    )
    return first - second


def _by_definition(tables: list[list[int]]) -> Iterator[Agreement]:
    oracle = "mpmath, numerical delta method"
    predictive = Agreement("Paired predictive values, `adjusted-wald`", oracle, 1e-9)
    verified = Agreement("Verification, `begg-greenes-logit`", oracle, 1e-9)
    corrected = Agreement("Imperfect reference, `adjusted-delta`", oracle, 1e-9)

    def around(value: mpf, lower: mpf, upper: mpf) -> list[float]:
        return [float(each) for each in (value, min(lower, value), max(upper, value))]

    for counts, other in zip(tables, reversed(tables), strict=True):
        table, both = _table(counts), [*counts, *other]
        lower, upper = _limits(_ppv_gap, [mpf(count) + 0.5 for count in both])
        predictive.add(
            both,
            differences.predictive_difference(Pairs(*counts), Pairs(*other), confidence=0.95),
            around(_ppv_gap(*map(mpf, both)), max(lower, -1), min(upper, 1)),
        )
        if table.tp and table.fn:
            cells = [mpf(count) for count in both[:6]]
            logits = _begg_greenes_logit(*cells), *_limits(_begg_greenes_logit, cells)
            study = verification.PartlyVerified(table, *other[:2])
            found = verification.sensitivity(study, confidence=0.95)
            verified.add(both, found, [float(1 / (1 + exp(-each))) for each in logits])
        # Nearer the reference's own error rates, the limits are set by rule.
        if table.total >= 100 and 0.15 < table.cases / table.total < 0.85:
            padded = [count + normal_quantile(0.95) ** 2 / 2 for count in counts]
            found = imperfect_reference.sensitivity(table, REFERENCE, confidence=0.95)
            corrected.add(counts, found, around(_staquet(*counts), *_limits(_staquet, padded)))
    yield from (predictive, verified, corrected)


@cache
def _wilson(events: int, total: int) -> tuple[float, float]:
    return tuple(binomtest(events, total).proportion_ci(method="wilson"))


def _binomial(events: int, total: int, rate: float) -> float:
    return comb(total, events) * rate**events * (1 - rate) ** (total - events)


def _sample_sizes() -> Iterator[Agreement]:
    buderer = Agreement("Buderer's sample size", "mpmath", 0)
    for typed in product(("0.6", "0.85", "0.99"), ("0.01", "0.05", "0.1"), ("0.002", "0.3", "1")):
        expected, margin, share = map(Fraction, typed)
        found = study_size.buderer(expected=expected, margin=margin, share=share, confidence=0.95)
        rate, half, part = map(mpf, typed)
        size = ceil(normal_quantile(0.95) ** 2 * rate * (1 - rate) / half**2 / part)
        buderer.add(typed, [found], [int(size)])
    assured = Agreement("Assurance of a margin or a minimum", "Every study, enumerated", 1e-7)
    goals = [
        (partial(within_margin, margin=0.15), lambda lower, upper: upper - lower <= 0.3),
        (partial(above_minimum, minimum=0.6), lambda lower, _: lower > 0.6),
    ]
    for case in product((30, 60), (0.3, 0.6), (0.7, 0.85, 0.95), goals):
        people, prevalence, rate, (goal, is_met) = case
        chances = study_size.in_both_groups(goal(rate, confidence=0.95, method="wilson"), None)
        enumerated = sum(
            _binomial(cases, people, prevalence) * _binomial(tp, cases, rate)
            for cases in range(1, people + 1)
            for tp in range(cases + 1)
            if is_met(*_wilson(tp, cases))
        )
        found = study_size.assurance(people, prevalence=prevalence, chances=chances)
        assured.add(case[:3], [found], [enumerated])
    yield from (buderer, assured)


def _pooling() -> Iterator[Agreement]:
    points = Agreement("Bivariate model: pooled proportions", "lme4 `glmer`", 0.002)
    limits = Agreement("Bivariate model: `pooled-wald` limits", "lme4 `glmer`", 0.005)
    alone = Agreement("Univariate model, `pooled-wald`", "lme4 `glmer`, 25 nodes", 0.0005)
    steps = float(normal_quantile(0.95)) * np.array([0, -1, 1])
    fit = partial(pool, confidence=0.95, pooled_method="wald", method="wilson")
    sets = json.loads((rscript.ROOT / "tests/reference/meta.json").read_text())["sets"]
    for case, each in enumerate(sets):
        if glmer := each["glmer"]:
            found = fit([_table(counts) for counts in each["counts"]])
            both = found.sensitivity.pooled, found.specificity.pooled
            for ours, mean, error in zip(both, glmer["mean"], glmer["se"], strict=True):
                estimate, *ends = expit(mean + error * steps)
                points.add(case, [ours.estimate], [estimate])
                limits.add(case, [ours.lower, ours.upper], ends)
        if each["alone"]:
            mean, error, _ = each["alone"]
            found = fit([Table(tp=tp, fp=0, fn=fn, tn=0) for tp, _, fn, _ in each["counts"]])
            alone.add(case, found.sensitivity.pooled, expit(mean + error * steps))
    yield from (points, limits, alone)
