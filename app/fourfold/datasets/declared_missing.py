"""The cells that the user says are missing, such as -77 or "Undetermined"."""

import string
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from fourfold.datasets import spelling
from fourfold.datasets.grid import Cells, Mask
from fourfold.datasets.labels import label_key
from fourfold.datasets.numbers import CellError, Numbers
from fourfold.datasets.plain_numbers import read_plain

_Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Declared:
    """One entry, as `typed`. It holds in every `column` where that is None."""

    typed: str
    cell: str
    column: str | None = None

    @property
    def number(self) -> float | None:
        key = label_key(self.cell)
        return float(key) if isinstance(key, Decimal) else None


@dataclass(frozen=True)
class Blanks:
    """The cells of one column that each entry matched, and the entries that it was `spared`."""

    matched: dict[Declared, NDArray[np.intp]] = field(default_factory=dict)
    spared: Sequence[Declared] = ()

    def applied_to(self, cells: Cells) -> Cells:
        """`cells` are the column's, or its first ones."""
        if not self.matched:
            return cells
        lengths = cells.lengths.copy()
        for indexes in self.matched.values():
            lengths[indexes[indexes < len(lengths)]] = 0
        return replace(cells, lengths=lengths)


def read_declared(typed: str, name_of: Callable[[str], str | None]) -> Declared:
    """`glucose = 0` is for one column, provided that the table has one of that name."""
    name, _, cell = typed.rpartition("=")
    column = name_of(name) if name and cell.strip() else None
    return Declared(typed, cell.strip(), column) if column else Declared(typed, typed)


def find_blanks(
    cells: Cells, entries: Sequence[Declared], read: Callable[[Cells], Numbers]
) -> Blanks:
    """Match by text in any case, or by value. `read` settles whether 9,999 is 9999."""
    if not entries:
        return Blanks()
    plain = read_plain(cells)
    values, doubtful = plain.values, plain.doubtful
    words = [spelling.folded(spelling.unquoted(entry.cell)) for entry in entries]
    others = np.flatnonzero(~plain.accepted & _could_match(cells, words))
    texts, codes = cells[others].distinct()
    readings = [_exact_number(text) for text in texts]
    values[others] = np.array([float(one.value) if one else np.nan for one in readings])[codes]
    doubtful[others] = np.array([bool(one and one.doubtful) for one in readings], np.bool_)[codes]

    keys = [spelling.folded(spelling.unquoted(text)) for text in texts]
    by_text = {
        entry: np.union1d(others[np.isin(codes, _places(keys, word))], cells.where(entry.cell))
        for entry, word in zip(entries, words, strict=True)
    }
    numbers = {entry: entry.number for entry in entries if entry.number is not None}
    if numbers and doubtful.any():
        try:
            values[doubtful] = read(Blanks(by_text).applied_to(cells)).values[doubtful]
        except CellError:
            values[doubtful] = np.nan

    matched, free = {}, np.ones(len(cells), np.bool_)
    for entry in entries:
        found = values == numbers.get(entry, np.nan)
        found[by_text[entry]] = True
        if found.any():
            matched[entry] = np.flatnonzero(found & free)
            free &= ~found
    spared = [entry for entry in matched if entry.column is None and entry.number in (0, 1)]
    kept = Blanks({entry: found for entry, found in matched.items() if entry not in spared}, spared)
    return kept if spared and _is_yes_no(values, kept.applied_to(cells)) else Blanks(matched)


def _exact_number(text: str) -> spelling.Reading | None:
    reading = None if text[0].isalpha() else spelling.read_cell(text)
    return None if reading and reading.operator else reading


def _places(keys: list[str], word: str) -> list[int]:
    return [at for at, key in enumerate(keys) if key == word]


def _could_match(cells: Cells, words: Sequence[str]) -> Mask:
    """Rule out cells by their first letter, since a column may hold a million identifiers."""
    initials = {word[:1] for word in words}
    ruled_out = [ord(letter) for letter in string.ascii_letters if letter.lower() not in initials]
    firsts = np.frombuffer(cells.content, np.uint8)[cells.starts]
    return (cells.lengths > 0) & ~np.isin(firsts, ruled_out)


def _is_yes_no(values: _Floats, cells: Cells) -> bool:
    """A 0 that means "not measured" among measurements still means "no" beside a 1."""
    present = values[(cells.lengths > 0) & ~np.isnan(values)]
    return set(np.unique(present)[:3].tolist()) == {0, 1}
