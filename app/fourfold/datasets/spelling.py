"""What one cell's text can mean, before its column has a say."""

import math
import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass
from decimal import Decimal

from fourfold.inputs.fields import UNSEEN
from fourfold.inputs.typed_numbers import read_percentage

# Not "none", "nil" or "ND", which are results as often as gaps.
_MISSING = frozenset(
    {"", ".", "..", "?", "na", "n/a", "n.a.", "n.a", "#n/a", "#na", "<na>", "nan", "null"}
    | {"(null)", "#null!", "\\n", "missing", "(missing)", "(blank)", "not available"}
)
_NO_NUMBER = frozenset({"unknown", "not done", "not measured", "not tested", "not recorded"})
DASHES = frozenset({"-", "--", "---", "–", "—", "−"})

_SIMPLE = re.compile(r"-?[0-9]{1,20}(?:([.,])[0-9]{1,20})?")
_DIGIT = re.compile(r"\d")
# Spreadsheets keep a number as text by writing '12 or ="12".
_KEPT_AS_TEXT = re.compile(r"'(.*)|=\"(.*)\"")
_PARTS = re.compile(r"(<=|>=|[<>≤≥＜＞])? ?(.+?)([eE][+-]?[0-9]{1,3})? ?([%％])?")
_OPERATORS = {"<=": "≤", ">=": "≥", "＜": "<", "＞": ">"}
_TWO_READINGS = re.compile(r"[^0-9.,]*[1-9][0-9]{0,2}[.,][0-9]{3}")
_LONGEST = 80
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]+")
# Longer than any name. Composing a run of accents takes the square of its length.
_LONGEST_COMPOSED = 2000
_MONTH = r"(?:jan|feb|m[aä]r|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]*\.?"
_DATE = re.compile(
    r"\d{1,4}([-/.])\d{1,2}\1\d{1,4}([ T].*)?|\d{1,2}:\d\d(:[\d.]+)?"
    rf"|\d{{1,2}}[-. /]*{_MONTH}([-. /]*\d{{2,4}})?|{_MONTH}[-. /]*\d{{1,4}}",
    re.IGNORECASE,
)
_CURRENCY = "[$£¥\u20a0-\u20bf]"
# One letter straight after a digit is more often a grade, as in 2a.
_WITH_UNIT = re.compile(
    rf"[-−<>]?(?:(?P<before>[A-Z]{{0,2}}{_CURRENCY}) ?-?)?\d(?:[\d., ]*\d)?"
    rf"(?: ?(?P<after>{_CURRENCY}|(?:(?<= )|(?=\D\D))[^\W\d][\w/]{{0,11}}))?"
)
_ERROR = re.compile(r"#[A-ZÄÖÜ¡¿/0_ ]{3,}[!?]|#{3,}|Err:\d+")


@dataclass(frozen=True)
class Reading:
    """`mark` is the decimal mark that `value` assumes, or "" where the cell has no mark.

    A `doubtful` cell, such as 1,250, is a thousand times more under the other decimal mark.
    """

    value: Decimal
    mark: str = ""
    doubtful: bool = False
    operator: str = ""
    percent: bool = False

    def under(self, mark: str) -> Decimal:
        return self.value.scaleb(3) if self.doubtful and mark != self.mark else self.value


def tidy(text: str) -> str:
    """One line of printable text, with single spaces."""
    if text.isascii() and " " not in text and text.isprintable():
        return text
    if not text.isprintable():
        text = _CONTROL.sub(" ", text).translate(UNSEEN)
    text = " ".join(text.split())
    return unicodedata.normalize("NFC", text) if len(text) <= _LONGEST_COMPOSED else text


def folded(text: str) -> str:
    """What spellings that differ only in case and spaces have in common."""
    return tidy(text).casefold()


def without_spaces(text: str) -> str:
    return folded(text).replace(" ", "").replace("_", "")


def unquoted(text: str) -> str:
    is_wrapped = len(text) > 1 and text[0] == text[-1] == "'"
    return text[1:-1].replace("''", "'") if is_wrapped else text


def the_one_meant(typed: str, names: Collection[str]) -> str | None:
    """The only name that matches, spelled ever more loosely."""
    # It may be copied from the file, with the quotes or the comma that reading takes off.
    for text in dict.fromkeys([typed, unquoted(typed.strip().removesuffix(","))]):
        for key in (str, folded, without_spaces):
            wanted = key(text)
            found = [name for name in names if key(name) == wanted]
            if len(found) == 1:
                return found[0]
    return None


def header_key(text: str) -> str:
    """What `True positives`, `true_positives` and `TruePositives (n)` have in common."""
    bare = re.sub(r"\(.{0,20}\)$|\[.{0,20}\]$", "", folded(text)) or folded(text)
    return re.sub(r"[^\w+<>=≤≥]|_", "", re.sub(r"[-−–]\s*$", "minus", bare))


def is_missing(text: str) -> bool:
    return folded(text) in _MISSING


def is_missing_number(text: str) -> bool:
    key = folded(text)
    return key in _MISSING or key in DASHES or key in _NO_NUMBER


def is_date(text: str) -> bool:
    return len(text) <= _LONGEST and _DATE.fullmatch(text) is not None


def is_error(text: str) -> bool:
    return _ERROR.fullmatch(text) is not None


def is_number(text: str) -> bool:
    return _SIMPLE.fullmatch(text) is not None or read_cell(text) is not None


def unit_of(text: str) -> str | None:
    """The £ of £250, or the mg/L of 4.5 mg/L."""
    if len(text) > _LONGEST or is_number(text) or is_date(text):
        return None
    found = _WITH_UNIT.fullmatch(tidy(text))
    return found["before"] or found["after"] if found else None


def read_cell(text: str) -> Reading | None:
    if simple := _SIMPLE.fullmatch(text):
        value = Decimal(text.replace(",", "."))
        doubtful = _TWO_READINGS.fullmatch(text) is not None
        return Reading(value or value.copy_abs(), simple[1] or "", doubtful)
    return read_any_cell(text)


def read_any_cell(text: str) -> Reading | None:
    """The slow way, which gives the same answer for a simple number."""
    if len(text) > _LONGEST or not _DIGIT.search(text):
        return None
    text = tidy(text)
    if kept := _KEPT_AS_TEXT.fullmatch(text):
        text = kept[1] or kept[2] or ""
    parts = _PARTS.fullmatch(text)
    if parts is None:
        return None
    operator, digits, exponent, percent = parts.groups(default="")
    try:
        value = read_percentage(digits)
    except ValueError:
        return None
    if exponent:
        value = value.scaleb(int(exponent[1:]))
    if not math.isfinite(value):
        return None
    digits = unicodedata.normalize("NFKC", digits)
    marks = re.sub(r"[^.,]", "", digits)
    mark = marks[-1:]
    if len(marks) > 1 and len(set(marks)) == 1:
        mark = other_mark(mark)
    return Reading(
        value,
        mark,
        doubtful=not exponent and _TWO_READINGS.fullmatch(digits) is not None,
        operator=_OPERATORS.get(operator, operator),
        percent=bool(percent) or "%" in digits,
    )


def other_mark(mark: str) -> str:
    return "," if mark == "." else "."


def spelled(value: float | Decimal) -> str:
    """The shortest text that reads back as this number."""
    return repr(float(value) + 0.0).removesuffix(".0")
