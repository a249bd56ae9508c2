"""The result of `combine` as blocks: the two rules side by side, then what each one costs."""

from functools import partial

from fourfold.accuracy.measure_names import MAIN_PROPORTIONS, measure_term, measure_terms
from fourfold.document import rounding
from fourfold.document.blocks import (
    Block,
    Cell,
    Fold,
    Heading,
    Interval,
    Number,
    Paragraph,
    TableBlock,
    Term,
)
from fourfold.document.phrases import sentences
from fourfold.stats.bayes import is_bare_certainty
from fourfold.stats.estimate import Estimate
from fourfold.tables.small_rows import Row
from . import wording
from .charts import by_pretest, ranges_chart
from .inputs import CombineInputs
from .links import links
from .result import CombineResult

_MOST_STEPS_UNFOLDED = 12


_RULE_TERMS = [Term(name, rule) for rule, name in wording.RULE_NAMES.items()]


def present(inputs: CombineInputs, result: CombineResult) -> list[Block]:
    count = result.test_count
    keys = MAIN_PROPORTIONS if inputs.pretest is not None else MAIN_PROPORTIONS[:2]
    tests = (result.serial, result.parallel)
    blocks: list[Block] = [
        Paragraph(wording.lead(inputs, count, *tests), "lead"),
        *(note for note in result.notes if note.level == "warning" or note.code == "one_test"),
        TableBlock(
            "The tests as one, if they are independent",
            [
                "Measure",
                Term("In series (all positive)", "serial"),
                Term("In parallel (any positive)", "parallel"),
            ],
            [[measure_term(key), *(_cell(key, getattr(t, key)) for t in tests)] for key in keys],
        ),
        Paragraph(sentences(_brackets(inputs, result), wording.RULES_EXPLAINED), "aside"),
        *(note for note in result.notes if note.level == "info" and note.code != "one_test"),
        ranges_chart(result),
    ]
    false_alarms = wording.false_alarms(inputs, count, result.any_false_positive)
    if count > 1:
        blocks += [
            TableBlock(
                "The range that dependence allows",
                ["Measure", *_RULE_TERMS],
                [
                    [measure_term(key), *(wording.span(getattr(t.dependence, key)) for t in tests)]
                    for key in keys
                ],
            ),
            Paragraph(wording.RANGE_EXPLAINED, "aside"),
        ]
        allowed = wording.span(result.any_false_positive_dependence)
        false_alarms = sentences(false_alarms, f"Dependence between them allows {allowed}.")
    return [
        *blocks,
        Heading("False alarms"),
        Paragraph(false_alarms),
        *_workload(inputs, result),
        *links(inputs, result),
        Fold("pretest", "At other pre-test probabilities", partial(by_pretest, inputs)),
        Fold("working", "Show the working", partial(_working, inputs, result), essential=True),
    ]


def _cell(key: str, measure: Estimate) -> Cell:
    is_unknown = key in ("ppv", "npv") and is_bare_certainty(measure)
    return rounding.UNKNOWN if is_unknown else Interval(measure, "percent")


def _brackets(inputs: CombineInputs, result: CombineResult) -> str:
    if any(note.code == "no_intervals" for note in result.notes):
        return ""
    level = rounding.given_percent(inputs.level)
    return f"Brackets hold {level} confidence intervals, from the tests' own limits by MOVER."


def _workload(inputs: CombineInputs, result: CombineResult) -> list[Block]:
    serial, parallel = result.serial.tests_per_person, result.parallel.tests_per_person
    if serial is None or parallel is None:
        return [Paragraph("Add a pre-test probability for the predictive values.", "aside")]
    if result.test_count == 1:
        return []
    every = "both" if result.test_count == 2 else f"all {result.test_count:,}"
    blocks: list[Block] = [
        Heading("How many people need each test"),
        Paragraph(
            "In series, testing stops at the first negative, which takes an average of "
            f"{rounding.ratio(serial)} tests a person. In parallel, everyone has "
            f"{every} at once, or an average of {rounding.ratio(parallel)} if they "
            "are done in turn until one is positive. The order changes this, but not the accuracy."
        ),
    ]
    if len(result.steps) > _MOST_STEPS_UNFOLDED:
        blocks.append(Fold("steps", "Test by test", partial(_steps, result)))
    elif len(result.steps) > 1:
        blocks += _steps(result)
    return blocks


def _steps(result: CombineResult) -> list[Block]:
    return [
        TableBlock(
            "The share of people who reach each test",
            ["Test", Term("In series", "serial"), Term("In parallel, done in turn", "parallel")],
            [
                [
                    step.test if step.times == 1 else f"{step.test} (first of {step.times:,})",
                    Number(step.needed_serial, "percent"),
                    Number(step.needed_parallel, "percent"),
                ]
                for step in result.steps
            ],
        )
    ]


def _as_read(row: Row, rate: str) -> str:
    value, lower, upper = (row[f"{rate}{end}_pct"] for end in ("", "_lower", "_upper"))
    return f"{value:f}%" + ("" if None in (lower, upper) else f" ({lower:f}–{upper:f})")


def _working(inputs: CombineInputs, result: CombineResult) -> list[Block]:
    return [
        TableBlock(
            "The tests, as they were read",
            ["Test", *measure_terms("sensitivity", "specificity"), "Times"],
            [
                [
                    step.test,
                    _as_read(row, "sensitivity"),
                    _as_read(row, "specificity"),
                    Number(step.times, "count"),
                ]
                for step, row in zip(result.steps, inputs.rows(), strict=True)
            ],
        ),
        Paragraph(
            "In series, multiply the sensitivities to get the sensitivity, and the false positive "
            "rates to get the false positive rate. In parallel, multiply the specificities to get "
            "the specificity, and the false negative rates to get the false negative rate."
        ),
        Paragraph(
            "Without independence, the chance that several things all happen is at most the "
            "smallest of their chances, and at least 100% minus the sum of the chances that each "
            "fails. These are Fréchet's bounds. The predictive values are lowest with sensitivity "
            "and specificity both at their lowest, and highest with both at their highest."
        ),
    ]
