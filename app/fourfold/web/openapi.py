"""The OpenAPI description, built from the catalogue."""

from functools import cache
from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema, JsonSchemaMode, models_json_schema
from pydantic_core import core_schema

from fourfold import __version__
from fourfold.calculator import AnyCalculator
from fourfold.catalogue import CALCULATORS
from fourfold.formats.exports import EXPORTS
from fourfold.inputs.decode import from_fields

Json = dict[str, Any]

_COMPONENTS = "#/components/schemas/"
_CHART = {
    "name": "chart",
    "in": "query",
    "schema": {"type": "string"},
    "description": "Which chart to draw; by default the main one. A wrong name lists the others.",
}
_INTRODUCTION = """\
Each calculator takes the same fields as JSON, as a form or in a link.

- A name that ends in `_pct` is a percentage. Results are fractions, at full precision.
- A measure is `{estimate, lower, upper, method, reason}`. Without an interval its limits are \
`null`; when it is undefined its estimate is `null` too, and `reason` says why.
- An infinite value is the string `"Infinity"`.
- Nothing that you send is stored or logged.
"""


class Fault(BaseModel):
    loc: list[str]
    msg: str
    type: str


class Refusal(BaseModel):
    detail: list[Fault]


class _WithInfinity(GenerateJsonSchema):
    def float_schema(self, schema: core_schema.FloatSchema) -> Json:
        if self.mode == "serialization":
            infinity = {"type": "string", "enum": ["Infinity", "-Infinity"]}
            return {"anyOf": [{"type": "number"}, infinity]}
        return super().float_schema(schema)


@cache
def describe_api() -> Json:
    models: list[tuple[type[BaseModel], JsonSchemaMode]] = [(Refusal, "serialization")]
    for calculator in CALCULATORS.values():
        models += [(calculator.inputs, "validation"), (calculator.result, "serialization")]
        models += [(result, "serialization") for result in calculator.other_results]
    _, definitions = models_json_schema(
        models, ref_template=_COMPONENTS + "{model}", schema_generator=_WithInfinity
    )
    schemas = definitions["$defs"]
    paths: Json = {}
    for calculator in CALCULATORS.values():
        paths |= _paths(calculator, schemas[calculator.inputs.__name__])
    return {
        "openapi": "3.1.0",
        "info": {"title": "Fourfold", "version": __version__, "description": _INTRODUCTION},
        "tags": [{"name": c.name, "description": c.description} for c in CALCULATORS.values()],
        "paths": paths,
        "components": {"schemas": schemas},
    }


def _json_of(*models: type[BaseModel]) -> Json:
    schemas = [{"$ref": _COMPONENTS + model.__name__} for model in models]
    return {"application/json": {"schema": {"anyOf": schemas} if schemas[1:] else schemas[0]}}


def _responses(calculator: AnyCalculator, suffix: str) -> Json:
    export = EXPORTS[suffix]
    file: Json = {export.media_type.partition(";")[0]: {}}
    return {
        "200": {
            "description": f"The result, or its file: {export.label}.",
            "content": _json_of(calculator.result, *calculator.other_results)
            if suffix == "json"
            else file,
        },
        "503": {"description": "Too busy; see Retry-After.", "content": _json_of(Refusal)},
        "413": {"description": "The body is too large.", "content": _json_of(Refusal)},
        "422": {
            "description": "Bad input, with its field and cause.",
            "content": _json_of(Refusal),
        },
    }


def _paths(calculator: AnyCalculator, schema: Json) -> Json:
    inputs = from_fields(calculator.inputs, calculator.example)
    example = inputs.model_dump(mode="json", include=set(calculator.example))
    # Patient rows are never dumped, and the example's are synthetic.
    example |= {name: texts[0] for name, texts in calculator.example.items() if name == "data"}
    body = _json_of(calculator.inputs)
    body["application/json"]["example"] = example
    parameters = [
        {"name": name, "in": "query", "schema": field, "description": field.get("description", "")}
        | ({"required": True} if name in schema.get("required", ()) else {})
        | ({"example": example[name]} if name in example else {})
        for name, field in schema["properties"].items()
    ]

    def operation(summary: str, identifier: str, suffix: str, method: str) -> Json:
        chart = [_CHART] * EXPORTS[suffix].is_figure
        request = {"requestBody": {"required": True, "content": body}, "parameters": chart}
        return {
            "tags": [calculator.name],
            "summary": summary,
            "operationId": identifier.replace("-", "_"),
            "responses": _responses(calculator, suffix),
            **(request if method == "post" else {"parameters": parameters + chart}),
        }

    name = calculator.name
    paths = {f"/{name}": {"post": operation(calculator.title, name, "json", "post")}}
    for suffix, export in EXPORTS.items():
        paths[f"/{name}.{suffix}"] = {
            method: operation(export.label, f"{method}_{name}_{suffix}", suffix, method)
            for method in ("get", "post")
        }
    return paths
