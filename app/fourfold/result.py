"""What every result holds, and its numbers as a sheet."""

from collections.abc import Iterator
from dataclasses import fields, is_dataclass
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, field_serializer

from fourfold import __version__
from fourfold.document.blocks import Note, Sheet
from fourfold.inputs.model import Inputs
from fourfold.stats.estimate import Estimate

_COLUMNS = ("name", "estimate", "lower", "upper", "confidence", "method", "note")
# So that only a user's own text can make the file need a byte-order mark.
_TO_ASCII = str.maketrans({"−": "-", "–": "-", "×": "x", "“": '"', "”": '"', "≥": ">=", "≤": "<="})

_Row = tuple[str | float | None, ...]


ForAPaper = Annotated[str, Field(description="Results and methods, worded for a paper.")]


class FrozenModel(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True)


class Result(FrozenModel):
    """What every result holds. A calculator adds its own numbers."""

    inputs: Inputs = Field(description="The inputs as they were understood, defaults included.")
    summary: str = Field(description="The result in plain sentences.")
    notes: list[Note] = Field(description="Warnings, assumptions and anything skipped.")
    version: str = __version__

    @field_serializer("inputs")
    def _inputs_given(self, inputs: Inputs) -> dict[str, Any]:
        return inputs.model_dump(mode="json", exclude_none=True)


def named_numbers(inputs: Inputs, result: Result) -> Sheet:
    """One row for each number, under its path in the JSON, and then one for each note."""
    level = getattr(inputs, "level", None)
    rows = [
        row
        for name, value in _members(result)
        if name not in {*Result.model_fields, "paragraph"}
        # The sixteen measures and the four counts are known by their own names.
        for row in _rows("" if name in {"measures", "table"} else name, value, level)
    ]
    rows += [_text_row(f"notes.{note.code}", note.message) for note in result.notes]
    return Sheet(_COLUMNS, [*rows, _text_row("version", result.version)])


def _text_row(name: str, text: str) -> _Row:
    return (name, None, None, None, None, None, text.translate(_TO_ASCII))


def _members(value: object) -> list[tuple[str, object]]:
    if isinstance(value, BaseModel):
        model = type(value)
        names = {name: each.serialization_alias for name, each in model.model_fields.items()}
        names |= dict.fromkeys(model.model_computed_fields)
        return [(alias or name, getattr(value, name)) for name, alias in names.items()]
    if is_dataclass(value):
        return [(field.name, getattr(value, field.name)) for field in fields(value)]
    if isinstance(value, dict):
        return list(value.items())
    if isinstance(value, list | tuple):
        return [(str(position), each) for position, each in enumerate(value)]
    return []


def _rows(path: str, value: object, level: float | None) -> Iterator[_Row]:
    if isinstance(value, Estimate):
        confidence = None if value.lower is None else level
        yield (
            path,
            value.estimate,
            value.lower,
            value.upper,
            confidence,
            value.method,
            value.reason,
        )
    elif isinstance(value, bool):
        yield _text_row(path, str(value).lower())
    elif isinstance(value, str):
        yield _text_row(path, value)
    elif isinstance(value, int | float):
        yield (path, value, None, None, None, None, None)
    else:
        for name, member in _members(value):
            yield from _rows(f"{path}.{name}" if path else name, member, level)
