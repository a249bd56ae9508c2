"""How often the tests between groups of studies, and Deeks' test, let a true null stand."""

from collections import defaultdict

import numpy as np

from findings import Coverage, Scenario
from fourfold.stats.funnel import funnel_test
from fourfold.stats.group_pooling import FEW_FOR_TESTS, pool_groups
from grouped_reviews import MEDIUM, SMALL, GroupedReview, gaps_vary

REVIEWS, LEVEL = 200, 0.05
ALIKE = ((0.85, 0.9),)
SCENARIOS = [
    GroupedReview(8, MEDIUM, ALIKE * 2, 0.7),
    GroupedReview(14, SMALL, ALIKE * 2, 0.7),
    GroupedReview(24, MEDIUM, ALIKE * 3, 0.7),
    GroupedReview(33, MEDIUM, ALIKE * 3, 0.7),
    GroupedReview(60, MEDIUM, ALIKE * 3, 0.7),
    GroupedReview(30, MEDIUM, ALIKE * 2, 0.7, shared=1),
    GroupedReview(30, MEDIUM, ALIKE * 2, 0.7, shared=1, gap_sd=0.3),
]
GROUPS = "Likelihood-ratio tests between groups"
SHORTFALLS = {
    GROUPS: "The tests between groups reject too often with few studies, or where the gap between "
    "two tests varies from study to study. The result warns of both."
}


def rows() -> list[Coverage]:
    between, funnels = [], []
    for review in SCENARIOS:
        rng, samples = np.random.default_rng(list(review.name.encode())), defaultdict(list)
        stands = []
        for _ in range(REVIEWS):
            studies = review.draw(rng)
            found = pool_groups(studies, confidence=0.95, pooled_method="t", method="wilson")
            stands.append(funnel_test([each.table for each in studies]).p_value >= LEVEL)
            for name, test in vars(found.joint.tests).items() if found.joint else ():
                warned = found.joint.spread_from < FEW_FOR_TESTS or gaps_vary(found)
                samples[name].append((test.p_value is None or test.p_value >= LEVEL, warned))
        between += [
            Scenario.of(f"{review.name}: {name}", *zip(*pairs, strict=True))
            for name, pairs in samples.items()
        ]
        funnels += [] if review.shared else [Scenario.of(review.name, stands)]
    how = (
        f"{REVIEWS} reviews a scenario, whose groups do not differ and whose studies are all "
        f"published. {SHORTFALLS[GROUPS]} They then reject unwarned in at most "
        f"{max(each.silent for each in between):.1%} of a scenario's reviews"
    )
    return [
        Coverage(GROUPS, how, between, left_out="", note="few_for_tests"),
        Coverage("Deeks' test", how, funnels, left_out=""),
    ]
