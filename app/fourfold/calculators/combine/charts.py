"""The charts of `combine`."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import product

from fourfold.accuracy.measure_names import MEASURE_NAMES
from fourfold.document import rounding
from fourfold.document.blocks import Block, Cell, Forest, Interval, Number, TableBlock, Term
from fourfold.document.charts import (
    Chart,
    Line,
    Mark,
    Panel,
    guide_line,
    percent_axis,
)
from fourfold.document.forest import PROPORTION_AXIS
from fourfold.document.phrases import sentences, some_quoted
from fourfold.stats.bayes import is_bare_certainty
from fourfold.stats.combined import Accuracy
from fourfold.stats.estimate import Estimate
from . import wording
from .inputs import RULES, CombineInputs
from .result import CombineResult

# Closer near the ends, where a strong combination's curve turns.
_PER_THOUSAND = (1, 2, 5, 10, 15, *range(20, 981, 20), 985, 990, 995, 998, 999)
_TABULATED = ("0.001", "0.01", "0.05", "0.1", "0.25", "0.5", "0.75", "0.9")


def ranges_forest(result: CombineResult, keys: Sequence[str], at: str) -> Forest:
    rows: list[list[Cell]] = []
    for key, rule in product(keys, RULES):
        test = getattr(result, rule)
        value, bounds = getattr(test, key).estimate, getattr(test.dependence, key)
        ranged = Estimate(value, bounds.lowest, bounds.highest) if bounds else Estimate(value)
        name = f"{MEASURE_NAMES[key].short} {wording.RULE_NAMES[rule].lower()}"
        rows.append([Term(name, key), proportion_cell(key, getattr(test, key), ranged)])
    table = TableBlock(
        "Series and parallel, with the range that dependence allows",
        ["Measure", "If independent (range)"],
        rows,
        footnote=sentences("The ranges are not confidence intervals.", at),
        ranges=True,
    )
    return Forest(
        key="ranges",
        table=table,
        panels={1: Panel("ranges", PROPORTION_AXIS)},
        looks=dict.fromkeys(range(1, len(rows), 2), "second"),
    )


def proportion_cell(key: str, measure: Estimate, shown: Estimate | None = None) -> Cell:
    is_unknown = key in ("ppv", "npv") and is_bare_certainty(measure)
    return rounding.UNKNOWN if is_unknown else Interval(shown or measure, "percent")


def by_pretest(inputs: CombineInputs, result: CombineResult) -> list[Block]:
    grid = [Decimal(step) / 1000 for step in _PER_THOUSAND]
    accuracies = {rule: inputs.combinations[rule].independent for rule in RULES}
    marks: list[Mark] = [Line(x=[0, 1], y=[0, 1], name="No change", tone="muted", thin=True)]
    for rule, accuracy in accuracies.items():
        curves = zip(*(_after(accuracy, pretest) for pretest in grid), strict=True)
        for answer, curve in zip(("positive", "negative"), curves, strict=True):
            is_positive = answer == "positive"
            marks.append(
                Line(
                    x=[float(pretest) for pretest in grid],
                    y=curve,
                    name=f"{wording.RULE_NAMES[rule]}, {answer}",
                    tone="first" if rule == "serial" else "second",
                    dash=("solid" if is_positive else "dashdot")
                    if rule == "serial"
                    else ("dash" if is_positive else "dot"),
                )
            )
    if inputs.pretest is not None:
        marks.append(guide_line([float(inputs.pretest)] * 2, [0, 1], "Your patient"))
    chart = Chart(
        key="pretest",
        title="The chance of the condition after independent tests",
        description="Each rule's positive and negative answer, at every pre-test probability. "
        "The table below holds the numbers.",
        x=percent_axis("Before testing"),
        y=percent_axis("After testing"),
        marks=marks,
        height=380,
        footnote=f"The tests: {some_quoted([step.test for step in result.steps])}.",
    )
    table = TableBlock(
        "The chance of the condition after each answer",
        ["Before", "Series +", "Series −", "Parallel +", "Parallel −"],
        [
            [
                rounding.given_percent(float(pretest)),
                *(
                    Number(value, "percent")
                    for accuracy in accuracies.values()
                    for value in _after(accuracy, Decimal(pretest))
                ),
            ]
            for pretest in _TABULATED
        ],
    )
    return [chart, table]


def _after(accuracy: Accuracy, pretest: Decimal) -> tuple[float | None, float | None]:
    ppv, npv = accuracy.ppv(pretest), accuracy.npv(pretest)
    return None if ppv is None else float(ppv), None if npv is None else float(npv.opposite)
