"""Which boxes still hold an example's values. The list is the field `example`.

A mark names a field (`total`), an entry of a list (`lr.2`), or a row or a cell of the table
(`data.3`, `data.3.tp`). Blank entries and rows are not counted, so a link may leave them out.
"""

from collections.abc import Collection, Iterable
from typing import Literal, get_origin

from fourfold.inputs.model import Fields, Inputs, only, text_of, without


def field_of(mark: str) -> str:
    return mark.partition(".")[0]


def marks_in(fields: Fields) -> list[str]:
    return [mark for mark in fields.get("example", ()) if mark]


def with_marks(fields: Fields, marks: Iterable[str]) -> Fields:
    distinct = list(dict.fromkeys(marks))
    return without(fields, ["example"]) | ({"example": distinct} if distinct else {})


def unmarked(fields: Fields, names: Collection[str]) -> Fields:
    return with_marks(fields, (mark for mark in marks_in(fields) if field_of(mark) not in names))


def takes_a_mark(model: type[Inputs], name: str) -> bool:
    """Choices do not: those about a table go with its mark, and the others are no figures."""
    field = model.model_fields.get(name)
    if field is None or name in Inputs.model_fields:
        return False
    is_choice = get_origin(field.annotation) is Literal or name in model.about_the_table
    return name == "data" or not is_choice


def as_example(model: type[Inputs], fields: Fields, names: Iterable[str] | None = None) -> Fields:
    """Mark these fields, or else all of them."""
    chosen = fields if names is None else names
    return with_marks(fields, (name for name in chosen if takes_a_mark(model, name)))


def boxes(fields: Fields, names: Collection[str]) -> Fields:
    """Those of these fields that are filled in, with their marks."""
    filled = {name: texts for name, texts in only(fields, names).items() if text_of(fields, name)}
    return with_marks(filled, sorted(m for m in marks_in(fields) if field_of(m) in filled))


def with_boxes(fields: Fields, names: Collection[str], new: Fields) -> Fields:
    """Put what `boxes` gave in place of these fields."""
    rest = unmarked(without(fields, names), [*names, *new])
    return with_marks(rest | new, [*marks_in(rest), *marks_in(new)])


def marked_entries(fields: Fields, name: str) -> list[bool]:
    """Whether each text of a field is an example's."""
    marks, found, position = marks_in(fields), [], 0
    for text in fields.get(name, ()):
        position += bool(text.strip())
        found.append(bool(text.strip()) and (name in marks or f"{name}.{position}" in marks))
    return found


def with_marked_entries(fields: Fields, name: str, marked: Iterable[bool]) -> Fields:
    filled = [each for each, text in zip(marked, fields[name], strict=True) if text.strip()]
    parts = [f"{name}.{position}" for position, each in enumerate(filled, 1) if each]
    own = [name] if parts and all(filled) else parts
    return with_marks(fields, [*marks_in(unmarked(fields, [name])), *own])
