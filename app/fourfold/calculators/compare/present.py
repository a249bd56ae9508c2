"""The result of `compare` as blocks."""

from dataclasses import fields
from functools import partial

from fourfold.accuracy import handover
from fourfold.accuracy.measure_names import DIFFERENCE, MEASURE_NAMES, P_VALUE, measure_term
from fourfold.accuracy.two_by_two import counts_block
from fourfold.accuracy.ways import IntervalOptions
from fourfold.document import rounding
from fourfold.document.blocks import (
    Block,
    Fold,
    Interval,
    Link,
    Number,
    Paragraph,
    TableBlock,
    Term,
)
from fourfold.document.charts import Axis, Chart
from fourfold.document.forest import ForestRow, forest, proportion_forest
from fourfold.inputs.model import to_fields
from fourfold.stats.accuracy import Measures
from fourfold.stats.differences import Pairs
from fourfold.stats.method_names import METHOD_NAMES
from fourfold.stats.table import Table
from . import wording
from .counts import read_study
from .inputs import CompareInputs
from .result import CompareResult

# Half-widths of the axis of differences, in percentage points.
_AXIS_ENDS = (0.01, 0.02, 0.1, 0.2, 1, 2, 4, 10, 20, 30, 40, 60, 100)


def present(inputs: CompareInputs, result: CompareResult) -> list[Block]:
    level = rounding.given_percent(inputs.level)
    blocks: list[Block] = [Paragraph(result.summary, "lead"), *result.notes]
    if compared := list(wording.contrasts(result)):
        blocks += [
            _differences(result),
            _difference_plot(result),
            _side_by_side_plot(result),
            _measures(inputs, result, "Each test on its own", compared),
            Paragraph(
                f"In brackets: {level} confidence intervals ({METHOD_NAMES[inputs.method]} for "
                f"each test's own proportions). {wording.methods(result)}",
                "aside",
            ),
        ]
    others = [field.name for field in fields(Measures) if field.name not in compared]
    return [
        *blocks,
        *_links(inputs, result),
        Fold("counts", "The counts", partial(_counts, inputs, result), essential=True),
        Fold(
            "more",
            "More measures of each test",
            lambda: [_measures(inputs, result, f"With {level} intervals", others)],
        ),
        Paragraph(result.paragraph, "report"),
    ]


def _differences(result: CompareResult) -> TableBlock:
    return TableBlock(
        "First test minus second, in percentage points",
        ["Measure", DIFFERENCE, P_VALUE, Term("Exact p", "p_value")],
        [
            [
                measure_term(key),
                Interval(each.difference, "percent"),
                Number(each.p_value, "p"),
                "n/a" if each.exact_p_value is None else Number(each.exact_p_value, "p"),
            ]
            for key, each in wording.contrasts(result).items()
        ],
    )


def _measures(
    inputs: CompareInputs, result: CompareResult, caption: str, keys: list[str]
) -> TableBlock:
    tests = (result.first, result.second)
    return TableBlock(
        caption,
        ["Measure", *wording.headings(inputs)],
        [
            [
                measure_term(key),
                *(Interval(getattr(test.measures, key), MEASURE_NAMES[key].kind) for test in tests),
            ]
            for key in keys
        ],
    )


def _difference_plot(result: CompareResult) -> Chart:
    rows = [
        ForestRow(wording.COMPARED[key], each.difference, symbol="diamond")
        for key, each in wording.contrasts(result).items()
    ]
    furthest = max(abs(end or 0) for row in rows for end in (row.measure.lower, row.measure.upper))
    end = next(end for end in _AXIS_ENDS if end >= 100 * furthest)
    ticks = [(end * step / 200, rounding.exact(end * step / 2)) for step in range(-2, 3)]
    axis = Axis(range=(-end * 0.0108, end * 0.0108), ticks=ticks)
    title = "First minus second, in points"
    return forest("differences", title, rows, kind="percent", axis=axis, reference=0)


def _side_by_side_plot(result: CompareResult) -> Chart:
    rows = []
    for key in wording.contrasts(result):
        label = wording.COMPARED[key]
        rows += [
            ForestRow(f"{label}, first", getattr(result.first.measures, key)),
            ForestRow(f"{label}, second", getattr(result.second.measures, key), "second", "circle"),
        ]
    return proportion_forest("tests", "The two tests side by side", rows)


def _links(inputs: CompareInputs, result: CompareResult) -> list[Block]:
    options = inputs.fields_of(*IntervalOptions.model_fields, "design", "condition_name")
    tests = {
        "first": (result.first.table, inputs.first_test_name),
        "second": (result.second.table, inputs.second_test_name),
    }
    caution = (
        f"This is one of two tests compared in {'the same' if result.paired else 'different'} "
        "people. Judge which is better by the comparison, not by whether their intervals overlap."
    )
    return [
        Link(
            f"Look closer at the {which} test",
            "calculate",
            counts | options | to_fields(test_name=name),
            cautions=[caution],
        )
        if (counts := handover.as_counts(table))
        else handover.too_many(f"The {which} test")
        for which, (table, name) in tests.items()
    ]


def _pairs(caption: str, pairs: Pairs) -> TableBlock:
    table = Table(tp=pairs.both, fp=pairs.first_only, fn=pairs.second_only, tn=pairs.neither)
    first, second = ((f"{test} positive", f"{test} negative") for test in ("First", "Second"))
    return counts_block(table, caption, rows=first, columns=second)


def _counts(inputs: CompareInputs, result: CompareResult) -> list[Block]:
    first, second = wording.headings(inputs)
    blocks: list[Block] = []
    if pairs := read_study(inputs).pairs:
        blocks += [_pairs("With the condition", pairs[0]), _pairs("Without it", pairs[1])]
    return [
        *blocks,
        counts_block(result.first.table, first),
        counts_block(result.second.table, second),
    ]
