"""Spell the numbers of an SPSS or Stata variable as its user sees them. A date is no number."""

import re
from collections.abc import Callable
from datetime import datetime, timedelta

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

_SPSS_START = datetime.fromisoformat("1582-10-14")
_STATA_START = datetime.fromisoformat("1960-01-01")
_SPSS_DATE = re.compile(r"[AEJS]?DATE|YMDHMS|QYR|MOYR|WKYR")
_SPSS_DURATION = re.compile(r"[DM]?TIME")
# Not %ty, since a year is the number that it shows.
_STATA_DATE = re.compile(r"%-?(?:t([cCdwmqhb])|d)")
_MONTHS_IN = {"m": 1, "q": 3, "h": 6}
_WEEKS = 52
# No one types so many digits, and a 32-bit number shows about as many once it is widened.
_WIDENED_LENGTH = 15


def date_speller(display_format: str) -> Callable[[float], str] | None:
    """None where the format is not that of a date or a time."""
    if _SPSS_DURATION.match(display_format):
        return _forgiving(_duration)
    if _SPSS_DATE.match(display_format):
        return _forgiving(lambda seconds: _moment(_SPSS_START + timedelta(seconds=seconds)))
    if found := _STATA_DATE.match(display_format):
        unit = found[1] or "d"
        return _forgiving(lambda count: _stata_date(count, unit))
    return None


def spelled_numbers(values: Floats) -> list[str]:
    return [repr(value).removesuffix(".0") for value in values.tolist()]


def as_typed(values: Floats) -> Floats:
    """The shortest decimals that give these 32-bit numbers: 4.1 for 4.099999904632568."""
    shortest = values.astype(np.float32).astype(str).astype(np.float64)
    return np.where(values == np.rint(values), values, shortest)


def were_widened(values: Floats) -> bool:
    """Whether 64-bit numbers were once 32-bit ones, as after a conversion from Stata."""
    with np.errstate(over="ignore"):
        if (values.astype(np.float32) != values).any():
            return False
    fractions = values[values != np.rint(values)]
    return any(len(repr(value)) >= _WIDENED_LENGTH for value in fractions.tolist())


def _forgiving(spell: Callable[[float], str]) -> Callable[[float], str]:
    def spelled(value: float) -> str:
        try:
            return spell(value)
        except (OverflowError, ValueError):
            return "an impossible date"

    return spelled


def _moment(moment: datetime) -> str:
    return moment.isoformat(" ", "seconds").removesuffix(" 00:00:00")


def _duration(seconds: float) -> str:
    minutes, second = divmod(round(abs(seconds)), 60)
    return f"{'-' * (seconds < 0)}{minutes // 60}:{minutes % 60:02}:{second:02}"


def _stata_date(count: float, unit: str) -> str:
    """A week, month, quarter or half-year is given by its first day."""
    if unit in "cC":
        return _moment(_STATA_START + timedelta(milliseconds=count))
    whole = int(count // 1)
    if unit == "b":  # Its calendar is in another file.
        return f"business day {whole}"
    if unit == "d":
        return _moment(_STATA_START + timedelta(days=whole))
    if unit == "w":
        years, week = divmod(whole, _WEEKS)
        return _moment(_STATA_START.replace(_STATA_START.year + years) + timedelta(weeks=week))
    years, month = divmod(whole * _MONTHS_IN[unit], 12)
    return _moment(_STATA_START.replace(_STATA_START.year + years, month + 1))
