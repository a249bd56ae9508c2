"""Round a result for the link that hands it to another calculator, if that can take it."""

from dataclasses import asdict
from decimal import Context, Decimal

from fourfold.document.blocks import Paragraph
from fourfold.inputs.fields import LARGEST_COUNT, SMALLEST_PERCENTAGE
from fourfold.inputs.model import Fields, to_fields
from fourfold.stats.combined import Chance
from fourfold.stats.table import Table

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


def as_counts(table: Table) -> Fields:
    """Empty where counts that were added up have passed the limit of a count."""
    counts = asdict(table)
    return to_fields(**counts) if max(counts.values()) <= LARGEST_COUNT else {}


def too_extreme(subject: str) -> Paragraph:
    """Stands in for a link, where `as_a_test` is empty."""
    return no_link(subject, "its sensitivity or specificity is too near 0% or 100%")


def too_many(subject: str) -> Paragraph:
    """Stands in for a link, where `as_counts` is empty."""
    return no_link(subject, f"a count is over the limit of {LARGEST_COUNT:,}")


def no_link(subject: str, why: str) -> Paragraph:
    return Paragraph(f"{subject} cannot be taken to the next calculator: {why}.", "aside")
