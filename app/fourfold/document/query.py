"""Fields as the query of a link."""

import re
from collections.abc import Mapping, Sequence
from urllib.parse import quote_plus

_is_plain = re.compile(r"[\w.-]*", re.ASCII).fullmatch


def to_query(fields: Mapping[str, Sequence[str]]) -> str:
    """As `urlencode`, but sparing the numbers, which every keystroke sends. Names are our own."""
    return "&".join(
        [
            f"{name}={text if _is_plain(text) else quote_plus(text)}"
            for name, texts in fields.items()
            for text in texts
        ]
    )
