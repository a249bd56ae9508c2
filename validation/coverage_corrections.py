"""Coverage of the 95% intervals of `verification` and `imperfect-reference`, by simulation."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import product

import numpy as np

from findings import Coverage, holds
from fourfold.stats import imperfect_reference, verification
from fourfold.stats.estimate import Estimate
from fourfold.stats.table import Table

STUDIES = 1000
SIZES = (200, 1000)
PREVALENCES = (0.15, 0.4)
TESTS = ((0.7, 0.9), (0.9, 0.7), (0.95, 0.95))
# The shares of test positives and of test negatives who are verified.
VERIFIED = ((1, 0.1), (0.8, 0.3), (0.5, 0.5))
REFERENCES = (("0.8", "0.99"), ("0.9", "0.9"), ("0.98", "0.95"))
MEASURES = ("sensitivity", "specificity", "prevalence")

Setting = tuple[int, float, float, float]


def _verification_studies(
    setting: Setting, verified: tuple[float, float], random: np.random.Generator
) -> Iterator[list[Estimate]]:
    size, prevalence, sensitivity, specificity = setting
    cells = np.array([[sensitivity, 1 - specificity], [1 - sensitivity, specificity]])
    cells *= [prevalence, 1 - prevalence]
    seen = cells * np.array(verified)[:, None]
    chances = [*seen.ravel(), *(cells - seen).sum(axis=1)]
    for tp, fp, fn, tn, *unverified in random.multinomial(size, chances, STUDIES).tolist():
        study = verification.PartlyVerified(Table(tp=tp, fp=fp, fn=fn, tn=tn), *unverified)
        yield [getattr(verification, name)(study, confidence=0.95) for name in MEASURES]


def _reference_studies(
    setting: Setting, accuracy: tuple[str, str], random: np.random.Generator
) -> Iterator[list[Estimate]]:
    size, prevalence, sensitivity, specificity = setting
    reference = imperfect_reference.Reference(*map(Fraction, accuracy))
    finds, clears = map(float, reference)
    cases = np.outer([sensitivity, 1 - sensitivity], [finds, 1 - finds])
    controls = np.outer([1 - specificity, specificity], [1 - clears, clears])
    chances = (prevalence * cases + (1 - prevalence) * controls).ravel()
    for tp, fp, fn, tn in random.multinomial(size, chances, STUDIES).tolist():
        table = Table(tp=tp, fp=fp, fn=fn, tn=tn)
        yield [
            getattr(imperfect_reference, name)(table, reference, confidence=0.95)
            for name in MEASURES
        ]


def rows() -> list[Coverage]:
    random = np.random.default_rng(1983)
    coverage: dict[str, list[float]] = defaultdict(list)
    for size, prevalence, test in product(SIZES, PREVALENCES, TESTS):
        setting = (size, prevalence, *test)
        runs = [
            *(("Verification", _verification_studies(setting, v, random)) for v in VERIFIED),
            *(("Imperfect reference", _reference_studies(setting, r, random)) for r in REFERENCES),
        ]
        for label, studies in runs:
            columns = zip(*studies, strict=True)
            for name, truth, column in zip(MEASURES, (*test, prevalence), columns, strict=True):
                covered = sum(holds(measure, truth) for measure in column)
                coverage[f"{label}, corrected {name}"].append(covered / STUDIES)
    how = (
        f"{STUDIES:,} studies a scenario: {SIZES[0]} or {SIZES[1]:,} people; a prevalence of "
        f"{PREVALENCES[0]:.0%} or {PREVALENCES[1]:.0%}; {len(TESTS)} tests; {len(VERIFIED)} "
        "verification plans or references. A withheld estimate counts by the interval in its note"
    )
    return [Coverage.of(name, how, each) for name, each in coverage.items()]
