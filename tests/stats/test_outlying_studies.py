"""The rule for studies that stand apart: on planted outliers, and on reviews that have none."""

import numpy as np
import pytest
from scipy.special import expit

from fourfold.stats.binomials import Binomials
from fourfold.stats.heterogeneity import study_spread
from fourfold.stats.outlying_studies import standing_apart
from fourfold.stats.pooling import pool_alone


@pytest.mark.parametrize(
    ("studies", "planted"),
    [
        ("50/50 60/60 40/40 55/55 30/60", [4]),
        ("49/50 58/60 39/40 54/55 30/60", [4]),
        ("30/60 50/50 60/60", [0]),
        ("50/50 25/50 60/60 40/40 55/55 30/60", [1, 5]),
        ("25/50 30/60 22/40 25/55 200/200", [4]),
        ("25/50 30/60 22/40 25/55 30/55 200/200 1/100", [5, 6]),
        ("0/0 50/50 60/60 40/40 0/30", [4]),
        ("45/50 " * 20 + "15/50 " * 8, list(range(20, 28))),
        ("990/1000 " * 20 + "5/10", [20]),
        ("9e8/1e9 9e8/1e9 9e8/1e9 1e7/1e9", [3]),
        # Two camps, too few people, a difference that does not matter, and no majority.
        ("50/50 60/60 40/40 30/60 25/50 22/40", []),
        ("1/1 2/2 3/3 0/2", []),
        ("1e6/1e6 1e6/1e6 1e6/1e6 99e4/1e6", []),
        ("50/50 5/50", []),
    ],
)
def test_planted_outliers_are_found(studies, planted):
    right, total = np.array([each.split("/") for each in studies.split()], dtype=float).T

    assert standing_apart(Binomials(right, total - right)) == planted


def reviews(sd):
    rng = np.random.default_rng(2)
    for _ in range(500):
        total = rng.integers(10, 200, rng.integers(3, 25))
        right = rng.binomial(total, expit(rng.normal(rng.uniform(1, 4), sd, len(total))))
        yield Binomials(right, total - right)


@pytest.mark.slow
@pytest.mark.parametrize(("sd", "most"), [(0.4, 0.01), (0.7, 0.02), (1, 0.04)])
def test_it_seldom_fires_when_the_logits_are_normal(sd, most):
    assert np.mean([bool(standing_apart(group)) for group in reviews(sd)]) < most


@pytest.mark.slow
@pytest.mark.parametrize(("sd", "quoted"), [(0.7, 0.006), (1.5, 0.096)])
def test_the_manual_quotes_how_often_normal_logits_are_called_unfit_to_pool(sd, quoted):
    fired = [
        study_spread(group, pool_alone(group, confidence=0.95)).discordant for group in reviews(sd)
    ]

    assert np.mean(fired) == pytest.approx(quoted, abs=0.005)
