"""Every cell of a file as offsets into its bytes, so that a million rows need no Python objects."""

from dataclasses import dataclass, replace
from itertools import islice
from typing import Self

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from fourfold.datasets import limits
from fourfold.datasets.packing import CELL_END, ROW_END
from fourfold.inputs.errors import InputError

Indexes = NDArray[np.int32]
Mask = NDArray[np.bool_]
Selection = Indexes | NDArray[np.intp] | Mask | slice

# Longer cells are rare, and are handled one by one.
WIDEST = 32
# So many cells stay in the processor's cache.
BLOCK = 1 << 15
_FEW = 8
_CHUNK = 1 << 18
_QUOTE = ord('"')


@dataclass(frozen=True)
class Cells:
    """Some cells of one column.

    `stored` marks the cells that were numbers already, in a workbook or in row objects. The
    number 1.125 has one reading, and the text 1.125 has two.
    """

    content: bytes
    starts: Indexes
    lengths: Indexes
    stored: Mask | None = None

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, which: Selection) -> "Cells":
        stored = None if self.stored is None else self.stored[which]
        return Cells(self.content, self.starts[which], self.lengths[which], stored)

    def texts(self) -> list[str]:
        spans = zip(self.starts.tolist(), self.lengths.tolist(), strict=True)
        return [self.content[start : start + length].decode() for start, length in spans]

    def text(self, index: int) -> str:
        return self[index : index + 1].texts()[0].strip()

    def sample(self, size: int) -> "Cells":
        """At most `size` filled cells, spread from top to bottom."""
        filled = np.flatnonzero(self.lengths)
        if len(filled) > size:
            filled = filled[np.linspace(0, len(filled) - 1, size).astype(np.intp)]
        return self[filled]

    def matrix(self) -> NDArray[np.uint8]:
        """A row of bytes for each cell, padded with zeros and cut at WIDEST."""
        width = min(int(self.lengths.max(initial=1)), WIDEST)
        rows = sliding_window_view(np.frombuffer(self.content, np.uint8), width)[self.starts]
        kept = np.minimum(self.lengths, width).astype(np.uint8)
        rows *= np.arange(width, dtype=np.uint8) < kept[:, None]
        return rows

    def where(self, text: str) -> NDArray[np.intp]:
        wanted = text.encode()
        content = np.frombuffer(self.content, np.uint8)
        found = np.flatnonzero(self.lengths == len(wanted))
        for offset, byte in enumerate(wanted):
            if len(found):
                found = found[content[self.starts[found] + offset] == byte]
        return found

    def distinct(self) -> tuple[list[str], Indexes]:
        """The different texts in order of appearance, and each cell's index among them."""
        known: dict[bytes, int] = {}
        codes = np.empty(len(self), np.int32)
        for offset in range(0, len(self), BLOCK):
            codes[offset : offset + BLOCK] = self[offset : offset + BLOCK]._codes(known)
        return [key.decode() for key in known], codes

    def _codes(self, known: dict[bytes, int]) -> Indexes:
        """Look each cell up in `known`, and add those that are new."""
        matrix = self.matrix()
        keys = matrix.view(f"S{matrix.shape[1]}").ravel()
        codes = np.full(len(self), -1, np.int32)
        # A label that is known already is found in all its cells at once.
        for code, key in enumerate(islice(known, _FEW)):
            if len(key) < WIDEST:
                same = self.lengths == len(key)
                for place, byte in zip(matrix.T, key, strict=False):
                    same &= place == byte
                np.putmask(codes, same, code)
        rest = np.flatnonzero(codes < 0)
        texts: list[bytes] = keys[rest].tolist()
        for index in np.flatnonzero(self.lengths[rest] > WIDEST).tolist():
            start = self.starts[rest[index]]
            texts[index] = self.content[start : start + self.lengths[rest[index]]]
        codes[rest] = [known.setdefault(text, len(known)) for text in texts]
        return codes


@dataclass(frozen=True)
class Grid:
    """Row `r` has `widths[r]` cells, of which the first is number `firsts[r]`."""

    cells: Cells
    firsts: Indexes
    widths: Indexes

    @classmethod
    def split(cls, content: bytes, cell_end: str = CELL_END, row_end: str = ROW_END) -> Self:
        """Cut at every separator. `content` ends with `row_end`."""
        size = len(content)
        content += bytes(WIDEST)
        raw = np.frombuffer(content, np.uint8)[:size]
        pieces = [np.empty(0, np.int32)]
        for offset in range(0, size, _CHUNK):
            chunk = raw[offset : offset + _CHUNK]
            found = np.flatnonzero((chunk == ord(cell_end)) | (chunk == ord(row_end)))
            pieces.append(found.astype(np.int32) + np.int32(offset))
        if sum(map(len, pieces)) > limits.MOST_CELLS:
            raise InputError("data", limits.TOO_MANY_CELLS)
        ends = np.concatenate(pieces)
        pieces.clear()
        lasts = np.flatnonzero(raw[ends] == ord(row_end)).astype(np.int32)
        if len(lasts) > limits.MOST_LINES:
            raise InputError("data", limits.TOO_MANY_ROWS)
        widths = np.diff(lasts, prepend=np.int32(-1))
        if widths.max(initial=0) > limits.MOST_FIELDS:
            raise InputError("data", limits.TOO_MANY_COLUMNS)
        starts = np.zeros_like(ends)
        np.add(ends[:-1], 1, out=starts[1:])
        ends -= starts
        if ends.max(initial=0) > limits.LONGEST_CELL:
            row = int(np.searchsorted(lasts, ends.argmax())) + 1
            raise InputError("data", limits.too_long_a_cell(row))
        return cls(Cells(content, starts, ends), lasts - widths + 1, widths)

    @classmethod
    def of_values(cls, content: bytes, stored: bytes) -> Self:
        """From the two halves of what `pack_values` gives."""
        grid = cls.split(content)
        return replace(grid, cells=replace(grid.cells, stored=np.frombuffer(stored, np.bool_)))

    def unquote(self) -> bool:
        """Drop quotes that only wrap whole cells. False, and no change, if any does more."""
        content, starts, lengths = self.cells.content, self.cells.starts, self.cells.lengths
        if b'"' in content:
            raw = np.frombuffer(content, np.uint8)
            wrapped = (raw[starts] == _QUOTE) & (raw[starts + lengths - 1] == _QUOTE)
            wrapped &= lengths > 1
            if 2 * np.count_nonzero(wrapped) != np.count_nonzero(raw == _QUOTE):
                return False
            starts += wrapped
            lengths -= wrapped
            lengths -= wrapped
        return True

    def trimmed(self) -> Self:
        """Drop the spaces around each cell, so that a cell of spaces is empty."""
        content = self.cells.content
        if b" " not in content:
            return self
        raw = np.frombuffer(content, np.uint8)
        for offset in range(0, len(self.cells), _CHUNK):
            part = self.cells[offset : offset + _CHUNK]
            starts, lengths = part.starts, part.lengths
            padded = (raw[starts] == ord(" ")) | (raw[starts + lengths - 1] == ord(" "))
            active = np.flatnonzero(padded & (lengths > 0))
            for _ in range(WIDEST):
                left = raw[starts[active]] == ord(" ")
                right = raw[starts[active] + lengths[active] - 1] == ord(" ")
                starts[active] += left
                lengths[active] -= left | right
                active = active[(left | right) & (lengths[active] > 0)]
            for index in active.tolist():
                cell = content[starts[index] : starts[index] + lengths[index]]
                starts[index] += len(cell) - len(cell.lstrip(b" "))
                lengths[index] = len(cell.strip(b" "))
        return self

    def filled_rows(self) -> Indexes:
        filled = self.cells.lengths[self.firsts] > 0
        if not filled.all():
            filled = np.logical_or.reduceat(self.cells.lengths > 0, self.firsts)
        return np.flatnonzero(filled).astype(np.int32)

    def count(self, text: str) -> int:
        return len(self.cells.where(text))

    def row(self, index: int) -> list[str]:
        first = self.firsts[index]
        return self.cells[first : first + self.widths[index]].texts()

    def column(self, position: int, rows: Indexes) -> Cells:
        """Where a row is too short, the cell is empty."""
        present = self.widths[rows] > position
        found = self.cells[np.where(present, self.firsts[rows] + position, 0)]
        return replace(found, lengths=found.lengths * present)
