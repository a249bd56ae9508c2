import math
from fractions import Fraction

import pytest

from fourfold.document import rounding
from fourfold.stats.estimate import Estimate


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        (13 / 16, "81.3%"),  # 81.25 exactly
        (23 / 80, "28.8%"),  # 28.75 exactly, though the float is just below
        (2499 / 2500, "99.96%"),
        (1 - 1e-9, ">99.9999%"),
        (1 - 1e-16, ">99.9999%"),
        (1 / 2500, "0.040%"),
        (0.00996, "1.0%"),
        (1e-9, "<0.0001%"),
        (0.0, "0%"),
        (1.0, "100%"),
        (-0.0625, "−6.3%"),
    ],
)
def test_percentages_round_half_up_and_never_to_certainty(value, shown):
    assert rounding.percent(value) == shown


def test_percentages_agree_with_exact_fractions():
    for total in range(2, 200):
        for events in range(math.ceil(total / 100), total):
            tenths = math.floor(Fraction(1000 * events, total) + Fraction(1, 2))
            assert rounding.percent(events / total) == f"{tenths // 10}.{tenths % 10}%"


@pytest.mark.parametrize(
    ("value", "shown"),
    [(15, "15.0"), (10.625, "10.6"), (1.125, "1.13"), (9.996, "10.0"), (12345, "12,300"), (0, "0")],
)
def test_ratios_have_three_significant_digits(value, shown):
    assert rounding.ratio(value) == shown


def test_ratios_agree_with_exact_fractions():
    for top in range(1, 2000, 7):
        for bottom in (2, 8, 16, 40, 125, 999):
            exact = Fraction(top, bottom)
            unit = Fraction(10) ** (math.floor(math.log10(exact)) - 2)
            nearest = math.floor(exact / unit + Fraction(1, 2)) * unit
            assert Fraction(rounding.ratio(top / bottom).replace(",", "")) == nearest


@pytest.mark.parametrize(
    ("value", "shown"), [(0.99996, "0.99996"), (1, "1.000"), (-0.0001, "0.000"), (-0.25, "−0.250")]
)
def test_an_index_looks_perfect_only_when_it_is(value, shown):
    assert rounding.index(value) == shown


def test_a_negative_limit_is_not_set_beside_a_dash():
    assert rounding.with_limits(Estimate(0.1, -0.2, 0.4), "index") == "0.100 (−0.200 to 0.400)"


def test_infinite_and_undefined_values_are_named():
    assert rounding.with_limits(Estimate(math.inf, 7.9056, math.inf), "ratio") == "∞ (7.91–∞)"
    assert rounding.with_limits(Estimate(None), "percent") == "undefined"


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        (1.0, "1.00"),
        (0.997, ">0.99"),
        (0.3993, "0.40"),
        (0.0996, "0.10"),
        (0.0625, "0.063"),
        (0.05, "0.050"),
        (0.04999, "<0.05"),
        (0.0496, "0.0496"),
        (0.032, "0.032"),
        (0.001, "0.001"),
        (0.00099, "<0.001"),
        (0.0, "<0.001"),
    ],
)
def test_a_p_value_is_never_zero_and_never_rounds_up_to_five_percent(value, shown):
    assert rounding.show(value, "p") == shown
