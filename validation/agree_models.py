"""The cross-validated AUC, its curve, and the intervals that allow for folds."""

from typing import Any

import numpy as np
from scipy.integrate import trapezoid
from scipy.special import expit

import rscript
from findings import Agreement
from fourfold.calculators.model.held_out import FoldPredictions
from fourfold.stats import calibration, logistic
from fourfold.stats.cross_validation import cross_validate, stratified_folds
from fourfold.stats.fold_auc import auc_gain, mean_curve

COHORTS = 60
ABOUT = (
    f"There are {COHORTS} seeded cohorts with two to four predictors, with and without ties, in "
    "2 to 20 folds. Some have one case in a fold. The intervals are Fourfold's adaptations, so no "
    "package has them: R works them out afresh from every pair of a case and a control."
)


def _cohort(random: np.random.Generator) -> dict[str, Any]:
    columns = random.normal(size=(random.integers(2, 5), random.integers(150, 300)))
    columns = columns.round(random.choice([0, 6]))
    odds = random.uniform(0.2, 0.8, len(columns)) @ columns - random.choice([0.5, 2.3])
    is_case = random.random(len(odds)) < expit(odds)
    folds = min(random.choice([2, 5, 10, 20]), is_case.sum())
    return {
        "truth": (is_case * 1).tolist(),
        "columns": columns.tolist(),
        "folds": stratified_folds(is_case, folds=folds, seed=1).tolist(),
        "level": float(random.choice([0.8, 0.95, 0.99])),
    }


def agreements() -> list[Agreement]:
    random = np.random.default_rng(1)
    cohorts = [_cohort(random) for _ in range(COHORTS)]
    area = Agreement("Cross-validated AUC, and its curve's area", "R `pROC`, fold by fold", 1e-9)
    limits = Agreement("Its `ledell` and `fold-score` limits", "The formulas, in R", 1e-8)
    slopes = Agreement("Cross-validated slope, `wald-widened`", "R `glm`, and the formula", 1e-5)
    gains = Agreement("Gain in AUC, `delong-widened`", "R `pROC`, and the formula", 1e-9)
    from_r = rscript.ask("models.R", cohorts)
    for case, (cohort, expected) in enumerate(zip(cohorts, from_r, strict=True)):
        columns, level = np.array(cohort["columns"]), cohort["level"]
        is_case, folds = np.array(cohort["truth"], bool), np.array(cohort["folds"])
        design = logistic.standardise(columns).design
        fit = logistic.fit(design, is_case)
        held_out = cross_validate(design, is_case, folds, fit).log_odds
        apparent = logistic.log_odds(design, fit.coefficients)
        model = FoldPredictions(held_out, apparent, is_case, folds, len(columns))

        under = trapezoid(*mean_curve(held_out, is_case, folds, most_points=10_000).T)
        area.add(case, [model.ranking.area, under], expected["area"] * 2)
        limits.add(case, model.auc(level, "logit", widened=False), expected["fixed"])
        for method in ("logit", "wald", "score"):
            limits.add(case, model.auc(level, method, widened=True), expected[method])
        slope = calibration.slope(held_out, is_case, confidence=level)
        slope = model.slope(slope, level, widened=True)
        slopes.add(case, slope, expected["slope"])
        gain = auc_gain(
            model.ranking, apparent=apparent, marker=columns[0], is_case=is_case, confidence=level
        )
        gains.add(case, gain, expected["gain"])
    return [area, limits, slopes, gains]
