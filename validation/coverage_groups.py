"""Simulate reviews in groups, and count the 95% limits that hold the truth."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from coverage_meta import share_in_region
from findings import Coverage, Scenario, holds
from fourfold.stats.group_pooling import GroupPooling, pool_groups
from grouped_reviews import MEDIUM, SMALL, GroupedReview, gaps_vary

REVIEWS = 200
TWO = ((0.8, 0.9), (0.9, 0.85))
FOUR = (*TWO, (0.85, 0.95), (0.75, 0.9))
SCENARIOS = [
    GroupedReview(6, MEDIUM, TWO, 0.7),
    GroupedReview(12, MEDIUM, FOUR, 0.7),
    GroupedReview(16, SMALL, TWO, 0.7),
    GroupedReview(30, MEDIUM, FOUR[:3], 0.5),
    GroupedReview(8, MEDIUM, TWO, 0.7, shared=1),
    GroupedReview(16, MEDIUM, TWO, 0.7, shared=0.5),
    GroupedReview(12, MEDIUM, TWO, 0.7, shared=1, gap_sd=0.3),
]
SHORTFALLS = {
    "Differences between groups, `t`": (
        "They are too narrow where studies have several tests and the gap between those varies "
        "from study to study, as in one scenario. The model takes that gap as constant."
    )
}


def judge(review: GroupedReview, found: GroupPooling) -> Iterator[tuple[str, str, float]]:
    """For each interval: its kind, its measure, and whether it held the truth."""
    for pooling, truth in zip(found.each, review.truths, strict=True):
        yield (
            "A group's pooled proportions",
            "sensitivity",
            holds(pooling.sensitivity.pooled, truth[0]),
        )
        yield (
            "A group's pooled proportions",
            "specificity",
            holds(pooling.specificity.pooled, truth[1]),
        )
        if pooling.joint:
            yield "A group's confidence region", "", share_in_region(pooling, [truth], None)
    for group, gaps in found.joint.differences.items() if found.joint else ():
        truths = np.subtract(review.truths[group], review.truths[0])
        for name, gap, truth in zip(("sensitivity", "specificity"), gaps, truths, strict=True):
            if gap.estimate is not None:
                yield "Differences between groups", name, holds(gap, truth)


def rows() -> list[Coverage]:
    scenarios = defaultdict(list)
    for review in SCENARIOS:
        rng, samples = np.random.default_rng(list(review.name.encode())), defaultdict(list)
        for _ in range(REVIEWS):
            found = pool_groups(
                review.draw(rng), confidence=0.95, pooled_method="t", method="wilson"
            )
            for kind, measure, held in judge(review, found):
                samples[kind, measure].append((held, gaps_vary(found)))
        for (kind, measure), pairs in samples.items():
            name = f"{review.name}: {measure}" if measure else review.name
            scenarios[kind].append(Scenario.of(name, *zip(*pairs, strict=True)))
    how = (
        f"{REVIEWS} reviews a scenario, drawn as for one group. Subgroups are of separate studies. "
        "Tests share all their studies, or half. A scenario's name gives the first group's truth"
    )
    left_out = "Groups at 100% in every study, which have no modelled value."
    return [
        Coverage(
            f"{kind}, `t`",
            how,
            found,
            left_out="" if "proportions" in kind else left_out,
            note="gaps_vary",
        )
        for kind, found in scenarios.items()
    ]
