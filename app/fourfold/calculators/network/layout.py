"""Where each node of the diagram stands: in layers, with every parent above its children."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from graphlib import TopologicalSorter
from statistics import fmean

# More names than this do not fit across a phone.
_MOST_ACROSS = 4
_LANE_WIDTH = 0.15

# A node's name and a layer. Below its own layer, it is the lane that the node's arrows pass down.
Slot = tuple[str, int]


@dataclass(frozen=True)
class Placement:
    """Layers count from 0 at the top, and `across` runs from 0 to 1. A node has a `share` of it."""

    layer: dict[str, int]
    across: dict[Slot, float]
    share: dict[str, float]


def lay_out(parents: Mapping[str, Sequence[str]]) -> Placement:
    layer = _layers(parents)
    # What leads into each slot from the layer above.
    feeds: dict[Slot, Sequence[str]] = {(name, layer[name]): parents[name] for name in parents}
    for name, its_parents in parents.items():
        for parent in its_parents:
            feeds |= {(parent, at): [parent] for at in range(layer[parent] + 1, layer[name])}
    rows: list[list[Slot]] = [[] for _ in range(max(layer.values()) + 1)]
    for slot in feeds:
        rows[slot[1]].append(slot)

    across: dict[Slot, float] = {}
    share: dict[str, float] = {}
    for at, row in enumerate(rows):
        # Standing beneath what leads to it keeps arrows from crossing.
        pull = {
            slot: fmean([across[source, at - 1] for source in feeds[slot]] or [0.5]) for slot in row
        }
        widths = {slot: 1 if layer[slot[0]] == at else _LANE_WIDTH for slot in row}
        total, used = sum(widths.values()), 0.0
        for slot in sorted(row, key=pull.__getitem__):
            across[slot] = (used + widths[slot] / 2) / total
            used += widths[slot]
        share |= {name: 1 / total for name, _ in row if layer[name] == at}
    return Placement(layer, across, share)


def _layers(parents: Mapping[str, Sequence[str]]) -> dict[str, int]:
    layer: dict[str, int] = {}
    taken: Counter[int] = Counter()
    for name in TopologicalSorter(parents).static_order():
        at = max((layer[parent] + 1 for parent in parents[name]), default=0)
        while taken[at] == _MOST_ACROSS:
            at += 1
        layer[name] = at
        taken[at] += 1
    return layer
