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


@dataclass(frozen=True)
class Plain:
    """`values` takes any mark as decimal; `marks` holds its byte, or 0."""

    accepted: Mask
    values: NDArray[np.float64]
    marks: NDArray[np.uint8]
    doubtful: Mask


def read_plain(cells: Cells) -> Plain:
    steps, accepts, marks, doubts = _automaton()
    states = np.zeros(len(cells), np.uint16)
    values = np.full(len(cells), np.nan)
    for offset in range(0, len(cells), BLOCK):
        block = slice(offset, offset + BLOCK)
        matrix = cells[block].matrix()
        state = np.full(len(matrix), 1 << 8, np.uint16)
        for place in matrix.T:
            state = steps.take(state + place)
        state[cells.lengths[block] > WIDEST] = 0
        states[block] = state >> 8
        accepted = accepts[states[block]]
        matrix = matrix[accepted]
        matrix[matrix == ord(",")] = ord(".")
        texts = matrix.view(f"S{matrix.shape[1]}").ravel().tolist()
        values[block][accepted] = np.fromiter(map(float, texts), np.float64, len(texts))
    return Plain(accepts[states], values, marks[states], doubts[states])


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
