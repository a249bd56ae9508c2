"""The choices that the form offers for the table that was read."""

from dataclasses import dataclass, field

from fourfold.datasets.column import Column
from fourfold.document.phrases import some_quoted
from fourfold.inputs.errors import InputError
from fourfold.inputs.fields import to_name
from fourfold.inputs.model import Fields
from fourfold.tables.grades import MOST_GRADES, order_text
from fourfold.tables.patient_rows import (
    TruthReview,
    column_name,
    column_names,
    lost_columns,
    review_truth,
)
from fourfold.tables.rules import LONGEST_RULE, readable_rules, rules_by_column
from fourfold.tables.subgroups import group_options
from .boxes import rules_in, text_of_rules, typed_boxes, usual_operator
from .inputs import BOX_MARKER, RocInputs
from .markers import read_marker
from .own_cutoff import place
from .suggestion import suggested_markers


@dataclass(frozen=True)
class MarkerChoice:
    """`grades` are a chosen worded marker's labels, and `order` what to show in its box."""

    name: str
    used: bool
    lower: bool
    grades: list[str]
    order: str


@dataclass(frozen=True)
class RocReview:
    """`suggested` names the ticked markers, while they are the ones that the page would tick."""

    truth: TruthReview
    markers: list[MarkerChoice]
    group: str | None
    group_options: list[str]
    suggested: str
    inputs: RocInputs = field(repr=False)

    def box_texts(self, fields: Fields) -> dict[str, str]:
        """By marker: as typed, or from the whole rules of saved inputs."""
        if BOX_MARKER in fields:
            return typed_boxes(fields)
        rules = readable_rules(self.inputs.positive_when, self.inputs.dataset)
        return {
            name: text_of_rules(
                [rule for rule in rules if rule.column == name], usual_operator(self.inputs, name)
            )
            for name in {rule.column for rule in rules}
        }

    def faulty_box(self, fields: Fields) -> str | None:
        """The marker that a message about the cut-offs belongs beside."""
        texts = self.box_texts(fields)
        ruled = [each.name for each in self.markers if each.used and texts.get(each.name)]
        # In the order in which faults are met: all rules are checked, then parsed, then placed.
        for depth in range(3):
            for name in ruled:
                if _fails(self.inputs, name, texts[name], depth):
                    return name
        return None


def _fails(inputs: RocInputs, name: str, text: str, depth: int) -> bool:
    try:
        typed = rules_in(text, name, usual_operator(inputs, name))
        checked = [to_name(rule, longest=LONGEST_RULE) for rule in typed]
        rules = rules_by_column(checked, inputs.dataset) if depth > 0 else {}
        if depth > 1:
            column = inputs.dataset.column(name, field="marker")
            place(read_marker(inputs, column, inputs.read_truth())[0], rules.get(name, []))
    except (ValueError, InputError):
        return True
    return False


def review(inputs: RocInputs) -> RocReview:
    dataset = inputs.dataset
    lost = lost_columns(inputs)
    truth = review_truth(inputs, lost)
    others = [column for column in dataset.columns if column.name != truth.column]
    used = column_names(dataset, inputs.marker)
    suggested = suggested_markers(inputs, truth.column or "")
    waiting = [
        MarkerChoice(name, name in inputs.marker, name in inputs.lower, [], "")
        for name in lost
        if name in inputs.marker or name in inputs.lower
    ]
    if not (used or waiting) and (inputs.marker or "marker" not in inputs.model_fields_set):
        used = set(suggested)
    lower = inputs.lower_columns
    typed_orders = iter(inputs.order)

    def choice(column: Column) -> MarkerChoice:
        is_worded = column.name in used and column.kind == "words"
        grades = (column.few_labels(MOST_GRADES) or []) if is_worded else []
        order = order_text(inputs.order, column, next(typed_orders, "")) if grades else ""
        return MarkerChoice(column.name, column.name in used, column.name in lower, grades, order)

    return RocReview(
        truth=truth,
        markers=[
            choice(column)
            for column in others
            if column.name in used
            or column.kind == "numbers"
            or column.hides_numbers
            or column.few_labels(MOST_GRADES)
        ]
        + waiting,
        group=column_name(dataset, inputs.group, lost),
        group_options=group_options(dataset, truth.column),
        suggested=some_quoted(suggested) if used == set(suggested) else "",
        inputs=inputs,
    )
