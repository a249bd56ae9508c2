"""The line on which a key of a TOML text stands, which `tomllib` does not keep."""

import tomllib
from bisect import bisect_left
from collections.abc import Sequence
from typing import Any

Key = Sequence[str | int]


def line_of(key: Key, text: str) -> int:
    """A key that is absent gets the line of the nearest table that should hold it."""
    lines = text.split("\n")
    depth = _depth_reached(key, tomllib.loads(text))

    def is_there_by(last: int) -> bool:
        return _depth_reached(key, _whole_statements(lines, last)) == depth

    return bisect_left(range(len(lines) + 1), True, lo=1, key=is_there_by)


def _whole_statements(lines: list[str], last: int) -> dict[str, Any]:
    """Those up to this line, and to the end of any that runs on past it."""
    while True:
        try:
            return tomllib.loads("\n".join(lines[:last]) + "\n")
        except tomllib.TOMLDecodeError:
            if last >= len(lines):
                raise
            last += 1


def _depth_reached(key: Key, table: Any) -> int:
    for depth, part in enumerate(key):
        if not isinstance(table, dict) or part not in table:
            return depth
        table = table[part]
    return len(key)
