"""What calamine leaves out: it reads an error as a blank, and 85% as 0.85."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

PERCENT = "%"
NOT_CALCULATED = "#NOT CALCULATED!"
# The last two are Thai Excel's.
_BUILT_IN_PERCENT = (9, 10, 67, 68)
# A % that is quoted or escaped is only printed, and multiplies nothing.
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}

Area = tuple[tuple[int, int], tuple[int, int]]


@dataclass
class Marks:
    """`cells` maps (row, column) to PERCENT, or to the text that the cell shows."""

    cells: dict[tuple[int, int], str] = field(default_factory=dict)
    merged: list[Area] = field(default_factory=list)
    hidden_rows: bool = False
    formats_unread: bool = False


def percent_styles(format_keys: Sequence[int], formats: Mapping[int, str]) -> set[int]:
    """Given each style's key and the workbook's own formats, the styles that show a percentage."""
    is_percent = dict.fromkeys(_BUILT_IN_PERCENT, True) | {
        key: "%" in _LITERAL.sub("", code) for key, code in formats.items() if code
    }
    return {style for style, key in enumerate(format_keys) if is_percent.get(key)}


def error_text(code: int) -> str:
    """Spell an error as xls and xlsb store it."""
    return _ERRORS.get(code, "#VALUE!")
