"""Apply a test's rules to its column: each row is positive, negative, indeterminate or missing."""

import operator
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from fourfold.datasets import spelling
from fourfold.datasets.column import Column
from fourfold.document.blocks import Note
from fourfold.document.phrases import some, some_quoted
from fourfold.inputs.errors import InputError, quoted
from fourfold.stats.logistic import Flags
from fourfold.tables.grades import MOST_GRADES, grade_key, whole_order
from fourfold.tables.label_roles import obvious_role
from fourfold.tables.result_labels import gap_notes
from fourfold.tables.rules import SIGNS, ColumnRule
from fourfold.tables.scale import cutoff_text, is_graded, read_scale
from .inputs import StudyInputs
from .label_notes import label_notes
from .rules import PlannedTest

_COMPARE = {">=": operator.ge, ">": operator.gt, "<=": operator.le, "<": operator.lt}


@dataclass(frozen=True)
class _Met:
    """The rows that meet one side's rules, and those rules in `words`."""

    rows: Flags
    has_result: Flags
    words: str
    notes: list[Note]


@dataclass(frozen=True, kw_only=True)
class ReadTest:
    plan: PlannedTest
    positive: Flags
    negative: Flags
    has_result: Flags
    rule: str
    rest_of_rule: str = ""
    notes: list[Note]

    @property
    def clear(self) -> Flags:
        return self.positive | self.negative

    @property
    def unclear(self) -> Flags:
        return self.has_result & ~self.clear


def read_test(inputs: StudyInputs, plan: PlannedTest) -> ReadTest:
    column = plan.column
    if column.kind == "empty":
        raise inputs.refusal("positive_when", f"{quoted(column.name)} has no results.")
    positive = _apply(inputs, column, plan.positive, "positive_when")
    if plan.negative:
        negative = _apply(inputs, column, plan.negative, "negative_when")
        _check_apart(inputs, column, positive, negative)
    else:
        rest = positive.has_result & ~positive.rows
        negative = _Met(rest, positive.has_result, _the_rest(plan, rest), [])
    test = ReadTest(
        plan=plan,
        positive=positive.rows,
        negative=negative.rows,
        has_result=positive.has_result,
        rule=f"positive if {positive.words}",
        notes=[*positive.notes, *negative.notes],
    )
    sides = [
        test.rule,
        f"negative if {negative.words}" if negative.words else "otherwise negative",
        _the_unclear(test),
    ]
    results = [_labels_in(plan, rows) for rows in (test.positive, test.negative, test.unclear)]
    gaps = gap_notes(column, field="positive_when") if any(results) else []
    return replace(
        test,
        rule="; ".join(filter(None, sides)),
        rest_of_rule=_rest_of_rule(test, sides, results),
        notes=[*test.notes, *gaps, *label_notes(plan, *results)],
    )


def _rest_of_rule(test: ReadTest, sides: list[str], results: list[list[str]]) -> str:
    """What the test's label, and the words in its column, leave unsaid."""
    plan = test.plan
    if plan.shows_cutoff and plan.column.is_all_numbers():
        sides = sides[1:] if plan.negative else []
    elif [[*map(obvious_role, labels)] for labels in results] == [["positive"], ["negative"], []]:
        sides = []
    return "; ".join(filter(None, sides))


def _apply(inputs: StudyInputs, column: Column, rules: Sequence[ColumnRule], field: str) -> _Met:
    try:
        if rules[0].operator == "=" and (column.few_labels(MOST_GRADES) or is_graded(column, [])):
            return _by_label(inputs, column, rules, field)
        return _on_the_scale(inputs, column, rules, field)
    except ValueError as error:
        raise inputs.refusal(field, f"for {quoted(column.name)}, {error}") from None


def _by_label(inputs: StudyInputs, column: Column, rules: Sequence[ColumnRule], field: str) -> _Met:
    labels = column.labels(field=field)
    codes, names = [], []
    for rule in rules:
        code = labels.find(rule.value)
        if code is not None:
            codes.append(code)
        elif not _is_known(inputs, column, labels.names, rule.value):
            has = some_quoted(labels.names, MOST_GRADES) or "no values"
            raise ValueError(f"there is no result {quoted(rule.value)}. It has {has}.")
        names.append(rule.value if code is None else labels.names[code])
    return _Met(np.isin(labels.codes, codes), labels.codes >= 0, _either(names), [])


def _is_known(inputs: StudyInputs, column: Column, labels: Sequence[str], text: str) -> bool:
    """A label that no row has is no slip if it was declared missing, or is in the grades' order."""
    declared = [entry.cell for entry in column.blanks.matched]
    known = [*declared, *(whole_order(inputs.order, labels) or [])]
    return grade_key(text) in map(grade_key, known)


def _on_the_scale(
    inputs: StudyInputs, column: Column, rules: Sequence[ColumnRule], field: str
) -> _Met:
    scale, notes = read_scale(column, inputs.order, field=field, with_unused=True)
    rules = [scale.with_signed_grade(rule) for rule in rules]
    values = [scale.value_of(rule.value) for rule in rules]
    cutoffs = [scale.words.get(value, value) for value in values]
    has_result, sign = ~np.isnan(scale.values), rules[0].operator
    if sign == "=":
        words = _either([cutoff_text(cutoff) for cutoff in cutoffs])
        return _Met(np.isin(scale.values, values), has_result, words, notes)
    rows = _COMPARE[sign](scale.values, values[0])
    words = f"{SIGNS[sign]} {cutoff_text(cutoffs[0])}"
    if scale.is_graded:
        grades = [word for rank, word in scale.words.items() if _COMPARE[sign](rank, values[0])]
        words = _either(grades) or words
    return _Met(rows, has_result, words, [*notes, *scale.undecided_by_limits(cutoffs[0])])


def _either(labels: Sequence[str]) -> str:
    return some([quoted(label) for label in dict.fromkeys(labels)], MOST_GRADES, "or")


def _labels_in(plan: PlannedTest, rows: Flags) -> list[str]:
    """Nothing for numbers that have a cut-off."""
    column, has_cutoff = plan.column, plan.positive[0].operator != "="
    if (has_cutoff and column.is_all_numbers()) or not column.few_labels(MOST_GRADES):
        return []
    labels = column.labels(field="positive_when")
    found = np.bincount(labels.codes[rows] + 1, minlength=len(labels.names) + 1)[1:]
    return [name for name, count in zip(labels.names, found, strict=True) if count]


def _the_rest(plan: PlannedTest, rows: Flags) -> str:
    return _either(_labels_in(plan, rows))


def _the_unclear(test: ReadTest) -> str:
    if not test.unclear.any():
        return ""
    labels = _the_rest(test.plan, test.unclear)
    return f"indeterminate if {labels}" if labels else "otherwise indeterminate"


def _check_apart(inputs: StudyInputs, column: Column, positive: _Met, negative: _Met) -> None:
    if (both := positive.rows & negative.rows).any():
        first = int(both.argmax())
        cell = quoted(spelling.tidy(column.cells.text(first)))
        raise InputError(
            "negative_when",
            f"{column.place(first)}: {cell} would be both positive ({positive.words}) and "
            f"negative ({negative.words}). Change one of the two rules.",
        )
