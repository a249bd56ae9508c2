"""Round a result for the link that hands it to another calculator, if that can take it."""

from dataclasses import asdict
from decimal import Context, Decimal
from operator import eq

from fourfold.accuracy.way_fields import RATE_LIMITS, RATIO_LIMITS, RATIOS
from fourfold.document.blocks import Paragraph
from fourfold.inputs.fields import LARGEST_AMOUNT, LARGEST_COUNT, SMALLEST_PERCENTAGE
from fourfold.inputs.model import Fields, to_fields
from fourfold.stats.combined import Chance
from fourfold.stats.estimate import Estimate
from fourfold.stats.published import span_of
from fourfold.stats.table import Table

# Short enough to read in a form, and twice what any result shows.
_DIGITS = 6
# A limit nearer than this to a certainty cannot be typed, and moves outwards.
_NEAREST = 2 * float(SMALLEST_PERCENTAGE) / 100
_LEAST_RATIO = Decimal("1e-15")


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


def with_limits(sensitivity: Estimate, specificity: Estimate) -> Fields:
    """As `as_a_test`, with the limits too where both have an interval. Give their `level_of`."""
    if sensitivity.estimate is None or specificity.estimate is None:
        return {}
    test = as_a_test(sensitivity.estimate, specificity.estimate)
    spans = [span_of(sensitivity), span_of(specificity)]
    limits = [
        each
        for span in spans
        if span and span.lower < span.upper
        for each in (
            percentage(min(span.lower, 1 - _NEAREST)) or Decimal(0),
            percentage(max(span.upper, _NEAREST)) or Decimal(100),
        )
    ]
    if not test or len(limits) < len(RATE_LIMITS) or any(map(eq, limits[::2], limits[1::2])):
        return test
    return test | to_fields(**dict(zip(RATE_LIMITS, limits, strict=True)))


def as_ratios(positive: Estimate, negative: Estimate) -> Fields:
    """Empty unless both have limits, and are the finite ratios of some test."""
    spans = [span for span in map(span_of, (positive, negative)) if span]
    values = [carried(min(each, LARGEST_AMOUNT)) for span in spans for each in span]
    estimates = values[::3]
    if len(spans) < len(RATIOS) or not all(
        _LEAST_RATIO < each < LARGEST_AMOUNT for each in estimates
    ):
        return {}
    if (estimates[0] - 1) * (estimates[1] - 1) >= 0 or any(map(eq, values[1::3], values[2::3])):
        return {}
    names = [f"{name}{end}" for name in RATIOS for end in ("", "_lower", "_upper")]
    typed = [float(each) if each > _LEAST_RATIO else 0.0 for each in values]
    return to_fields(**dict(zip(names, typed, strict=True)))


def level_of(test: Fields, confidence: float) -> Fields:
    """The field that says at what level a test's limits were found, if it has any."""
    has_limits = test.keys() & {*RATE_LIMITS, *RATIO_LIMITS}
    return to_fields(limits_confidence=confidence if has_limits else None)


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
