"""Numbers as people read them: rounded half up, and never to a certainty that they lack."""

import math
from collections.abc import Callable
from decimal import ROUND_FLOOR, ROUND_HALF_UP, Context, Decimal
from typing import Literal

from fourfold.stats.estimate import Estimate

Kind = Literal["count", "percent", "points", "ratio", "index", "exact", "p", "money", "qaly"]

UNDEFINED = "undefined"
UNKNOWN = "unknown"
_MOST_DECIMALS = 4
_MOST_DIGITS = 16
_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
# Wide enough to write out any float.
_HALF_UP = Context(prec=400, rounding=ROUND_HALF_UP)


def _decimal(value: float) -> Decimal:
    # Fifteen digits recover the exact fraction at a tie: 23/80 is stored as 0.287499…
    return Decimal(f"{value:.15g}")


def _round(number: Decimal, decimals: int) -> Decimal:
    return _HALF_UP.quantize(number, Decimal(1).scaleb(-decimals))


def _significant(number: Decimal, digits: int) -> Decimal:
    rounded = _round(number, digits - 1 - number.adjusted())
    # 9.996 rounds up to 10.00, which has a digit too many.
    return _round(rounded, digits - 1 - rounded.adjusted())


def _written(number: Decimal) -> str:
    return f"{number or number.copy_abs():,f}".replace("-", "−")


def _as_power(number: Decimal) -> str:
    power = number.adjusted()
    return f"{_written(number.scaleb(-power))}×10{str(power).translate(_SUPERSCRIPT)}"


def _in_brief(value: float, digits: int) -> str:
    """Rounded to significant digits, without a run of zeros that no one could count."""
    number = _significant(_decimal(value), digits)
    return _written(number) if -7 < number.adjusted() < 9 else _as_power(number)


def _short_of(end: int, number: Decimal, decimals: int) -> str:
    """Add decimals until a value near `end` no longer looks like it."""
    for places in range(decimals, decimals + _MOST_DECIMALS):
        rounded = _round(number, places)
        if abs(rounded) != end:
            return _written(rounded)
    nearest = end - Decimal(1).scaleb(1 - decimals - _MOST_DECIMALS)
    return f">{nearest}" if number > 0 else f"<−{nearest}"


def fixed(value: float, decimals: int) -> str:
    if abs(value) >= 10 ** (_MOST_DIGITS - min(decimals, _MOST_DECIMALS)):
        return _in_brief(value, 3)
    return _written(_round(_decimal(value), decimals))


def whole(value: float) -> int:
    return int(_round(_decimal(value), 0))


def count(value: float) -> str:
    return f"{value:,}" if isinstance(value, int) and value >= 0 else fixed(value, 0)


def _is_clear(value: float, decimals: int) -> bool:
    """Away from a tie, Python's own rounding agrees with ours and is ten times as quick."""
    return abs(value * 10.0**decimals % 1 - 0.5) > 1e-6


def percent(value: float) -> str:
    if 0.01 <= value < 0.999 and _is_clear(value, 3):
        return f"{value:.1%}"
    if value in (0, 1):
        return f"{value * 100 + 0:.0f}%".lstrip("-")
    number = _decimal(value) * 100
    if abs(number) < Decimal(1).scaleb(-_MOST_DECIMALS):
        return "<0.0001%" if value > 0 else ">−0.0001%"
    if abs(number) < Decimal("0.995"):
        return _written(_significant(number, 2)) + "%"
    return (_short_of(100, number, 1) if abs(value) < 1 else _written(_round(number, 1))) + "%"


def points(value: float) -> str:
    """A difference of two fractions, in percentage points."""
    return percent(value).removesuffix("%")


def ratio(value: float) -> str:
    if 0.001 <= value < 999 and _is_clear(value, 2 - math.floor(math.log10(value))):
        return f"{value:#.3g}".removesuffix(".")
    return _in_brief(value, 3) if value else "0"


def index(value: float) -> str:
    """A score such as kappa or an AUC, on which 1 is perfect."""
    if 0 < value < 0.999 and _is_clear(value, 3):
        return f"{value:.3f}"
    return _short_of(1, _decimal(value), 3) if abs(value) < 1 else fixed(value, 3)


def money(value: float) -> str:
    """In any currency: whole units from 1,000, and hundredths below that where there are any."""
    if 0 < abs(value) < 0.01:
        return _in_brief(value, 2)
    return fixed(value, 0 if abs(value) >= 1000 else 2).removesuffix(".00")


def money_at_most(value: float) -> str:
    """A ceiling, such as a break-even price, which rounding up would overstep."""
    number = _decimal(value)
    if value >= 10**_MOST_DIGITS or 0 < value < 0.01:
        step = number.adjusted() - (2 if value > 1 else 1)
    else:
        step = 0 if value >= 1000 else -2
    return money(float(number.quantize(Decimal(1).scaleb(step), ROUND_FLOOR, _HALF_UP)))


def qaly(value: float) -> str:
    """Strategies often differ by thousandths, and a real difference must not show as none."""
    if abs(value) < 0.001:
        return _in_brief(value, 2) if value else "0"
    return fixed(value, 4)


def exact(value: float) -> str:
    """A value that the user gave or observed, which rounding would falsify."""
    return f"{Decimal(repr(value)).normalize():f}".replace("-", "−")


def typed(value: float) -> str:
    """As `exact`, for reading only: a long run of zeros becomes a power of ten."""
    number = Decimal(repr(value)).normalize()
    return exact(value) if -13 < number.adjusted() < _MOST_DIGITS else _as_power(number)


def p_value(value: float) -> str:
    """Two decimals, or three below 0.1, and more where 0.05 would hide which side it is on."""
    number = _decimal(value)
    if number < Decimal("0.001"):
        return "<0.001"
    if number >= Decimal("0.0995"):
        return ">0.99" if Decimal("0.995") <= number < 1 else fixed(value, 2)
    if Decimal("0.0495") <= number < Decimal("0.05"):
        return "<0.05" if number >= Decimal("0.04995") else fixed(value, 4)
    return fixed(value, 3)


def given_points(value: float) -> str:
    """A fraction that the user typed as a percentage, as they typed it."""
    return f"{value * 100:.14g}" if value >= 1e-6 else f"{(_decimal(value) * 100).normalize():f}"


def given_percent(value: float) -> str:
    return f"{given_points(value)}%"


_WRITERS: dict[Kind, Callable[[float], str]] = {
    "count": count,
    "percent": percent,
    "points": points,
    "ratio": ratio,
    "index": index,
    "exact": typed,
    "p": p_value,
    "money": money,
    "qaly": qaly,
}


def show(value: float | None, kind: Kind) -> str:
    if value is None:
        return UNDEFINED
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    return _WRITERS[kind](value)


def limits(measure: Estimate, kind: Kind) -> str:
    """The interval alone, as 59.8–85.8, or nothing where there is none."""
    if measure.lower is None or measure.upper is None:
        return ""
    lower = show(measure.lower, kind).removesuffix("%")
    upper = show(measure.upper, kind).removesuffix("%")
    # A dash beside a minus sign or an inequality is easily misread.
    plain = lower[0].isdigit() and upper[0] not in "<>"
    return f"{lower}–{upper}" if plain else f"{lower} to {upper}"


def with_limits(measure: Estimate, kind: Kind, label: str = "", *, infinite: str = "∞") -> str:
    """75.0% (59.8–85.8), or with a label, 75.0% (95% CI 59.8–85.8)."""
    value = infinite if measure.estimate == math.inf else show(measure.estimate, kind)
    interval = limits(measure, kind)
    return f"{value} ({f'{label} {interval}'.lstrip()})" if interval else value
