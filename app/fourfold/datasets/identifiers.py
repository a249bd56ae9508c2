"""A column's cells as IDs. There may be a million, so the usual ones never become Python text."""

from hashlib import sha256

import numpy as np
from numpy.typing import NDArray

from fourfold.datasets import spelling
from fourfold.datasets.grid import BLOCK, WIDEST, WORD, Cells, Indexes, Mask

# No spelling of "missing" is longer, or ends in a digit.
_LONGEST_MISSING = 13
# Odd, so that multiplying by it loses no bits.
_MIXER = np.uint64(0x9E3779B97F4A7C15)


def read_identifiers(cells: Cells) -> Indexes:
    """A code from 0 for each cell, or −1 where it is missing.

    As with labels, case and spare spaces do not matter, and 7.0 is 7. But 007 is not.
    """
    width = cells.word_count() * WORD
    words = np.empty((width // WORD, len(cells)), np.uint64)
    for start in range(0, len(cells), BLOCK):
        words[:, start : start + BLOCK] = _keys(cells[start : start + BLOCK], width).T
    order = np.argsort(words[0]) if len(words) == 1 else np.lexsort(words[::-1])
    in_order = words.take(order, axis=1)
    is_new = (in_order[:, 1:] != in_order[:, :-1]).any(axis=0)
    codes = np.empty(len(cells), np.int32)
    codes[order] = np.r_[0, np.cumsum(is_new, dtype=np.int32)]
    codes[words[0] == 0] = -1
    return codes


def might_repeat(cells: Cells) -> bool:
    """False only if no two cells are the same ID. It is far quicker than giving each a code."""
    width = cells.word_count() * WORD
    hashes, count = np.empty(len(cells), np.uint64), 0
    for start in range(0, len(cells), BLOCK):
        first, *others = _keys(cells[start : start + BLOCK], width).T
        mixed = first
        for word in others:
            mixed = (mixed ^ (mixed >> np.uint64(32))) * _MIXER + word
        named = mixed[first != 0]
        hashes[count : count + len(named)] = named
        count += len(named)
    hashes = hashes[:count]
    hashes.sort()
    return bool((hashes[1:] == hashes[:-1]).any())


def _keys(cells: Cells, width: int) -> NDArray[np.uint64]:
    """A row for each cell, in words that sort as its text does. A missing cell's are zeros."""
    own = cells.words().view(np.uint8)
    keys = np.zeros((len(cells), width), np.uint8)
    capitals = (own >= ord("A")) & (own <= ord("Z"))
    keys[:, : own.shape[1]] = own | capitals * np.uint8(ord("a") - ord("A"))
    odd = np.flatnonzero(_are_odd(cells, own.T.copy()))
    texts, codes = cells[odd].distinct()
    spelled = np.array([_key(text, width) for text in texts], f"S{width}")
    keys[odd] = spelled.view(np.uint8).reshape(len(texts), width)[codes]
    return keys.view(">u8").astype(np.uint64)


def _are_odd(cells: Cells, places: NDArray[np.uint8]) -> Mask:
    """The cells whose key may be more than their text in lower case."""
    last = np.frombuffer(cells.content, np.uint8).take(cells.starts + cells.lengths - 1)
    blank = places <= ord(" ")
    is_odd: Mask = (cells.lengths > WIDEST) | blank[0] | (last <= ord(" "))
    is_odd |= (cells.lengths <= _LONGEST_MISSING) & ((last < ord("0")) | (last > ord("9")))
    is_odd |= ((places > ord("~")) | (places == ord("."))).any(axis=0)
    is_odd |= ((places[:-1] == ord(" ")) & blank[1:]).any(axis=0)
    return is_odd


def _key(text: str, width: int) -> bytes:
    if spelling.is_missing_number(text):
        return b""
    key = spelling.folded(text).removesuffix(".0").encode()
    # No text starts with this byte.
    return key if len(key) <= width else b"\xff" + sha256(key).digest()[: width - 1]
