"""Simulate how often the 95% intervals of `model` hold the true value.

Each sample is drawn from a population whose risks are known, so a model's true performance is an
exact sum. For cross-validation, it is that of the fit to the whole sample.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Self

import numpy as np
from scipy.optimize import brentq
from scipy.special import expit, logit

from findings import Coverage, Scenario, holds
from fourfold.accuracy.few_cases import has_few_cases
from fourfold.calculators.model.cautions import has_few_events, is_small_validation
from fourfold.calculators.model.held_out import FOLD_NOISE, FoldPredictions
from fourfold.stats import calibration, logistic
from fourfold.stats.auc import AucMethod, auc
from fourfold.stats.cross_validation import cross_validate, stratified_folds
from fourfold.stats.estimate import Estimate
from fourfold.stats.fold_auc import auc_gain
from fourfold.stats.logistic import Flags
from fourfold.stats.logistic_limits import coefficients
from fourfold.stats.net_benefit import net_benefit
from fourfold.stats.roc import Floats, curve_of

CONFIDENCE, THRESHOLD, POPULATION = 0.95, 0.2, 2000
USUAL, STRONG, WEAK = (1, 0.6, 0.4, 0), (2.5, 1.5, 1, 0), (0.3, 0.2, 0, 0)
CURVE, GAIN = "Calibration curve, pointwise", "AUC gain over the best predictor"
SLOPE = "Calibration slope, cross-validated"
FIXED_SLOPE = f"{SLOPE}, `fixed`"
SHORTFALLS = {
    "Brier score, cross-validated": (
        "This interval takes the held-out predictions as fixed. It is too narrow where there are "
        "under 10 people in the smaller group for each term, and there the result warns of rough "
        "intervals."
    )
}

_DRAWS = {
    "normal": lambda random, shape: random.normal(size=shape),
    "skewed": lambda random, shape: random.lognormal(size=shape),
    "yes/no": lambda random, shape: (random.random(shape) < 0.25) * 1.0,
}
_ALSO_LEFT_OUT = {
    CURVE: "Samples that get no curve, as with under 20 people in a group; and scenarios that "
    "expect under 15 cases, where almost none does.",
    **dict.fromkeys(
        (SLOPE, FIXED_SLOPE),
        "Samples whose slope is withheld as noise between folds: over half, if the predictors are "
        "useless.",
    ),
    GAIN: "Models of one predictor, which have no gain.",
    "Logistic coefficient": "Separated samples, whose limits are checked in the next table.",
}

# Each interval's name, whether it held the truth, and the code of its warning with its state.
Trials = Iterator[tuple[str, bool, str, bool]]
Setting = Callable[[np.random.Generator], Trials]


@dataclass(frozen=True)
class Population:
    columns: Floats
    slopes: Floats
    log_odds: Floats

    @classmethod
    def of(cls, slopes: tuple[float, ...], prevalence: float, kind: str = "normal") -> Self:
        columns = _DRAWS[kind](np.random.default_rng(0), (len(slopes), POPULATION))
        summed = np.array(slopes) @ columns
        shift = brentq(lambda each: expit(each + summed).mean() - prevalence, -50, 50)
        return cls(columns, np.array(slopes), shift + summed)

    def sample(self, random: np.random.Generator, size: int, fewest: int) -> tuple[Floats, Flags]:
        """Who was drawn, and whether they have the condition."""
        while True:
            drawn = random.integers(POPULATION, size=size)
            is_case = random.random(size) < expit(self.log_odds[drawn])
            if fewest <= is_case.sum() <= size - fewest:
                return drawn, is_case

    def area(self, scores: Floats) -> float:
        at, true = np.unique(scores, return_inverse=True)[1], expit(self.log_odds)
        cases, controls = np.bincount(at, true), np.bincount(at, 1 - true)
        return cases @ (controls.cumsum() - controls / 2) / (cases.sum() * controls.sum())

    def regressed(self, design: Floats, offset: Floats | float = 0.0) -> Floats:
        """The logistic regression that an endless sample would give."""
        true, found = expit(self.log_odds), np.zeros(len(design))
        for _ in range(200):
            risks = expit(offset + found @ design)
            information = design * (risks * (1 - risks)) @ design.T
            step = np.linalg.lstsq(information, design @ (true - risks), rcond=None)[0]
            moved = np.abs(step @ design).mean()
            found += step / max(moved / 2, 1)
            if moved < 1e-5:
                break
        return found

    def performance(self, log_odds: Floats) -> dict[str, float]:
        true, risks, ones = expit(self.log_odds), expit(log_odds), np.ones(POPULATION)
        acting = (risks >= THRESHOLD) * (true - THRESHOLD) / (1 - THRESHOLD)
        return {
            "AUC": self.area(log_odds),
            "Brier score": (risks**2 - 2 * risks * true + true).mean(),
            "Calibration intercept": self.regressed(ones[None], log_odds)[0],
            "Calibration slope": self.regressed(np.array([ones, log_odds]))[1],
            "Observed to expected": true.sum() / risks.sum(),
            "Net benefit at 20%": acting.mean(),
        }


def area(scores: Floats, is_case: Flags, method: AucMethod = "logit") -> Estimate:
    curve = curve_of(cases=scores[is_case], controls=scores[~is_case])
    return auc(curve, confidence=CONFIDENCE, method=method).measure


def calibrated(log_odds: Floats, is_case: Flags) -> dict[str, Estimate]:
    risks = expit(log_odds)
    acts = risks >= THRESHOLD
    return {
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


def given(size: int, population: Population, boldness: float) -> Setting:
    predicted = boldness * population.log_odds
    true = population.performance(predicted)
    has_curves = size * expit(population.log_odds).mean() >= 15

    def trials(random: np.random.Generator) -> Trials:
        drawn, is_case = population.sample(random, size, fewest=1)
        log_odds, groups = predicted[drawn], (int(is_case.sum()), int((~is_case).sum()))
        few, small = has_few_cases(*groups), is_small_validation(*groups)
        held = holds(area(log_odds, is_case), true["AUC"])
        yield "AUC, given predictions", held, "few_cases", few
        held = holds(area(log_odds, is_case, "score"), true["AUC"])
        yield "AUC, given predictions, `score`", held, "", False
        for name, found in calibrated(log_odds, is_case).items():
            yield f"{name}, given predictions", holds(found, true[name]), "small_validation", small
        if not has_curves:
            return
        for point in calibration.smooth_curve(log_odds, is_case, confidence=CONFIDENCE):
            truth = expit(logit(point.predicted) / boldness)
            yield CURVE, holds(point.observed, truth), "small_validation", small

    return trials


def fitted(size: int, population: Population) -> Setting:
    terms, alone = len(population.slopes), [population.area(each) for each in population.columns]

    def intervals(columns: Floats, is_case: Flags) -> Iterator[tuple[str, Estimate, float]]:
        scaled = logistic.standardise(columns)
        fit = logistic.fit(scaled.design, is_case)
        # Profiling Firth's fit is slow, so it has a scenario of its own.
        if not fit.firth:
            _, *slopes = coefficients(scaled, is_case, fit, confidence=CONFIDENCE)
            for slope, truth in zip(slopes, population.slopes, strict=True):
                yield "Logistic coefficient", slope.measure, truth
        folds = stratified_folds(is_case, folds=min(10, is_case.sum(), (~is_case).sum()), seed=1)
        held_out = cross_validate(scaled.design, is_case, folds, fit).log_odds
        apparent = logistic.log_odds(scaled.design, fit.coefficients)
        model = FoldPredictions(held_out, apparent, is_case, folds, terms)
        own_units = scaled.to_own_units @ fit.coefficients
        true = population.performance(
            own_units[0] + logistic.log_odds(population.columns, own_units[1:])
        )

        for option, method, widened in (
            ("", "logit", True),
            (", `score`", "score", True),
            (", `fixed`", "logit", False),
        ):
            found = model.auc(CONFIDENCE, method, widened=widened)
            yield f"AUC, cross-validated{option}", found, true["AUC"]
        for name, found in calibrated(held_out, is_case).items():
            if name == "Calibration slope":
                for label, widened in ((SLOPE, True), (FIXED_SLOPE, False)):
                    slope_found = model.slope(found, CONFIDENCE, widened=widened)
                    if slope_found.reason != FOLD_NOISE:
                        yield label, slope_found, true[name]
            else:
                yield f"{name}, cross-validated", found, true[name]
        if terms > 1:
            leads = np.array([area(each, is_case).estimate for each in columns]) - 0.5
            best = int(np.abs(leads).argmax())
            sign = 1 if leads[best] >= 0 else -1
            gain = auc_gain(
                model.ranking,
                apparent=apparent,
                marker=sign * columns[best],
                is_case=is_case,
                confidence=CONFIDENCE,
            )
            yield GAIN, gain, true["AUC"] - 0.5 - sign * (alone[best] - 0.5)

    def trials(random: np.random.Generator) -> Trials:
        drawn, is_case = population.sample(random, size, fewest=3)
        few = has_few_events(int(is_case.sum()), int((~is_case).sum()), terms)
        for name, found, truth in intervals(population.columns[:, drawn], is_case):
            yield name, holds(found, truth), "few_events", few

    return trials


def sparse(slope: float, random: np.random.Generator) -> Trials:
    """A rare, strong finding, which often separates: Wald's limits or Firth's, as in use."""
    finding = np.arange(40) < 8
    is_case = random.random(40) < expit(slope * finding - 1)
    terms = logistic.standardise(finding[None] * 1.0)
    fit = logistic.fit(terms.design, is_case)
    found = coefficients(terms, is_case, fit, confidence=CONFIDENCE)[1].measure
    yield "Logistic coefficient, often separated", holds(found, slope), "separation", fit.firth


def simulate(
    how: str, settings: Mapping[str, Setting], samples: int, left_out: str
) -> list[Coverage]:
    random, notes = np.random.default_rng(1), {}
    seen: dict[str, dict[str, list[tuple[bool, bool]]]] = defaultdict(lambda: defaultdict(list))
    for scenario, setting in settings.items():
        for _ in range(samples):
            for name, held, note, warned in setting(random):
                seen[name][scenario].append((held, warned))
                notes[name] = note
    return [
        Coverage(
            name,
            f"{samples:,} samples a scenario: {how}",
            [Scenario.of(each, *zip(*pairs, strict=True)) for each, pairs in scenarios.items()],
            left_out=f"{left_out}\n{_ALSO_LEFT_OUT.get(name, '')}".strip(),
            note=notes[name],
            default="`" not in name,
        )
        for name, scenarios in seen.items()
    ]


def _given_settings() -> dict[str, Setting]:
    cohorts = {
        "30 people, prevalence 40%": (30, Population.of(USUAL, 0.4)),
        "100 people, prevalence 17%": (100, Population.of(USUAL, 0.17)),
        "200 people, prevalence 5%": (200, Population.of(USUAL, 0.05)),
        "500 people, prevalence 17%": (500, Population.of(USUAL, 0.17)),
        "500 people, prevalence 40%": (500, Population.of(USUAL, 0.4)),
        "100 people, a strong model": (100, Population.of(STRONG, 0.3)),
        "400 people, a strong model": (400, Population.of(STRONG, 0.3)),
        "400 people, skewed predictors": (400, Population.of(USUAL, 0.3, "skewed")),
    }
    return {
        f"{name}, slope {1 / boldness:.2g}": given(*cohort, boldness)
        for name, cohort in cohorts.items()
        for boldness in (1, 1.5)
    }


def _fitted_settings() -> dict[str, Setting]:
    return {
        "40 people, prevalence 40%": fitted(40, Population.of(USUAL, 0.4)),
        "100 people, prevalence 17%": fitted(100, Population.of(USUAL, 0.17)),
        "150 people, prevalence 40%": fitted(150, Population.of(USUAL, 0.4)),
        "200 people, prevalence 5%": fitted(200, Population.of(USUAL, 0.05)),
        "500 people, prevalence 17%": fitted(500, Population.of(USUAL, 0.17)),
        "500 people, prevalence 40%": fitted(500, Population.of(USUAL, 0.4)),
        "200 people, a strong model": fitted(200, Population.of(STRONG, 0.3)),
        "500 people, a weak model": fitted(500, Population.of(WEAK, 0.3)),
        "200 people, useless predictors": fitted(200, Population.of((0,) * 4, 0.3)),
        "150 people, 15 predictors": fitted(150, Population.of(USUAL + (0,) * 11, 0.3)),
        "200 people, skewed predictors": fitted(200, Population.of(USUAL, 0.3, "skewed")),
        "100 people, one yes/no predictor": fitted(100, Population.of((1.4,), 0.2, "yes/no")),
        "200 people, three yes/no predictors": fitted(
            200, Population.of((1.4, 1, 0.5), 0.3, "yes/no")
        ),
    }


def rows() -> list[Coverage]:
    return [
        *simulate(
            "30 to 500 people, prevalence 5% to 40%, calibration slope 1 or 0.67",
            _given_settings(),
            600,
            "Samples with no one in a group, which are refused.",
        ),
        *simulate(
            "40 to 500 people, prevalence 5% to 40%, four predictors unless stated. The truth is "
            "how the model fitted to the whole sample would perform in new people",
            _fitted_settings(),
            800,
            "Samples with under 3 people in a group, which are refused.",
        ),
        *simulate(
            "40 people, a finding in 8 of them, log odds ratio 2.5 or 4",
            {f"Log odds ratio {slope}": partial(sparse, slope) for slope in (2.5, 4)},
            150,
            "",
        ),
    ]
