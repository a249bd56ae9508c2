"""What a form keeps out of sight: its other tabs, and other calculators' boxes.

Each text of the field `kept` is a key, a colon, and fields written as in a link.
"""

from urllib.parse import parse_qsl, urlencode

from fourfold.inputs.model import Fields, without

Kept = dict[str, Fields]


def read_fields(query: str) -> Fields:
    fields: Fields = {}
    for name, text in parse_qsl(query, keep_blank_values=True):
        fields.setdefault(name, []).append(text)
    return fields


def write_fields(fields: Fields) -> str:
    return urlencode(fields, doseq=True)


def kept_in(fields: Fields) -> Kept:
    parts = (text.partition(":") for text in fields.get("kept", ()))
    return {key: read_fields(query) for key, _, query in parts}


def with_kept(fields: Fields, kept: Kept) -> Fields:
    texts = [f"{key}:{write_fields(each)}" for key, each in kept.items()]
    return without(fields, ["kept"]) | ({"kept": texts} if texts else {})
