"""From the inputs of `levels` to its numbers."""

from collections.abc import Sequence
from itertools import pairwise

from fourfold.accuracy.one_patient import values_at
from fourfold.document.blocks import Note
from fourfold.inputs import progress
from fourfold.inputs.errors import InputError, quoted
from fourfold.inputs.fields import fraction
from fourfold.stats.auc import Auc, auc
from fourfold.stats.bayes import posttest
from fourfold.stats.best_cutoff import Criterion, best_indexes
from fourfold.stats.estimate import undefined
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
        summary=wording.summary(inputs, levels, best, area.measure),
        notes=[*read, *skipped, *_cautions(inputs, rows, cutoffs, area)],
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
    inputs: LevelsInputs, rows: Sequence[Counted], cutoffs: Sequence[LevelCutoff], area: Auc
) -> list[Note]:
    notes = []
    occupied = [row for row in rows if row.cases or row.controls]
    falls = [(a, b) for a, b in pairwise(occupied) if b.cases * a.controls < a.cases * b.controls]
    if (area.measure.estimate or 0) < 0.5:
        message = (
            "The area is under 0.5, so later rows point away from the condition. The rows should "
            "run from least to most suggestive: check their order, and that the two columns of "
            "counts are not swapped."
        )
        notes.append(Note("worse_than_chance", message))
    elif falls:
        before, after = (quoted(row.level) for row in falls[0])
        message = (
            f"The likelihood ratio falls from {before} to {after}. If the rows are in the right "
            "order, this may be chance, and merging the two would give a steadier ratio."
        )
        notes.append(Note("levels_not_rising", message, "info"))
    if len(occupied) < len(rows):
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
