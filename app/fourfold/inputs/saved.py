"""Inputs saved as a file. Every later release must open every version that was ever written."""

import json
from dataclasses import dataclass

from fourfold.inputs.errors import InputError
from fourfold.inputs.model import Fields

_FORMAT = "fourfold-inputs"
FORMAT_VERSION = 1


@dataclass(frozen=True)
class SavedInputs:
    """The fields are text, as in a link, so that no digit that was typed is lost."""

    calculator: str
    fields: Fields


def write_saved(saved: SavedInputs) -> bytes:
    content = {
        "format": _FORMAT,
        "format_version": FORMAT_VERSION,
        "calculator": saved.calculator,
        "fields": saved.fields,
    }
    return json.dumps(content, indent=2, ensure_ascii=False).encode(errors="replace") + b"\n"


def _refuse(cause: str) -> InputError:
    return InputError("saved", f"The saved inputs were not loaded: {cause}.")


def read_saved(content: bytes) -> SavedInputs:
    try:
        found = json.loads(content)
    except (ValueError, RecursionError):
        found = None
    if not isinstance(found, dict) or found.get("format") != _FORMAT:
        raise _refuse("this is not a file made by “Save inputs”")
    version, calculator, fields = map(found.get, ("format_version", "calculator", "fields"))
    if type(version) is int and version > FORMAT_VERSION:
        raise _refuse(f"its format, version {version}, needs a newer Fourfold")
    if not (
        version == FORMAT_VERSION
        and _is_text(calculator)
        and isinstance(fields, dict)
        and all(
            _is_text(name) and isinstance(texts, list) and all(map(_is_text, texts))
            for name, texts in fields.items()
        )
    ):
        raise _refuse("the file is damaged")
    return SavedInputs(str(calculator), fields)


def _is_text(value: object) -> bool:
    """JSON can spell half a character, which no page could hold."""
    return isinstance(value, str) and value.encode(errors="replace").decode() == value
