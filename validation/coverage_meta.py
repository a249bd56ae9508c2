"""Simulate reviews from a known truth, and count the 95% limits that hold it."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from matplotlib.path import Path
from scipy.special import expit, logit, ndtr

from findings import Coverage, Scenario, holds
from fourfold.stats.estimate import Estimate
from fourfold.stats.heterogeneity import dominant_study
from fourfold.stats.pooled_ratios import pooled_ratios
from fourfold.stats.pooling import PooledMethod, Pooling, from_joint_fit, groups, pool
from fourfold.stats.roc import Floats
from fourfold.stats.summary_roc import region
from fourfold.stats.table import Table

REVIEWS, NEW_STUDIES, CONFIDENCE = 400, 200, 0.95
METHODS: list[PooledMethod] = ["t", "wald"]
SMALL, MEDIUM = (8, 30), (20, 100)
CORRELATION = -0.4
NO_FIT = "Reviews without a model for them, as under 4 studies: the result then shows none."
LEFT_OUT = {
    "Pooled proportions": "",
    "Pooled ratios": "",
    "Prediction limits": NO_FIT,
    "Confidence region": NO_FIT,
    "Prediction region": NO_FIT,
}
SHORTFALLS = {
    "Confidence region, `t`": (
        "It is too small when one study outweighs all the others, since its degrees of freedom "
        "count every study alike. The result then names that study, and says so."
    )
}


@dataclass(frozen=True)
class Review:
    """`sd` is of the true logits. `largest` replaces the number of cases in the first study."""

    studies: int
    cases: tuple[int, int]
    se: float
    sp: float
    sd: float
    largest: int = 0

    @property
    def name(self) -> str:
        sizes = f"of {self.cases[0]}–{self.cases[1]} cases"
        sizes += f" but one of {self.largest:,}" if self.largest else ""
        return f"{self.studies} studies {sizes}, {self.se:.0%} and {self.sp:.0%}, SD {self.sd}"

    def draw_logits(self, rng: np.random.Generator, count: int) -> Floats:
        between = self.sd**2 * np.array([[1, CORRELATION], [CORRELATION, 1]])
        return rng.multivariate_normal(logit([self.se, self.sp]), between, count)

    def draw_tables(self, rng: np.random.Generator) -> list[Table]:
        sizes = rng.integers(*self.cases, (self.studies, 2), endpoint=True)
        sizes[0] = self.largest or sizes[0]
        sizes *= [1, 3]
        right = rng.binomial(sizes, expit(self.draw_logits(rng, self.studies)))
        counts = np.c_[right, sizes - right].tolist()
        return [Table(tp=tp, fp=fp, fn=fn, tn=tn) for tp, tn, fn, fp in counts]


SCENARIOS = [
    Review(2, MEDIUM, 0.85, 0.9, 0.7),
    Review(3, MEDIUM, 0.9, 0.8, 1.0),
    Review(4, SMALL, 0.95, 0.95, 0.7),
    Review(5, MEDIUM, 0.85, 0.9, 0.7),
    Review(8, MEDIUM, 0.8, 0.9, 0.4),
    Review(8, SMALL, 0.85, 0.9, 0.4, largest=1000),
    Review(16, MEDIUM, 0.85, 0.9, 0.7),
    Review(20, SMALL, 0.9, 0.8, 1.0),
    Review(25, SMALL, 0.85, 0.9, 0.4),
    Review(25, SMALL, 0.97, 0.98, 0.7),
    Review(30, SMALL, 0.85, 0.9, 0.7),
    Review(60, SMALL, 0.85, 0.9, 0.3),
]


def share_inside(found: Estimate, median: float, sd: float) -> float:
    """The exact share of new studies whose true value is within the limits."""
    lower, upper = ndtr((logit([found.lower, found.upper]) - logit(median)) / sd)
    return float(upper - lower)


def share_in_region(found: Pooling, points: Floats, between: float | None) -> float:
    """The share of these points inside the outline that the chart draws."""
    outline = region(
        found.sensitivity.fit,
        found.specificity.fit,
        covariance=found.joint.error[0, 1],
        confidence=CONFIDENCE,
        between=between,
    )
    return float(Path(np.transpose(outline)).contains_points(points).mean())


def judge(
    review: Review, tables: list[Table], found: Pooling, later: Floats
) -> Iterator[tuple[str, str, float, bool]]:
    """For each interval: its kind, its measure, the share that it held, and whether it warned."""
    se, sp, any_warned = review.se, review.sp, False
    both = [("sensitivity", found.sensitivity, se), ("specificity", found.specificity, sp)]
    for group, (name, each, truth) in zip(groups(tables), both, strict=True):
        warned = bool(each.fit) and dominant_study(group, each.fit) is not None
        any_warned |= warned
        yield "Pooled proportions", name, holds(each.pooled, truth), warned
        if each.prediction.lower is not None:
            yield "Prediction limits", name, share_inside(each.prediction, truth, review.sd), warned
    truths = {"LR+": se / (1 - sp), "LR−": (1 - se) / sp, "DOR": se * sp / (1 - se) / (1 - sp)}
    for name, ratio in zip(truths, pooled_ratios(found, confidence=CONFIDENCE), strict=True):
        yield "Pooled ratios", name, holds(ratio, truths[name]), any_warned
    if found.joint:
        between = found.joint.between[0, 1]
        yield "Confidence region", "", share_in_region(found, [[se, sp]], None), any_warned
        yield "Prediction region", "", share_in_region(found, later, between), any_warned


def simulate(review: Review) -> Iterator[tuple[tuple[str, PooledMethod], Scenario]]:
    rng = np.random.default_rng(list(review.name.encode()))
    samples = defaultdict(list)
    for _ in range(REVIEWS):
        tables, later = review.draw_tables(rng), expit(review.draw_logits(rng, NEW_STUDIES))
        joint = None
        for method in METHODS:
            # The fit is the slow part, and is the same for both methods.
            if joint:
                found = from_joint_fit(groups(tables), joint, CONFIDENCE, method)
            else:
                found = pool(tables, confidence=CONFIDENCE, pooled_method=method, method="wilson")
            joint = found.joint
            for kind, measure, held, warned in judge(review, tables, found, later):
                samples[kind, method, measure].append((held, 0 if warned else 1 - held))
    for (kind, method, measure), pairs in samples.items():
        name = f"{review.name}: {measure}" if measure else review.name
        yield (kind, method), Scenario(name, *np.mean(pairs, axis=0).tolist())


def rows() -> list[Coverage]:
    scenarios = defaultdict(list)
    for review in SCENARIOS:
        for key, scenario in simulate(review):
            scenarios[key].append(scenario)
    how = (
        f"{REVIEWS} reviews a scenario, of {SCENARIOS[0].studies} to {SCENARIOS[-1].studies} "
        "studies, with about three controls for each case. A scenario's name gives the typical "
        "sensitivity and specificity, and the standard deviation (SD) of their logits, which are "
        f"normal with a correlation of −{-CORRELATION}"
    )
    return [
        Coverage(
            f"{kind}, `{method}`",
            how,
            scenarios[kind, method],
            left_out=left_out,
            note="one_study_dominates",
            default=method == "t",
        )
        for kind, left_out in LEFT_OUT.items()
        for method in METHODS
    ]
