"""Look through megabytes a chunk at a time, which stays in the processor's cache."""

from collections.abc import Iterator
from functools import reduce

import numpy as np
from numpy.typing import NDArray

CHUNK = 1 << 18
QUOTE = ord('"')


def count_of(content: bytes, text: str) -> int:
    """Several times as fast as `bytes.count`, for a text of a byte or two."""
    raw, wanted, count = np.frombuffer(content, np.uint8), text.encode(), 0
    places = len(raw) - len(wanted) + 1
    for start in range(0, places, CHUNK):
        end = min(start + CHUNK, places)
        matches = (raw[start + at : end + at] == byte for at, byte in enumerate(wanted))
        count += int(np.count_nonzero(reduce(np.logical_and, matches)))
    return count


def cell_ends(
    content: bytes, cell_end: str, row_end: str, *, heed_quotes: bool
) -> Iterator[tuple[NDArray[np.intp], NDArray[np.bool_]]]:
    """For each chunk, where its cells end, and which of them end a row too."""
    raw, is_open = np.frombuffer(content, np.uint8), False
    for offset in range(0, len(raw), CHUNK):
        chunk = raw[offset : offset + CHUNK]
        is_mark = (chunk == ord(cell_end)) | (chunk == ord(row_end))
        if heed_quotes:
            is_mark |= chunk == QUOTE
        found = np.flatnonzero(is_mark)
        if heed_quotes and len(found):
            is_quote = chunk.take(found) == QUOTE
            inside = np.logical_xor.accumulate(is_quote) ^ is_open
            found, is_open = found.compress(~(inside | is_quote)), bool(inside[-1])
        yield found + offset, chunk.take(found) == ord(row_end)
