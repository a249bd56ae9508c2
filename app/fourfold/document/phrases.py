"""Small pieces of English that many results need."""

from collections.abc import Sequence

from fourfold import __version__
from fourfold.document import rounding
from fourfold.inputs.errors import quoted
from fourfold.stats.bayes import is_bare_certainty
from fourfold.stats.estimate import Estimate

PEOPLE = 1000
# Under this many people, rounding to a whole one would mislead.
NEARLY_ONE = 0.95
SOFTWARE = f"Calculations were made with Fourfold {__version__}."


def p_value(value: float | None) -> str:
    """p = 0.032, or p < 0.001."""
    text = rounding.show(value, "p")
    return f"p {text[0]} {text[1:]}" if text[0] in "<>" else f"p = {text}"


def people(number: int) -> str:
    return "1 person" if number == 1 else f"{number:,} people"


def sample(total: int, cases: int, condition: str) -> str:
    """For a figure's footnote."""
    return f"{people(total)}, {cases:,} with {condition}."


def source_line(source: str) -> str:
    return f"Source: {source}"


def at_prevalence(*prevalences: float) -> str:
    """For the footnote of a table that has predictive values."""
    return (
        f"Predictive values are at a prevalence of {listed([*map(rounding.percent, prevalences)])}."
    )


def in_a_thousand(probability: float) -> str:
    """Every natural frequency has this one denominator, so that any two can be compared."""
    expected = probability * PEOPLE
    if expected < NEARLY_ONE:
        return f"fewer than 1 in {PEOPLE:,}"
    if expected > PEOPLE - NEARLY_ONE:
        return f"more than {PEOPLE - 1} in {PEOPLE:,}"
    return f"about {rounding.count(expected)} in {PEOPLE:,}"


def listed(items: Sequence[str], last: str = "and") -> str:
    """a, b and c."""
    return f"{', '.join(items[:-1])} {last} {items[-1]}" if len(items) > 1 else "".join(items)


def some(items: Sequence[str], most: int, last: str = "and") -> str:
    """a, b and 3 more."""
    more = len(items) - most
    return listed([*items[:most], f"{more:,} more"] if more > 0 else items, last)


def some_quoted(names: Sequence[str], most: int = 8, last: str = "and") -> str:
    return some([quoted(name) for name in names], most, last)


def capitalised(text: str) -> str:
    """Unlike `str.capitalize`, this leaves the capitals of PPV or of a name alone."""
    return text[:1].upper() + text[1:]


def sentences(*parts: str) -> str:
    return " ".join(part for part in parts if part)


def paragraphs(*parts: str) -> str:
    return "\n\n".join(part for part in parts if part)


def interval_label(level: float) -> str:
    return f"{rounding.given_percent(level)} CI"


def chance(probability: Estimate) -> str:
    """Word a probability. No finite study shows 0 or 1, so there the limit leads."""
    if is_bare_certainty(probability):
        side = "zero" if probability.estimate == 0 else "certain"
        return f"{rounding.UNKNOWN} (no study can show that it is {side})"
    if probability.estimate == 0 and probability.upper:
        return f"up to {rounding.percent(probability.upper)}"
    if probability.estimate == 1 and probability.lower is not None and probability.lower < 1:
        return f"at least {rounding.percent(probability.lower)}"
    return rounding.with_limits(probability, "percent")


def typed_chance(probability: float) -> str:
    """Repeat a typed percentage. Under 1% it is said twice, in case a fraction was meant."""
    typed = rounding.given_percent(probability)
    if 0 < probability <= 0.01:
        per_thousand = rounding.given_points(10 * probability)
        frequency = f"{per_thousand} in {PEOPLE:,}" if probability >= 1 / PEOPLE else ""
        return f"{typed} ({frequency or in_a_thousand(0)})"
    return typed
