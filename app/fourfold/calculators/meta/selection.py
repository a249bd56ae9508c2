"""Which studies a sensitivity analysis keeps: those that are ticked, and meet the rules."""

import operator
from collections.abc import Callable, Sequence, Set
from decimal import Decimal

from fourfold.datasets import spelling
from fourfold.document.blocks import Note
from fourfold.document.phrases import listed, some_quoted
from fourfold.inputs.errors import InputError, quoted
from fourfold.inputs.typed_numbers import unmistakable
from .inputs import MetaInputs
from .judgements import verdict_of
from .labels import is_unreported, labels_of, same_label
from .only_rules import OnlyRule
from .studies import StudyRow, identity, row_name

_MOST_NAMED = 8
_LONGEST_ASIDE = 40
_COMPARISONS: dict[str, Callable[[Decimal, Decimal], bool]] = {
    ">=": operator.ge,
    ">": operator.gt,
    "<=": operator.le,
    "<": operator.lt,
}


def select(inputs: MetaInputs, rows: Sequence[StudyRow]) -> list[bool]:
    if not any(row.is_ticked for row in rows):
        raise InputError("data", "Tick at least one study.", "missing")
    kept = [row.is_ticked for row in rows]
    for alternatives in _conditions(inputs.rules()):
        try:
            meets = [_meeting(rule, rows) for rule in alternatives]
        except ValueError as error:
            raise inputs.refusal("only", str(error)) from None
        kept = [is_kept and any(each) for is_kept, *each in zip(kept, *meets, strict=True)]
    if not any(kept):
        ticked = "" if all(row.is_ticked for row in rows) else "ticked "
        raise inputs.refusal("only", f"no {ticked}study has {in_words(inputs.rules())}.")
    return kept


def left_out_names(rows: Sequence[StudyRow], kept: Sequence[bool]) -> list[str]:
    """A name that several rows have comes with what tells them apart."""
    namesakes: dict[str, list[StudyRow]] = {}
    for row in rows:
        namesakes.setdefault(identity(row.study), []).append(row)

    def name(row: StudyRow) -> str:
        study, same = row.study, namesakes[identity(row.study)]
        if study.group is not None or not same[1:]:
            return row_name(study)
        telling = (
            text
            for heading, text in row.cells.items()
            if heading != "study"
            and 0 < len(text) <= _LONGEST_ASIDE
            and sum(each.cells[heading] == text for each in same) == 1
        )
        return f"{study.study} ({next(telling, f'TP {study.table.tp:,}, FP {study.table.fp:,}')})"

    return [name(row) for row, is_kept in zip(rows, kept, strict=True) if not is_kept]


def in_words(rules: Sequence[OnlyRule]) -> str:
    """Whole, since a rule that was cut short would be another."""
    return listed(
        [
            f"“{' or '.join([first.in_print, *(each.value for each in others)])}”"
            for first, *others in _conditions(rules)
        ]
    )


def gaps_note(inputs: MetaInputs, rows: Sequence[StudyRow], kept: Sequence[bool]) -> list[Note]:
    """A study may be left out only for want of a value."""
    columns = {rule.column: rule.operator for rule in inputs.rules() if rule.operator != "!="}
    notes = []
    for column, sign in columns.items():
        cells = [row.cells[column] for row in rows]
        gaps = [not each for each in labels_of(cells)] if sign == "=" else map(is_unreported, cells)
        if lacking := [
            row.study.study
            for row, is_kept, is_gap in zip(rows, kept, gaps, strict=True)
            if row.is_ticked and is_gap and not is_kept
        ]:
            names = some_quoted([*dict.fromkeys(lacking)], _MOST_NAMED)
            message = f"Left out, since {quoted(column)} is not given: {names}."
            notes.append(Note("study_skipped", message))
    return notes


def _conditions(rules: Sequence[OnlyRule]) -> list[list[OnlyRule]]:
    """A study must meet one rule of each list."""
    found: dict[OnlyRule | str, list[OnlyRule]] = {}
    for rule in rules:
        found.setdefault(rule.column if rule.operator == "=" else rule, []).append(rule)
    return list(found.values())


def _meeting(rule: OnlyRule, rows: Sequence[StudyRow]) -> list[bool]:
    cells = [row.cells[rule.column] for row in rows]
    if compare := _COMPARISONS.get(rule.operator):
        bound, values = _number(rule.value, f"after {rule.operator}"), _numbers(rule.column, cells)
        return [value is not None and compare(value, bound) for value in values]
    verdict = verdict_of(rule.value) if rule.column in rows[0].study.judgements else None
    wanted = same_label(verdict or rule.value)
    matches = [same_label(text) == wanted for text in cells]
    # A slip of the pen would otherwise leave out the wrong studies, or none.
    if not any(matches) and not verdict:
        labels = some_quoted([*dict.fromkeys(filter(None, labels_of(cells)))]) or "no values"
        raise ValueError(f"{quoted(rule.column)} has no {quoted(rule.value)}. It has {labels}.")
    return [each == (rule.operator == "=") for each in matches]


def _numbers(heading: str, cells: Sequence[str]) -> list[Decimal | None]:
    where, readings = f"in {quoted(heading)}", [*filter(None, map(spelling.read_cell, cells))]
    if len({each.percent for each in readings}) > 1:
        raise ValueError(f"only some cells {where} have a % sign. Write them all in one way.")
    marks = {each.mark for each in readings if each.mark and not each.doubtful}
    return [None if is_unreported(text) else _number(text, where, marks) for text in cells]


def _number(text: str, where: str, proven_marks: Set[str] = frozenset()) -> Decimal:
    reading = spelling.read_cell(text)
    if reading is None or reading.operator:
        raise ValueError(f"{quoted(text)}, {where}, is not a number. Use = or != for words.")
    if reading.doubtful and proven_marks != {reading.mark}:
        either = f"{reading.value.scaleb(3):f} or {unmistakable(f'{reading.value:f}')}"
        raise ValueError(f"{quoted(text)}, {where}, can be read in two ways. Write {either}.")
    return reading.value
