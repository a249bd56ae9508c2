"""A calculator's fields as an entry for `site.toml`."""

import json
import re
import unicodedata

from fourfold.inputs.asking import PAGE_FIELDS
from fourfold.inputs.model import Fields, Inputs, text_of, without

_BARE = re.compile(r"-?(0|[1-9][0-9]{0,14})(\.[0-9]+)?|true|false")
_LONGEST_NAME = 40


def write_entry(calculator: str, model: type[Inputs], fields: Fields) -> str:
    values = [
        f"fields.{name} = {_value(texts, is_list=model.is_list(name))}"
        for name, texts in without(fields, PAGE_FIELDS).items()
    ]
    lines = [
        f"[tests.{_name(text_of(fields, 'title')) or calculator}]",
        f"calculator = {_quoted(calculator)}",
        *(
            f"{key} = {_quoted(text)}"
            for key in ("title", "source")
            if (text := text_of(fields, key))
        ),
        f"ask = {_value(fields.get('ask', []), is_list=True)}",
        *values,
    ]
    return "\n".join(lines) + "\n"


def _name(title: str) -> str:
    plain = unicodedata.normalize("NFKD", title).encode("ascii", "ignore").decode().lower()
    return "-".join(re.findall("[a-z0-9]+", plain))[:_LONGEST_NAME].rstrip("-")


def _value(texts: list[str], *, is_list: bool) -> str:
    written = ", ".join(text if _BARE.fullmatch(text) else _quoted(text) for text in texts)
    return f"[{written}]" if is_list or len(texts) != 1 else written


def _quoted(text: str) -> str:
    """TOML has JSON's escapes, and one more character that needs one."""
    if "\n" in text:
        return '"""\n' + "\n".join(_quoted(line)[1:-1] for line in text.split("\n")) + '"""'
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")
