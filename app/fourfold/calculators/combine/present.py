"""The result of `combine` as blocks: the two rules side by side, then what each one costs."""

from functools import partial

from fourfold.accuracy.measure_names import MAIN_PROPORTIONS, measure_term, measure_terms
from fourfold.accuracy.one_patient import glance_at
from fourfold.document import rounding
from fourfold.document.blocks import (
    Block,
    Cell,
    Fold,
    Number,
    Paragraph,
    TableBlock,
    Term,
    tucked_away,
)
from fourfold.document.first_screen import first_screen
from fourfold.document.phrases import at_prevalence, sentences
from fourfold.tables.small_rows import Row
from . import wording
from .charts import by_pretest, proportion_cell, ranges_forest
from .inputs import CombineInputs
from .links import links
from .result import CombineResult

_RULE_TERMS = [Term(name, rule) for rule, name in wording.RULE_NAMES.items()]


def present(inputs: CombineInputs, result: CombineResult) -> list[Block]:
    count = result.test_count
    keys = MAIN_PROPORTIONS if inputs.pretest is not None else MAIN_PROPORTIONS[:2]
    tests = (result.serial, result.parallel)
    at = "" if inputs.pretest is None else at_prevalence(float(inputs.pretest))
    table = TableBlock(
        "The tests as one, if they are independent",
        [
            "Measure",
            Term("In series (all positive)", "serial"),
            Term("In parallel (any positive)", "parallel"),
        ],
        [
            [measure_term(key), *(proportion_cell(key, getattr(t, key)) for t in tests)]
            for key in keys
        ],
        footnote=at,
    )
    dependence: list[Block] = [ranges_forest(result, keys, at)]
    false_alarms = wording.false_alarms(inputs, count, result.any_false_positive)
    if count > 1:
        dependence += [
            TableBlock(
                "The range that dependence allows",
                ["Measure", *_RULE_TERMS],
                [
                    [measure_term(key), *(wording.span(getattr(t.dependence, key)) for t in tests)]
                    for key in keys
                ],
                footnote=at,
            ),
            Paragraph(wording.RANGE_EXPLAINED, "aside"),
        ]
        allowed = wording.span(result.any_false_positive_dependence)
        false_alarms = sentences(false_alarms, f"Dependence between them allows {allowed}.")
    hint = (
        [] if at else [Paragraph("Add a pre-test probability for the predictive values.", "aside")]
    )
    rules = Paragraph(sentences(wording.RULES_EXPLAINED, _brackets(inputs, result)))
    return first_screen(
        wording.lead(inputs, count, *tests),
        _glance(inputs, result),
        result.notes,
        [table, Paragraph(false_alarms), *hint],
        links=links(inputs, result),
        folds=[
            *tucked_away("steps", "Series or parallel?", [rules, *_workload(result)]),
            *tucked_away("dependence", "If the tests err together", dependence),
            Fold("pretest", "At other pre-test probabilities", partial(by_pretest, inputs, result)),
            Fold("working", "Working", partial(_working, inputs, result), essential=True),
        ],
        standing=["independence_assumed"],
    )


def _glance(inputs: CombineInputs, result: CombineResult) -> dict[str, Cell]:
    if inputs.pretest is None:
        return {
            f"{measure_term(key).text} in series": proportion_cell(key, getattr(result.serial, key))
            for key in MAIN_PROPORTIONS[:2]
        }
    return {
        "If all positive": glance_at(result.serial.ppv),
        "If all negative": glance_at(
            wording.if_all_negative(inputs, result.parallel, inputs.pretest)
        ),
    }


def _brackets(inputs: CombineInputs, result: CombineResult) -> str:
    if any(note.code == "no_intervals" for note in result.notes):
        return ""
    level = rounding.given_percent(inputs.level)
    return f"Brackets hold {level} confidence intervals, from the tests' own limits by MOVER."


def _workload(result: CombineResult) -> list[Block]:
    serial, parallel = result.serial.tests_per_person, result.parallel.tests_per_person
    if serial is None or parallel is None or result.test_count == 1:
        return []
    every = "both" if result.test_count == 2 else f"all {result.test_count:,}"
    blocks: list[Block] = [
        Paragraph(
            "In series, testing stops at the first negative, which takes an average of "
            f"{rounding.ratio(serial)} tests a person. In parallel, everyone has "
            f"{every} at once, or an average of {rounding.ratio(parallel)} if they "
            "are done in turn until one is positive. The order changes this, but not the accuracy."
        ),
    ]
    return blocks + (_steps(result) if len(result.steps) > 1 else [])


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
