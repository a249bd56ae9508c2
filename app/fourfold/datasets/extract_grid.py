"""A grid's columns one by one, and a grid that has only some of them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, Self

import numpy as np

from fourfold.datasets.grid import BLOCK, Cells, Grid, Indexes

# No UTF-8 text has these. Each ends a cell, and the second one that was stored as a number.
_END, _END_OF_STORED = 0xFE, 0xFF


class ExtractLacksError(Exception):
    """No fault of the user's: the page sends what it `needs`, and asks again.

    That is a column's position, or the file itself.
    """

    def __init__(self, needs: int | Literal["file"]) -> None:
        self.needs = needs


def joined_cells(cells: Cells) -> bytes:
    return b"".join(_joined(cells[at : at + BLOCK]) for at in range(0, len(cells), BLOCK))


def _joined(cells: Cells) -> bytes:
    ends = np.cumsum(cells.lengths + 1, dtype=np.int32)
    # The place of each byte, as steps from the one before.
    steps = np.ones(ends[-1], np.int32)
    steps[0] = cells.starts[0]
    steps[ends[:-1]] = np.diff(cells.starts) - cells.lengths[:-1]
    joined = np.frombuffer(cells.content, np.uint8).take(np.cumsum(steps, out=steps), mode="clip")
    joined[ends - 1] = (
        _END if cells.stored is None else np.where(cells.stored, _END_OF_STORED, _END)
    )
    return joined.tobytes()


def parted_cells(joined: bytes, *, has_stored: bool) -> Cells:
    raw = np.frombuffer(joined, np.uint8)
    ends = np.flatnonzero(raw >= _END).astype(np.int32)
    lengths = np.diff(ends, prepend=np.int32(-1)) - np.int32(1)
    stored = raw[ends] == _END_OF_STORED if has_stored else None
    return Cells(joined, ends - lengths, lengths, stored)


@dataclass(frozen=True)
class PartGrid(Grid):
    """It answers as the whole grid would, or not at all. Its rows cannot be read across."""

    held: Mapping[int, Cells]

    @classmethod
    def of(cls, held: Mapping[int, Cells], widths: Indexes) -> Self:
        none = np.empty(0, np.int32)
        return cls(Cells(b"", none, none), none, widths, held)

    def column(self, position: int, rows: Indexes) -> Cells:
        if position not in self.held:
            raise ExtractLacksError(position)
        return self.held[position][rows]
