"""A column's cells as IDs. There may be a million, so the usual ones never become Python text."""

from hashlib import sha256

import numpy as np
from numpy.typing import NDArray

from fourfold.datasets import spelling
from fourfold.datasets.grid import BLOCK, WIDEST, Cells, Indexes

_WORD = 8
# No spelling of "missing" is longer, or ends in a digit.
_LONGEST_MISSING = 13


def read_identifiers(cells: Cells) -> Indexes:
    """A code from 0 for each cell, or −1 where it is missing.

    As with labels, case and spare spaces do not matter, and 7.0 is 7. But 007 is not.
    """
    longest = min(int(cells.lengths.max(initial=1)), WIDEST)
    keys = np.zeros((len(cells), -(-longest // _WORD) * _WORD), np.uint8)
    for start in range(0, len(cells), BLOCK):
        _write_keys(cells[start : start + BLOCK], keys[start : start + BLOCK])
    words = keys.view(">u8")
    order = np.lexsort(words.T[::-1])
    in_order = words[order]
    codes = np.empty(len(cells), np.int32)
    codes[order] = np.r_[0, np.cumsum((in_order[1:] != in_order[:-1]).any(axis=1), dtype=np.int32)]
    codes[keys[:, 0] == 0] = -1
    return codes


def _write_keys(cells: Cells, keys: NDArray[np.uint8]) -> None:
    matrix, rows = cells.matrix(), np.arange(len(cells))
    capitals = (matrix >= ord("A")) & (matrix <= ord("Z"))
    keys[:, : matrix.shape[1]] = matrix | capitals * np.uint8(ord("a") - ord("A"))
    last = matrix[rows, np.clip(cells.lengths, 1, WIDEST) - 1]
    blank = matrix <= ord(" ")
    is_odd = (cells.lengths > WIDEST) | blank[:, 0] | (last <= ord(" "))
    is_odd |= (cells.lengths <= _LONGEST_MISSING) & ((last < ord("0")) | (last > ord("9")))
    is_odd |= ((matrix > ord("~")) | (matrix == ord("."))).any(axis=1)
    is_odd |= ((matrix[:, :-1] == ord(" ")) & blank[:, 1:]).any(axis=1)
    texts, codes = cells[is_odd].distinct()
    spelled = np.array([_key(text, keys.shape[1]) for text in texts], f"S{keys.shape[1]}")
    keys[is_odd] = spelled.view(np.uint8).reshape(len(texts), keys.shape[1])[codes]


def _key(text: str, width: int) -> bytes:
    if spelling.is_missing_number(text):
        return b""
    key = spelling.folded(text).removesuffix(".0").encode()
    # No text starts with this byte.
    return key if len(key) <= width else b"\xff" + sha256(key).digest()[: width - 1]
