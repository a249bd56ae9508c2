"""Numbers that stand for "missing". Codes are planted in seeded data, so the answer is known."""

import numpy as np
import pytest

from fourfold.datasets.likely_codes import likely_codes

LEVELS = [6.1, 7.4, 5.8, 8.0, 6.9, 7.7, 4.1, 5.2, 3.8, 6.0, 4.7, 3.5]


def skewed(random, size):
    return np.round(random.lognormal(random.uniform(0, 4), random.uniform(0.4, 1.5), size), 1)


HONEST = {
    "normal": lambda random, size: np.round(random.normal(70, 12, size), random.integers(3)),
    "lognormal": skewed,
    "ordinal": lambda random, size: random.binomial(random.integers(1, 10), 0.4, size) - 2.0,
    "ceiling": lambda random, size: np.minimum(skewed(random, size), random.choice([100, 250])),
    "cycles": lambda random, size: np.where(
        random.random(size) < 0.5, 40, np.round(random.normal(24, 4, size), 1)
    ),
    "zero-inflated": lambda random, size: skewed(random, size) * (random.random(size) < 0.5),
    "titres": lambda random, size: 10 * 2.0 ** random.binomial(9, 0.3, size),
}


def found(values):
    return likely_codes(np.array(values, np.float64))


@pytest.mark.parametrize("kind", HONEST)
def test_under_one_honest_column_in_a_hundred_raises_an_alarm(kind):
    random = np.random.default_rng(1)
    columns = [HONEST[kind](random, size) for size in (20, 60, 300, 3000) for _ in range(100)]

    assert sum(bool(likely_codes(column)) for column in columns) < len(columns) / 100


@pytest.mark.parametrize("code", [-77, -1234, 888888])
@pytest.mark.parametrize("kind", HONEST)
def test_a_planted_code_is_found(kind, code):
    random = np.random.default_rng(2)
    for _ in range(30):
        assert found([*HONEST[kind](random, 100), code, code, code]).get(code) == 3


@pytest.mark.parametrize("code", [-9999, -999, -99, 999, 9999, 99999])
def test_a_classic_code_need_not_be_repeated(code):
    assert found([*LEVELS, code]) == found([5, code]) == {code: 1}


@pytest.mark.parametrize(
    ("values", "codes"),
    [
        ([*LEVELS, -77, -77, 888888, 888888], {-77: 2, 888888: 2}),
        ([*LEVELS, 997, 997, 998, 998, 999], {997: 2, 998: 2, 999: 1}),
        ([*LEVELS, -1, -1, np.nan], {-1: 2}),
        ([*LEVELS, 99.9, 99.9], {99.9: 2}),
        ([0, 1, 1, 0, 1, 9, 9], {9: 2}),
        ([*LEVELS, 412.7], {}),
        ([-2, -2, -1, -1, 0, 0, 1, 2], {}),
        ([0, 0, 1, 1], {}),
        ([np.nan], {}),
    ],
)
def test_codes_by_their_shape(values, codes):
    assert found(values) == codes


@pytest.mark.parametrize("times", [3, 30_000])
def test_codes_are_counted_in_a_long_column(times):
    values = np.round(np.random.default_rng(1).normal(70, 12, 100_000), 2)
    planted = np.r_[values, [-999.0] * times, [8888.0] * 2, [np.nan] * 25_000]

    assert likely_codes(planted) == {-999: times, 8888: 2}
