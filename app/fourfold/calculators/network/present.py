"""The result of `network` as blocks: the diagram, and each chance before and after."""

from collections.abc import Mapping, Sequence
from functools import partial

from fourfold.accuracy import handover
from fourfold.accuracy.link_cautions import link_cautions, warnings_from
from fourfold.datasets.spelling import folded
from fourfold.document import rounding
from fourfold.document.blocks import Block, Fold, Link, Number, Paragraph, TableBlock, tucked_away
from fourfold.document.first_screen import first_screen
from fourfold.document.phrases import listed
from fourfold.inputs.model import to_fields
from . import wording
from .diagram import diagram
from .inputs import NetworkInputs
from .result import NetworkResult

# The diagram of a larger network would push its numbers out of sight.
_MOST_NODES_DRAWN_FIRST = 16
_FROM_A_NETWORK = (
    "The pre-test probability comes from a network whose chances were taken as exact. A further "
    "test must be independent of the findings already marked there, or they count twice."
)


def present(inputs: NetworkInputs, result: NetworkResult) -> list[Block]:
    marked = {folded(name): True for name in inputs.present}
    marked |= {folded(name): False for name in inputs.absent}
    known = {name: marked[folded(name)] for name in result.parents if folded(name) in marked}
    picture, table = diagram(result, known), _chances(result, known)
    main: Block
    if len(result.parents) <= _MOST_NODES_DRAWN_FIRST:
        main, other = picture, tucked_away("table", "Before and after", [table])
    else:
        main, other = table, tucked_away("diagram", "The diagram", [picture])
    unknown = wording.of_interest(result, known)
    links = _links(result, unknown)
    return first_screen(
        result.summary,
        {name: Number(result.probabilities[name], "percent") for name in unknown[:2]},
        result.notes,
        [main],
        links=links[:1],
        folds=[
            *other,
            Fold("working", "Working", partial(_working, result, known)),
            *([Fold("next", "Test for another node", lambda: links[1:])] if links[1:] else []),
        ],
        standing=["network_assumed"],
    )


def _chances(result: NetworkResult, known: Mapping[str, bool]) -> TableBlock:
    before = result.before_findings
    if not known:
        return TableBlock(
            "The chance of each node, with no findings",
            ["Node", "Chance"],
            [[name, Number(chance, "percent")] for name, chance in before.items()],
        )
    return TableBlock(
        "The chance of each node, before and after the findings",
        ["Node", "Before", "After"],
        [
            [
                f"{name} ({wording.STATES[known[name]]})" if name in known else name,
                Number(before[name], "percent"),
                Number(chance, "percent"),
            ]
            for name, chance in result.probabilities.items()
        ],
    )


def _links(result: NetworkResult, names: Sequence[str]) -> list[Block]:
    cautions = link_cautions(_FROM_A_NETWORK, *warnings_from("the network", result.notes))
    return [
        Link(
            f"Apply a further test for “{name}”, starting from {rounding.percent(chance)}",
            "post-test",
            to_fields(pretest_pct=pretest, condition_name=name),
            draft=True,
            cautions=cautions,
        )
        for name in names
        if 0 < (chance := result.probabilities[name]) < 1
        and (pretest := handover.percentage(chance))
    ]


def _working(result: NetworkResult, known: Mapping[str, bool]) -> list[Block]:
    blocks: list[Block] = [
        Paragraph(
            "Picture every combination of the nodes being present or absent. Its chance is the "
            "product of one figure for each node: the chance in the table if the node is present, "
            "and the rest of 100% if it is absent. Keep the combinations that agree with the "
            "findings. A node's chance is the share of their total in which it is present. The "
            "sums are exact, with no simulation."
        )
    ]
    if known:
        total = rounding.percent(result.probability_of_findings)
        blocks.append(Paragraph(f"Here that total, the chance of the findings, is {total}."))
    links = [[name, listed(parents) or "Nothing"] for name, parents in result.parents.items()]
    return [*blocks, TableBlock("The arrows", ["Node", "Depends on"], links)]
