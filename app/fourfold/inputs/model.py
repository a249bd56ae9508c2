"""The base of every calculator's inputs, and their spelling in a link."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from typing import Annotated, Any, ClassVar, get_origin

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, field_validator

from fourfold.inputs.bounds import Within
from fourfold.inputs.errors import InputError, Problem, printable, quoted
from fourfold.inputs.fields import Confidence, Name, fraction, optional, to_name
from fourfold.inputs.offer import Offer
from fourfold.inputs.typed_numbers import unmistakable

# Text as a form, a link or the command line carries it. A list repeats its name.
Fields = dict[str, list[str]]

# Nearly every request has one of these, and asks for it many times.
_USUAL_LEVELS = {90.0: 0.90, 95.0: 0.95, 99.0: 0.99}
_IN_PERCENT = ("_pct", "confidence")
_MOST_CAUTIONS, _LONGEST_CAUTION = 20, 1000
_MOST_MARKS = 2000
_LONGEST_SOURCE = 500
_ADAPTED = "adapted from "
_MOST_ASKED = 60
_NO_SETTINGS = {"file", "data", "column", "grid_numbering", "printed"}


@dataclass(frozen=True)
class Edited:
    """A form after one of its buttons changed it, and what to tell the user about that."""

    fields: Fields
    message: str = ""
    offers: tuple[Offer, ...] = ()


@dataclass(frozen=True, eq=False)
class InWords:
    """In a field's type: what a document calls each of its codes."""

    words: Mapping[str, str]


Edit = Callable[[Fields], Edited]


def _to_caution(value: object) -> str:
    return to_name(value, longest=_LONGEST_CAUTION)


def _to_source(value: object) -> str:
    return to_name(value, longest=_LONGEST_SOURCE)


def adapted_source(fields: Fields) -> Fields:
    """The source, for a page where its figures can be changed or combined with others."""
    source = text_of(fields, "source")
    if not source:
        return {}
    said = source if source.startswith(_ADAPTED) else _ADAPTED + source
    return {"source": [said if len(said) <= _LONGEST_SOURCE else said[: _LONGEST_SOURCE - 1] + "…"]}


def names_in(texts: Iterable[str]) -> list[str]:
    """The fields that `ask` lists. People also write them in one text, with commas."""
    return list(dict.fromkeys(name for text in texts for name in text.replace(",", " ").split()))


def fitting_cautions(texts: Iterable[str]) -> list[str]:
    """As many as the field `caution` takes."""
    return [printable(text)[:_LONGEST_CAUTION] for text in dict.fromkeys(texts)][:_MOST_CAUTIONS]


class Inputs(BaseModel):
    """Each field's `title` is its label in forms and messages."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    # The fields that name something in one table, and so must not outlive it.
    about_the_table: ClassVar[tuple[str, ...]] = ()
    # Lists that are ticked in one table, `forms/NAME_review.html`, and so are asked together.
    ticked_together: ClassVar[tuple[str, ...]] = ()

    example: list[Name] = Field(
        default=[],
        max_length=_MOST_MARKS,
        exclude_if=lambda marks: not marks,
        title="Example values",
        description="The fields that still hold an example's values. The result says so.",
    )
    caution: list[Annotated[str, BeforeValidator(_to_caution)]] = Field(
        default=[],
        max_length=_MOST_CAUTIONS,
        exclude=True,
        title="Cautions",
        description="Sentences that came with the numbers, for the result to repeat.",
    )
    title: Name | None = optional("Heading", "The heading of the page and its downloads.")
    source: Annotated[str, BeforeValidator(_to_source)] | None = optional(
        "Source of the figures", "Where the figures come from. It is stated with the result."
    )
    ask: list[Name] = Field(
        default=[],
        max_length=_MOST_ASKED,
        exclude_if=lambda names: not names,
        title="Boxes to show",
        description="The page has boxes for these fields only. The others are fixed, and stated.",
    )

    @field_validator("ask")
    @classmethod
    def _has_boxes(cls, texts: list[str]) -> list[str]:
        names, known = names_in(texts), cls.askable()
        if unknown := [name for name in names if name not in known]:
            raise ValueError(f"{quoted(unknown[0])} has no box. Choose from {', '.join(known)}.")
        return names

    @classmethod
    def askable(cls) -> list[str]:
        unseen = _NO_SETTINGS - {"data"} | {"sheet"}
        return [name for name in cls.own_names() if name not in unseen]

    @classmethod
    def label(cls, name: str) -> str:
        return cls.model_fields[name].title or name

    @classmethod
    def bounds(cls, name: str) -> Within | None:
        metadata = cls.model_fields[name].metadata
        return next((each for each in metadata if isinstance(each, Within)), None)

    @classmethod
    def problem(cls, name: str, text: str, kind: str = "value_error") -> Problem:
        """`text` follows the field's label."""
        return Problem(name, text, kind, cls.label(name))

    @classmethod
    def refusal(cls, name: str, text: str, kind: str = "value_error") -> InputError:
        return InputError.of([cls.problem(name, text, kind)])

    @classmethod
    def lacking(cls, *names: str) -> InputError:
        asked = {
            name: "type or paste the rows." if name == "data" else "enter a value."
            for name in names
        }
        return InputError.of([cls.problem(name, text, "missing") for name, text in asked.items()])

    @classmethod
    def is_list(cls, name: str) -> bool:
        return name in _list_fields(cls)

    def given(self, names: Iterable[str]) -> list[str]:
        return [name for name in names if getattr(self, name) is not None]

    def needed(self, *names: str) -> list[Any]:
        """The values of optional fields that the others have made necessary."""
        if absent := [name for name in names if getattr(self, name) is None]:
            raise self.lacking(*absent)
        return [getattr(self, name) for name in names]

    def fields_of(self, *names: str) -> Fields:
        return to_fields(**{name: getattr(self, name) for name in names})

    def as_fields(self) -> Fields:
        """Spell out every value, defaults too, so that a later default cannot alter a link."""
        return self.fields_of(*self.names())

    @classmethod
    def names(cls) -> list[str]:
        """Its fields, in the order of a link."""
        return [*cls.own_names(), *_OF_EVERY_MODEL]

    @classmethod
    def own_names(cls) -> list[str]:
        """Its fields, less those that say where the values came from and how to show them."""
        return [name for name in cls.model_fields if name not in _OF_EVERY_MODEL]

    def example_fields(self) -> list[str]:
        marked = {mark.partition(".")[0] for mark in self.example}
        names = self.own_names() if marked else ()
        return [name for name in names if name in marked and getattr(self, name) not in (None, [])]

    def example_numbers(self) -> list[str]:
        """The marks of any table, less those of its names."""
        marks = [mark for mark in self.example if mark.partition(".")[0] == "data"]
        return [mark for mark in marks if mark.rpartition(".")[2] not in self.name_columns()]

    @classmethod
    def name_columns(cls) -> list[str]:
        """The columns of any table that hold no numbers."""
        return []

    def reading_cautions(self) -> list[str]:
        """Warnings from reading these inputs, which a link's tidied copy would not earn again."""
        return []

    def settings(self) -> list[tuple[str, str]]:
        """Each value that was given or defaulted, apart from any table, with its label."""
        return self.worded(self.fields_of(*self._setting_names()))

    @classmethod
    def _setting_names(cls) -> list[str]:
        return [name for name in cls.own_names() if name not in _NO_SETTINGS]

    @classmethod
    def worded(cls, fields: Fields) -> list[tuple[str, str]]:
        """The label and the value of each setting that these fields hold."""
        return [
            (cls.label(name), ", ".join(cls.in_words(name, text) for text in texts))
            for name in cls._setting_names()
            if (texts := [text.strip() for text in fields.get(name, ()) if text.strip()])
        ]

    @classmethod
    def in_words(cls, name: str, text: str) -> str:
        for each in cls.model_fields[name].metadata:
            if isinstance(each, InWords):
                return each.words.get(text, text)
        return f"{text.removesuffix('%')}%" if cls.is_in_percent(name) else text

    @classmethod
    def is_a_name(cls, name: str) -> bool:
        return name.endswith("_name")

    @classmethod
    def is_in_percent(cls, name: str) -> bool:
        return name.endswith(_IN_PERCENT)

    @classmethod
    def default_text(cls, name: str) -> str:
        """Empty where there is no default."""
        field = cls.model_fields.get(name)
        if field is None or field.is_required() or field.default_factory:
            return ""
        return "" if field.default in (None, []) else as_text(field.default)

    def link_fields(self) -> Fields | None:
        """What a share link holds, or None where it would hold patient rows."""
        return self.as_fields()

    def left_out_of_link(self) -> list[str]:
        """The columns of any table that a link has no room for. They change no result."""
        return []


_OF_EVERY_MODEL = tuple(Inputs.model_fields)


class WithConfidence(Inputs):
    confidence: Confidence = Field(
        default=95.0,
        title="Confidence level",
        description="In percent, from 50 to 99.99. A fraction such as 0.95 is accepted too.",
    )

    @property
    def level(self) -> float:
        """The confidence level as a fraction."""
        return _USUAL_LEVELS.get(self.confidence) or fraction(self.confidence)


@cache
def _list_fields(model: type[Inputs]) -> frozenset[str]:
    fields = model.model_fields.items()
    return frozenset(name for name, field in fields if get_origin(field.annotation) is list)


def as_text(value: object) -> str:
    """Write a value so that reading it back gives the same value."""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    if isinstance(value, Decimal):
        return f"{value:f}"
    return str(value)


def _field_text(value: object) -> str:
    return unmistakable(as_text(value)) if isinstance(value, float) else as_text(value)


def to_fields(**values: object) -> Fields:
    """Build fields for an example or a link to another calculator. None is left out."""
    return {
        name: [_field_text(each) for each in (value if isinstance(value, list) else [value])]
        for name, value in values.items()
        if value is not None and value != []
    }


def text_of(fields: Fields, name: str) -> str:
    """Empty where the field is absent or blank."""
    return "".join(fields.get(name, ())).strip()


def without(fields: Fields, names: Collection[str]) -> Fields:
    return {name: texts for name, texts in fields.items() if name not in names}


def only(fields: Fields, names: Collection[str]) -> Fields:
    return {name: texts for name, texts in fields.items() if name in names}
