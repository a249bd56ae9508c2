"""From the inputs of `levels` to its numbers."""

from collections.abc import Sequence
from itertools import pairwise

from fourfold.accuracy.against_chance import area_doubt, could_be_chance, is_under_chance
from fourfold.accuracy.few_cases import few_cases_notes
from fourfold.accuracy.one_patient import values_at
from fourfold.accuracy.readings import as_printed
from fourfold.document import rounding
from fourfold.document.blocks import Note
from fourfold.document.phrases import some_quoted
from fourfold.inputs import progress
from fourfold.inputs.errors import InputError, quoted
from fourfold.inputs.fields import fraction
from fourfold.stats.auc import Auc, auc
from fourfold.stats.bayes import posttest
from fourfold.stats.best_cutoff import Criterion, best_indexes
from fourfold.stats.estimate import Estimate, undefined
from fourfold.stats.proportions import wald_is_unreliable
from fourfold.stats.ratios import lr_positive
from fourfold.stats.roc import Curve
from fourfold.stats.table import Table
from fourfold.tables.totals import find_total_rows
from . import wording
from .inputs import Counted, LevelsInputs
from .result import Level, LevelCutoff, LevelsResult


def compute(inputs: LevelsInputs) -> LevelsResult:
    rows, skipped = _without_total(inputs.counted())
    _check(rows)
    curve = Curve.of_levels(
        cases=(row.cases for row in rows), controls=(row.controls for row in rows)
    )
    levels = [_level(inputs, row, curve) for row in rows]
    # The first level is no cut-off: from there upwards, everyone is positive.
    cutoffs = [_cutoff(inputs, rows[i].level, curve.table(i)) for i in range(1, len(rows))]
    best = [cutoffs[index - 1] for index in best_indexes(curve, Criterion("youden"))]
    area = auc(curve, confidence=inputs.level, method=inputs.auc_method)
    # One note on a kept total is enough.
    read = [note for note in inputs.table_notes() if not (skipped and note.code == "total_kept")]
    return LevelsResult(
        inputs=inputs.understood(),
        summary=wording.summary(inputs, levels, cutoffs, best, area.measure),
        notes=[*read, *skipped, *_cautions(inputs, levels, cutoffs, area)],
        levels=levels,
        cutoffs=cutoffs,
        best=best,
        auc=area.measure,
        paragraph=wording.paragraph(inputs, levels, best, area.measure),
    )


def _without_total(rows: list[Counted]) -> tuple[list[Counted], list[Note]]:
    counts = [(row.level, (row.cases, row.controls)) for row in rows]
    totals, notes = find_total_rows(counts, noun="level") if rows else ((), [])
    return [row for index, row in enumerate(rows) if index not in totals], notes


def _check(rows: Sequence[Counted]) -> None:
    if len(rows) < 2:
        raise InputError("data", "Enter at least two levels, each on its own row.", "missing")
    seen = set()
    for row in rows:
        if row.level.casefold() in seen:
            raise InputError(
                "data",
                f"The level {quoted(row.level)} has two rows. Add them together, or rename one.",
            )
        seen.add(row.level.casefold())
    for column, who in [("cases", "with"), ("controls", "without")]:
        if not any(getattr(row, column) for row in rows):
            message = f"Every count of people {who} the condition is zero. The table needs some."
            raise InputError("data", message)


def _level(inputs: LevelsInputs, row: Counted, curve: Curve) -> Level:
    """A level's ratio is the LR+ of a test that is positive at that level alone."""
    table = Table(
        tp=row.cases,
        fp=row.controls,
        fn=curve.total_cases - row.cases,
        tn=curve.total_controls - row.controls,
    )
    lr = undefined("No one has this result.")
    if table.positives:
        lr = lr_positive(table, confidence=inputs.level, method=inputs.ratio_method)
    after = None
    if inputs.pretest_pct is not None:
        after = posttest(pretest=fraction(inputs.pretest_pct), lr=lr)
    return Level(row.level, row.cases, row.controls, lr, after)


def _cutoff(inputs: LevelsInputs, level: str, table: Table) -> LevelCutoff:
    progress.report(f"Measuring from {level}")
    measures = inputs.measures_of(table)
    return LevelCutoff(level, table, measures, values_at(inputs.pretest_pct, measures))


def _cautions(
    inputs: LevelsInputs, levels: Sequence[Level], cutoffs: Sequence[LevelCutoff], area: Auc
) -> list[Note]:
    occupied = [level for level in levels if level.cases or level.controls]
    notes = _on_the_order(occupied, area.measure)
    notes += few_cases_notes(
        area.measure,
        cases=sum(level.cases for level in levels),
        controls=sum(level.controls for level in levels),
        confidence=inputs.level,
        method=inputs.auc_method,
    )
    if rare := [each.level for each in levels if {each.cases, each.controls} & {1, 2}]:
        message = (
            f"With only one or two people of a group in {some_quoted(rare)}, the intervals there "
            "can be too narrow."
        )
        notes.append(Note("small_counts", message))
    if len(occupied) < len(levels):
        message = "A level with no one in it has no likelihood ratio."
        notes.append(Note("empty_level", message, "info"))
    if inputs.method == "wald" and any(
        wald_is_unreliable(events=each.table.tp, total=each.table.cases)
        or wald_is_unreliable(events=each.table.tn, total=each.table.controls)
        for each in cutoffs
    ):
        message = "Wald's interval is unreliable where a count is under 10. Wilson's is safer."
        notes.append(Note("wald_unreliable", message))
    return notes


def _on_the_order(levels: Sequence[Level], area: Estimate) -> list[Note]:
    shown = f"The area under the ROC curve is {rounding.with_limits(area, 'index')}"
    if is_under_chance(area):
        meaning = "Later rows point away from the condition."
        if could_be_chance(area):
            meaning = "That interval includes 0.5, so this could be chance."
        message = (
            f"{shown}, which is under 0.5. {meaning} The rows should run from least to most "
            "suggestive: check their order, and that the two columns of counts are not swapped."
        )
        return [Note("worse_than_chance", message)]
    doubt = area_doubt(area) if len(levels) > 1 else ""
    return [*([Note("could_be_chance", f"{shown}. {doubt}")] if doubt else []), *_falls(levels)]


def _falls(levels: Sequence[Level]) -> list[Note]:
    for before, after in pairwise(levels):
        first, second = (as_printed(each.lr.estimate or 0, "ratio") for each in (before, after))
        if second < first:
            advice = (
                "If the rows are in the right order, this may be chance, and merging the two would "
                "give a steadier ratio."
            )
            if after.lr.upper is not None and after.lr.upper < (before.lr.lower or 0):
                advice = "Their intervals do not overlap, so check the order of the rows."
            falls = (
                f"The likelihood ratio falls from {quoted(before.level)} to {quoted(after.level)}."
            )
            return [Note("levels_not_rising", f"{falls} {advice}", "info")]
    return []
