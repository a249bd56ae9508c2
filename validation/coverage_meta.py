"""Simulate reviews from a known truth, and count the 95% limits that hold it."""

from collections import defaultdict
from itertools import product

import numpy as np
from matplotlib.path import Path
from scipy.special import expit, ndtr
from scipy.special import logit as to_logit

from findings import Coverage, holds
from fourfold.stats.estimate import Estimate
from fourfold.stats.pooled_ratios import pooled_ratios
from fourfold.stats.pooling import (
    FEWEST_FOR_BIVARIATE,
    PooledMethod,
    Pooling,
    from_joint_fit,
    groups,
    pool,
)
from fourfold.stats.roc import Floats
from fourfold.stats.summary_roc import region
from fourfold.stats.table import Table

STUDIES, REVIEWS, CONFIDENCE = (3, 5, 8, 16), 120, 0.95
NEW_STUDIES = 200
METHODS: list[PooledMethod] = ["t", "wald"]
# Sensitivity, specificity, the standard deviation of their logits, and the correlation.
TRUTHS = [(0.8, 0.9, 0.4, -0.3), (0.85, 0.9, 0.7, -0.5), (0.9, 0.8, 1.0, -0.5)]


def share_inside(found: Estimate, median: float, sd: float) -> float:
    """The exact share of new studies whose true value is within the limits."""
    if found.lower is None or found.upper is None:
        return 0.0
    lower, upper = ndtr((to_logit([found.lower, found.upper]) - to_logit(median)) / sd)
    return float(upper - lower)


def share_in_region(found: Pooling, logits: Floats, *, new_study: bool) -> float:
    """The share of these points inside the outline that the chart draws."""
    if not found.joint:
        return 0.0
    outline = region(
        found.sensitivity.fit,
        found.specificity.fit,
        covariance=found.joint.error[0, 1],
        confidence=CONFIDENCE,
        between=found.joint.between[0, 1] if new_study else None,
    )
    return float(Path(np.transpose(outline)).contains_points(expit(logits)).mean())


def simulate(
    studies: int, se: float, sp: float, sd: float, rho: float
) -> dict[tuple[str, PooledMethod], float]:
    rng = np.random.default_rng([studies, round(10 * sd)])
    means, between = to_logit([se, sp]), sd**2 * np.array([[1, rho], [rho, 1]])
    true_ratios = se / (1 - sp), (1 - se) / sp, se * sp / ((1 - se) * (1 - sp))
    hits = defaultdict(list)
    enough = studies >= FEWEST_FOR_BIVARIATE
    for _ in range(REVIEWS):
        sizes = rng.integers(20, 100, (studies, 2)) * [1, 3]
        right = rng.binomial(sizes, expit(rng.multivariate_normal(means, between, studies)))
        counts = np.c_[right, sizes - right].tolist()
        tables = [Table(tp=tp, fp=fp, fn=fn, tn=tn) for tp, tn, fn, fp in counts]
        later = rng.multivariate_normal(means, between, NEW_STUDIES)
        joint = None
        for method in METHODS:
            # The fit is the slow part, and is the same for both methods.
            if joint:
                found = from_joint_fit(groups(tables), joint, CONFIDENCE, method)
            else:
                found = pool(tables, confidence=CONFIDENCE, pooled_method=method, method="wilson")
            joint, ratios = found.joint, pooled_ratios(found, confidence=CONFIDENCE)
            hits["Pooled ratios", method] += map(holds, ratios, true_ratios)
            for each, truth in [(found.sensitivity, se), (found.specificity, sp)]:
                hits["Pooled proportions", method].append(holds(each.pooled, truth))
                if enough:
                    inside = share_inside(each.prediction, truth, sd)
                    hits["Prediction limits", method].append(inside)
            if enough:
                for name, points, new in [
                    ("Confidence", [means], False),
                    ("Prediction", later, True),
                ]:
                    inside = share_in_region(found, points, new_study=new)
                    hits[f"{name} region", method].append(inside)
    return {key: float(np.mean(values)) for key, values in hits.items()}


def rows() -> list[Coverage]:
    shares = defaultdict(list)
    for studies, truth in product(STUDIES, TRUTHS):
        for key, share in simulate(studies, *truth).items():
            shares[key].append(share)
    how = (
        f"{REVIEWS} reviews a scenario: {', '.join(map(str, STUDIES))} studies; logits with a "
        f"standard deviation of {TRUTHS[0][2]} to {TRUTHS[-1][2]}. Predictions and regions need "
        f"{FEWEST_FOR_BIVARIATE} studies"
    )
    return [
        Coverage.of(f"{name}, `{method}`", how, shares[name, method], default=method == "t")
        for name, method in sorted(shares)
    ]
