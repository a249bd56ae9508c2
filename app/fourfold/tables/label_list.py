"""The type of a field that lists some of a table's cells."""

from typing import Annotated

from pydantic import BeforeValidator, WithJsonSchema

from fourfold.inputs.fields import to_name
from fourfold.inputs.model import as_text

MOST_LABELS = 50


def _to_labels(value: object) -> list[str]:
    labels = value if isinstance(value, list) else [value]
    if not all(isinstance(label, str | int | float) for label in labels):
        raise ValueError("give a label, or a list of labels.")
    if len(labels) > MOST_LABELS:
        raise ValueError(f"{len(labels):,} labels is over the limit of {MOST_LABELS}.")
    return [to_name(as_text(label)) for label in labels]


_LABEL = {"type": ["string", "number", "boolean"]}
LabelList = Annotated[
    list[str],
    BeforeValidator(_to_labels),
    WithJsonSchema(
        {"anyOf": [_LABEL, {"type": "array", "items": _LABEL, "maxItems": MOST_LABELS}]}
    ),
]
