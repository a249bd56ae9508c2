"""The result of `compare` as blocks."""

from dataclasses import fields, replace
from functools import partial

from fourfold.accuracy import handover
from fourfold.accuracy.measure_names import DIFFERENCE, MEASURE_NAMES, P_VALUE, measure_term
from fourfold.accuracy.two_by_two import counts_block
from fourfold.accuracy.ways import INTERVAL_FIELDS
from fourfold.document import rounding
from fourfold.document.blocks import (
    Block,
    Cell,
    Fold,
    Forest,
    Interval,
    Link,
    Number,
    Paragraph,
    TableBlock,
    Term,
    tucked_away,
)
from fourfold.document.charts import Panel
from fourfold.document.first_screen import first_screen
from fourfold.document.forest import PROPORTION_AXIS, difference_panel, simple_forest
from fourfold.document.phrases import at_prevalence, interval_label, sentences
from fourfold.inputs.model import to_fields
from fourfold.stats.accuracy import Measures
from fourfold.stats.differences import Pairs
from fourfold.stats.method_names import METHOD_NAMES
from fourfold.stats.table import Table
from . import wording
from .counts import read_study
from .inputs import CompareInputs
from .result import CompareResult


def present(inputs: CompareInputs, result: CompareResult) -> list[Block]:
    level, compared = rounding.given_percent(inputs.level), list(wording.contrasts(result))
    each_test: list[Block] = [
        _side_by_side_plot(inputs, result),
        Paragraph(
            f"In brackets: {level} confidence intervals ({METHOD_NAMES[inputs.method]} for "
            f"each test's own proportions). {wording.methods(result)}",
            "aside",
        ),
    ]
    others = [field.name for field in fields(Measures) if field.name not in compared]
    return first_screen(
        wording.verdicts(inputs, result) if compared else result.summary,
        {
            f"{wording.COMPARED[key]}, first − second": Interval(
                getattr(result, key).difference, "percent"
            )
            for key in ("sensitivity", "specificity")
        },
        result.notes,
        [_differences(inputs, result)] if compared else [],
        links=_links(inputs, result),
        folds=[
            *tucked_away("tests", "Each test on its own", each_test if compared else []),
            Fold("counts", "The counts", partial(_counts, inputs, result), essential=True),
            Fold(
                "more",
                "More measures",
                lambda: [_measures(inputs, result, "More measures of each test", others)],
            ),
        ],
        report=result.paragraph,
    )


def _footnote(inputs: CompareInputs, result: CompareResult) -> str:
    """Who had which test, and the prevalence of any predictive values."""
    one, other = (test.measures.prevalence.estimate for test in (result.first, result.second))
    at = "" if one is None or other is None else at_prevalence(*dict.fromkeys([one, other]))
    first, second = wording.names(inputs)
    is_named = inputs.first_test_name or inputs.second_test_name
    which = f"First: {first}. Second: {second}." if is_named else ""
    return sentences(which, wording.participants(inputs, result), at)


def _differences(inputs: CompareInputs, result: CompareResult) -> Forest:
    contrasts = wording.contrasts(result)
    difference = replace(DIFFERENCE, text=f"Difference ({interval_label(inputs.level)})")
    table = TableBlock(
        "First test minus second, in percentage points",
        ["Measure", difference, P_VALUE, Term("Exact p", "p_value")],
        [
            [
                measure_term(key),
                Interval(each.difference, "percent"),
                Number(each.p_value, "p"),
                "n/a" if each.exact_p_value is None else Number(each.exact_p_value, "p"),
            ]
            for key, each in contrasts.items()
        ],
        footnote=_footnote(inputs, result),
    )
    panel = difference_panel("differences", [each.difference for each in contrasts.values()])
    return Forest(key=panel.key, table=table, panels={1: panel}, left_out=(2, 3))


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
        footnote=_footnote(inputs, result),
    )


def _side_by_side_plot(inputs: CompareInputs, result: CompareResult) -> Forest:
    rows: list[tuple[str | Term, Cell]] = [
        (f"{wording.COMPARED[key]}, {which}", Interval(getattr(test.measures, key), "percent"))
        for key in wording.contrasts(result)
        for which, test in [("first", result.first), ("second", result.second)]
    ]
    return simple_forest(
        Panel("tests", PROPORTION_AXIS),
        "The two tests side by side",
        rows,
        level=interval_label(inputs.level),
        footnote=_footnote(inputs, result),
        looks=dict.fromkeys(range(1, len(rows), 2), "second"),
    )


def _links(inputs: CompareInputs, result: CompareResult) -> list[Block]:
    options = inputs.fields_of(*INTERVAL_FIELDS, "design", "condition_name")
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
