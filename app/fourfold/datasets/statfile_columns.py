"""One variable as pyreadstat gives it, turned into its different texts and each row's index."""

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fourfold.datasets.statfile_values import (
    Floats,
    as_typed,
    date_speller,
    spelled_numbers,
    were_widened,
)

_Ranges = Sequence[Mapping[str, Any]]


@dataclass(frozen=True)
class CodedColumn:
    """Row `r` holds `texts[indexes[r]]`, which is empty where it is missing.

    `labels` are by the text of their code. `gaps` counts the cells of each user-defined missing
    value.
    """

    texts: list[str]
    indexes: NDArray[np.integer]
    labels: dict[str, str] = field(default_factory=dict)
    gaps: dict[str, int] = field(default_factory=dict)
    is_numeric: bool = False
    was_widened: bool = False


def text_column(
    values: list[str | None],
    labels: Mapping[Any, str],
    missing: _Ranges,
    decoded: Callable[[str], str],
) -> CodedColumn:
    known: dict[str | None, int] = {}
    indexes = np.array([known.setdefault(value, len(known)) for value in values])
    texts = [decoded(value or "").strip() for value in known]
    ranges = [(decoded(each["lo"]).strip(), decoded(each["hi"]).strip()) for each in missing]
    gaps: Counter[str] = Counter()
    for at, count in enumerate(np.bincount(indexes).tolist() if ranges else ()):
        if texts[at] and any(low <= texts[at] <= high for low, high in ranges):
            gaps[texts[at]] += count
            texts[at] = ""
    named = {decoded(str(code)).strip(): decoded(label) for code, label in labels.items()}
    return CodedColumn(texts, indexes, named, dict(gaps))


def number_column(
    values: list[Any],
    labels: Mapping[Any, str],
    missing: _Ranges,
    *,
    display_format: str,
    is_32_bit: bool,
    has_letters: bool,
) -> CodedColumn:
    """With `has_letters`, some values are Stata's .a to .z, which arrive as letters."""
    gaps: dict[str, int] = {}
    if has_letters:
        letters = Counter(value for value in values if isinstance(value, str))
        gaps = {f".{letter}": count for letter, count in sorted(letters.items())}
        values = [None if isinstance(value, str) else value for value in values]
    numbers = np.array(values, np.float64) + 0.0
    for each in missing:
        low, high = each["lo"], each["hi"]
        found = (numbers >= low) & (numbers <= high)
        if found.any():
            gaps[_range_name(low, high)] = int(found.sum())
            numbers[found] = np.nan
    distinct, indexes = np.unique(numbers, return_inverse=True)
    distinct = distinct[~np.isnan(distinct)]
    if spell := date_speller(display_format):
        return CodedColumn([*map(spell, distinct.tolist()), ""], indexes, gaps=gaps)

    was_widened = not is_32_bit and were_widened(distinct)
    sign = "%" if display_format.startswith("PCT") else ""

    def spelled(some: Floats) -> list[str]:
        texts = spelled_numbers(as_typed(some) if is_32_bit or was_widened else some)
        return [text + sign for text in texts] if sign else texts

    codes = [code for code in labels if not isinstance(code, str)]
    names = spelled(np.array(codes, np.float64) + 0.0)
    named = {name: labels[code] for name, code in zip(names, codes, strict=True)}
    return CodedColumn([*spelled(distinct), ""], indexes, named, gaps, True, was_widened)


def _range_name(low: float, high: float) -> str:
    first, last = spelled_numbers(np.array([low, high]))
    if low == high:
        return first
    if math.isinf(low):
        return f"{last} or less"
    return f"{first} or more" if math.isinf(high) else f"{first} to {last}"
