"""From a column to scores on which higher suggests the condition, and from scores back to words."""

import re
from collections.abc import Collection, Mapping, Sequence, Sized
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from fourfold.datasets.column import Column
from fourfold.datasets.missing_offers import BIAS
from fourfold.datasets.spelling import unquoted
from fourfold.document import rounding
from fourfold.document.blocks import Note
from fourfold.document.phrases import listed
from fourfold.inputs.errors import InputError, Problem, quoted
from fourfold.inputs.fields import to_amount
from fourfold.stats.roc import Curve, curve_of
from fourfold.tables.label_roles import obvious_role
from fourfold.tables.truth import Truth
from .inputs import MOST_MARKERS, RocInputs

MOST_GRADES = 20
SIGNS = {">=": "≥", "<=": "≤", ">": ">", "<": "<"}


def cutoff_text(value: float | str) -> str:
    return value if isinstance(value, str) else rounding.typed(value)


def operator_for(lower: bool, inclusive: bool) -> str:
    return ("<" if lower else ">") + ("=" if inclusive else "")


def _has_two_values(curve: Curve) -> bool:
    return len(curve.values) == 2


def is_from_a_search(curve: Curve, best: Sized) -> bool:
    """Whether a best cut-off was picked from among several. A yes/no test has only the one."""
    return len(best) > 0 and not _has_two_values(curve)


@dataclass(frozen=True)
class Rule:
    """A result is positive when `value operator cutoff`. `index` is its place on the curve."""

    cutoff: float | str
    operator: str
    index: int

    def __str__(self) -> str:
        return f"{SIGNS[self.operator]} {cutoff_text(self.cutoff)}"


@dataclass(frozen=True)
class Marker:
    """`values` has NaN in each row that is not used. `words` spells grades and censored values."""

    name: str
    values: NDArray[np.float64]
    is_case: NDArray[np.bool_]
    lower: bool
    is_graded: bool
    words: Mapping[float, str]

    @cached_property
    def complete(self) -> NDArray[np.bool_]:
        return ~np.isnan(self.values)

    @property
    def scores(self) -> NDArray[np.float64]:
        return -self.values if self.lower else self.values

    @cached_property
    def curve(self) -> Curve:
        return self.curve_among(self.complete)

    @property
    def is_yes_no(self) -> bool:
        return _has_two_values(self.curve)

    def curve_among(self, rows: NDArray[np.bool_]) -> Curve:
        scores = self.scores
        return curve_of(cases=scores[rows & self.is_case], controls=scores[rows & ~self.is_case])

    def value(self, index: int) -> float:
        score = float(self.curve.values[index])
        return (-score if self.lower else score) + 0.0

    def _operator(self, inclusive: bool) -> str:
        return operator_for(self.lower, inclusive)

    def rank_of(self, grade: str) -> float | None:
        wanted = _key(grade)
        return next((rank for rank, word in self.words.items() if _key(word) == wanted), None)

    def position(self, rule: Rule) -> float:
        """Where a rule's cut-off lies among the values."""
        if isinstance(rule.cutoff, str):
            return next(value for value, word in self.words.items() if word == rule.cutoff)
        return rule.cutoff

    def rule(self, index: int, inclusive: bool) -> Rule:
        """Word a point of the curve with an observed value."""
        inclusive = index == 0 or (inclusive and index < len(self.curve.values))
        value = self.value(index if inclusive else index - 1)
        word = self.words.get(value)
        if word is None or self.is_graded:
            return Rule(value if word is None else word, self._operator(inclusive), index)
        # "At least >500" is "over 500", and "over <0.01" is "at least 0.01".
        is_below, is_beyond = word.startswith(("<", "≤")), word.startswith(("≤", "≥"))
        if (is_below == self.lower) == inclusive and not is_beyond:
            bound = float(np.nextafter(value, np.inf if is_below else -np.inf))
            return Rule(bound, self._operator(not inclusive), index)
        return Rule(word, self._operator(inclusive), index)

    def own_rule(self, cutoff: float | str, inclusive: bool) -> Rule | None:
        """Place a user's cut-off, or give None if it is not of this marker's kind."""
        value: float | str | None = cutoff
        if self.is_graded:
            value = self.rank_of(cutoff if isinstance(cutoff, str) else rounding.exact(cutoff))
            cutoff = cutoff if value is None else self.words[value]
        if not isinstance(value, float):
            return None
        index = self.curve.index_of(-value if self.lower else value, inclusive=inclusive)
        return Rule(cutoff, self._operator(inclusive), index)


def _key(word: str) -> str:
    return "".join(unquoted(word.strip()).split()).casefold()


def default_markers(inputs: RocInputs, truth: str) -> list[Column]:
    """Numeric columns and plain yes/no tests, which need no word from the user."""
    group = _key(inputs.group or "")
    return [
        column
        for column in inputs.dataset.columns
        if column.name != truth
        and _key(column.name) != group
        and not column.looks_like_identifier
        and (column.kind == "numbers" or obvious_order(column.few_labels(2) or []))
    ]


def chosen_columns(
    inputs: RocInputs, truth: str, ruled: Collection[str]
) -> tuple[list[Column], list[Note]]:
    """`ruled` are the columns that the user gave a cut-off."""
    if inputs.marker:
        by_name = {
            column.name: column
            for column in (inputs.dataset.column(name, field="marker") for name in inputs.marker)
        }
        if truth in by_name:
            raise InputError("marker", f"{quoted(truth)} cannot be both the truth and a marker.")
        if stray := [name for name in ruled if name not in by_name]:
            message = f"{quoted(stray[0])} is not among the markers. Add it, or remove its rule."
            raise inputs.refusal("positive_when", message)
        names = listed([quoted(name) for name in by_name])
        ticked = Note("markers_assumed", f"Ticked for you under Markers: {names}.", "info")
        return list(by_name.values()), [ticked] if inputs.is_suggested else []
    columns = []
    if "marker" not in inputs.model_fields_set:
        wanted = {*ruled, *(column.name for column in default_markers(inputs, truth))}
        columns = [column for column in inputs.dataset.columns if column.name in wanted]
    if not 0 < len(columns) <= MOST_MARKERS:
        message = f"choose the columns to analyse, from 1 to {MOST_MARKERS}."
        raise inputs.refusal("marker", message, "missing")
    names = listed([quoted(column.name) for column in columns])
    return columns, [Note("markers_assumed", f"No marker was named, so this uses {names}.", "info")]


def obvious_order(labels: Sequence[str]) -> list[str] | None:
    """Put a yes/no pair in order. Grades are never guessed."""
    by_role = {obvious_role(label): label for label in labels}
    if len(labels) == 2 and set(by_role) == {"positive", "negative"}:
        return [by_role["negative"], by_role["positive"]]
    return None


def given_order(entries: Sequence[str], labels: Sequence[str]) -> list[str] | None:
    """Find the user's order for these labels: of those that hold them all, the shortest."""
    known = {_key(label): label for label in labels}
    orders = [re.split(r"\s+<\s+", entry) for entry in entries]
    orders += [re.split("[<,;]", entry) for entry in entries]
    # A program may send one grade to an entry.
    orders.append(list(entries))
    keyed = [[_key(word) for word in order] for order in orders]
    fitting = [keys for keys in keyed if all(keys.count(key) == 1 for key in known)]
    if not fitting:
        return None
    shortest = min(map(len, fitting))
    readings = {
        tuple(known[key] for key in keys if key in known)
        for keys in fitting
        if len(keys) == shortest
    }
    if len(readings) > 1:
        raise InputError(
            "order",
            f"Order of grades: {listed([quoted(label) for label in labels])} are given in two "
            "orders. Give one, and say of a marker that runs the other way that low is suggestive.",
        )
    return list(readings.pop())


def read_marker(inputs: RocInputs, column: Column, truth: Truth) -> tuple[Marker, list[Note]]:
    is_graded = (column.kind == "words" and not column.hides_numbers) or _is_ordered_by_user(
        inputs, column
    )
    if is_graded:
        values, words, notes = _grades(inputs, column)
    else:
        numbers = column.numbers(field="marker")
        values, words, notes = numbers.values, numbers.censored, numbers.notes
    lower = {inputs.dataset.column(name, field="lower").name for name in inputs.lower}
    marker = Marker(
        name=column.name,
        values=np.where(truth.usable, values, np.nan),
        is_case=truth.is_case,
        lower=column.name in lower,
        is_graded=is_graded,
        words=words,
    )
    for side, rows in (("with", truth.is_case), ("without", ~truth.is_case)):
        if not (marker.complete & rows).any():
            message = f"{quoted(column.name)} has no value for anyone {side} the condition."
            raise InputError("marker", message)
    return marker, list(notes)


def _is_ordered_by_user(inputs: RocInputs, column: Column) -> bool:
    """Grades such as 0, 1, 2, trace are mostly numbers."""
    labels = column.few_labels(MOST_GRADES) if inputs.order else None
    return bool(labels and not _all_numbers(labels) and given_order(inputs.order, labels))


def _all_numbers(labels: Sequence[str]) -> bool:
    try:
        for label in labels:
            to_amount(label)
    except ValueError:
        return False
    return True


def _unordered(column: Column, labels: Sequence[str]) -> Problem:
    """Beside a yes and a no, another word may be a gap rather than a grade."""
    message = (
        f"{quoted(column.name)} holds words: {listed([quoted(label) for label in labels])}. Put "
        "them in order from lowest to highest, with < between them."
    )
    others = [label for label in labels if obvious_role(label) is None]
    if not obvious_order([label for label in labels if label not in others]):
        return Problem("order", message, "missing")
    message += f" Or treat a word as missing. {BIAS}"
    return Problem("order", message, "missing", offers=column.offers_to_drop(others))


def _grades(
    inputs: RocInputs, column: Column
) -> tuple[NDArray[np.float64], dict[float, str], list[Note]]:
    name = quoted(column.name)
    if column.few_labels(MOST_GRADES) is None:
        message = f"{name} holds neither numbers nor up to {MOST_GRADES} grades."
        raise InputError("marker", message)
    labels = column.labels(field="marker")
    order = given_order(inputs.order, labels.names) or obvious_order(labels.names)
    if order is None:
        raise InputError.of([_unordered(column, labels.names)])
    # A missing cell's code of −1 picks the NaN at the end.
    ranks = np.array([*(order.index(label) for label in labels.names), np.nan], dtype=float)
    note = Note("grade_order", f"{name} is ordered {' < '.join(order)}.", "info")
    return ranks[labels.codes], {float(rank): word for rank, word in enumerate(order)}, [note]
