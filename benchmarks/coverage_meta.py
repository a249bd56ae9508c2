"""Simulate reviews of 8 studies from a known truth, and count the 95% limits that hold it."""

from collections import defaultdict

import numpy as np
from scipy.special import expit, ndtr
from scipy.special import logit as to_logit

from fourfold.stats.bivariate import fit_bivariate
from fourfold.stats.estimate import Estimate
from fourfold.stats.pooled_ratios import pooled_ratios
from fourfold.stats.pooling import PooledMethod, from_joint_fit, groups, pool
from fourfold.stats.table import Table

STUDIES, REVIEWS, CONFIDENCE = 8, 150, 0.95
METHODS: list[PooledMethod] = ["t", "wald"]
# Sensitivity, specificity, the standard deviation of their logits, and the correlation.
TRUTHS = [(0.8, 0.9, 0.4, -0.3), (0.85, 0.9, 0.7, -0.5), (0.9, 0.8, 1.0, -0.5)]


def holds(found: Estimate, truth: float) -> bool:
    return found.lower is not None and found.upper is not None and found.lower < truth < found.upper


def share_inside(found: Estimate, median: float, sd: float) -> float:
    """The exact share of new studies whose true value is within the limits."""
    if found.lower is None or found.upper is None:
        return 0.0
    lower, upper = ndtr((to_logit([found.lower, found.upper]) - to_logit(median)) / sd)
    return float(upper - lower)


def simulate(se: float, sp: float, sd: float, rho: float) -> dict[str, float]:
    rng = np.random.default_rng(1)
    between = sd**2 * np.array([[1, rho], [rho, 1]])
    true_ratios = se / (1 - sp), (1 - se) / sp, se * sp / ((1 - se) * (1 - sp))
    hits: dict[str, list[float]] = defaultdict(list)
    for _ in range(REVIEWS):
        sizes = rng.integers(20, 100, (STUDIES, 2)) * [1, 3]
        logits = rng.multivariate_normal(to_logit([se, sp]), between, STUDIES)
        right = rng.binomial(sizes, expit(logits))
        counts = np.c_[right, sizes - right].tolist()
        tables = [Table(tp=tp, fp=fp, fn=fn, tn=tn) for tp, tn, fn, fp in counts]
        joint = fit_bivariate(*groups(tables))
        for method in METHODS:
            if joint:
                found = from_joint_fit(groups(tables), joint, CONFIDENCE, method)
            else:
                found = pool(tables, confidence=CONFIDENCE, pooled_method=method, method="wilson")
            ratios = pooled_ratios(found, confidence=CONFIDENCE)
            hits[f"Pooled ratios, `{method}`"] += map(holds, ratios, true_ratios)
            for each, truth in [(found.sensitivity, se), (found.specificity, sp)]:
                hits[f"Pooled proportions, `{method}`"].append(holds(each.pooled, truth))
                hits[f"Prediction, `{method}`"].append(share_inside(each.prediction, truth, sd))
    return {name: float(np.mean(values)) for name, values in hits.items()}


def rows() -> list[tuple[str, str, float, float]]:
    """Each interval, how it was measured, and its mean and worst coverage over the truths."""
    results = [simulate(*truth) for truth in TRUTHS]
    how = f"{REVIEWS} simulated reviews of {STUDIES} studies, at each of {len(TRUTHS)} truths"
    by_name = {name: [each[name] for each in results] for name in sorted(results[0])}
    return [(name, how, float(np.mean(found)), min(found)) for name, found in by_name.items()]


if __name__ == "__main__":
    for interval, how, mean, worst in rows():
        print(f"| {interval} | {how} | {mean:.1%} | {worst:.1%} |")
