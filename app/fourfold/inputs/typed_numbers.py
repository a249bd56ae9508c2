"""Read numbers as people type them, and refuse what has two readings.

Each reader raises ValueError with a sentence that follows the field's label.
"""

import re
import unicodedata
from decimal import Decimal

from fourfold.inputs.errors import quoted

_LONGEST = 60
_LONGEST_WITH_SPACES = 1000
# Not NFKC, which would turn 10² into 102.
_LOOKALIKES = str.maketrans("，．％＋－−–’٫٬٪", ",.%+---'.'%", "\u200b\u200e\u200f\ufeff")
_SHAPE = re.compile(r"([+-]?) ?([0-9.,' ]*[0-9][.,]?)([eE][+-]?[0-9]{1,2})?")
_ONE_MARK_THEN_THREE_DIGITS = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}")
# Groups of three, or the Indian 1,00,000.
_GROUPED = re.compile(
    r"[1-9][0-9]{0,2}([.,' ])[0-9]{3}(?:\1[0-9]{3})*|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}"
)
_TWO_READINGS = re.compile(r"([<>≤≥]?-?[1-9][0-9]{0,2}\.[0-9]{3})(%?)")


def unmistakable(number: str) -> str:
    """Write 1.125 as 1.1250, which nobody takes for thousands."""
    doubtful = _TWO_READINGS.fullmatch(number)
    return f"{doubtful[1]}0{doubtful[2]}" if doubtful else number


def read_count(text: str) -> int:
    """Read a whole number. A comma before three digits marks thousands; a point is ambiguous."""
    if "%" in _plain(text):
        raise ValueError(f"{quoted(text)} is a percentage. Enter a count.")
    number = _read(text, thousands_mark=",")
    if number != number.to_integral_value():
        raise ValueError(f"{quoted(text)} is not a whole number.")
    return int(number)


def read_percentage(text: str) -> Decimal:
    """Read a percentage with the digits as typed. None reaches 1,000, so a mark is decimal."""
    return _read(text, decimal_marks=".,", percent_sign=True)


def read_number(text: str) -> Decimal:
    """Read any amount. A point is decimal; a comma before three digits is ambiguous."""
    return _read(text, decimal_marks=".")


def read_large_number(text: str) -> Decimal:
    """Read an amount that is often in thousands, such as a cost: 20.000 is ambiguous too."""
    return _read(text)


def _plain(text: str) -> str:
    """Reduce other scripts' digits, and every kind of space, to ASCII."""
    if len(text) > _LONGEST_WITH_SPACES:
        raise ValueError(f"{quoted(text)} is not a number.")
    if not text.isascii():
        digits = (str(unicodedata.decimal(char, char)) for char in text)
        text = "".join(digits).translate(_LOOKALIKES)
    return " ".join(text.split())


def _read(
    text: str, *, thousands_mark: str = "", decimal_marks: str = "", percent_sign: bool = False
) -> Decimal:
    """The marks say how to take 1,250 or 1.250, the only spellings with two readings."""
    plain = _plain(text)
    if percent_sign:
        plain = (plain[:-1] if plain.endswith("%") else plain.removeprefix("%")).strip()
    shape = _SHAPE.fullmatch(plain) if len(plain) <= _LONGEST else None
    if shape is None:
        raise ValueError(f"{quoted(text)} is not a number.")
    sign, digits, exponent = shape.groups(default="")

    doubtful = _ONE_MARK_THEN_THREE_DIGITS.fullmatch(digits)
    if doubtful and doubtful[1] != thousands_mark:
        whole, fraction = digits.split(doubtful[1])
        if doubtful[1] not in decimal_marks:
            small = f"{whole}.{fraction}".rstrip("0").rstrip(".")
            # A fourth decimal is the way to say that three are meant.
            small += "0" if len(small) == len(digits) and not thousands_mark else ""
            raise ValueError(
                f"{quoted(text)} could mean {sign}{whole}{fraction} or {sign}{small}. "
                "Type the one you mean."
            )
    elif _GROUPED.fullmatch(digits):
        whole, fraction = digits, ""
    else:
        mark = max(digits.rfind("."), digits.rfind(","))
        whole, fraction = (digits, "") if mark < 0 else (digits[:mark], digits[mark + 1 :])
        well_grouped = mark >= 0 and digits[mark] not in whole and _GROUPED.fullmatch(whole)
        if not ((whole + fraction).isdigit() or (well_grouped and fraction.isdigit())):
            raise ValueError(f"{quoted(text)} is not one number. Check its spaces and marks.")
    number = Decimal(f"{sign}{re.sub('[^0-9]', '', whole)}.{fraction}{exponent}")
    return number or number.copy_abs()
