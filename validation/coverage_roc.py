"""Coverage of the intervals of `roc` and `levels`, by simulation from binormal scores."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from math import sqrt
from statistics import fmean

import numpy as np
from scipy.special import ndtr, ndtri

from findings import Coverage, holds
from fourfold.stats.auc import auc, compare_paired, compare_unpaired
from fourfold.stats.best_cutoff import Criterion, best_indexes
from fourfold.stats.cutoff_bootstrap import bootstrap_cutoff, less_optimism
from fourfold.stats.proportions import proportion
from fourfold.stats.roc import Curve, curve_of

CONFIDENCE, SAMPLES, RESAMPLED, RESAMPLES = 0.95, 600, 200, 400
AREAS, SIZES = (0.7, 0.85, 0.95), ((20, 40), (50, 50), (50, 200))
# The second marker's AUC is this much lower, and its scores have this correlation with the first's.
GAP, CORRELATION = 0.1, 0.5
LEVEL_EDGES = np.array([-np.inf, -0.5, 0.3, 1, 2, np.inf])
YOUDEN = Criterion("youden")
CUTOFF, AT_BEST = "Best cut-off, bootstrap", "Sensitivity and specificity at the best cut-off"
CORRECTED = "The same, corrected for optimism"


def simulate(area: float, cases: int, controls: int) -> dict[str, float]:
    random, hits = np.random.default_rng([cases, controls, round(100 * area)]), defaultdict(list)
    is_case = np.arange(cases + controls) < cases
    shift, lesser = sqrt(2) * ndtri([area, area - GAP])
    of_cases, of_controls = np.diff(ndtr(LEVEL_EDGES - shift)), np.diff(ndtr(LEVEL_EDGES))
    graded_area = of_cases @ (np.cumsum(of_controls) - of_controls / 2)
    for sample in range(SAMPLES):
        noise, apart = random.normal(size=(2, len(is_case)))
        first, other = noise + shift * is_case, apart + lesser * is_case
        second = CORRELATION * noise + sqrt(1 - CORRELATION**2) * apart + lesser * is_case
        curves = [curve_of(cases=each[is_case], controls=each[~is_case]) for each in (first, other)]
        areas = [auc(each, confidence=CONFIDENCE, method="logit") for each in curves]
        hits["AUC of a marker"].append(holds(areas[0].measure, area))
        graded = Curve.of_levels(
            cases=random.multinomial(cases, of_cases),
            controls=random.multinomial(controls, of_controls),
        )
        found = auc(graded, confidence=CONFIDENCE, method="logit").measure
        hits["AUC of five levels"].append(holds(found, graded_area))
        paired = compare_paired(first=first, second=second, is_case=is_case, confidence=CONFIDENCE)
        hits["Paired difference in AUC"].append(holds(paired.difference, GAP))
        unpaired = compare_unpaired(*areas, confidence=CONFIDENCE)
        hits["Unpaired difference in AUC"].append(holds(unpaired.difference, GAP))
        if sample < RESAMPLED and (best := best_indexes(curves[0], YOUDEN)):
            for name, hit in _at_best(curves[0], best[0], shift):
                hits[name].append(hit)
    return {name: fmean(each) for name, each in hits.items()}


def _at_best(curve: Curve, index: int, shift: float) -> Iterator[tuple[str, bool]]:
    """The true accuracy is what the chosen cut-off would achieve in new patients."""
    found = bootstrap_cutoff(curve, YOUDEN, resamples=RESAMPLES, confidence=CONFIDENCE)
    yield CUTOFF, curve.values[found.lower_index] <= shift / 2 <= curve.values[found.upper_index]
    table, cutoff = curve.table(index), curve.values[index]
    for right, total, optimism, truth in [
        (table.tp, table.cases, found.sensitivity_optimism, ndtr(shift - cutoff)),
        (table.tn, table.controls, found.specificity_optimism, ndtr(cutoff)),
    ]:
        observed = proportion(events=right, total=total, confidence=CONFIDENCE, method="wilson")
        yield AT_BEST, holds(observed, truth)
        yield CORRECTED, holds(less_optimism(observed, optimism), truth)


def rows() -> list[Coverage]:
    results = [simulate(area, *size) for area, size in product(AREAS, SIZES)]
    sizes = ", ".join(f"{cases}/{controls}" for cases, controls in SIZES)
    settings = f"AUCs of {AREAS[0]} to {AREAS[-1]}; cases/controls of {sizes}"
    plain = f"{SAMPLES} samples a scenario: {settings}"
    chosen = f"{RESAMPLED} samples a scenario, by Youden's index, with {RESAMPLES} resamples"
    return [
        Coverage.of(
            name,
            chosen if name in (CUTOFF, AT_BEST, CORRECTED) else plain,
            (each[name] for each in results),
        )
        for name in results[0]
    ]
