"""The first bytes of an SPSS or Stata file: which it is, and what pyreadstat does not pass on."""

import re
from collections.abc import Iterator
from struct import unpack_from
from typing import Literal

Program = Literal["SPSS", "Stata"]

_SPSS = rb"\$FL[23]"
# Before Stata 13: the format's number, the byte order, and a 1.
_STATA = rb"<stata_dta>|[\x66-\x73][\x00-\x02]\x01\x00"
STATFILE_SIGNATURE = _SPSS + b"|" + _STATA
_RELEASE = re.compile(rb"<stata_dta><header><release>(\d{3})")
_STATA_COLUMNS = re.compile(rb"<byteorder>([LM])SF</byteorder><K>(.{2,4}?)</K>", re.DOTALL)
# Offsets in an SPSS file, and the type of a variable's record.
_LAYOUT_CODE, _WEIGHT_SLOT, _FIRST_RECORD, _VARIABLE = 64, 76, 176, 2
_WIDEST_PIECE = 255


def program_of(content: bytes) -> Program | None:
    if re.match(_SPSS, content):
        return "SPSS"
    return "Stata" if re.match(_STATA, content) else None


def stata_format(content: bytes) -> int:
    """114 is Stata 10's, 117 Stata 13's, and 118 the first in Unicode."""
    found = _RELEASE.match(content)
    return int(found[1]) if found else content[0]


def fewest_columns(content: bytes) -> int:
    """pyreadstat takes seconds to list tens of thousands, only for them to be refused."""
    if program_of(content) == "SPSS":
        # A long text is stored in pieces, of which all but the last are as wide as can be.
        return sum(0 <= width < _WIDEST_PIECE for width in _spss_slots(content))
    if found := _STATA_COLUMNS.search(content, 0, 100):
        return int.from_bytes(found[2], "big" if found[1] == b"M" else "little")
    if content.startswith(b"<"):
        raise ValueError("The header is damaged.")
    return int.from_bytes(content[4:6], "big" if content[1] == 1 else "little")


def spss_weight(content: bytes) -> int | None:
    """The place of the WEIGHT BY variable among the numeric ones, from 0."""
    (slot,) = unpack_from(f"{_spss_order(content)}I", content, _WEIGHT_SLOT)
    if not slot:
        return None
    widths = list(_spss_slots(content))
    if widths[slot - 1]:
        raise ValueError("The weight is not a number.")
    return widths[: slot - 1].count(0)


def _spss_order(content: bytes) -> str:
    return "<" if content[_LAYOUT_CODE] else ">"


def _spss_slots(content: bytes) -> Iterator[int]:
    """For each 8 bytes of a case: 0 for a number, a text's width, or -1 where a text goes on."""
    order, at = _spss_order(content), _FIRST_RECORD
    while unpack_from(f"{order}i", content, at)[0] == _VARIABLE:
        width, has_label, missing_values = unpack_from(f"{order}3i", content, at + 4)
        yield width
        at += 32
        if has_label:
            at += 4 + (unpack_from(f"{order}I", content, at)[0] + 3) // 4 * 4
        at += 8 * abs(missing_values)
