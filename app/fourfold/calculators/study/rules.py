"""From the rules as typed to a list of tests, each with its column and its name."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from fourfold.datasets.column import Column
from fourfold.inputs.errors import InputError, quoted
from fourfold.tables.grades import MOST_GRADES
from fourfold.tables.result_labels import with_dashes_settled
from fourfold.tables.rules import SIGNS, ColumnRule, NoValueError, by_test, parse_rule
from .inputs import MOST_TESTS, StudyInputs


@dataclass(frozen=True, kw_only=True)
class PlannedTest:
    """`name` is its own among the tests. `label` is for readers, and so has any cut-off."""

    column: Column
    positive: Sequence[ColumnRule]
    negative: Sequence[ColumnRule]
    name: str
    label: str
    shows_cutoff: bool
    is_from_data: bool


def planned_tests(inputs: StudyInputs, truth: str) -> list[PlannedTest]:
    positives = _tests_in(inputs, "positive_when")
    if not positives:
        text = "choose a test, and say which of its results are positive."
        raise inputs.refusal("positive_when", text, "missing")
    if len(positives) > MOST_TESTS:
        text = f"{len(positives)} tests is over the limit of {MOST_TESTS}."
        raise inputs.refusal("positive_when", text)
    uses = Counter(rules[0].column for rules in positives)
    if truth in uses:
        raise inputs.refusal("positive_when", f"{quoted(truth)} is the truth column, not a test.")
    if len(inputs.test_name) > len(positives):
        text = f"there are {len(inputs.test_name)} names, and rules for only {len(positives)}."
        raise inputs.refusal("test_name", text)
    negatives, from_data = _negatives(inputs, uses), _from_data(inputs, uses)
    tests = []
    for rules, given in zip(positives, [*inputs.test_name, *[""] * len(positives)], strict=False):
        column = result_column(inputs, rules[0].column)
        own = "" if given == column.name else given
        is_shared = uses[column.name] > 1
        cutoff = _cutoff(column, rules) if is_shared or rules[0].operator != "=" else ""
        tests.append(
            PlannedTest(
                column=column,
                positive=rules,
                negative=negatives.get(column.name, []),
                name=own or column.name + (cutoff if is_shared else ""),
                label=own or (column.description or column.name) + cutoff,
                shows_cutoff=bool(cutoff) and not own,
                is_from_data=column.name in from_data,
            )
        )
    names = Counter(test.name for test in tests)
    if repeated := [name for name, count in names.items() if count > 1]:
        raise inputs.refusal("test_name", f"two tests are called {quoted(repeated[0])}.")
    return tests


def result_column(inputs: StudyInputs, name: str) -> Column:
    return with_dashes_settled([inputs.dataset.column(name, field="positive_when")])[0]


def _cutoff(column: Column, rules: Sequence[ColumnRule]) -> str:
    values = [as_labelled(column, rule.value) for rule in rules]
    return f" {SIGNS.get(rules[0].operator, '=')} {' or '.join(values)}"


def as_labelled(column: Column, value: str) -> str:
    """A rule may spell a label in another case, or give its code."""
    if not column.few_labels(MOST_GRADES):
        return value
    labels = column.labels(field="positive_when")
    code = labels.find(value)
    return value if code is None else labels.names[code]


def _tests_in(inputs: StudyInputs, field: str) -> list[list[ColumnRule]]:
    try:
        return by_test(parse_rule(text, inputs.dataset) for text in getattr(inputs, field))
    except NoValueError as error:
        side, name = field.removesuffix("_when"), quoted(error.column)
        is_label = error.operator == "="
        text = f"say which results of {name} are {side}." if is_label else f"give {name} a cut-off."
        raise inputs.refusal(field, text, "missing") from None
    except ValueError as error:
        raise inputs.refusal(field, str(error)) from None


def _negatives(inputs: StudyInputs, tested: Counter[str]) -> dict[str, list[ColumnRule]]:
    negatives: dict[str, list[ColumnRule]] = {}
    for rules in _tests_in(inputs, "negative_when"):
        column = rules[0].column
        if column not in tested:
            raise _not_a_test(inputs, "negative_when", column)
        if negatives.setdefault(column, rules) is not rules:
            text = f"{quoted(column)} has more than one rule. Give one, or several with =."
            raise inputs.refusal("negative_when", text)
    return negatives


def _from_data(inputs: StudyInputs, tested: Counter[str]) -> list[str]:
    field = "chosen_from_data"
    columns = [inputs.dataset.column(name, field=field).name for name in inputs.chosen_from_data]
    if strays := [column for column in columns if column not in tested]:
        raise _not_a_test(inputs, field, strays[0])
    return columns


def _not_a_test(inputs: StudyInputs, field: str, column: str) -> InputError:
    text = f"{quoted(column)} has no rule under “{inputs.label('positive_when')}”."
    return inputs.refusal(field, text)
