"""From the user's rule for a marker to its place on that marker's curve."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fourfold.inputs.errors import InputError, quoted
from fourfold.tables.grades import MOST_GRADES
from fourfold.tables.rules import ColumnRule, rules_by_column
from .inputs import RocInputs
from .markers import Marker, Rule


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
        operator, value = _threshold(marker, [marker.with_signed_grade(rule) for rule in rules])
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


def _threshold(marker: Marker, rules: Sequence[ColumnRule]) -> tuple[str, float]:
    values = sorted({marker.value_of(rule.value) for rule in rules})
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
