"""Rules such as `PSA >= 4`: a column, an operator and a value. They are parsed, never evaluated.

The value stays text, since only its column can say whether it is a number or a grade.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from typing import Annotated

from pydantic import BeforeValidator, WithJsonSchema

from fourfold.datasets.dataset import Dataset
from fourfold.datasets.spelling import unquoted, without_spaces
from fourfold.document.phrases import some_quoted
from fourfold.inputs.errors import quoted
from fourfold.inputs.fields import LONGEST_NAME, to_name

# A name, a label and an operator.
LONGEST_RULE = 2 * LONGEST_NAME + 10
_OPERATOR = re.compile(r"[<>]=?|[=≥≤]")
_IN_ASCII = {"≥": ">=", "≤": "<="}
SIGNS = {">=": "≥", "<=": "≤", ">": ">", "<": "<"}

RuleText = Annotated[
    str,
    BeforeValidator(partial(to_name, longest=LONGEST_RULE)),
    WithJsonSchema({"type": "string", "maxLength": LONGEST_RULE}),
]


@dataclass(frozen=True)
class ColumnRule:
    """`column` is spelled as in the table, and `operator` is one of >= > <= < =."""

    column: str
    operator: str
    value: str


class NoValueError(ValueError):
    """A rule that stops at its operator, as one does while it is being built."""

    def __init__(self, column: str, operator: str) -> None:
        super().__init__(f"for {quoted(column)}, give a value after {operator}.")
        self.column, self.operator = column, operator


def split_operator(text: str) -> tuple[str, str]:
    """Part a leading operator, or "" if there is none, from the rest."""
    text = text.strip()
    found = _OPERATOR.match(text)
    if found is None:
        return "", text
    return _IN_ASCII.get(found[0], found[0]), text[found.end() :].strip()


def _splits(text: str) -> list[tuple[str, str]]:
    """Each way to part a name from what follows. Names may hold signs, so the longest is first."""
    places = [found.start() for found in _OPERATOR.finditer(text[:LONGEST_RULE])]
    return [(text[:at].strip(), text[at:]) for at in reversed(places) if text[:at].strip()]


def without_column(text: str, column: str) -> str:
    """The operator and value of a rule on this column. Any other text is left as it is."""
    key = without_spaces(column)
    return next((rest for name, rest in _splits(text) if without_spaces(name) == key), text)


def parse_rule(text: str, dataset: Dataset) -> ColumnRule:
    """Raises ValueError with a sentence that follows the field's label."""
    splits = _splits(text)
    if not splits:
        raise ValueError(
            f"{quoted(text)} is not a rule. Give a column, one of >= > <= < =, and a value."
        )
    # A quick sieve, since a text may have hundreds of splits.
    keys = {
        without_spaces(name) for each in dataset.columns for name in (each.name, each.description)
    }
    for typed, rest in splits:
        is_like = keys & {without_spaces(typed), without_spaces(unquoted(typed))}
        if is_like and (column := dataset.name_of(typed)):
            operator, value = split_operator(rest)
            if not value:
                raise NoValueError(column, operator)
            return ColumnRule(column, operator, value)
    raise ValueError(
        f"there is no column {quoted(splits[-1][0])}. The table has {some_quoted(dataset.names)}."
    )


def as_typed(text: str, dataset: Dataset) -> ColumnRule:
    """The nearest that any text comes to a rule, so that a form can show it for mending."""
    try:
        return parse_rule(text, dataset)
    except NoValueError as error:
        return ColumnRule(error.column, error.operator, "")
    except ValueError:
        name, rest = [(text.strip(), ">="), *_splits(text)][-1]
        return ColumnRule(dataset.name_of(name) or name, *split_operator(rest))


def by_test(rules: Iterable[ColumnRule]) -> list[list[ColumnRule]]:
    """Each cut-off is a test, and so are a column's `=` rules together."""
    tests: dict[ColumnRule | str, list[ColumnRule]] = {}
    for rule in dict.fromkeys(rules):
        tests.setdefault(rule.column if rule.operator == "=" else rule, []).append(rule)
    return list(tests.values())


def rules_by_column(texts: Iterable[str], dataset: Dataset) -> dict[str, list[ColumnRule]]:
    """Each column's one test: a single rule, or `=` rules that are alternatives.

    Raises ValueError as `parse_rule` does.
    """
    by_column: dict[str, list[ColumnRule]] = {}
    for rule in dict.fromkeys(parse_rule(text, dataset) for text in texts):
        rules = by_column.setdefault(rule.column, [])
        rules.append(rule)
        if len(rules) > 1 and any(each.operator != "=" for each in rules):
            raise ValueError(
                f"{quoted(rule.column)} has more than one rule. Give one, or several with =."
            )
    return by_column


def readable_rules(texts: Iterable[str], dataset: Dataset) -> list[ColumnRule]:
    """Drop what cannot be parsed: a form is drawn all the same, and its result names the fault."""
    rules = []
    for text in texts:
        try:
            rules.append(parse_rule(text, dataset))
        except ValueError:
            continue
    return rules
