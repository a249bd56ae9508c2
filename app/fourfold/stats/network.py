"""Exact inference in a Bayesian network of yes/no nodes.

Nodes are eliminated one by one, which builds a junction tree; one pass back down it then gives
every node's probability. The tables hold logarithms, so that no product underflows.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
# The nodes of one table: the one that is eliminated there, then the others in their turn.
Clique = tuple[int, ...]

MOST_CELLS = 2**21


@dataclass(frozen=True)
class Node:
    """`table` has an axis for each parent and a last for the node. On each, 1 is present."""

    parents: tuple[int, ...]
    table: Array


@dataclass(frozen=True)
class Beliefs:
    """Each node's chance of being present, and the log of the chance of the findings."""

    present: list[float]
    log_evidence: float


class TooEntangledError(Exception):
    """The tables would hold more than MOST_CELLS. `clique` is the largest."""

    def __init__(self, cells: int, clique: Clique) -> None:
        super().__init__(cells, clique)
        self.cells, self.clique = cells, clique


class JunctionTree:
    """The nodes must hold no cycle. The size is checked before any table is made."""

    def __init__(self, nodes: Sequence[Node]) -> None:
        self._cliques = _cliques(nodes)
        cells = sum(2 ** len(clique) for clique in self._cliques)
        if cells > MOST_CELLS:
            raise TooEntangledError(cells, max(self._cliques, key=len))
        self._turn = {clique[0]: turn for turn, clique in enumerate(self._cliques)}
        self._factors: list[list[Array]] = [[] for _ in nodes]
        for index, node in enumerate(nodes):
            family = (*node.parents, index)
            turns = [self._turn[member] for member in family]
            with np.errstate(divide="ignore"):
                table = np.log(node.table).transpose(np.argsort(turns))
            self._factors[min(turns)].append(_spread(table, family, self._cliques[min(turns)]))

    def is_possible(self, findings: Mapping[int, bool]) -> bool:
        return self._collect(findings)[1] > -math.inf

    def beliefs(self, findings: Mapping[int, bool]) -> Beliefs | None:
        """None when the findings cannot occur together."""
        tables, log_evidence = self._collect(findings)
        if log_evidence == -math.inf:
            return None
        present = [0.0] * len(tables)
        for turn, clique in reversed(list(enumerate(self._cliques))):
            if rest := clique[1:]:
                above = self._turn[rest[0]]
                tables[turn] += _marginal(tables[above], self._cliques[above], rest)
            present[clique[0]] = _probability(*_marginal(tables[turn], clique, clique[:1]))
        return Beliefs(present, min(log_evidence, 0.0) if findings else 0.0)

    def _collect(self, findings: Mapping[int, bool]) -> tuple[list[Array], float]:
        """For each clique, the log chance of its first node given its others and the findings."""
        waiting = [list(factors) for factors in self._factors]
        tables, log_evidence = [], 0.0
        for clique, factors in zip(self._cliques, waiting, strict=True):
            table = np.zeros((2,) * len(clique))
            for factor in factors:
                table += factor
            if clique[0] in findings:
                table[int(not findings[clique[0]])] = -np.inf
            message = np.logaddexp(table[0], table[1])
            table -= np.where(message == -np.inf, 0, message)
            tables.append(table)
            if rest := clique[1:]:
                above = self._turn[rest[0]]
                waiting[above].append(_spread(message, rest, self._cliques[above]))
            else:
                log_evidence += float(message)
        return tables, log_evidence


def conflict(tree: JunctionTree, findings: Mapping[int, bool]) -> dict[int, bool]:
    """Of impossible findings, a set that is impossible and from which none can be spared."""
    needed = dict(findings)
    for node in findings:
        fewer = {other: state for other, state in needed.items() if other != node}
        if not tree.is_possible(fewer):
            needed = fewer
    return needed


def _cliques(nodes: Sequence[Node]) -> list[Clique]:
    """Eliminate next the node that joins the fewest strangers (the min-fill rule)."""
    neighbours: dict[int, set[int]] = {index: set() for index in range(len(nodes))}

    def join(members: set[int]) -> None:
        for member in members:
            neighbours[member] |= members - {member}

    def cost(index: int) -> tuple[int, int]:
        near = neighbours[index]
        return sum(len(near - neighbours[other]) - 1 for other in near), len(near)

    for index, node in enumerate(nodes):
        join({*node.parents, index})
    eliminated: dict[int, set[int]] = {}
    while neighbours:
        index = min(neighbours, key=cost)
        eliminated[index] = neighbours.pop(index)
        for other in eliminated[index]:
            neighbours[other].remove(index)
        join(eliminated[index])
    order = list(eliminated)
    return [(index, *sorted(near, key=order.index)) for index, near in eliminated.items()]


def _spread(table: Array, members: Sequence[int], clique: Clique) -> Array:
    return table.reshape([2 if node in members else 1 for node in clique])


def _marginal(table: Array, clique: Clique, kept: Clique) -> Array:
    axes = sorted(range(len(clique)), key=lambda axis: clique[axis] not in kept)
    rows = table.transpose(axes).reshape(2 ** len(kept), -1)
    if rows.shape[1] == 1:
        return rows.reshape((2,) * len(kept))
    peak = rows.max(axis=1)
    peak[peak == -np.inf] = 0
    with np.errstate(divide="ignore"):
        sums: Array = np.log(np.exp(rows - peak[:, None]).sum(axis=1)) + peak
    return sums.reshape((2,) * len(kept))


def _probability(log_absent: float, log_present: float) -> float:
    """Exactly 0 or 1 only where the network rules the other state out."""
    if -math.inf in (log_absent, log_present):
        return float(log_absent == -math.inf)
    # Logarithms leave noise in the last digits, which could tip a tie when it is rounded.
    value = float(f"{math.exp(log_present - np.logaddexp(log_absent, log_present)):.14g}")
    return min(max(value, math.ulp(0)), 1 - 1e-15)
