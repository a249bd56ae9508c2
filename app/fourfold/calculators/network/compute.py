"""From the inputs of `network` to its numbers."""

import math
from collections.abc import Mapping, Sequence

from fourfold.document.blocks import Note
from fourfold.document.phrases import listed, some_quoted
from fourfold.inputs.errors import InputError, quoted
from fourfold.stats.network import MOST_CELLS, JunctionTree, TooEntangledError, conflict
from . import wording
from .example import CHEST_PAIN
from .findings import read_findings
from .inputs import NetworkInputs
from .result import NetworkNumbers, NetworkResult
from .structure import Network, read_network

_MOST_NAMED = 5
_ASSUMED = Note(
    "network_assumed",
    "The table's chances are taken as exact, so there are no intervals. Nodes are related only "
    "through the arrows: two findings that share a cause missing from the network count as more "
    "evidence than they are.",
    "info",
)
_ILLUSTRATIVE = Note(
    "illustrative", "This network has numbers that are made up. Do not use them for a patient."
)


def compute(inputs: NetworkInputs) -> NetworkResult:
    network = read_network(inputs.rows())
    names = network.names
    findings = read_findings(inputs, names)
    tree = _tree(network)
    after = tree.beliefs(findings)
    if after is None:
        raise _impossible(conflict(tree, findings), names)
    before = (tree.beliefs({}) if findings else None) or after
    marked = {
        "present": [names[node] for node, state in findings.items() if state],
        "absent": [names[node] for node, state in findings.items() if not state],
    }
    settled = [
        name
        for node, name in enumerate(names)
        if node not in findings and after.present[node] in (0, 1)
    ]
    understood = inputs.understood().model_copy(update=marked)
    notes = [*inputs.table_notes(), *network.notes, *_certainty(settled), _ASSUMED]
    if _has_invented_rows(inputs):
        notes.insert(0, _ILLUSTRATIVE)
    numbers = NetworkNumbers(
        probabilities=dict(zip(names, after.present, strict=True)),
        before_findings=dict(zip(names, before.present, strict=True)),
        probability_of_findings=max(math.exp(after.log_evidence), math.ulp(0)),
        parents={
            name: [names[parent] for parent in node.parents]
            for name, node in zip(names, network.nodes, strict=True)
        },
    )
    known = {names[node]: state for node, state in findings.items()}
    summary = wording.lead(numbers, known)
    return NetworkResult(inputs=understood, summary=summary, notes=notes, **dict(numbers))


def _has_invented_rows(inputs: NetworkInputs) -> bool:
    """A row with no parents could be the user's own, and the same by chance."""
    invented = set(CHEST_PAIN.splitlines())
    return any(row[1] and ",".join(row) in invented for row in inputs.plain_cells())


def _tree(network: Network) -> JunctionTree:
    try:
        return JunctionTree(network.nodes)
    except TooEntangledError as error:
        knot = some_quoted([network.names[node] for node in error.clique], most=_MOST_NAMED)
        raise InputError(
            "data",
            f"The network is too entangled to solve exactly: its elimination size is "
            f"{error.cells:,} cells, over the limit of {MOST_CELLS:,}. Remove some of the links "
            f"around {knot}.",
        ) from None


def _impossible(findings: Mapping[int, bool], names: Sequence[str]) -> InputError:
    parts = [f"{quoted(names[node])} {wording.STATES[state]}" for node, state in findings.items()]
    return InputError(
        "present" if any(findings.values()) else "absent",
        f"The findings are impossible in this network: it gives no chance to {listed(parts)}"
        f"{' together' if len(parts) > 1 else ''}. Change a finding, or a 0% or 100% in the table.",
    )


def _certainty(settled: Sequence[str]) -> list[Note]:
    if not settled:
        return []
    message = (
        f"The certainty about {some_quoted(settled, most=_MOST_NAMED)} comes from a 0% or 100% in "
        "the table. No study can show that a chance is exactly that."
    )
    return [Note("certain_by_assumption", message)]
