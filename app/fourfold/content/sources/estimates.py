"""The estimates that an export rests on, each as its measure's name and its method's code."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import is_dataclass
from itertools import chain

from pydantic import BaseModel

from fourfold.document.blocks import (
    Block,
    Estimates,
    Fold,
    Interval,
    TableBlock,
    Term,
    unfolded,
)
from fourfold.document.report import Report
from fourfold.result import Result
from fourfold.stats.estimate import Estimate

# A result with a table holds these whether or not it is about them, so they count only if shown.
_INCIDENTAL = {
    *("lr_positive", "lr_negative", "dor", "youden", "balanced_accuracy"),
    *("f1", "mcc", "kappa"),
}
# This fold sets the methods that were not chosen beside the one that was.
_ALTERNATIVES = "methods"
# The first are no estimates, and the last is every patient's data.
_UNREPORTED = {*Result.model_fields, "working"}

_Named = Iterator[tuple[str, Estimate]]


def named_estimates(report: Report, opened: Collection[str]) -> list[tuple[str, str | None]]:
    """Each pair once, in order. Sentences and charts quote estimates that no table holds."""
    blocks = [
        block
        for block in report.blocks()
        if not (isinstance(block, Fold) and block.key == _ALTERNATIVES)
    ]
    held = (pair for pair in _held("", report.result) if pair[0] not in _INCIDENTAL)
    pairs = (
        (name, measure.method)
        for name, measure in chain(_shown(unfolded(blocks, opened)), held)
        if measure.estimate is not None
    )
    return list(dict.fromkeys(pairs))


def _held(name: str, value: object) -> _Named:
    if isinstance(value, Estimate):
        yield name, value
    elif isinstance(value, list | tuple | dict):
        # A dict's keys are the user's own words.
        for member in value.values() if isinstance(value, dict) else value:
            yield from _held(name, member)
    elif isinstance(value, BaseModel) or is_dataclass(value):
        for key, member in vars(value).items():
            if key not in _UNREPORTED:
                yield from _held(key, member)


def _shown(blocks: Iterable[Block]) -> _Named:
    for block in blocks:
        if isinstance(block, Estimates):
            yield from ((row.key.rpartition(".")[2], row.measure) for row in block.rows)
        elif isinstance(block, TableBlock):
            for row in block.rows:
                for column, cell in zip(block.columns, row, strict=True):
                    heading = column if isinstance(column, Term) else row[0]
                    if isinstance(cell, Interval) and isinstance(heading, Term):
                        yield heading.key, cell.measure
