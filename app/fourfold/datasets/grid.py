"""Every cell of a file as offsets into its bytes, so that a million rows need no Python objects."""

from dataclasses import dataclass, replace
from functools import reduce
from itertools import islice, pairwise
from typing import Self

import numpy as np
from numpy.typing import NDArray

from fourfold.datasets import limits
from fourfold.datasets.byte_search import CHUNK, QUOTE, cell_ends, count_of
from fourfold.datasets.packing import CELL_END, ROW_END
from fourfold.inputs.errors import InputError

Indexes = NDArray[np.int32]
Mask = NDArray[np.bool_]
Selection = Indexes | NDArray[np.intp] | Mask | slice

# Longer cells are rare, and are handled one by one.
WIDEST = 32
# So many cells stay in the processor's cache.
BLOCK = 1 << 15
WORD = 8
# For each length, the bits of a cell's own bytes.
_OWN_BITS = (np.tri(WIDEST + 1, WIDEST, -1, np.uint8) * np.uint8(255)).view(np.uint64)
# So many labels are each looked for in a whole block at once. So many cells bring them to light.
_FEW, _FIRST_BLOCK = 24, 1 << 10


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
        filled = self if self.lengths.all() else self[np.flatnonzero(self.lengths > 0)]
        if len(filled) <= size:
            return filled
        return filled[np.linspace(0, len(filled) - 1, size).astype(np.intp)]

    def words(self) -> NDArray[np.uint64]:
        """A row for each cell: its bytes in eights, padded with zeros and cut at WIDEST."""
        count = self.word_count()
        words = _windows(self.content, self.starts, count * WORD).view(np.uint64)
        words = words.reshape(len(self), count)
        words &= _OWN_BITS[:, :count].take(self.lengths, axis=0, mode="clip")
        return words

    def word_count(self) -> int:
        return -(-self._longest() // WORD)

    def places(self) -> NDArray[np.uint8]:
        """A row of every cell's first byte, then one of their second, and so on, as in `words`."""
        return self.words().view(np.uint8).T[: self._longest()].copy()

    def _longest(self) -> int:
        return min(int(self.lengths.max(initial=1)), WIDEST)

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
        edges = [0, *range(_FIRST_BLOCK, len(self), BLOCK), len(self)]
        for start, end in pairwise(edges):
            codes[start:end] = self[start:end]._codes(known)
        return [key.decode() for key in known], codes

    def _codes(self, known: dict[bytes, int]) -> Indexes:
        """Look each cell up in `known`, and add those that are new."""
        words = self.words()
        width = words.shape[1] * WORD
        codes = np.full(len(self), -1, np.int32)
        for code, key in enumerate(islice(known, _FEW)):
            # A key as long as WIDEST could be the start of a longer cell.
            if len(key) <= min(width, WIDEST - 1):
                wanted = np.frombuffer(key.ljust(width, b"\0"), np.uint64)
                same = reduce(np.logical_and, map(np.equal, words.T, wanted))
                codes += same * np.int32(code + 1)
        rest = np.flatnonzero(codes < 0)
        texts: list[bytes] = words.view(f"S{width}").ravel()[rest].tolist()
        for index in np.flatnonzero(self.lengths[rest] > WIDEST).tolist():
            start = self.starts[rest[index]]
            texts[index] = self.content[start : start + self.lengths[rest[index]]]
        codes[rest] = [known.setdefault(text, len(known)) for text in texts]
        return codes


def _windows(content: bytes, starts: Indexes, width: int) -> NDArray[np.void]:
    """The `width` bytes from each start, with zeros beyond the end of `content`."""

    def each_in(text: bytes) -> NDArray[np.void]:
        return np.ndarray(len(text) - width + 1, f"V{width}", text, strides=(1,))

    # Padding the whole of it would copy the file.
    tail = max(len(content) - width, 0)
    padded = each_in(content[tail:] + bytes(width))
    if not tail:
        return padded[starts]
    found = each_in(content)[np.minimum(starts, tail, dtype=np.intp)]
    late = np.flatnonzero(starts > tail)
    found[late] = padded[starts[late] - tail]
    return found


@dataclass(frozen=True)
class Grid:
    """Row `r` has `widths[r]` cells, of which the first is number `firsts[r]`.

    The next row's cells follow at once.
    """

    cells: Cells
    firsts: Indexes
    widths: Indexes

    @classmethod
    def split(
        cls,
        content: bytes,
        cell_end: str = CELL_END,
        row_end: str = ROW_END,
        *,
        heed_quotes: bool = False,
    ) -> Self:
        """Cut at every separator, or at each outside quotes. `content` ends with `row_end`."""
        most = count_of(content, cell_end) + count_of(content, row_end)
        if most > limits.MOST_CELLS:
            raise InputError("data", limits.TOO_MANY_CELLS)
        # Each cell starts just after the one before it ends.
        starts, pieces, count = np.zeros(most + 1, np.int32), [np.empty(0, np.int32)], 0
        for ends, ends_row in cell_ends(content, cell_end, row_end, heed_quotes=heed_quotes):
            starts[count + 1 : count + 1 + len(ends)] = ends + 1
            pieces.append((np.flatnonzero(ends_row) + count).astype(np.int32))
            count += len(ends)
        lasts = np.concatenate(pieces)
        if len(lasts) > limits.MOST_LINES:
            raise InputError("data", limits.TOO_MANY_ROWS)
        widths = np.diff(lasts, prepend=np.int32(-1))
        if widths.max(initial=0) > limits.MOST_FIELDS:
            raise InputError("data", limits.TOO_MANY_COLUMNS)
        lengths = np.diff(starts[: count + 1])
        lengths -= 1
        if lengths.max(initial=0) > limits.LONGEST_CELL:
            row = int(np.searchsorted(lasts, lengths.argmax())) + 1
            raise InputError("data", limits.too_long_a_cell(row))
        return cls(Cells(content, starts[:count], lengths), lasts - widths + 1, widths)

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
            wrapped = lengths > 1
            for offset in range(0, len(wrapped), CHUNK):
                part = slice(offset, offset + CHUNK)
                wrapped[part] &= raw.take(starts[part]) == QUOTE
                wrapped[part] &= raw.take(starts[part] + lengths[part] - 1) == QUOTE
            if 2 * np.count_nonzero(wrapped) != count_of(content, '"'):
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
        for offset in range(0, len(self.cells), CHUNK):
            part = self.cells[offset : offset + CHUNK]
            starts, lengths = part.starts, part.lengths
            padded = (raw.take(starts) == ord(" ")) | (raw.take(starts + lengths - 1) == ord(" "))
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
        rows = np.arange(len(self.firsts), dtype=np.int32)
        if self.column(0, rows).lengths.all():
            return rows
        filled = np.logical_or.reduceat(self.cells.lengths > 0, self.firsts)
        return np.flatnonzero(filled).astype(np.int32)

    def row(self, index: int) -> list[str]:
        first = self.firsts[index]
        return self.cells[first : first + self.widths[index]].texts()

    def column(self, position: int, rows: Indexes) -> Cells:
        """Where a row is too short, the cell is empty."""
        if (evenly := self._evenly_spaced(position, rows)) is not None:
            return self.cells[evenly]
        present = self.widths.take(rows) > position
        found = self.cells[np.where(present, self.firsts.take(rows) + position, 0)]
        return replace(found, lengths=found.lengths * present)

    def _evenly_spaced(self, position: int, rows: Indexes) -> slice | None:
        """In a run of rows of one width, a column is a slice of the cells, and needs no copy."""
        if not len(rows) or (np.diff(rows) != 1).any():
            return None
        run = slice(rows[0], rows[-1] + 1)
        firsts, width = self.firsts[run], int(self.widths[rows[0]])
        if position >= width or (self.widths[run] != width).any():
            return None
        return slice(firsts[0] + position, firsts[-1] + position + 1, width)
