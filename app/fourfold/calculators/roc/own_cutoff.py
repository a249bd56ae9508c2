"""From the user's rule for a marker to its place on that marker's curve."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fourfold.datasets import spelling
from fourfold.document.phrases import some_quoted
from fourfold.inputs.errors import InputError, quoted
from fourfold.inputs.fields import to_amount
from fourfold.tables.rules import ColumnRule, rules_by_column, split_operator
from .inputs import RocInputs
from .markers import MOST_GRADES, SIGNS, Marker, Rule


def _refusal(text: str) -> InputError:
    return RocInputs.refusal("positive_when", text)


def read_rules(inputs: RocInputs, truth: str) -> dict[str, list[ColumnRule]]:
    try:
        rules = rules_by_column(inputs.positive_when, inputs.dataset)
    except ValueError as error:
        raise _refusal(str(error)) from None
    if truth in rules:
        raise _refusal(f"{quoted(truth)} is the truth column, not a marker.")
    return rules


def place(marker: Marker, rules: Sequence[ColumnRule]) -> tuple[Marker, Rule | None]:
    """Give the marker too, since a rule such as `< 5` sets its direction."""
    if not rules:
        return marker, None
    try:
        operator, value = _threshold(marker, [_with_signed_grade(marker, rule) for rule in rules])
    except ValueError as error:
        raise _refusal(f"for {quoted(marker.name)}, {error}") from None
    lower = operator.startswith("<")
    if marker.lower and not lower:
        raise _refusal(
            f"this calls high values of {quoted(marker.name)} positive, but that marker is under "
            f"“{RocInputs.label('lower')}”. Change one of the two."
        )
    if lower != marker.lower:
        marker = replace(marker, lower=lower)
    index = marker.curve.index_of(-value if lower else value, inclusive=operator.endswith("="))
    return marker, Rule(marker.words.get(value, value), operator, index)


def _with_signed_grade(marker: Marker, rule: ColumnRule) -> ColumnRule:
    """Where a grade is called >10, `> 10` can only mean that grade."""
    if marker.is_graded and rule.operator != "=" and marker.rank_of(rule.value) is None:
        for sign in (rule.operator, SIGNS[rule.operator]):
            if marker.rank_of(sign + rule.value) is not None:
                return ColumnRule(rule.column, "=", sign + rule.value)
    return rule


def _threshold(marker: Marker, rules: Sequence[ColumnRule]) -> tuple[str, float]:
    values = sorted({_value(marker, rule.value) for rule in rules})
    if rules[0].operator != "=":
        return rules[0].operator, values[0]
    levels = list(marker.words) if marker.is_graded else np.unique(marker.values[marker.complete])
    if len(levels) <= MOST_GRADES:
        is_top = values == list(levels[-len(values) :])
        is_bottom = values == list(levels[: len(values)])
        if is_bottom and (marker.lower or not is_top):
            return "<=", values[-1]
        if is_top:
            return ">=", values[0]
    raise ValueError(
        "= gives no cut-off here. It suits one result of a yes/no test, or the highest or the "
        "lowest grades. Use >= or <= instead."
    )


def _value(marker: Marker, text: str) -> float:
    if marker.is_graded:
        rank = marker.rank_of(text)
        if rank is None:
            grades = some_quoted(list(marker.words.values()), MOST_GRADES, "or")
            raise ValueError(f"{quoted(text)} is not a grade. Use {grades}.")
        return rank
    sign, bound = split_operator(text)
    if sign in {"", "="} or not marker.words:
        return _number(marker, text)
    beyond = math.nextafter(_number(marker, bound), -math.inf if "<" in sign else math.inf)
    if beyond not in marker.words:
        raise ValueError(f"{quoted(text)} is neither a number nor one of its values at a limit.")
    return beyond


def _number(marker: Marker, text: str) -> float:
    try:
        return to_amount(text)
    except ValueError:
        # A table may hold values beyond a field's bounds, and the slider stops at them.
        cell = spelling.read_cell(text)
        is_plain = cell and not (cell.doubtful or cell.operator or cell.percent)
        if cell and is_plain and (marker.values == float(cell.value)).any():
            return float(cell.value)
        raise
