"""The choices that the form offers for the table that was read."""

from dataclasses import dataclass

from fourfold.datasets.column import Column
from fourfold.inputs.errors import InputError
from fourfold.tables.patient_rows import TruthReview, column_names, review_truth
from .inputs import MOST_MARKERS, RocInputs
from .markers import MOST_GRADES, default_markers, given_order, obvious_order
from .subgroups import MOST_GROUPS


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
    truth: TruthReview
    markers: list[MarkerChoice]
    group: str | None
    group_options: list[str]


def review(inputs: RocInputs) -> RocReview:
    dataset, truth = inputs.dataset, review_truth(inputs)
    others = [column for column in dataset.columns if column.name != truth.column]
    used = column_names(dataset, inputs.marker)
    if not used and (inputs.marker or "marker" not in inputs.model_fields_set):
        defaults = default_markers(inputs, truth.column or "")
        used = {column.name for column in defaults if len(defaults) <= MOST_MARKERS}
    lower = column_names(dataset, inputs.lower)
    typed_orders = iter(inputs.order)

    def choice(column: Column) -> MarkerChoice:
        is_worded = column.name in used and column.kind == "words"
        grades = (column.few_labels(MOST_GRADES) or []) if is_worded else []
        order = _order_text(inputs, grades, next(typed_orders, "")) if grades else ""
        return MarkerChoice(column.name, column.name in used, column.name in lower, grades, order)

    return RocReview(
        truth=truth,
        markers=[
            choice(column)
            for column in others
            if column.name in used or column.kind == "numbers" or column.few_labels(MOST_GRADES)
        ],
        group=next(iter(column_names(dataset, [inputs.group] if inputs.group else [])), None),
        group_options=[
            column.name for column in others if len(column.few_labels(MOST_GROUPS) or []) > 1
        ],
    )


def _order_text(inputs: RocInputs, grades: list[str], typed: str) -> str:
    """Keep what is being typed, unless it is another marker's order."""
    try:
        order = given_order(inputs.order, grades)
        if given_order([typed], grades):
            return typed
    except InputError:
        return typed
    if order := order or (None if typed else obvious_order(grades)):
        return " < ".join(order)
    return typed
