"""The summary of findings: what the pooled test does to 1,000 people, at each prevalence."""

from statistics import median

from fourfold.document import rounding
from fourfold.document.blocks import Block, Cell, Interval, TableBlock, Term, cell_text
from fourfold.document.empty_limits import TOO_WIDE
from fourfold.document.phrases import NEARLY_ONE, PEOPLE, interval_label, listed, sentences
from fourfold.inputs.errors import quoted
from . import wording
from .inputs import MetaInputs
from .result import PerThousand, PooledStudies, ReviewNumbers

_CELLS = {
    "tp": ("True positives", "found"),
    "fn": ("False negatives", "missed"),
    "tn": ("True negatives", "cleared"),
    "fp": ("False positives", "false alarms"),
}
_PAIRS = {"sensitivity": ("tp", "fn"), "specificity": ("tn", "fp")}


def findings_tables(inputs: MetaInputs, review: ReviewNumbers, left_out: str) -> list[Block]:
    return [
        _table(inputs, name or "all groups as one" * review.is_grouped, part, left_out)
        for name, part in review.parts()
        if part.per_thousand
    ]


def _table(inputs: MetaInputs, name: str, part: PooledStudies, left_out: str) -> TableBlock:
    columns = [_cells(part, each) for each in part.per_thousand]
    rows: list[list[Cell]] = [
        [Term(f"{label} ({plain})", key), *(column[key] for column in columns)]
        for key, (label, plain) in _CELLS.items()
    ]
    headings = [f"At {rounding.given_percent(each.prevalence)}" for each in part.per_thousand]
    footnote = sentences(
        wording.studies_in_brief(inputs, part),
        left_out,
        f"In brackets: {interval_label(inputs.level)}, for a typical study.",
        _own_prevalence(part),
        wording.figure_warning(part),
    )
    return TableBlock(
        f"Per {PEOPLE:,} people tested, by prevalence{f': {name}' if name else ''}",
        ["Result", *headings],
        rows,
        footnote=footnote,
    )


def _own_prevalence(part: PooledStudies) -> str:
    shares = [each.table.cases / each.table.total for each in part.studies]
    low, middle, high = (rounding.percent(pick(shares)) for pick in (min, median, max))
    return f"The studies' median prevalence was {middle} ({low} to {high})." if shares[1:] else ""


def _cells(part: PooledStudies, found: PerThousand) -> dict[str, Cell]:
    """Whole people, unless that would show a result that can happen as none."""
    cells: dict[str, Cell] = {}
    for name, keys in _PAIRS.items():
        for key in keys:
            measure = getattr(found, key)
            is_rare = any(
                0 < (each or 0) < NEARLY_ONE for each in (measure.estimate, measure.upper)
            )
            is_empty = name in wording.too_wide(part.pooled)
            cells[key] = (
                TOO_WIDE if is_empty else Interval(measure, "ratio" if is_rare else "count")
            )
    return cells


def in_words(inputs: MetaInputs, review: ReviewNumbers) -> str:
    said = []
    for name, part in review.parts()[: len(review.groups) if review.is_grouped else None]:
        for found in [] if part.discord.names else part.per_thousand:
            cells = _cells(part, found)
            counts = [
                f"{cell_text(cell)} {label.lower()}"
                for key, (label, _) in _CELLS.items()
                if isinstance(cell := cells[key], Interval) and cell.measure.estimate is not None
            ]
            where = f" in {quoted(name)}" if name else ""
            prevalence = rounding.given_percent(found.prevalence)
            said += [f"at a prevalence of {prevalence}{where}, {listed(counts)}"] * bool(counts)
    opening = f"Per {PEOPLE:,} people tested ({interval_label(inputs.level)})"
    return f"{opening}, the pooled accuracy would give: {'; '.join(said)}." if said else ""
