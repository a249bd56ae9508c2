"""A file's bytes, pasted text or a program's row objects, as a grid of cells."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from fourfold.datasets import limits
from fourfold.datasets.dataset import Dataset
from fourfold.datasets.delimited import read_text
from fourfold.datasets.encoding import in_utf8
from fourfold.datasets.grid import Grid
from fourfold.datasets.layout import EMPTY, lay_out
from fourfold.datasets.packing import pack_values
from fourfold.datasets.source import Source
from fourfold.datasets.workbook import is_workbook, read_workbook
from fourfold.inputs.errors import InputError, quoted


def read_source(content: bytes | str, sheet: str | None) -> Source:
    """Go by the content, whatever the file is called. `sheet` applies to workbooks only."""
    if isinstance(content, str):
        return read_text(content, [])
    return read_workbook(content, sheet) if is_workbook(content) else read_text(*in_utf8(content))


def read_objects(objects: Sequence[Mapping[str, object]]) -> Dataset:
    if len(objects) > limits.MOST_ROWS:
        raise InputError("data", limits.TOO_MANY_ROWS)
    names = list(dict.fromkeys(name for row in objects for name in row))
    if not any(name.strip() for name in names):
        raise InputError("data", EMPTY)
    if len(names) > limits.MOST_COLUMNS:
        raise InputError("data", limits.TOO_MANY_COLUMNS)
    if len(names) * len(objects) > limits.MOST_CELLS:
        raise InputError("data", limits.TOO_MANY_CELLS)
    packed, stored = bytearray(), bytearray()
    for values in _values(objects, names):
        texts, marks = pack_values(values)
        packed += texts
        stored += marks
    source = Source(grid=Grid.of_values(bytes(packed), bytes(stored)))
    rows = np.arange(len(objects), dtype=np.int32)
    return Dataset(source, lay_out(source, names, rows, []))


def _values(objects: Sequence[Mapping[str, object]], names: list[str]) -> Iterator[list[object]]:
    for number, row in enumerate(objects, start=1):
        for name, value in row.items():
            if isinstance(value, list | dict):
                raise InputError(
                    "data", f"Row {number}, column {quoted(name)}: give a number, text or null."
                )
        yield [row.get(name) for name in names]
