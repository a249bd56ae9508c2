"""What a form keeps out of sight: its other tabs, and other calculators' boxes.

Each text of the field `kept` is a key, a colon, and fields written as in a link.
"""

from urllib.parse import urlencode

from fourfold.inputs.decode import group_fields
from fourfold.inputs.model import Fields, without
from fourfold.inputs.urlencoded import urlencoded_fields

Kept = dict[str, Fields]


def read_fields(query: str) -> Fields:
    return group_fields(urlencoded_fields(query.encode(errors="replace")))


def write_fields(fields: Fields) -> str:
    return urlencode(fields, doseq=True)


def kept_in(fields: Fields, name: str = "kept") -> Kept:
    parts = (text.partition(":") for text in fields.get(name, ()))
    return {key: read_fields(query) for key, _, query in parts}


def with_kept(fields: Fields, kept: Kept, name: str = "kept") -> Fields:
    texts = [f"{key}:{write_fields(each)}" for key, each in kept.items()]
    return without(fields, [name]) | ({name: texts} if texts else {})
