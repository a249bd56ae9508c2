"""Find the numbers in a column that probably stand for "missing", such as -77 or 888888."""

import re
from collections.abc import Collection

import numpy as np
from numpy.typing import NDArray

from fourfold.datasets.spelling import spelled

_Floats = NDArray[np.float64]

_CLASSIC = (-9999, -999, -99, 999, 9999, 99999)
# One digit throughout, as in 77 and 99.9; nines that end lower, as in 997; or a lone 9.
_CODE_LIKE = re.compile(r"([1-9])\1+|99+[5-8]|9")
# A survey may have a code each for refused, unknown, not asked and more.
_MOST_AT_ONE_END = 5
# With fewer different values, a wide gap is no surprise.
_FEWEST_OTHERS = 5
# Gaps, as multiples of the range of the other values.
_APART, _FAR, _VERY_FAR = 0.75, 3, 10
# So many cells at each end will do, if they hold more different values than the rules look at.
_END_CELLS, _END_VALUES = 20_000, 200


def likely_codes(values: _Floats, limits: Collection[float] = ()) -> dict[float, int]:
    """Each such number, in ascending order, and how many cells hold it.

    `limits` stand for cells such as >500, which are results however far out they lie.
    """
    distinct, counts = np.unique(_both_ends(values), return_counts=True)
    found = dict[float, int]()
    # A code at one end widens the range, and so can hide one at the other.
    for _ in range(3):
        places = _at_either_end(distinct, counts)
        if not places:
            break
        found |= {float(distinct[at]): int(counts[at]) for at in places}
        distinct, counts = np.delete(distinct, places), np.delete(counts, places)
    return {code: found[code] for code in sorted(found) if code not in limits}


def _both_ends(values: _Floats) -> _Floats:
    """The values without their gaps, and without a middle that no rule here would look at."""
    ordered = np.sort(values)
    ordered = ordered[: np.searchsorted(ordered, np.nan)]
    if len(ordered) <= 2 * _END_CELLS:
        return ordered
    ends = ordered[:_END_CELLS], ordered[-_END_CELLS:]
    if min(len(np.unique(end)) for end in ends) < _END_VALUES:
        return ordered
    return np.concatenate(ends)


def _at_either_end(distinct: _Floats, counts: NDArray[np.intp]) -> list[int]:
    size = len(distinct)
    places = set[int]()
    for taken in range(1, min(_MOST_AT_ONE_END, size - 1) + 1):
        ends = (
            (range(taken), distinct[taken:]),
            (range(size - taken, size), distinct[: size - taken]),
        )
        for end, rest in ends:
            group = {float(distinct[at]): int(counts[at]) for at in end}
            codes = _codes_among(group, rest)
            places |= {at for at in end if distinct[at] in codes}
    return sorted(places)


def _codes_among(group: dict[float, int], rest: _Floats) -> list[float]:
    """`group` holds the few lowest or highest values, with their counts. `rest` is sorted."""
    low, high = float(rest[0]), float(rest[-1])
    if len(group) == 1 and _is_classic(min(group), low, high):
        return list(group)
    if len(rest) < 2:
        return []
    if max(group) < 0 <= low and _are_negative_codes(group, rest):
        return list(group)
    gap = max(min(group) - high, low - max(group)) / (high - low)
    plain = [value for value in group if not _is_code_like(value)]
    if len(plain) > 1 and len(rest) < _FEWEST_OTHERS * len(plain):
        return []
    return [
        value
        for value, count in group.items()
        if gap >= _gap_needed(value, count, others=len(rest), is_alone=plain in ([], [value]))
    ]


def _is_classic(value: float, low: float, high: float) -> bool:
    """These need not be repeated. The other values run from `low` to `high`."""
    return value in _CLASSIC and (max(-low, high) < abs(value) / 3 or value < 0 <= low)


def _gap_needed(value: float, count: int, *, others: int, is_alone: bool) -> float:
    """The less a value looks like a code, the further out it must be.

    It `is_alone` if nothing but codes lies out there with it.
    """
    if _is_code_like(value):
        if count > 1:
            return _APART if is_alone else _FAR
        return np.inf if abs(value) < 10 else _FAR if abs(value) > 100 else _VERY_FAR
    if count == 1 or (value == 0 and others < _FEWEST_OTHERS):
        return np.inf
    # An assay's ceiling is repeated too, and is nearly always a round number.
    is_round = value > 0 and len(_digits(value).rstrip("0")) <= 2
    return _VERY_FAR if is_round or others < _FEWEST_OTHERS or not is_alone else _FAR


def _are_negative_codes(negatives: dict[float, int], rest: _Floats) -> bool:
    """Below values that are never negative, a code need not be far out."""
    if len(rest) <= len(negatives):
        return False
    if all(map(_is_code_like, negatives)):
        return max(negatives.values()) > 1
    if not all(value.is_integer() and count > 1 for value, count in negatives.items()):
        return False
    # A scale may simply go on below zero, as -2, -1, 0, 1, 2 does.
    step = float(np.median(np.diff(rest[:100])))
    is_minus_one = list(negatives) == [-1] and rest[-1] >= 10
    return bool(is_minus_one or rest[0] - max(negatives) > 2 * step)


def _is_code_like(value: float) -> bool:
    # 1.1 and 5.5 are everyday measurements.
    has_enough_digits = value.is_integer() or len(_digits(value)) > 2
    return has_enough_digits and abs(value) >= 9 and bool(_CODE_LIKE.fullmatch(_digits(value)))


def _digits(value: float) -> str:
    return spelled(abs(value)).replace(".", "").lstrip("0")
