"""From the inputs of `combine` to its numbers."""

from collections.abc import Sequence
from decimal import Decimal

from fourfold.accuracy.from_figures import check_percentages
from fourfold.accuracy.way_fields import RATES
from fourfold.document.blocks import Note
from fourfold.inputs.errors import InputError, Problem
from fourfold.stats.bayes import ALREADY_CERTAIN
from fourfold.stats.combined import Chance, Combination
from fourfold.stats.estimate import Estimate, undefined
from fourfold.tables.small_rows import Row
from . import wording
from .inputs import RULES, CombineInputs
from .limits import limit_notes, with_intervals
from .result import (
    CombinedStep,
    CombinedTest,
    CombineResult,
    DependenceRange,
    DependenceRanges,
    opposite,
)

_MOST_MESSAGES = 6


def compute(inputs: CombineInputs) -> CombineResult:
    rows = inputs.rows()
    doubts = _check(rows)
    if inputs.limits_confidence not in (None, 95) and any(
        note.code == "limits_from_counts" for note in inputs.table_notes()
    ):
        raise inputs.refusal(
            "limits_confidence", "leave it blank, since the counts gave 95% limits."
        )
    serial, parallel = (
        with_intervals(inputs, _combined(inputs.combinations[rule], inputs.pretest), rule)
        for rule in RULES
    )
    panel = inputs.combinations["parallel"]
    false_alarm = opposite(parallel.specificity, panel.independent.specificity)
    count = sum(test.times for test in inputs.components)
    return CombineResult(
        inputs=inputs.understood(),
        summary=wording.summary(inputs, count, serial, parallel, false_alarm),
        notes=[
            *inputs.table_notes(),
            *doubts,
            *_cautions(inputs, rows, count),
            *limit_notes(inputs, rows),
        ],
        serial=serial,
        parallel=parallel,
        any_false_positive=false_alarm,
        any_false_positive_dependence=DependenceRange(
            float(panel.best.specificity.opposite), float(panel.worst.specificity.opposite)
        ),
        test_count=count,
        steps=_steps(inputs, rows),
    )


def _check(rows: Sequence[Row]) -> list[Note]:
    if not rows:
        raise InputError("data", "Enter each test on its own row.", "missing")
    problems, notes = [], []
    for row in rows:
        place = f"Row {row.number}"
        if row["times"] == 0:
            problems.append(Problem("data", f"{place}, Times: enter 1 or more, or leave it blank."))
        try:
            doubts = check_percentages({name: row[name] for name in RATES})
        except InputError as error:
            problems.append(Problem("data", f"{place}, {error}"))
        else:
            notes += [Note(doubt.code, f"{place}: {doubt.message}") for doubt in doubts]
    if problems:
        raise InputError.of(problems[:_MOST_MESSAGES])
    return notes[:_MOST_MESSAGES]


def _combined(combination: Combination, pretest: Decimal | None) -> CombinedTest:
    middle, worst, best = combination.independent, combination.worst, combination.best
    ppv = npv = undefined("It needs a pre-test probability.")
    ppv_range = npv_range = None
    if pretest is not None:
        reason = ALREADY_CERTAIN if pretest in (0, 1) else None
        ppv, ppv_range = _predictive(
            "positive", middle.ppv(pretest), worst.ppv(pretest), best.ppv(pretest), reason
        )
        npv, npv_range = _predictive(
            "negative", middle.npv(pretest), worst.npv(pretest), best.npv(pretest), reason
        )
    return CombinedTest(
        sensitivity=Estimate(float(middle.sensitivity)),
        specificity=Estimate(float(middle.specificity)),
        ppv=ppv,
        npv=npv,
        dependence=DependenceRanges(
            sensitivity=DependenceRange(float(worst.sensitivity), float(best.sensitivity)),
            specificity=DependenceRange(float(worst.specificity), float(best.specificity)),
            ppv=ppv_range,
            npv=npv_range,
        ),
        tests_per_person=None if pretest is None else combination.tests_per_person(pretest),
    )


def _predictive(
    result: str,
    middle: Chance | None,
    worst: Chance | None,
    best: Chance | None,
    reason: str | None,
) -> tuple[Estimate, DependenceRange | None]:
    if middle is None:
        return undefined(f"No one has a {result} result."), None
    # A bound is 0/0 only where the value is the same wherever it exists.
    bounds = DependenceRange(float(worst or middle), float(best or middle))
    return Estimate(float(middle), reason=reason), bounds


def _steps(inputs: CombineInputs, rows: Sequence[Row]) -> list[CombinedStep]:
    pretest = inputs.pretest
    serial, parallel = (
        [None] * len(rows) if pretest is None else inputs.combinations[rule].reached(pretest)
        for rule in RULES
    )
    return [
        CombinedStep(row["test"] or f"Test {i + 1}", row["times"] or 1, serial[i], parallel[i])
        for i, row in enumerate(rows)
    ]


def _cautions(inputs: CombineInputs, rows: Sequence[Row], count: int) -> list[Note]:
    notes = []
    if poor := [row for row in rows if row["sensitivity_pct"] + row["specificity_pct"] < 100]:
        more = f" (and {len(poor) - 1:,} more)" if len(poor) > 1 else ""
        message = (
            f"In row {poor[0].number}{more}, sensitivity and specificity add up to less than "
            "100%, so a positive result points away from the condition. Check the figures."
        )
        notes.append(Note("worse_than_chance", message))
    if inputs.pretest in (0, 1):
        message = "A pre-test probability of 0% or 100% is a certainty, which no test can change."
        notes.append(Note("certain_pretest", message))
    if count == 1:
        message = "Add a second test on the next row, or repeat this one under “Times”."
        notes.append(Note("one_test", message, "info"))
    else:
        message = (
            "The main figures assume that the tests err independently. Tests that work alike "
            "tend to err together, and then combining them gains less."
        )
        notes.append(Note("independence_assumed", message, "info"))
    names = [row["test"].casefold() for row in rows if row["test"]]
    if count > len(rows) or len(set(names)) < len(names):
        message = (
            "Each repeat counts as a fresh, independent test. That can suit a panel of different "
            "tests, but the same test in the same person often repeats its error."
        )
        notes.append(Note("repeats_independent", message, "info"))
    return notes
