"""From a column to scores on which higher suggests the condition, and from scores back to words."""

from collections.abc import Collection, Sized
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from fourfold.datasets.column import Column
from fourfold.document import rounding
from fourfold.document.blocks import Note
from fourfold.document.phrases import listed
from fourfold.inputs.errors import InputError, quoted
from fourfold.stats.roc import Curve, curve_of
from fourfold.tables.grades import grade_key, obvious_order
from fourfold.tables.rules import SIGNS
from fourfold.tables.scale import ColumnScale, cutoff_text, read_scale
from fourfold.tables.truth import Truth
from .inputs import MOST_MARKERS, RocInputs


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


@dataclass(frozen=True, kw_only=True)
class Marker(ColumnScale):
    """`values` has NaN in each row that is not used."""

    is_case: NDArray[np.bool_]
    lower: bool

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
        # Twice as fast as indexing, where cases and controls are mixed.
        cases, controls = (scores.compress(rows & side) for side in (self.is_case, ~self.is_case))
        return curve_of(cases=cases, controls=controls)

    def value(self, index: int) -> float:
        score = float(self.curve.values[index])
        return (-score if self.lower else score) + 0.0

    def _operator(self, inclusive: bool) -> str:
        return operator_for(self.lower, inclusive)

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


def default_markers(inputs: RocInputs, truth: str) -> list[Column]:
    """Numeric columns and plain yes/no tests, which need no word from the user."""
    group = grade_key(inputs.group or "")
    return [
        column
        for column in inputs.dataset.columns
        if column.name != truth
        and grade_key(column.name) != group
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
        return list(by_name.values()), list(inputs.suggestion_notes)
    columns = []
    if "marker" not in inputs.model_fields_set:
        wanted = {*ruled, *(column.name for column in default_markers(inputs, truth))}
        columns = [column for column in inputs.dataset.columns if column.name in wanted]
    if not 0 < len(columns) <= MOST_MARKERS:
        message = f"choose the columns to analyse, from 1 to {MOST_MARKERS}."
        raise inputs.refusal("marker", message, "missing")
    names = listed([quoted(column.name) for column in columns])
    return columns, [Note("markers_assumed", f"No marker was named, so this uses {names}.", "info")]


def read_marker(inputs: RocInputs, column: Column, truth: Truth) -> tuple[Marker, list[Note]]:
    scale, notes = read_scale(column, inputs.order, field="marker")
    lower = {inputs.dataset.column(name, field="lower").name for name in inputs.lower}
    marker = Marker(
        **vars(replace(scale, values=np.where(truth.usable, scale.values, np.nan))),
        is_case=truth.is_case,
        lower=column.name in lower,
    )
    for side, rows in (("with", truth.is_case), ("without", ~truth.is_case)):
        if not (marker.complete & rows).any():
            message = f"{quoted(column.name)} has no value for anyone {side} the condition."
            raise InputError("marker", message)
    return marker, notes
