"""The one way in for every table: a file's bytes, pasted text, or a program's row objects."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence

import numpy as np

from fourfold.datasets import limits
from fourfold.datasets.dataset import Dataset
from fourfold.datasets.delimited import read_text
from fourfold.datasets.encoding import decode
from fourfold.datasets.grid import Grid
from fourfold.datasets.layout import EMPTY, find_layout, lay_out
from fourfold.datasets.packing import cell_text, pack_rows
from fourfold.datasets.source import Source
from fourfold.datasets.workbook import is_workbook, read_workbook
from fourfold.inputs.errors import InputError, quoted


def read_table(
    source: bytes | str | Sequence[Mapping[str, object]],
    *,
    sheet: str | None = None,
    known_headers: Collection[str] = (),
    footnotes: bool = True,
    ends_in_sum: Callable[[Dataset], bool] | None = None,
) -> Dataset:
    """Read a table by its content, whatever the file is called.

    `known_headers` help to find the header. Without `footnotes`, a last row that is only partly
    filled is always data. `sheet` applies to workbooks only. With `ends_in_sum`, a row named as
    a total is skipped only if that holds of the table that ends in it.
    """
    if isinstance(source, str):
        found = read_text(source, [])
    elif not isinstance(source, bytes):
        return _from_objects(source)
    elif is_workbook(source):
        found = read_workbook(source, sheet)
    else:
        found = read_text(*decode(source))
    layout = find_layout(found, known_headers, footnotes=footnotes)
    if ends_in_sum:
        kept: list[int] = []
        for row in tuple(layout.totals):
            with_row = find_layout(found, known_headers, footnotes=footnotes, keep=[*kept, row])
            if not ends_in_sum(Dataset(found, with_row)):
                layout, kept = with_row, [*kept, row]
    return Dataset(found, layout)


def _from_objects(objects: Sequence[Mapping[str, object]]) -> Dataset:
    if len(objects) > limits.MOST_ROWS:
        raise InputError("data", limits.TOO_MANY_ROWS)
    names = list(dict.fromkeys(name for row in objects for name in row))
    if not any(name.strip() for name in names):
        raise InputError("data", EMPTY)
    if len(names) > limits.MOST_COLUMNS:
        raise InputError("data", limits.TOO_MANY_COLUMNS)
    if len(names) * len(objects) > limits.MOST_CELLS:
        raise InputError("data", limits.TOO_MANY_CELLS)
    source = Source(grid=Grid.split(pack_rows(_cells(objects, names))))
    rows = np.arange(len(objects), dtype=np.int32)
    return Dataset(source, lay_out(source, names, rows, []))


def _cells(objects: Sequence[Mapping[str, object]], names: list[str]) -> Iterator[list[str]]:
    for number, row in enumerate(objects, start=1):
        for name, value in row.items():
            if isinstance(value, list | dict):
                raise InputError(
                    "data", f"Row {number}, column {quoted(name)}: give a number, text or null."
                )
        yield [cell_text(row.get(name)) for name in names]
