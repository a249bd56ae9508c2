"""The first bytes of an SPSS or Stata file: which it is, and what pyreadstat does not pass on."""

import re
from struct import unpack_from
from typing import Literal

Program = Literal["SPSS", "Stata"]

_SPSS = rb"\$FL[23]"
# Before Stata 13: the format's number, the byte order, and a 1.
_STATA = rb"<stata_dta>|[\x66-\x73][\x00-\x02]\x01\x00"
STATFILE_SIGNATURE = _SPSS + b"|" + _STATA
_RELEASE = re.compile(rb"<stata_dta><header><release>(\d{3})")
# Offsets in an SPSS file, and the type of a variable's record.
_LAYOUT_CODE, _WEIGHT_SLOT, _FIRST_RECORD, _VARIABLE = 64, 76, 176, 2


def program_of(content: bytes) -> Program | None:
    if re.match(_SPSS, content):
        return "SPSS"
    return "Stata" if re.match(_STATA, content) else None


def stata_format(content: bytes) -> int:
    """114 is Stata 10's, 117 Stata 13's, and 118 the first in Unicode."""
    found = _RELEASE.match(content)
    return int(found[1]) if found else content[0]


def spss_weight(content: bytes) -> int | None:
    """The place of the WEIGHT BY variable among the numeric ones, from 0.

    The header counts slots of 8 bytes. Each has a record, in which a number's width is 0.
    """
    order = "<" if content[_LAYOUT_CODE] else ">"
    (slot,) = unpack_from(f"{order}i", content, _WEIGHT_SLOT)
    if not slot:
        return None
    at, widths = _FIRST_RECORD, []
    for _ in range(slot):
        kind, width, has_label, missing_values = unpack_from(f"{order}4i", content, at)
        if kind != _VARIABLE:
            raise ValueError("The weight is not among the variables.")
        widths.append(width)
        at += 32
        if has_label:
            at += 4 + (unpack_from(f"{order}I", content, at)[0] + 3) // 4 * 4
        at += 8 * abs(missing_values)
    if widths[-1:] != [0]:
        raise ValueError("The weight is not a number.")
    return widths.count(0) - 1
