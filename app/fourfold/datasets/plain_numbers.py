"""Recognise and convert plainly written numbers, a whole column at a time.

A small automaton reads one byte of every cell at each step. Cells that it does not accept go to
`spelling.read_cell`, which gives the same answer for those that it does.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from fourfold.datasets.grid import BLOCK, WIDEST, Cells, Mask

_DIGITS = "0123456789"
# A float holds these exactly, so their quotient is the float nearest to the number as written.
_EXACT_BELOW = 2.0**53
_POWERS_OF_TEN = np.array([float(10**power) for power in range(23)])


@dataclass(frozen=True)
class Plain:
    """`values` takes any mark as decimal; `marks` holds its byte, or 0."""

    accepted: Mask
    values: NDArray[np.float64]
    marks: NDArray[np.uint8]
    doubtful: Mask


def read_plain(cells: Cells) -> Plain:
    steps, accepts, marks, doubts = _automaton()
    size = len(cells)
    plain = Plain(
        np.empty(size, bool), np.empty(size), np.empty(size, np.uint8), np.empty(size, bool)
    )
    for offset in range(0, size, BLOCK):
        block = slice(offset, offset + BLOCK)
        places = cells[block].places()
        state = np.full(places.shape[1], 1 << 8, np.uint16)
        for place in places:
            state = steps.take(state + place)
        states = (state >> 8).astype(np.intp) * (cells.lengths[block] <= WIDEST)
        plain.accepted[block] = accepts.take(states)
        plain.marks[block] = marks.take(states)
        plain.doubtful[block] = doubts.take(states)
        plain.values[block] = _values(places, plain.accepted[block])
    return plain


def _values(places: NDArray[np.uint8], accepted: Mask) -> NDArray[np.float64]:
    """Take the digits as a whole number, and divide by a power of ten (Clinger 1990)."""
    whole = np.zeros(len(accepted))
    decimals = np.zeros(len(accepted), np.uint8)
    past_mark = np.zeros(len(accepted), np.bool_)
    for place in places:
        digit = place - np.uint8(ord("0"))
        is_digit = digit < 10
        whole *= is_digit * np.uint8(9) + np.uint8(1)
        whole += digit * is_digit
        decimals += is_digit & past_mark
        past_mark |= (place == ord(".")) | (place == ord(","))
    values: NDArray[np.float64] = whole / _POWERS_OF_TEN.take(decimals, mode="clip")
    values *= 1 - np.int8(2) * (places[0] == ord("-"))
    values[~accepted] = np.nan

    has_exponent = (places > ord("9")).any(axis=0)
    inexact = has_exponent | (whole >= _EXACT_BELOW) | (decimals >= len(_POWERS_OF_TEN))
    others = np.flatnonzero(accepted & inexact)
    matrix = places.take(others, axis=1).T.copy()
    matrix[matrix == ord(",")] = ord(".")
    texts = matrix.view(f"S{len(places)}").ravel().tolist()
    values[others] = np.fromiter(map(float, texts), np.float64, len(texts))
    return values


def _moves() -> dict[str, dict[str, str]]:
    """Each state's moves. A state that is named after a mark has passed that mark."""
    first_digit = {"0": "long", "123456789": "1"}
    moves = {"refused": {}, "start": {"+-": "sign", **first_digit}, "sign": first_digit}
    for state, longer in (("1", "2"), ("2", "3"), ("3", "long")):
        moves[state] = {_DIGITS: longer, ".": ".0", ",": ",0", "eE": "e"}
    moves["long"] = {_DIGITS: "long", ".": ".open", ",": ",open", "eE": "e"}
    for mark in ".,":
        moves[f"{mark}0"] = {_DIGITS: f"{mark}1"}
        moves[f"{mark}open"] = {_DIGITS: f"{mark}long"}
        for state, longer in (("1", "2"), ("2", "3"), ("3", "long"), ("long", "long")):
            moves[mark + state] = {_DIGITS: mark + longer, "eE": f"{mark}e"}
    for mark in ("", ".", ","):
        moves[f"{mark}e"] = {"+-": f"{mark}sign of e", _DIGITS: f"{mark}e1"}
        moves[f"{mark}sign of e"] = {_DIGITS: f"{mark}e1"}
        moves[f"{mark}e1"] = {_DIGITS: f"{mark}e2"}
        moves[f"{mark}e2"] = {}
    return moves


@cache
def _automaton() -> tuple[NDArray[np.uint16], Mask, NDArray[np.uint8], Mask]:
    """States are stored times 256, so that a state plus a byte indexes the table."""
    moves = _moves()
    states = list(moves)
    steps = np.zeros((len(states), 256), np.uint16)
    for number, state in enumerate(states):
        steps[number, 0] = number << 8
        for characters, target in moves[state].items():
            steps[number, list(characters.encode())] = states.index(target) << 8
    return (
        steps.ravel(),
        np.array([state.endswith(("1", "2", "3", "long")) for state in states]),
        np.array([ord(state[0]) if state[0] in ".," else 0 for state in states], np.uint8),
        np.array([state in {".3", ",3"} for state in states]),
    )
