"""Decide whether a variable's value labels stand in for its codes, and how each is written."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import pairwise

from fourfold.datasets import spelling
from fourfold.datasets.labels import label_key
from fourfold.inputs.fields import LONGEST_NAME

# With more, a scale whose labels repeat its numbers is a score, not a set of grades.
_MOST_GRADES = 20
# The share of a category's cells that may hold mistyped codes.
_MOST_STRAYS = 0.1
# Leaves room for a code in brackets.
_LONGEST_LABEL, _LONGEST_CODE = LONGEST_NAME - 30, 26
# In a spreadsheet these are gaps. A label was chosen, as for a genotype or an equivocal result.
_MEANT = frozenset({"null", "?"})
_GAP_CODE = re.compile(r"-?(9*[789]|77+|88+)")


@dataclass(frozen=True)
class Labelling:
    """Each is by the text of a code that occurs.

    `shown` replaces the codes, in their order. `unused` are labels whose codes stay. `gaps` are
    labels that say "missing". `marked` codes were added to their labels. `strays` are
    numbers among the shown codes that have no label.
    """

    shown: dict[str, str] = field(default_factory=dict)
    unused: dict[str, str] = field(default_factory=dict)
    gaps: dict[str, str] = field(default_factory=dict)
    marked: Sequence[str] = ()
    strays: Sequence[str] = ()


def choose_labels(counts: Mapping[str, int], value_labels: Mapping[str, str]) -> Labelling:
    """`counts` has the cells of each code, without the missing ones."""
    labels = {
        code: _shortened(text, _LONGEST_LABEL)
        for code, label in value_labels.items()
        if code in counts and (text := spelling.tidy(label))
    }
    gaps = {code: label for code, label in labels.items() if _says_missing(label)}
    labels = {code: label for code, label in labels.items() if code not in gaps}
    if not any(_is_another_number(label, code) for code, label in labels.items()):
        # A label that only repeats its code says nothing.
        labels = {code: text for code, text in labels.items() if label_key(text) != label_key(code)}
    if not labels:
        return Labelling(gaps=gaps)
    counts = {code: count for code, count in counts.items() if code not in gaps}
    numbers = {code: number for code in counts if (number := _number(code)) is not None}
    if len(numbers) > len(counts) / 2 and _is_a_scale(counts, labels, numbers):
        gaps |= {code: label for code, label in labels.items() if _says_no_number(label)}
        unused = {code: label for code, label in labels.items() if code not in gaps}
        return Labelling(unused=unused, gaps=gaps)
    codes = sorted(counts, key=lambda code: (code not in numbers, numbers.get(code, 0), code))
    shown = {code: labels.get(code, code) for code in codes}
    marked = [code for code in _mistakable(shown) if code in labels]
    shown |= {code: f"{shown[code]} ({_shortened(code, _LONGEST_CODE)})" for code in marked}
    strays = [code for code in numbers if code not in value_labels]
    return Labelling(shown, gaps=gaps, marked=marked, strays=strays)


def are_in_order(labels: Mapping[str, str]) -> bool:
    """Whether the order of these codes can be that of their labels.

    Not where the codes are letters, one stands for "unknown", or labels such as 10 and 9 were
    coded by the alphabet.
    """
    if any(_number(code) is None for code in labels) or any(map(_says_no_number, labels.values())):
        return False
    if len(labels) > 2 and any(stands_apart(code, labels) for code in labels):
        return False
    values = [cell.value for cell in map(spelling.read_cell, labels.values()) if cell]
    return all(first <= second for first, second in pairwise(values))


def stands_apart(code: str, codes: Collection[str]) -> bool:
    """Whether it is a code such as 9 or -99 that does not continue the others."""
    if not _GAP_CODE.fullmatch(code):
        return False
    return str(int(code) + (1 if code.startswith("-") else -1)) not in codes


def _is_a_scale(
    counts: Mapping[str, int], labels: Mapping[str, str], numbers: Mapping[str, float]
) -> bool:
    bare = [code for code in counts if code not in labels]
    if not bare:
        return len(labels) > _MOST_GRADES and all(
            code in re.findall(r"-?\d+(?:\.\d+)?", label) for code, label in labels.items()
        )
    named = [
        numbers[code]
        for code, label in labels.items()
        if code in numbers and not _says_no_number(label)
    ]
    share = sum(counts[code] for code in bare) / sum(counts.values())
    if len(bare) >= len(named) or share > _MOST_STRAYS:
        return True
    low, high = min(named), max(named)
    return any(low < numbers.get(code, low) < high for code in bare)


def _mistakable(shown: Mapping[str, str]) -> list[str]:
    """The codes whose labels would be read as one, or as a gap."""
    keys = {code: label_key(text) for code, text in shown.items()}
    times = Counter(keys.values())
    is_dash_a_gap = len(times) > 2 and not any("+" in str(key) for key in times)
    # 4.1 and 4.10 are one measurement, however they were coded.
    are_numbers = all(isinstance(key, Decimal) for key in times)
    return [
        code
        for code, key in keys.items()
        if (times[key] > 1 and not are_numbers)
        or (key == "-" and is_dash_a_gap)
        or spelling.is_missing(shown[code])
        or spelling.is_error(shown[code])
    ]


def _number(code: str) -> float | None:
    try:
        return float(code.removesuffix("%").replace(",", "."))
    except ValueError:
        return None


def _is_another_number(label: str, code: str) -> bool:
    key = label_key(label)
    return isinstance(key, Decimal) and key != label_key(code)


def _says_missing(label: str) -> bool:
    return spelling.is_missing(label) and spelling.folded(label) not in _MEANT


def _says_no_number(label: str) -> bool:
    """Such as "unknown" or "not done", which among other labels is one of them."""
    key = spelling.folded(label)
    return spelling.is_missing_number(label) and key not in spelling.DASHES | _MEANT


def _shortened(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most - 1]}…"
