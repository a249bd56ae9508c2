"""The rule for studies that stand apart: on planted outliers, and on reviews that have none."""

import numpy as np
import pytest
from scipy.special import expit

from fourfold.stats.bivariate_likelihood import Binomials
from fourfold.stats.outlying_studies import standing_apart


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


@pytest.mark.slow
@pytest.mark.parametrize(("sd", "most"), [(0.4, 0.01), (0.7, 0.02), (1, 0.04)])
def test_it_seldom_fires_when_the_logits_are_normal(sd, most):
    rng, fired = np.random.default_rng(2), []
    for _ in range(500):
        total = rng.integers(10, 200, rng.integers(3, 25))
        right = rng.binomial(total, expit(rng.normal(rng.uniform(1, 4), sd, len(total))))
        fired.append(bool(standing_apart(Binomials(right, total - right))))

    assert np.mean(fired) < most
