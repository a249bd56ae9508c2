"""A small calculator: the fields that `ask` leaves open, their boxes, and the fixed rest."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, get_args

from fourfold.inputs.model import Fields, Inputs, names_in, text_of, without

# The fields that make the page, and are none of its figures.
PAGE_FIELDS = ("title", "source", "ask")

BoxKind = Literal["table", "ticks", "choice", "numbers", "texts", "count", "number", "text"]


@dataclass(frozen=True, kw_only=True)
class Box:
    """What a field's type says of the box for it. `choices` go from code to words."""

    name: str
    kind: BoxKind
    hint: str
    unit: str
    choices: dict[str, str]


def asked_in(model: type[Inputs], fields: Fields) -> list[str]:
    """Any other name in `ask` is refused when the fields are checked."""
    names = names_in(fields.get("ask", ()))
    return [name for name in names if name in model.askable()]


def open_fields(model: type[Inputs], asked: Collection[str]) -> list[str]:
    """The fields that those boxes set: a table comes with the choices that name its parts."""
    names = list(asked)
    if "data" in asked:
        names += [*model.about_the_table, "file", "grid_numbering"]
    if set(asked) & set(model.ticked_together):
        names += model.ticked_together
    return [name for name in dict.fromkeys(names) if name in model.model_fields]


def boxes_for(model: type[Inputs], asked: Collection[str]) -> list[Box]:
    ticked = model.ticked_together
    with_the_table = open_fields(model, ["data"]) if "data" in asked else []
    in_another_box = {*ticked, *with_the_table} - {"data"}
    ticks = [name for name in open_fields(model, asked) if name in ticked]
    names = [name for name in asked if name not in in_another_box]
    return [_box(model, name) for name in [*(ticked[:1] if ticks else ()), *names]]


def stated(model: type[Inputs], fixed: Fields) -> list[tuple[str, str]]:
    """Names are in the result's sentences, and an option at its default is no one's choice."""
    unsaid = [
        name
        for name in fixed
        if model.is_a_name(name) or text_of(fixed, name) == model.default_text(name)
    ]
    return model.worded(without(fixed, unsaid))


def _box(model: type[Inputs], name: str) -> Box:
    field = model.model_fields[name]
    parts = list(_parts(field.annotation))
    codes = ["true", "false"] if bool in parts else [p for p in parts if isinstance(p, str)]
    choices = {code: _named(model, name, code) for code in codes}
    if choices and not model.default_text(name):
        choices = {"": "Not chosen"} | choices
    # A description that names other fields is for programs.
    hint = "" if "`" in (field.description or "`") else field.description or ""
    return Box(
        name=name,
        kind="choice" if choices else _kind(model, name, parts),
        hint=hint.removesuffix("."),
        unit="%" if model.is_in_percent(name) else "",
        choices=choices,
    )


def _named(model: type[Inputs], name: str, code: str) -> str:
    words = model.in_words(name, code)
    return words[:1].upper() + words[1:]


def _kind(model: type[Inputs], name: str, parts: list[object]) -> BoxKind:
    is_number = float in parts or Decimal in parts
    if name == "data":
        return "table"
    if name in model.ticked_together:
        return "ticks"
    if model.is_list(name):
        return "numbers" if is_number else "texts"
    return "number" if is_number else "count" if int in parts else "text"


def _parts(annotation: object) -> Iterator[object]:
    """The plain types and the literal values inside a type."""
    inner = get_args(annotation)
    if not inner:
        yield annotation
    for each in inner:
        yield from _parts(each)
