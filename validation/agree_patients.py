"""ROC analysis and prediction models, on seeded sets of patients."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from typing import Any

import numpy as np
from mpmath import mpf
from scipy.special import expit

import rscript
from definitions import normal_quantile
from findings import Agreement
from fourfold.stats import calibration, logistic
from fourfold.stats.auc import auc, compare_paired, compare_unpaired, partial_auc
from fourfold.stats.best_cutoff import Criterion, best_indexes
from fourfold.stats.cross_validation import cross_validate, stratified_folds
from fourfold.stats.logistic_limits import coefficients
from fourfold.stats.net_benefit import net_benefit
from fourfold.stats.quantile_limits import quantile_limits
from fourfold.stats.roc import Curve, curve_of

MARKER_SETS, MODEL_SETS = 300, 40
CRITERIA = {"youden": Criterion("youden"), "cost": Criterion("cost", Fraction(3), Fraction(3, 10))}
# What a point of sensitivity is worth in points of specificity.
WORTH = {"youden": Fraction(1), "cost": 3 * Fraction(3, 7)}
ABOUT = (
    f"There are {MARKER_SETS} seeded pairs of markers, with and without ties, and {MODEL_SETS} "
    "seeded cohorts with up to five predictors. Separation is checked on one yes/no predictor."
)

Study = dict[str, Any]


def _marker_set(random: np.random.Generator) -> Study:
    truth = np.repeat([1, 0], random.integers(30, 300, 2))
    first = random.normal(random.uniform(-0.3, 1.5) * truth)
    scores = np.round([first, random.normal(first)], random.choice([0, 1, 6])).tolist()
    level = float(random.choice([0.8, 0.95, 0.99]))
    return {"truth": truth.tolist(), "first": scores[0], "second": scores[1], "level": level}


def _model_set(random: np.random.Generator) -> Study:
    columns = random.normal(size=(random.integers(1, 6), random.integers(100, 500)))
    odds = random.uniform(-1, 1, len(columns)) @ columns - 1
    is_case = random.random(len(odds)) < expit(odds)
    return {
        "truth": (is_case * 1).tolist(),
        "columns": (columns * 10 ** random.uniform(-1, 2, (len(columns), 1)) + 3).tolist(),
        "odds": random.normal(1.3 * odds, 0.5).tolist(),
        "folds": stratified_folds(is_case, folds=10, seed=1).tolist(),
    }


def _separated_set(found: int, cases: int, controls: int) -> Study:
    """Everyone with the finding has the condition."""
    return {
        "finding": [1] * found + [0] * (cases + controls),
        "truth": [1] * (found + cases) + [0] * controls,
    }


def agreements() -> list[Agreement]:
    random = np.random.default_rng(1)
    sets = {
        "markers": [_marker_set(random) for _ in range(MARKER_SETS)],
        "models": [_model_set(random) for _ in range(MODEL_SETS)],
        "separated": [_separated_set(*each) for each in product((2, 8, 30), (0, 3, 15), (10, 60))],
        "quantiles": [
            {"values": random.normal(size=size).round(8).tolist(), "share": share, "level": level}
            for size, share, level in product(
                (5, 30, 71, 72, 100, 999), (0.01, 0.05, 0.2, 0.5, 0.9, 0.98), (0.8, 0.95, 0.99)
            )
        ],
    }
    from_r = rscript.ask("patients.R", sets)
    paired = {name: list(zip(sets[name], from_r[name], strict=True)) for name in sets}
    return [
        *_markers(paired["markers"]),
        _score_areas(),
        _quantiles(paired["quantiles"]),
        *_models(paired["models"]),
        _firth(paired["separated"]),
    ]


def _markers(sets: list[tuple[Study, Study]]) -> Iterator[Agreement]:
    areas = {
        "wald": Agreement("AUC, `delong-wald`", "pROC `ci.auc`", 1e-9),
        "logit": Agreement("AUC, `delong-logit`", "pROC's variance, transformed", 1e-9),
    }
    paired = Agreement("`delong-paired`: limits and p", "pROC `roc.test`", 1e-9)
    unpaired = Agreement("`delong-unpaired`: p", "pROC `roc.test`", 1e-9)
    partial = Agreement("Partial AUC, raw and McClish's", "pROC `auc`", 1e-9)
    best = Agreement("Best cut-off by Youden or cost", "pROC `coords`", 0)
    for case, (study, expected) in enumerate(sets):
        first, second = np.array(study["first"]), np.array(study["second"])
        is_case, level = np.array(study["truth"], bool), study["level"]
        curve, *halves = (
            curve_of(cases=first[rows][is_case[rows]], controls=first[rows][~is_case[rows]])
            for rows in (slice(None), slice(0, None, 2), slice(1, None, 2))
        )
        for method, check in areas.items():
            check.add(case, auc(curve, confidence=level, method=method).measure, expected[method])
        gap = compare_paired(first=first, second=second, is_case=is_case, confidence=level)
        found = gap.difference.lower, gap.difference.upper, gap.p_value
        paired.add(case, found, expected["paired"])
        apart = [auc(half, confidence=level, method="logit") for half in halves]
        p_value = compare_unpaired(*apart, confidence=level).p_value
        unpaired.add(case, [p_value], expected["unpaired"])
        for focus in ("specificity", "sensitivity"):
            part = partial_auc(curve, **{f"min_{focus}": 0.8})
            partial.add((case, focus), (part.raw, part.mcclish), expected[focus])
        # pROC also offers "everyone is positive" and "no one is", which are no cut-offs.
        ends = [[0, 0], [curve.total_cases, curve.total_controls]]
        for name, criterion in CRITERIA.items():
            ours = [[curve.tp[i], curve.fp[i]] for i in best_indexes(curve, criterion)]
            theirs = [] if any(end in expected[name] for end in ends) else expected[name]
            # pROC compares floats, so it can miss an exact tie. Any other mismatch counts.
            worth = WORTH[name] * Fraction(curve.total_controls, curve.total_cases)
            wrong = [point for point in theirs if point not in ours]
            scores = {worth * int(tp) - int(fp) for tp, fp in theirs}
            wrong += [[tp, fp] for tp, fp in ours if worth * int(tp) - int(fp) not in scores]
            best.add((case, name, wrong), [len(wrong)], [0])
    yield from (*areas.values(), paired, unpaired, partial, best)


def _score_limit(observed: mpf, cases: int, controls: int, end: int) -> float:
    """Find, between the area and `end`, the true area that it lies z standard errors from."""
    z = normal_quantile(0.95)

    def excess(area: mpf) -> mpf:
        shape = (1 - area) / (2 - area) + area / (1 + area)
        pairs = cases * controls
        variance = area * (1 - area) * (1 + (mpf(cases + controls) / 2 - 1) * shape) / pairs
        return abs(observed - area) - z * variance**0.5

    near, far = observed, mpf(end)
    for _ in range(45):
        middle = (near + far) / 2
        near, far = (middle, far) if excess(middle) < 0 else (near, middle)
    return float(near)


def _score_areas() -> Agreement:
    check = Agreement("AUC, `newcombe-score`", "mpmath", 1e-9)
    sizes = (1, 2, 10, 100, 10**6)
    for cases, controls, missed in product(sizes, sizes, (0, 0.1, 0.5, 1)):
        # The missed cases are below every control, and the others above.
        below = int(missed * cases)
        curve = Curve.of_levels(cases=[below, 0, cases - below], controls=[0, controls, 0])
        area = 1 - mpf(below) / cases
        limits = [_score_limit(area, cases, controls, end) for end in (0, 1)]
        found = auc(curve, confidence=0.95, method="score").measure
        check.add((cases, controls, missed), found, (float(area), *limits))
    return check


def _quantiles(sets: list[tuple[Study, list[float | None]]]) -> Agreement:
    check = Agreement("Cut-off for a minimum, `order-statistics`", "R `pbinom`", 1e-12)
    for case, (study, expected) in enumerate(sets):
        values, share = np.array(study["values"]), Fraction(str(study["share"]))
        # The other group is all but the same, so that the cut-off is at the sample's quantile.
        for criterion, curve in [
            (
                Criterion("min_sensitivity", 1 - share),
                curve_of(cases=values, controls=values - 1e-9),
            ),
            (Criterion("min_specificity", share), curve_of(cases=values + 1e-9, controls=values)),
        ]:
            for best in best_indexes(curve, criterion):
                inclusive = criterion.kind == "min_sensitivity"
                found = quantile_limits(
                    curve, criterion, best, confidence=study["level"], inclusive=inclusive
                )
                ends = [at if at is None else curve.values[at] for at in (found.lower, found.upper)]
                check.add((case, criterion.kind), [*ends, found.people_to_close], expected)
    return check


def _models(sets: list[tuple[Study, Study]]) -> Iterator[Agreement]:
    fitted = Agreement("Logistic coefficients", "R `glm`", 1e-6)
    held = Agreement("Cross-validated log-odds", "R `glm`, on the same folds", 1e-6)
    line = Agreement("Calibration intercept and slope", "R `glm`", 1e-6)
    rest = Agreement("Brier score; estimates of O/E and net benefit", "The formulas, in R", 1e-9)
    for case, (study, expected) in enumerate(sets):
        is_case, odds = np.array(study["truth"], bool), np.array(study["odds"])
        terms = logistic.standardise(np.array(study["columns"]))
        fit = logistic.fit(terms.design, is_case)
        found = coefficients(terms, is_case, fit, confidence=0.95)
        for ours, theirs in zip(found, expected["coefficients"], strict=True):
            fitted.add(case, ours.measure, theirs)
        held_out = cross_validate(terms.design, is_case, np.array(study["folds"]), fit)
        held.add(case, held_out.log_odds.tolist(), expected["held_out"])
        line.add(case, calibration.intercept(odds, is_case, confidence=0.95), expected["intercept"])
        line.add(case, calibration.slope(odds, is_case, confidence=0.95), expected["slope"])
        risks = expit(odds)
        rest.add(case, calibration.brier(risks, is_case, confidence=0.95), expected["brier"])
        ratio = calibration.observed_to_expected(risks, is_case, confidence=0.95)
        rest.add(case, [ratio.estimate], expected["ratio"])
        tp, fp = (int((risks[group] >= 0.2).sum()) for group in (is_case, ~is_case))
        benefit = net_benefit(tp=tp, fp=fp, total=len(risks), threshold=0.2, confidence=0.95)
        rest.add(case, [benefit.estimate], expected["benefit"])
    yield from (fitted, held, line, rest)


def _firth(sets: list[tuple[Study, list[float]]]) -> Agreement:
    check = Agreement("Firth's fit, `profile-penalised`", "R `optimize` on the definition", 1e-4)
    for case, (study, expected) in enumerate(sets):
        is_case = np.array(study["truth"], bool)
        terms = logistic.standardise(np.array([study["finding"]], float))
        fit = logistic.fit(terms.design, is_case)
        check.add(case, coefficients(terms, is_case, fit, confidence=0.95)[1].measure, expected)
    return check
