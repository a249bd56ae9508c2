"""From the rows of the table to a checked network."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from difflib import get_close_matches
from functools import cache
from graphlib import CycleError, TopologicalSorter

import numpy as np

from fourfold.datasets.layout import rows_named
from fourfold.datasets.spelling import folded
from fourfold.document.blocks import Note
from fourfold.inputs.errors import InputError, Problem, quoted
from fourfold.stats.network import Node
from fourfold.tables.small_rows import Row
from .inputs import MOST_NODES, MOST_PARENTS

_MOST_PROBLEMS = 5
_NOT = "not "


@dataclass(frozen=True)
class Network:
    names: list[str]
    nodes: list[Node]
    notes: list[Note]


@dataclass(frozen=True)
class _Rule:
    """One row. `given` holds the state of each parent that it names."""

    number: int
    given: dict[int, bool]
    percentage: Decimal


def node_names(texts: Sequence[str]) -> dict[str, str]:
    """Each node's first spelling, by what its spellings have in common."""
    names: dict[str, str] = {}
    for text in dict.fromkeys(texts):
        if text:
            names.setdefault(folded(text), text)
    return names


def nearest(text: str, names: Sequence[str]) -> str:
    """A question that offers the node most like this text, if any is like it."""
    known = node_names(names)
    close = get_close_matches(folded(text), known, n=1)
    return f"Did you mean {quoted(known[close[0]])}?" if close else ""


def read_network(rows: Sequence[Row]) -> Network:
    names = list(node_names([row["node"] for row in rows]).values())
    _check_names(names)
    rules = _rules(rows, names)
    parents = [tuple(dict.fromkeys(one for rule in own for one in rule.given)) for own in rules]
    _check_shape(names, parents)
    nodes, problems = [], []
    for name, own, its_parents in zip(names, rules, parents, strict=True):
        try:
            nodes.append(_node(name, own, its_parents, names))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError.of(problems[:_MOST_PROBLEMS])
    return Network(names, nodes, _notes(rules, parents))


def _check_names(names: Sequence[str]) -> None:
    if len(names) > MOST_NODES:
        raise InputError(
            "data", f"The network has {len(names):,} nodes, over the limit of {MOST_NODES}."
        )
    for name in names:
        if "&" in name or folded(name).startswith(_NOT):
            raise InputError(
                "data",
                f"Rename the node {quoted(name)}. A name cannot hold “&” or start with “not”, "
                "since those join and negate the nodes under “Given”.",
            )


def _rules(rows: Sequence[Row], names: Sequence[str]) -> list[list[_Rule]]:
    positions = {folded(name): position for position, name in enumerate(names)}

    @cache
    def term(text: str) -> tuple[int, bool]:
        text = text.strip()
        state = not folded(text).startswith(_NOT)
        name = text if state else text[len(_NOT) :]
        if not name:
            raise ValueError("“&” needs a node on each side.")
        if folded(name) not in positions:
            advice = nearest(name, names) or "Give it a row, or leave “Given” empty."
            if {"and", "or"} & set(folded(name).split()) or "," in name:
                advice = "Join nodes with “&”, and give each alternative its own row."
            raise ValueError(f"{quoted(name)} is not a node. {advice}")
        return positions[folded(name)], state

    rules: list[list[_Rule]] = [[] for _ in names]
    faults: dict[str, int] = {}
    for row in rows:
        try:
            terms = [term(text) for text in row["given"].split("&")] if row["given"] else []
            given = dict(terms)
            if len(given) < len(terms):
                named = [parent for parent, _ in terms]
                twice = max(given, key=named.count)
                raise ValueError(f"{quoted(names[twice])} is named twice under “Given”.")
        except ValueError as error:
            faults.setdefault(str(error), row.number)
            if len(faults) == _MOST_PROBLEMS:
                break
        else:
            rules[term(row["node"])[0]].append(_Rule(row.number, given, row["probability_pct"]))
    if faults:
        raise InputError.of([Problem("data", f"Row {at}: {why}") for why, at in faults.items()])
    return rules


def _check_shape(names: Sequence[str], parents: Sequence[tuple[int, ...]]) -> None:
    try:
        TopologicalSorter(dict(enumerate(parents))).prepare()
    except CycleError as error:
        cycle = " → ".join(quoted(names[node]) for node in error.args[1])
        raise InputError(
            "data",
            f"The network has a cycle: {cycle}. No node can depend on itself, even through "
            "others, so remove one of these links.",
        ) from None
    for name, its_parents in zip(names, parents, strict=True):
        if len(its_parents) > MOST_PARENTS:
            raise InputError(
                "data",
                f"{quoted(name)} has {len(its_parents)} parents, over the limit of {MOST_PARENTS}.",
            )


def _node(
    name: str, rules: Sequence[_Rule], parents: tuple[int, ...], names: Sequence[str]
) -> Node:
    """Every combination of the parents must be covered by exactly one row."""
    covering = np.full((2,) * len(parents), -1)
    for index, rule in enumerate(rules):
        given = rule.given
        place = tuple([int(given[one]) if one in given else slice(None) for one in parents])
        earlier = covering[place] if len(given) == len(parents) else covering[place].max()
        if earlier >= 0:
            raise InputError("data", _overlap(name, rules[int(earlier)], rule, names))
        covering[place] = index
    if len(gaps := np.argwhere(covering < 0)):
        first = _spelled(dict(zip(parents, map(bool, gaps[-1]), strict=True)), names)
        more = f", and for {len(gaps) - 1} more" if len(gaps) > 1 else ""
        raise InputError(
            "data",
            f"{quoted(name)} is missing a row for “{first}”{more}. It needs a chance for every "
            "combination of its parents.",
        )
    # Subtracting in decimal keeps the digits of a chance near 100%.
    chances = np.array([(float(100 - rule.percentage), float(rule.percentage)) for rule in rules])
    return Node(parents, chances[covering] / 100)


def _overlap(name: str, first: _Rule, second: _Rule, names: Sequence[str]) -> str:
    shared = first.given | second.given
    what = quoted(name) + (f" given “{_spelled(shared, names)}”" if shared else "")
    rows = f"Rows {first.number} and {second.number}"
    advice = "Keep one." if first.given == second.given else "Make them cover different cases."
    if first.percentage == second.percentage:
        return f"{rows} are duplicates: both give the chance of {what}. {advice}"
    return (
        f"{rows} contradict each other: they put the chance of {what} at "
        f"{first.percentage:f}% and {second.percentage:f}%. {advice}"
    )


def _spelled(given: Mapping[int, bool], names: Sequence[str]) -> str:
    return " & ".join(("" if state else _NOT) + names[node] for node, state in given.items())


def _notes(rules: Sequence[Sequence[_Rule]], parents: Sequence[tuple[int, ...]]) -> list[Note]:
    notes = []
    if 0 < max(rule.percentage for own in rules for rule in own) <= 1:
        message = (
            "No chance in the table is over 1. They were read as percentages: 0.5 is 5 in 1,000. "
            "If they are fractions, multiply them by 100."
        )
        notes.append(Note("looks_like_fractions", message))
    short = sorted(
        rule.number
        for own, its_parents in zip(rules, parents, strict=True)
        for rule in own
        if len(rule.given) < len(its_parents)
    )
    if short:
        message = (
            f"A parent is left out in {rows_named(short)}, so the chance there was used whether "
            "that parent is present or absent."
        )
        notes.append(Note("parent_left_out", message, "info"))
    return notes
