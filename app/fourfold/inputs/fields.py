"""Field types. Each takes typed text or a JSON value, so every way in has the same rules."""

import math
import unicodedata
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Annotated, Any

from pydantic import BeforeValidator, Field, PlainSerializer, WithJsonSchema

from fourfold.inputs.bounds import Within
from fourfold.inputs.errors import quoted
from fourfold.inputs.typed_numbers import (
    read_count,
    read_large_number,
    read_number,
    read_percentage,
)

LARGEST_COUNT = 1_000_000_000
LONGEST_NAME = 200
# Far beyond any real use, and far enough inside a float's range that products stay finite.
LARGEST_AMOUNT = 10**15
_SMALLEST_AMOUNT = Decimal("1e-99")
SMALLEST_PERCENTAGE = Decimal("1e-10")
# For `translate`. Direction marks would reverse the numbers after a name, and XML cannot hold
# the last two.
UNSEEN = dict.fromkeys([*range(0x202A, 0x202F), *range(0x2066, 0x206A), 0xFFFE, 0xFFFF])
_MOST_PADDING = 10_000


def _as_decimal(value: object, read: Callable[[str], Decimal | int]) -> Decimal:
    if isinstance(value, str):
        return Decimal(read(value))
    if isinstance(value, bool) or not isinstance(value, int | float | Decimal):
        raise ValueError("enter a number.")
    if isinstance(value, float):
        if not math.isfinite(value):
            raise ValueError("enter a finite number.")
        # A program's 98.0 says nothing about how the figure was rounded.
        return Decimal(int(value)) if value.is_integer() else Decimal(repr(value))
    return Decimal(value)


def to_count(value: object) -> int:
    if isinstance(value, str) and len(value) < 10 and value.isascii() and value.isdigit():
        return int(value)
    number = _as_decimal(value, read_count)
    if number != number.to_integral_value():
        raise ValueError(f"{quoted(value)} is not a whole number.")
    if number < 0:
        raise ValueError(f"{quoted(value)} is negative. A count is 0 or more.")
    if number > LARGEST_COUNT:
        raise ValueError(f"{quoted(value)} is over the limit of {LARGEST_COUNT:,}.")
    return int(number)


def to_percentage(value: object) -> Decimal:
    number = _as_decimal(value, read_percentage)
    if not 0 <= number <= 100:
        raise ValueError(f"{quoted(value)} is not a percentage from 0 to 100.")
    if 0 < min(number, 100 - number) < SMALLEST_PERCENTAGE:
        raise ValueError(f"{quoted(value)} has too many decimals. The limit is 10.")
    return number


def to_large_amount(value: object) -> float:
    return _within_limits(value, _as_decimal(value, read_large_number))


def to_amount(value: object) -> float:
    return _within_limits(value, _as_decimal(value, read_number))


def _within_limits(value: object, number: Decimal) -> float:
    if abs(number) > LARGEST_AMOUNT:
        raise ValueError(f"{quoted(value)} is over the limit of {LARGEST_AMOUNT:,}.")
    if 0 < abs(number) < _SMALLEST_AMOUNT:
        raise ValueError(f"{quoted(value)} is too small. The limit is 1e-99.")
    return float(number)


def to_confidence(value: object) -> float:
    number = _as_decimal(value, read_percentage)
    if Decimal("0.5") <= number < 1:
        number *= 100
    if not 50 <= number <= Decimal("99.99"):
        raise ValueError(f"{quoted(value)} is not a level from 50 to 99.99.")
    return float(number)


def to_name(value: object, *, longest: int = LONGEST_NAME) -> str:
    if not isinstance(value, str):
        raise ValueError("enter text.")
    is_far_too_long = len(value) > longest + _MOST_PADDING
    name = value if is_far_too_long else " ".join(value.translate(UNSEEN).split())
    if len(name) > longest:
        raise ValueError(f"{len(name):,} characters is over the limit of {longest:,}.")
    if not name.isprintable() and any(unicodedata.category(char) in {"Cc", "Cs"} for char in name):
        raise ValueError("it holds a character that cannot be shown. Type it again.")
    return name


def fraction(percentage: float | Decimal) -> float:
    """Divide by 100 in decimal, so that 1.1% is 0.011 and not 0.011000000000000001."""
    return float(Decimal(str(percentage)) / 100)


def exactly(number: float) -> Fraction:
    """The decimal that was typed, and not the float nearest to it."""
    return Fraction(repr(number))


def _as_json_number(number: Decimal) -> float:
    return float(number)


_PERCENTAGE_SCHEMA = WithJsonSchema({"type": "number", "minimum": 0, "maximum": 100})
_AMOUNT_SCHEMA = WithJsonSchema(
    {"type": "number", "minimum": -LARGEST_AMOUNT, "maximum": LARGEST_AMOUNT}
)

Count = Annotated[
    int,
    BeforeValidator(to_count),
    WithJsonSchema({"type": "integer", "minimum": 0, "maximum": LARGEST_COUNT}),
]
Percentage = Annotated[float, BeforeValidator(to_percentage), _PERCENTAGE_SCHEMA]
# Keeps the digits as typed: 98.0 was rounded more finely than 98.
ReportedPercentage = Annotated[
    Decimal,
    BeforeValidator(to_percentage),
    PlainSerializer(_as_json_number, when_used="json"),
    _PERCENTAGE_SCHEMA,
]
# Where 0% and 100% would leave nothing to work out.
InnerPercentage = Annotated[Percentage, Within(gt=0, lt=100)]
Amount = Annotated[float, BeforeValidator(to_amount), _AMOUNT_SCHEMA]
LargeAmount = Annotated[float, BeforeValidator(to_large_amount), _AMOUNT_SCHEMA]
Confidence = Annotated[
    float,
    BeforeValidator(to_confidence),
    WithJsonSchema({"type": "number", "minimum": 0.5, "maximum": 99.99}),
]
Name = Annotated[
    str, BeforeValidator(to_name), WithJsonSchema({"type": "string", "maxLength": LONGEST_NAME})
]


def optional(title: str, description: str) -> Any:
    """A field that may be left out, and is then None."""
    return Field(default=None, title=title, description=description)
