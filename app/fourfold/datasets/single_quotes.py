"""Cells in single quotes, as Weka, SQL and Python write them. Other apostrophes are left alone."""

import re
from collections import Counter

from fourfold.datasets.source import SPACES

# A quote inside a cell is doubled, escaped, or stands within a word, as in 'O'Brien'.
_INSIDE = r"(?:[^'\\\n{barred}]++|''|\\.|(?<=\w)'(?=\w))*+"
_ANY_CELL = re.compile(r"'(?<![^\s,;|]')" + _INSIDE.format(barred=r"\t") + r"'(?![^\s,;|])")
_ESCAPED = re.compile(r"['\\]'")


def as_letters(head: str) -> str:
    """Reduce each such cell to a letter, so that what it holds is not taken for a separator."""
    return _ANY_CELL.sub("q", head)


def has_quoted_cell(head: str, separator: str) -> bool:
    if "'" not in head:
        return False
    count = sum(cell[1] is not None for cell in _cells(separator).finditer(head))
    # Between spaces, a rare quoted word is more likely a part of a name.
    return count > (head.count("\n") / 3 if separator == SPACES else 0)


def double_quoted(text: str, head: str, separator: str) -> str:
    """The same table in the quotes of CSV. `head` is its start."""
    wide, narrow = _cells(separator), _cells(separator, barred=separator)
    # The row `'t Hooft,5'` is two cells, which shows in its falling out of line with the others.
    cell = max(wide, narrow, key=lambda cell: _rows_in_line(cell.sub("q", head), separator))
    return cell.sub(_requoted, text)


def _cells(separator: str, barred: str = "") -> re.Pattern[str]:
    """Cells in double quotes are matched too, with no group, so that they are passed over."""
    edge = r"\s" if separator == SPACES else re.escape(separator) + r"\n"
    padding = "" if separator == SPACES else " *+"
    inside = _INSIDE.format(barred=re.escape(barred))
    return re.compile(
        rf"""(?<![^{edge}]){padding}(?:"(?:[^"]|"")*+"|'({inside})'){padding}(?![^{edge}])"""
    )


def _rows_in_line(head: str, separator: str) -> int:
    lines = (line for line in head.split("\n") if line.strip())
    widths = Counter(len(line.split(None if separator == SPACES else separator)) for line in lines)
    return max(widths.values(), default=0)


def _requoted(cell: re.Match[str]) -> str:
    if cell[1] is None:
        return cell[0]
    return '"' + _ESCAPED.sub("'", cell[1]).replace('"', '""') + '"'
