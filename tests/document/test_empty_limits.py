"""Limits that say nothing."""

from math import inf

import pytest

from fourfold.document.empty_limits import says_nothing, with_telling_limits
from fourfold.stats.estimate import Estimate


@pytest.mark.parametrize(
    ("kind", "lower", "upper", "expected"),
    [
        ("percent", 0.02, 0.97, True),
        ("percent", 0.2, 1, False),
        ("percent", None, None, False),
        ("ratio", 0.05, 30, True),
        ("ratio", 0, inf, True),
        ("ratio", 1e-9, 3, True),
        ("ratio", 0.5, 30, False),
        ("ratio", 3, 1e9, False),
        ("ratio", 0, 1.2, False),
        ("ratio", 0.8, inf, False),
        ("index", -1, 1, False),
    ],
)
def test_which_limits_say_nothing(kind, lower, upper, expected):
    assert says_nothing(Estimate(lower, lower, upper), kind) is expected


@pytest.mark.parametrize(
    ("method", "lower", "upper", "expected"),
    [
        ("pooled-t", 1.05, 7e11, True),
        ("pooled-wald", 1e-9, 0.9, True),
        ("pooled-t", 2, inf, True),
        ("pooled-t", 0, 0.5, True),
        ("pooled-t", 20, 90_000, False),
        ("joint-limits", 2, 1e7, True),
        ("joint-limits", 232, inf, False),
        ("log", 1.05, 7e11, False),
        ("score", 300, 1e8, False),
    ],
)
def test_only_a_pooled_ratio_can_say_nothing_without_holding_1(method, lower, upper, expected):
    assert says_nothing(Estimate(lower, lower, upper, method), "ratio") is expected


def test_they_are_called_that():
    empty, sound = Estimate(201, 1e-12, 4e16), Estimate(201, 20, 900)

    assert with_telling_limits(empty, "ratio") == "201 (limits too wide to say anything)"
    assert with_telling_limits(sound, "ratio", "95% CI") == "201 (95% CI 20.0–900)"
