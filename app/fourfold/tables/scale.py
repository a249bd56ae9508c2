"""A column as values from low to high, be they numbers or grades, and a cut-off's place on it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from fourfold.datasets import spelling
from fourfold.datasets.column import Column
from fourfold.document import rounding
from fourfold.document.blocks import Note
from fourfold.document.phrases import some_quoted
from fourfold.inputs.errors import InputError, quoted
from fourfold.inputs.fields import to_amount
from fourfold.tables.grades import (
    MOST_GRADES,
    are_numbers,
    given_order,
    grade_key,
    known_order,
    unordered,
    whole_order,
)
from fourfold.tables.rules import SIGNS, ColumnRule, split_operator


def cutoff_text(value: float | str) -> str:
    return value if isinstance(value, str) else rounding.typed(value)


@dataclass(frozen=True, kw_only=True)
class ColumnScale:
    """`values` has NaN in each row without one. `words` spells grades and censored values.

    `by_code` has the grade for each of a file's own codes, where those set the order.
    """

    name: str
    values: NDArray[np.float64]
    is_graded: bool
    words: Mapping[float, str]
    by_code: Mapping[str, str] = field(default_factory=dict)

    def rank_of(self, grade: str) -> float | None:
        ranks = {grade_key(word): rank for rank, word in self.words.items()}
        coded = self.by_code.get(grade.strip(), grade)
        return ranks.get(grade_key(grade), ranks.get(grade_key(coded)))

    def with_signed_grade(self, rule: ColumnRule) -> ColumnRule:
        """Where a grade is called >10, `> 10` can only mean that grade."""
        if self.is_graded and rule.operator != "=" and self.rank_of(rule.value) is None:
            for sign in (rule.operator, SIGNS[rule.operator]):
                if self.rank_of(sign + rule.value) is not None:
                    return ColumnRule(rule.column, "=", sign + rule.value)
        return rule

    def value_of(self, text: str) -> float:
        """Raises ValueError with a sentence that follows the column's name."""
        if self.is_graded:
            rank = self.rank_of(text)
            if rank is None:
                grades = some_quoted(list(self.words.values()), MOST_GRADES, "or")
                raise ValueError(f"{quoted(text)} is not a grade. Use {grades}.")
            return rank
        sign, bound = split_operator(text)
        if sign in {"", "="} or not self.words:
            return self._number(text)
        beyond = math.nextafter(self._number(bound), -math.inf if "<" in sign else math.inf)
        if beyond not in self.words:
            message = f"{quoted(text)} is neither a number nor one of its values at a limit."
            raise ValueError(message)
        return beyond

    def _number(self, text: str) -> float:
        try:
            return to_amount(text)
        except ValueError:
            # A table may hold values beyond a field's bounds, and the slider stops at them.
            cell = spelling.read_cell(text)
            is_plain = cell and not (cell.doubtful or cell.operator or cell.percent)
            if cell and is_plain and (self.values == float(cell.value)).any():
                return float(cell.value)
            raise

    def undecided_by_limits(self, cutoff: float | str) -> list[Note]:
        """A result of <0.01 could lie on either side of a cut-off of 0.005."""
        return [
            Note(
                "cutoff_beyond_limit",
                f"In {quoted(self.name)}, a value of {word} could be on either side of the cut-off "
                f"{cutoff_text(cutoff)}. It was counted as if it were just at its limit.",
            )
            for value, word in self.words.items()
            if not self.is_graded
            and isinstance(cutoff, float)
            and (cutoff < value if word.startswith(("<", "≤")) else cutoff > value)
        ]


def is_graded(column: Column, orders: Sequence[str]) -> bool:
    if column.kind == "words" and not column.hides_numbers:
        return True
    # Grades such as 0, 1, 2, trace are mostly numbers.
    labels = column.few_labels(MOST_GRADES) if orders else None
    return bool(labels and not are_numbers(labels) and given_order(orders, labels))


def read_scale(
    column: Column, orders: Sequence[str], *, field: str, with_unused: bool = False
) -> tuple[ColumnScale, list[Note]]:
    """`with_unused` gives a place to grades in the user's order that no row has."""
    if is_graded(column, orders):
        return _of_grades(column, orders, field, with_unused)
    numbers = column.numbers(field=field)
    scale = ColumnScale(
        name=column.name, values=numbers.values, is_graded=False, words=numbers.censored
    )
    return scale, list(numbers.notes)


def _of_grades(
    column: Column, orders: Sequence[str], field: str, with_unused: bool
) -> tuple[ColumnScale, list[Note]]:
    name = quoted(column.name)
    if column.few_labels(MOST_GRADES) is None:
        raise InputError(field, f"{name} holds neither numbers nor up to {MOST_GRADES} grades.")
    labels = column.labels(field=field)
    order = (with_unused and whole_order(orders, labels.names)) or known_order(orders, column)
    if order is None:
        raise InputError.of([unordered(column, labels.names)])
    # A missing cell's code of −1 picks the NaN at the end.
    ranks = np.array([*(order.index(label) for label in labels.names), np.nan], dtype=float)
    scale = ColumnScale(
        name=column.name,
        values=ranks[labels.codes],
        is_graded=True,
        words={float(rank): word for rank, word in enumerate(order)},
        by_code=labels.by_code if order == column.stated_order else {},
    )
    message = f"{name} is ordered {' < '.join(order)}."
    if scale.by_code and len(order) > 2:
        message += " That is the order of its codes in the file: change it if it is wrong."
    return scale, [Note("grade_order", message, "info")]
