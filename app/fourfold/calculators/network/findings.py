"""What is known of the patient: matched to the nodes, and listed for the form."""

from collections.abc import Sequence
from dataclasses import dataclass

from fourfold.datasets.spelling import folded
from fourfold.document.phrases import listed
from fourfold.inputs.errors import InputError, quoted
from fourfold.inputs.example_marks import with_boxes
from fourfold.inputs.model import Edited, Fields
from .inputs import MOST_NODES, NetworkInputs
from .structure import nearest, node_names


@dataclass(frozen=True)
class FindingChoice:
    """A row of the form's list. One that is `gone` is a finding that names no node."""

    name: str
    present: bool
    absent: bool
    gone: bool


def read_findings(inputs: NetworkInputs, names: Sequence[str]) -> dict[int, bool]:
    """Whether each known node is present, in the order of the nodes."""
    positions = {folded(name): position for position, name in enumerate(names)}
    findings: dict[int, bool] = {}
    problems = []
    for field, state in [("present", True), ("absent", False)]:
        for text in getattr(inputs, field):
            node = positions.get(folded(text))
            if node is None:
                known = f"The nodes are {listed([quoted(name) for name in names])}."
                fault = f"is not a node. {nearest(text, names) or known}"
            elif findings.setdefault(node, state) != state:
                fault = "is marked both present and absent. Choose one."
            else:
                continue
            problems.append(inputs.problem(field, f"{quoted(text)} {fault}"))
    if problems:
        raise InputError.of(problems)
    return dict(sorted(findings.items()))


def clear_findings(fields: Fields) -> Edited:
    """For the next patient, in the same network."""
    return Edited(with_boxes(fields, ["present", "absent"], {}))


def review(inputs: NetworkInputs) -> list[FindingChoice] | None:
    """The nodes as they stand, even while the table has a fault."""
    try:
        nodes = node_names(inputs.texts("node"))
    except InputError:
        return None
    present, absent = node_names(inputs.present), node_names(inputs.absent)
    marked = present | absent
    shown = dict(list(nodes.items())[:MOST_NODES])
    shown |= {key: nodes.get(key, name) for key, name in marked.items()}
    return [
        FindingChoice(name, key in present, key in absent, key not in nodes)
        for key, name in shown.items()
    ]
