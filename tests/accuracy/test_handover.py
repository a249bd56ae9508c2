"""Expected values are worked by hand: six significant digits of the smaller side."""

from decimal import Decimal

import pytest

from fourfold.accuracy import handover
from fourfold.stats.combined import Chance


@pytest.mark.parametrize(
    ("chance", "written"),
    [
        (1 / 3, "33.3333"),
        (2 / 3, "66.6667"),
        (0.9, "90"),
        (1 / 30_000, "0.00333333"),
        (1 - 1 / 30_000, "99.99666667"),
        (Chance(Decimal("0.999999999876543211"), Decimal("1.23456789e-10")), "99.9999999876543"),
        # The smallest percentage that can be typed has ten decimals.
        (1e-12, "0.0000000001"),
        (0.0, "0"),
        (1.0, "100"),
    ],
)
def test_a_chance_keeps_its_distance_from_certainty(chance, written):
    assert f"{handover.percentage(chance):f}" == written


@pytest.mark.parametrize("chance", [1e-13, 1 - 1e-13])
def test_a_near_certainty_is_not_handed_on_as_one(chance):
    assert handover.percentage(chance) is None
    assert handover.as_a_test(chance, 0.8) == handover.as_a_test(0.8, chance) == {}


def test_a_pair_that_would_be_taken_for_fractions_is_not_handed_on():
    assert handover.as_a_test(0.01, 0.005) == {}
    assert handover.as_a_test(0.011, 0) == {"sensitivity_pct": ["1.1"], "specificity_pct": ["0"]}
