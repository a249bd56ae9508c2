"""From a form, a link, the command line or JSON to checked inputs."""

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from difflib import get_close_matches
from typing import TypeVar

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from fourfold.inputs.errors import InputError, Problem, quoted
from fourfold.inputs.model import Fields, Inputs

Model = TypeVar("Model", bound=Inputs)
# What a model validates: a value for each field that was given, and no other name.
Values = dict[str, object]

_MOST_PROBLEMS = 20
_MOST_JSON_ROWS = 2_000_000
_OTHER_BRACKETS = 100
_JSON_TEXT = re.compile(rb'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
# Added to links by mail programs, social sites and advertising.
_TRACKING = re.compile(
    r"(utm|mc|mtm|pk|hsa|gad|vero|oly)_\w+|_ga|_gl|_hs\w+|__hs\w+|\w{1,4}clid|[gw]braid"
    r"|igshid|igsh|mkt_tok|srsltid|li_fat_id|ref_src|mibextid",
    re.IGNORECASE,
)


def group_fields(pairs: Iterable[tuple[str, str]]) -> Fields:
    fields: Fields = {}
    for name, text in pairs:
        if not _TRACKING.fullmatch(name):
            fields.setdefault(name, []).append(text)
    return fields


def from_fields(model: type[Model], fields: Mapping[str, Iterable[object]]) -> Model:
    values = field_values(model, fields)
    try:
        return model.model_validate(values)
    except ValidationError as error:
        raise as_input_error(model, error.errors(include_url=False)) from None


def field_values(model: type[Inputs], fields: Mapping[str, Iterable[object]]) -> Values:
    values: Values = {}
    for name, texts in fields.items():
        given = [text for text in texts if not _is_blank(text)]
        if name not in model.model_fields or model.is_list(name):
            values[name] = given
        elif other := [text for text in given if text != given[0]]:
            raise model.refusal(name, f"given twice, as {quoted(given[0])} and {quoted(other[0])}.")
        elif given:
            values[name] = given[0]
    return _all_known(model, values)


def read_json(body: bytes) -> Values:
    _check_size(body)
    try:
        values = json.loads(body, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        message = f"The body is not valid JSON at line {error.lineno}, column {error.colno}."
        raise InputError(None, message, "json_invalid") from None
    except (ValueError, RecursionError):
        raise InputError(None, "The body cannot be read as JSON.", "json_invalid") from None
    if not isinstance(values, dict):
        raise InputError(None, "The body must be a JSON object of fields.", "json_invalid")
    return values


def json_values(model: type[Inputs], values: Values) -> Values:
    known = model.model_fields
    return _all_known(
        model,
        {
            name: [value] if model.is_list(name) and not isinstance(value, list) else value
            for name, value in values.items()
            if (not _is_blank(value) if name in known else not _TRACKING.fullmatch(name))
        },
    )


def _check_size(body: bytes) -> None:
    """Two bytes of brackets take sixty of memory, so they are counted before they are built."""

    def too_many(text: bytes) -> bool:
        return text.count(b"{") + text.count(b"[") > _MOST_JSON_ROWS + _OTHER_BRACKETS

    if too_many(body) and too_many(_JSON_TEXT.sub(b"", body)):
        raise InputError(None, f"The body is over the limit of {_MOST_JSON_ROWS:,} rows.")


def _is_blank(value: object) -> bool:
    return value is None or (isinstance(value, str) and (not value or value.isspace()))


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    values = dict(pairs)
    if len(values) < len(pairs):
        for name, value in pairs:
            if value != values[name]:
                raise InputError(None, f"{quoted(name)} is given twice, with different values.")
    return values


def _all_known(model: type[Inputs], values: Values) -> Values:
    if unknown := [name for name in values if name not in model.model_fields]:
        raise InputError.of([_unknown(model, name) for name in unknown[:_MOST_PROBLEMS]])
    return values


def as_input_error(model: type[Inputs], details: Sequence[ErrorDetails]) -> InputError:
    return InputError.of([_problem(model, detail) for detail in details[:_MOST_PROBLEMS]])


def _unknown(model: type[Inputs], name: str) -> Problem:
    shown = quoted(name)
    wanted = shown[1:-1].lower()
    nearest = get_close_matches(wanted, model.model_fields, n=1, cutoff=0.5)
    advice = (
        f"Did you mean {nearest[0]}?"
        if nearest
        else f"The fields are {', '.join(model.own_names())}."
    )
    if name == "confidence":
        advice = "This calculator has no intervals."
    return Problem(shown[1:-1], f"There is no field {shown}. {advice}", "extra_forbidden")


def _problem(model: type[Inputs], detail: ErrorDetails) -> Problem:
    context = detail.get("ctx", {})
    if detail["type"] == "value_error":
        message = str(context["error"])
    elif detail["type"] == "literal_error":
        choices = context["expected"].replace("'", "")
        message = f"{quoted(detail['input'])} is not a choice. Use {choices}."
    elif detail["type"] == "too_long":
        message = f"there are too many. Give at most {context['max_length']:,}."
    else:
        message = detail["msg"].replace("Input should", "it should").rstrip(".") + "."
    if not detail["loc"]:
        return Problem(None, message, detail["type"])
    name = str(detail["loc"][0])
    if detail["type"] == "missing":
        return model.lacking(name).problems[0]
    return model.problem(name, message, detail["type"])
