"""A calculator cut down to a few fields and a few blocks, to sit inside a chapter."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from fourfold.catalogue import CALCULATORS
from fourfold.document.blocks import (
    Block,
    Estimates,
    Fold,
    Forest,
    Note,
    Paragraph,
    Slider,
    TableBlock,
)
from fourfold.document.charts import Chart
from fourfold.document.query import to_query
from fourfold.inputs.decode import from_fields
from fourfold.inputs.errors import InputError, Problem
from fourfold.inputs.example_marks import as_example
from fourfold.inputs.model import Fields, text_of, to_fields


@dataclass(frozen=True)
class ExampleAnswer:
    """`query` opens the same inputs in the calculator."""

    fields: Fields
    blocks: Sequence[Block] = ()
    query: str = ""
    problems: Sequence[Problem] = ()


@dataclass(frozen=True, kw_only=True)
class LiveExample:
    """`labels` names the fields that the reader may change. With none, it is a figure.

    `show` picks blocks: `lead`, `slider`, a measure's key, `chart:KEY`, `table:KEY` or
    `note:CODE`. Warnings always show. Without `inputs`, the calculator's own example is used.
    """

    name: str
    title: str
    calculator: str
    show: list[str]
    inputs: dict[str, Any] = field(default_factory=dict)
    labels: dict[str, str] = field(default_factory=dict)
    folds: list[str] = field(default_factory=list)

    def work_out(self, typed: Fields) -> ExampleAnswer:
        calculator = CALCULATORS[self.calculator]
        saved = to_fields(**self.inputs) or calculator.example
        fields = saved | {name: typed[name] for name in self.labels if name in typed}
        try:
            self._require_all(fields)
            report = calculator.run(from_fields(calculator.inputs, fields), quick=True)
            blocks = self._pick(list(self._opened(report.blocks())))
        except InputError as error:
            return ExampleAnswer(
                fields, problems=[self._relabelled(each) for each in error.problems]
            )
        linked = report.inputs.link_fields()
        if linked is None:
            return ExampleAnswer(fields, blocks, "edit=example")
        untouched = [name for name in saved if fields[name] == saved[name]]
        return ExampleAnswer(
            fields, blocks, to_query(as_example(calculator.inputs, linked, untouched))
        )

    def _relabelled(self, problem: Problem) -> Problem:
        """Call a field what the example calls it, not what the calculator does."""
        if problem.label and problem.field in self.labels:
            return replace(problem, label=self.labels[problem.field])
        return problem

    def _require_all(self, fields: Fields) -> None:
        """A field that the calculator can do without is still what the example is about."""
        blank = [
            Problem(name, "enter a number.", "missing", label)
            for name, label in self.labels.items()
            if not text_of(fields, name)
        ]
        if blank:
            raise InputError.of(blank)

    def _opened(self, blocks: Iterable[Block]) -> Iterator[Block]:
        for block in blocks:
            if isinstance(block, Fold) and (block.is_built or block.key in self.folds):
                yield from block.build()
            else:
                yield block

    def _pick(self, blocks: list[Block]) -> list[Block]:
        picked: list[Block] = []
        for block in blocks:
            if isinstance(block, Estimates):
                if rows := [replace(row, panel=None) for row in block.rows if row.key in self.show]:
                    picked.append(Estimates(rows, prominent=True, level=block.level))
            elif self._is_wanted(block):
                picked.append(block)
        return picked

    def _is_wanted(self, block: Block) -> bool:
        match block:
            case Paragraph(role="lead"):
                return "lead" in self.show
            case Note():
                return block.level == "warning" or f"note:{block.code}" in self.show
            case Chart() | Forest():
                return f"chart:{block.key}" in self.show
            case TableBlock():
                return f"table:{block.key}" in self.show
            case Slider():
                return "slider" in self.show
        return False
