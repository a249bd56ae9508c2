"""The choices that the form offers for the table that was read."""

from dataclasses import dataclass

from fourfold.tables.grades import MOST_GRADES
from fourfold.tables.patient_rows import column_name
from fourfold.tables.result_labels import with_dashes_settled
from .inputs import AgreementInputs
from .readings import categories_of, plain_order
from .suggestion import could_be_a_reader, suggested_readers


@dataclass(frozen=True)
class ReaderChoice:
    name: str
    is_used: bool
    labels: list[str]


@dataclass(frozen=True)
class AgreementReview:
    """`plain_order` is what holds while no order is typed."""

    readers: list[ReaderChoice]
    categories: list[str]
    plain_order: list[str]


def review(inputs: AgreementInputs) -> AgreementReview:
    dataset = inputs.dataset
    typed = inputs.reader if "reader" in inputs.model_fields_set else suggested_readers(dataset)
    used = [column_name(dataset, name) or name for name in typed]
    columns = with_dashes_settled([column for column in dataset.columns if column.name in used])
    categories = categories_of(columns)
    order = plain_order(columns, categories) or []
    readers = [
        ReaderChoice(column.name, column.name in used, column.few_labels(MOST_GRADES) or [])
        for column in dataset.columns
        if column.name in used or could_be_a_reader(column)
    ]
    lost = [ReaderChoice(name, True, []) for name in used if name not in dataset.names]
    return AgreementReview([*readers, *lost], (order or categories)[:MOST_GRADES], order)
