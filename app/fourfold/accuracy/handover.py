"""Round a result for the link that hands it to another calculator."""

from decimal import Context, Decimal

from fourfold.inputs.fields import SMALLEST_PERCENTAGE
from fourfold.inputs.model import Fields, to_fields
from fourfold.stats.combined import Chance

# Short enough to read in a form, and twice what any result shows.
_DIGITS = 6


def carried(number: float | Decimal, digits: int = _DIGITS) -> Decimal:
    return Context(prec=digits).create_decimal(str(number))


def percentage(chance: float | Chance, digits: int = _DIGITS) -> Decimal | None:
    """Keep the digits of the smaller side, on which odds and likelihood ratios rest.

    None where the chance is too near a certainty to be typed.
    """
    if not isinstance(chance, Chance):
        chance = Chance.of(Decimal(str(chance)))
    smaller = carried(min(chance), digits) * 100
    if min(chance) and smaller < SMALLEST_PERCENTAGE:
        return None
    return (smaller if chance.yes < chance.no else 100 - smaller).normalize()


def as_a_test(sensitivity: float | Chance, specificity: float | Chance) -> Fields:
    """Empty where the next calculator would refuse the figures, as it does two of 1% or less."""
    first, second = percentage(sensitivity), percentage(specificity)
    if first is None or second is None or max(first, second) <= 1:
        return {}
    return to_fields(sensitivity_pct=first, specificity_pct=second)
