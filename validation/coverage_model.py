"""Simulate how often the 95% intervals of `model` hold the true value.

A missing interval counts as a miss. A model's true performance is that of its predictions in a
large population with known risks; for cross-validation, that of the fit to the whole sample.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from statistics import fmean

import numpy as np
from scipy.special import expit, logit, ndtri

from findings import Coverage, holds
from fourfold.stats import calibration, logistic
from fourfold.stats.auc import auc
from fourfold.stats.cross_validation import (
    auc_gain,
    corrected_level,
    cross_validate,
    stratified_folds,
)
from fourfold.stats.estimate import Estimate
from fourfold.stats.logistic import Flags
from fourfold.stats.logistic_limits import coefficients
from fourfold.stats.net_benefit import net_benefit
from fourfold.stats.roc import Floats, curve_of

CONFIDENCE, THRESHOLD = 0.95, 0.2
FIXED = ", `fixed`"
SLOPES = np.array([1.0, 0.6, 0.4, 0.0])
POPULATION = ndtri((np.arange(8192) + 0.5) / 8192)

# Each interval's name, the interval from one sample, and the true value.
Trials = Iterator[tuple[str, Estimate, float]]
Setting = Callable[[np.random.Generator], Trials]


def area(scores: Floats, is_case: Flags, level: float = CONFIDENCE) -> Estimate:
    curve = curve_of(cases=scores[is_case], controls=scores[~is_case])
    return auc(curve, confidence=level, method="logit").measure


def measured(log_odds: Floats, is_case: Flags) -> dict[str, Estimate]:
    risks = expit(log_odds)
    acts = risks >= THRESHOLD
    return {
        "AUC": area(log_odds, is_case),
        "Brier score": calibration.brier(risks, is_case, confidence=CONFIDENCE),
        "Calibration intercept": calibration.intercept(log_odds, is_case, confidence=CONFIDENCE),
        "Calibration slope": calibration.slope(log_odds, is_case, confidence=CONFIDENCE),
        "Observed to expected": calibration.observed_to_expected(
            risks, is_case, confidence=CONFIDENCE
        ),
        "Net benefit at 20%": net_benefit(
            tp=int((acts & is_case).sum()),
            fp=int((acts & ~is_case).sum()),
            total=len(acts),
            threshold=THRESHOLD,
            confidence=CONFIDENCE,
        ),
    }


_NODES, _WEIGHTS = np.polynomial.hermite_e.hermegauss(12)


def true_values(intercept: float, predicted: Floats) -> dict[str, float]:
    """For a model with the coefficients `predicted`, where predictors are standard normal."""
    spread = float(np.linalg.norm(predicted[1:]))
    along = SLOPES @ predicted[1:] / spread
    across = np.sqrt(max(SLOPES @ SLOPES - along**2, 0))
    # The true risk of people who share a prediction, in ascending order of prediction.
    true = expit(intercept + along * POPULATION[:, None] + across * _NODES) @ _WEIGHTS
    true /= _WEIGHTS.sum()
    log_odds = predicted[0] + spread * POPULATION
    risks, design = expit(log_odds), np.array([np.ones(len(true)), log_odds])
    shift, line = 0.0, np.zeros(2)
    for _ in range(7):
        shifted, refitted = expit(log_odds + shift), expit(line @ design)
        shift += (true - shifted).sum() / (shifted * (1 - shifted)).sum()
        information = design * (refitted * (1 - refitted)) @ design.T
        line = line + np.linalg.solve(information, design @ (true - refitted))
    return {
        "AUC": true @ (np.cumsum(1 - true) - (1 - true) / 2) / (true.sum() * (1 - true).sum()),
        "Brier score": (risks**2 - 2 * risks * true + true).mean(),
        "Calibration intercept": shift,
        "Calibration slope": line[1],
        "Observed to expected": true.sum() / risks.sum(),
        "Net benefit at 20%": ((risks >= THRESHOLD) * (true - THRESHOLD)).mean() / (1 - THRESHOLD),
    }


def cohort(random: np.random.Generator, size: int, intercept: float) -> tuple[Floats, Flags]:
    while True:
        columns = random.normal(size=(len(SLOPES), size))
        is_case = random.random(size) < expit(intercept + SLOPES @ columns)
        if 3 <= is_case.sum() <= size - 3:
            return columns, is_case


def given(size: int, intercept: float, boldness: float) -> Setting:
    predicted = boldness * np.r_[intercept, SLOPES]
    true = true_values(intercept, predicted)

    def trials(random: np.random.Generator) -> Trials:
        columns, is_case = cohort(random, size, intercept)
        log_odds = predicted[0] + predicted[1:] @ columns
        for name, found in measured(log_odds, is_case).items():
            yield f"{name}, given predictions", found, true[name]
        # Too few cases give no curve at all, so there is no band to miss.
        for point in calibration.smooth_curve(log_odds, is_case, confidence=CONFIDENCE):
            truth = expit(logit(point.predicted) / boldness)
            yield "Calibration curve, pointwise", point.observed, truth

    return trials


def fitted(size: int, intercept: float) -> Setting:
    alone = [true_values(intercept, np.r_[0, each])["AUC"] for each in np.eye(len(SLOPES))]

    def trials(random: np.random.Generator) -> Trials:
        columns, is_case = cohort(random, size, intercept)
        terms = logistic.standardise(columns)
        fit = logistic.fit(terms.design, is_case)
        _, *slopes = coefficients(terms, is_case, fit, confidence=CONFIDENCE)
        for slope, truth in zip(slopes, SLOPES, strict=True):
            yield "Logistic coefficient", slope.measure, truth
        folds = stratified_folds(is_case, folds=min(10, int(is_case.sum())), seed=1)
        held_out = cross_validate(terms.design, is_case, folds, fit).log_odds
        true = true_values(intercept, terms.to_own_units @ fit.coefficients)
        level = corrected_level(CONFIDENCE, min(10, int(is_case.sum())))
        wider = {
            "AUC": area(held_out, is_case, level),
            "Calibration slope": calibration.slope(held_out, is_case, confidence=level),
        }
        for name, found in measured(held_out, is_case).items():
            yield f"{name}, cross-validated{FIXED * (name in wider)}", found, true[name]
        for name, found in wider.items():
            yield f"{name}, cross-validated", found, true[name]
        best = int(np.argmax([area(each, is_case).estimate or 0 for each in columns]))
        gain = auc_gain(
            held_out=held_out,
            apparent=fit.coefficients @ terms.design,
            marker=columns[best],
            is_case=is_case,
            confidence=CONFIDENCE,
        )
        yield "AUC gain over the best predictor", gain, true["AUC"] - alone[best]

    return trials


def sparse(size: int, slope: float, random: np.random.Generator) -> Trials:
    """A rare, strong finding, which often separates: Wald's limits or Firth's, as in use."""
    finding = np.arange(size) < size // 5
    is_case = random.random(size) < expit(slope * finding - 1)
    terms = logistic.standardise(finding[None] * 1.0)
    found = coefficients(terms, is_case, logistic.fit(terms.design, is_case), confidence=CONFIDENCE)
    yield "Logistic coefficient, often separated", found[1].measure, slope


def simulate(how: str, settings: list[Setting], samples: int) -> list[Coverage]:
    random = np.random.default_rng(1)
    hits: dict[str, list[list[bool]]] = defaultdict(lambda: [[] for _ in settings])
    for (position, setting), _ in product(enumerate(settings), range(samples)):
        for name, found, true in setting(random):
            hits[name][position].append(holds(found, true))
    how = f"{samples:,} samples a scenario: {how}"
    return [
        Coverage.of(name, how, map(fmean, lists), default=FIXED not in name)
        for name, lists in hits.items()
    ]


def rows() -> list[Coverage]:
    cohorts = list(product((100, 500), (-2, -0.5)))
    return [
        *simulate(
            "100 or 500 people, prevalence 17% or 40%, calibration slope 1 or 0.67",
            [given(*each, boldness) for each, boldness in product(cohorts, (1, 1.5))],
            1000,
        ),
        *simulate(
            "100 or 500 people, prevalence 17% or 40%, four predictors. The truth is how the "
            "model fitted to the whole sample would perform in new people",
            [fitted(*each) for each in cohorts],
            400,
        ),
        *simulate(
            "40 people, a finding in 8 of them, log odds ratio 2.5 or 4",
            [partial(sparse, 40, slope) for slope in (2.5, 4)],
            150,
        ),
    ]
