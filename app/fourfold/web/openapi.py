"""Three things that FastAPI cannot see in the routes, added to its OpenAPI description."""

from copy import deepcopy
from typing import Any

from fastapi import FastAPI

from fourfold.calculator import AnyCalculator
from fourfold.catalogue import CALCULATORS
from fourfold.inputs.decode import from_fields

Json = dict[str, Any]

INTRODUCTION = """\
Each calculator takes the same fields as JSON, as a form or in a link.

- A name that ends in `_pct` is a percentage. Results are fractions, at full precision.
- A measure is `{estimate, lower, upper, method, reason}`. Without an interval its limits are \
`null`; when it is undefined its estimate is `null` too, and `reason` says why.
- An infinite value is the string `"Infinity"`.
- Nothing that you send is stored or logged.
"""
_INFINITY = {"type": "string", "enum": ["Infinity", "-Infinity"]}


class DescribedApp(FastAPI):
    _described: Json | None = None

    def openapi(self) -> Json:
        if self._described is None:
            self._described = _amended(deepcopy(super().openapi()))
        return self._described


def _amended(description: Json) -> Json:
    schemas = description["components"]["schemas"]
    inputs = {each.inputs.__name__ for each in CALCULATORS.values()}
    for name in schemas.keys() - inputs:
        _allow_infinity(schemas[name])
    examples = {name: _example(each) for name, each in CALCULATORS.items()}
    for operations in description["paths"].values():
        for method, operation in operations.items():
            (name,) = operation["tags"]
            operation["requestBody"]["content"]["application/json"]["example"] = examples[name]
            if method == "get":
                _body_to_query(operation, schemas[CALCULATORS[name].inputs.__name__])
    return description


def _allow_infinity(schema: object) -> None:
    if isinstance(schema, dict) and schema.get("type") == "number":
        schema["anyOf"] = [{"type": schema.pop("type")}, _INFINITY]
    elif isinstance(schema, dict | list):
        for member in schema.values() if isinstance(schema, dict) else schema:
            _allow_infinity(member)


def _example(calculator: AnyCalculator) -> Json:
    inputs = from_fields(calculator.inputs, calculator.example)
    example: Json = inputs.model_dump(mode="json", include=set(calculator.example))
    # Patient rows are never dumped, and the example's are synthetic.
    return example | {
        name: texts[0] for name, texts in calculator.example.items() if name == "data"
    }


def _body_to_query(operation: Json, model: Json) -> None:
    """A GET takes the fields of its model from the address."""
    example = operation.pop("requestBody")["content"]["application/json"]["example"]
    parameters = [
        {"name": name, "in": "query", "schema": field, "description": field.get("description", "")}
        | ({"required": True} if name in model.get("required", ()) else {})
        | ({"example": example[name]} if name in example else {})
        for name, field in model["properties"].items()
    ]
    operation["parameters"] = parameters + operation.get("parameters", [])
