"""What the form offers for a sheet: its columns to group by, and its labels to choose by."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from fourfold.document.blocks import VERDICTS
from fourfold.inputs.fields import LONGEST_NAME
from fourfold.inputs.model import Edited, Fields, text_of
from fourfold.tables.extra_columns import MOST_EXTRAS
from fourfold.tables.grid_cells import read_grid, with_grid
from fourfold.tables.subgroups import MOST_GROUPS
from .inputs import MetaInputs
from .judgements import read_judgements
from .labels import labels_of, same_label
from .only_rules import OnlyRule, parse_only

_MOST_TICKS = 8
_NEW_COLUMN = "Group"


@dataclass(frozen=True)
class LabelTick:
    rule: OnlyRule
    rows: int
    is_ticked: bool


@dataclass(frozen=True)
class SheetChoices:
    """`ticked` are the entries of `only` that a tick stands for. The others get a box each."""

    columns: Sequence[str]
    group: str | None
    ticks: dict[str, list[LabelTick]]
    ticked: Sequence[str]


def review(inputs: MetaInputs) -> SheetChoices | None:
    if not inputs.has_its_columns():
        return None
    extras, verdicts = inputs.extras(), read_judgements(inputs.extras()).verdicts
    labels = {
        heading: [*filter(None, verdicts.get(heading) or labels_of(texts))]
        for heading, texts in extras.items()
    }
    rules: dict[str, tuple[str, object]] = {}
    for text in inputs.only:
        with suppress(ValueError):
            rule = parse_only(text, inputs.heading_of, ())
            rules |= {text: (rule.column, same_label(rule.value))} if rule.operator == "=" else {}
    ticks = {
        heading: [
            LabelTick(
                OnlyRule(heading, "=", label),
                each.count(label),
                (heading, same_label(label)) in rules.values(),
            )
            for label in dict.fromkeys(VERDICTS if heading in verdicts else each)
            if label in each
        ]
        for heading, each in labels.items()
        if _is_worth_ticking(each, is_judged=heading in verdicts)
    }
    offered = {(name, same_label(t.rule.value)) for name, each in ticks.items() for t in each}
    return SheetChoices(
        columns=[heading for heading, each in labels.items() if len(set(each)) <= MOST_GROUPS],
        group=inputs.group and (inputs.heading_of(inputs.group) or inputs.group),
        ticks=ticks,
        ticked=[text for text, key in rules.items() if key in offered],
    )


def _is_worth_ticking(labels: Sequence[str], *, is_judged: bool) -> bool:
    """Not where every row has a label of its own, as with notes or figures."""
    kinds = len(set(labels))
    is_short = all(len(each) <= LONGEST_NAME for each in labels)
    return is_judged or (is_short and 0 < kinds <= _MOST_TICKS and kinds < len(labels))


def add_column(fields: Fields) -> Edited:
    grid = read_grid(MetaInputs, fields)
    headings = (
        [spec.label.casefold() for spec in grid.columns if spec.kind == "extra"] if grid else []
    )
    if grid is None or len(headings) >= MOST_EXTRAS:
        return Edited(fields, "No column can be added to this table.")
    names = (f"{_NEW_COLUMN} {number}".removesuffix(" 1") for number in range(1, MOST_EXTRAS + 2))
    heading = next(name for name in names if name.casefold() not in headings)
    chosen = {} if text_of(fields, "group") else {"group": [heading]}
    return Edited(
        with_grid(fields, grid.with_column(heading)) | chosen,
        f"The table has a new column at its right, “{heading}”. Type each study's group in it.",
    )
