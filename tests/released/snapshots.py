"""Reduce a result to its numbers, and the API's description to its names."""

from pathlib import Path

FOLDER = Path(__file__).parent
# Curves have up to a thousand points; their first few show a change as well.
_FIRST_ITEMS = 3


def numbers(value, path=""):
    """Every number and infinity of a result, by its path."""
    if isinstance(value, dict):
        members = [(name, each) for name, each in value.items() if path or name != "inputs"]
    elif isinstance(value, list):
        members = list(enumerate(value[:_FIRST_ITEMS]))
    else:
        is_kept = isinstance(value, int | float) or value in ("Infinity", "-Infinity")
        return {path: value} if is_kept else {}
    return {
        place: number
        for name, each in members
        for place, number in numbers(each, f"{path}/{name}").items()
    }


def api_names(description):
    """Routes, fields with their choices, and result names, as a program would reach them."""
    schemas = description["components"]["schemas"]

    def walk(schema, path):
        if "$ref" in schema:
            yield from walk(schemas[schema["$ref"].rpartition("/")[2]], path)
        for choice in schema.get("enum", []):
            if "Infinity" not in choice:
                yield f"{path}={choice}"
        for name, member in schema.get("properties", {}).items():
            yield f"{path}.{name}"
            # Every measure has the same five members, which one entry below vouches for.
            if not member.get("$ref", "").endswith("/Estimate"):
                yield from walk(member, f"{path}.{name}")
        for member in [
            *schema.get("anyOf", []),
            schema.get("items"),
            schema.get("additionalProperties"),
        ]:
            if isinstance(member, dict):
                yield from walk(member, path)

    names = set(walk(schemas["Estimate"], "measure"))
    for route, operations in description["paths"].items():
        names |= {f"{method.upper()} {route}" for method in operations}
        if "." not in route:
            post = operations["post"]
            for part, holder in (
                ("field", post["requestBody"]),
                ("result", post["responses"]["200"]),
            ):
                names |= set(
                    walk(holder["content"]["application/json"]["schema"], f"{route} {part}")
                )
    return names


def required_fields(description):
    schemas = description["components"]["schemas"]
    return {
        f"{route} requires {name}"
        for route, operations in description["paths"].items()
        if "." not in route
        for schema in [operations["post"]["requestBody"]["content"]["application/json"]["schema"]]
        for name in schemas[schema["$ref"].rpartition("/")[2]].get("required", [])
    }
