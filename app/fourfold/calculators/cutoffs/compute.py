"""From the inputs of `cutoffs` to its numbers."""

from collections import Counter
from collections.abc import Sequence

from fourfold.accuracy.from_limits import few_behind
from fourfold.accuracy.readings import as_printed, reaches
from fourfold.accuracy.two_by_two import small_counts_warning
from fourfold.document.blocks import Note
from fourfold.document.phrases import some
from fourfold.inputs.errors import InputError
from fourfold.inputs.fields import exactly
from fourfold.stats.accuracy import NEEDS_COUNTS
from fourfold.stats.estimate import Estimate, undefined
from fourfold.stats.roc_points import area_under, first_break, loose_to_strict
from . import wording
from .inputs import CutoffsInputs, Reported
from .result import Cutoff, CutoffsResult, Direction
from .row_measures import METHOD, measures_of


def compute(inputs: CutoffsInputs) -> CutoffsResult:
    rows = inputs.reported()
    _check(rows)
    prevalence = None if inputs.pretest_pct is None else exactly(inputs.pretest_pct) / 100
    cutoffs = [
        Cutoff(row.cutoff, row.operator or None, measures_of(row, prevalence, inputs.level))
        for row in rows
    ]
    top = max(sum(row.point) for row in rows)
    tied = [each for each, row in zip(cutoffs, rows, strict=True) if sum(row.point) == top > 1]
    best = sorted(tied, key=lambda each: each.cutoff)
    direction, disorder = _direction(rows)
    area = _area(rows)
    return CutoffsResult(
        inputs=inputs.understood(),
        summary=wording.summary(inputs, cutoffs, best, area),
        notes=[
            *inputs.table_notes(),
            *_doubts(rows),
            *_worse_than_chance(cutoffs),
            *disorder,
            *_against_the_signs(rows, direction),
            *_small_counts(rows, cutoffs),
            *_on_intervals(rows, inputs.level),
        ],
        cutoffs=cutoffs,
        best=best,
        direction=direction,
        auc=area,
        paragraph=wording.paragraph(inputs, cutoffs, best, area),
    )


def _check(rows: Sequence[Reported]) -> None:
    if not rows:
        raise InputError("data", "Enter at least one cut-off.", "missing")
    counts = Counter(row.position for row in rows)
    for row in rows:
        if (times := counts[row.position]) > 1:
            raise InputError(
                "data", f"The cut-off {row.rule} has {times:,} rows. Keep one of them."
            )
    for row in rows:
        if (larger := max(row.sensitivity.pct, row.specificity.pct)) <= 1:
            hint = f"Did you mean {(larger * 100).normalize():f} for {larger:f}?" if larger else ""
            raise InputError(
                "data",
                f"At the cut-off {row.rule}, sensitivity and specificity are "
                f"both 1% or less. Enter percentages, such as 85. {hint}".strip(),
            )


def _doubts(rows: Sequence[Reported]) -> list[Note]:
    largest = {
        "sensitivity": max(row.sensitivity.pct for row in rows),
        "specificity": max(row.specificity.pct for row in rows),
    }
    return [
        Note(
            "looks_like_fraction",
            f"Every {name} is 1% or less: {value:f} means {value:f}%. Did you mean "
            f"{(value * 100).normalize():f}?",
        )
        for name, value in largest.items()
        if 0 < value <= 1
    ]


def _worse_than_chance(cutoffs: Sequence[Cutoff]) -> list[Note]:
    worse = [
        each for each in cutoffs if as_printed(each.measures.youden.estimate or 0, "index") < 0
    ]
    if not worse:
        return []
    is_open = all(reaches(each.measures.youden, 0, "index") for each in worse)
    message = (
        f"At the cut-off {some([each.rule for each in worse], 1)}, the test does worse than chance"
        f"{', though its interval allows that this is luck' if is_open else ''}. Check that the "
        "column holds specificity, and not 1 − specificity."
    )
    return [Note("worse_than_chance", message)]


def _small_counts(rows: Sequence[Reported], cutoffs: Sequence[Cutoff]) -> list[Note]:
    """There is no choice of method here, so the note points to the link instead of a button."""
    small = [
        row.rule
        for row, each in zip(rows, cutoffs, strict=True)
        if row.table and small_counts_warning(row.table, each.measures, METHOD)
    ]
    message = (
        f"With counts as small as those at {some(small, 3)}, the intervals can be too narrow. For "
        "a safer method, open the cut-off by its link."
    )
    return [Note("small_counts", message)] if small else []


def _on_intervals(rows: Sequence[Reported], confidence: float) -> list[Note]:
    notes = []
    if bare := [row.rule for row in rows if not (row.table or row.spans)]:
        where = f", as at {some(bare, 3)}," if len(bare) < len(rows) else ""
        message = (
            f"Percentages alone{where} give no confidence intervals. For those, type both with "
            "their counts, as 47/53, or both with their 95% limits, as 88.7 (77.4–94.7). Or open "
            "a cut-off by its link and add the study's size and prevalence."
        )
        notes.append(Note("no_intervals", message, "info"))
    if spans := [span for row in rows for span in row.spans or ()]:
        message = "The limits beside the percentages were taken as 95% confidence intervals."
        notes += [Note("limits_assumed", message, "info"), *few_behind(spans, confidence)]
    return notes


def _direction(rows: Sequence[Reported]) -> tuple[Direction | None, list[Note]]:
    """Read from the rows which values are positive, or say where they contradict each other."""
    rising = sorted(rows, key=lambda row: row.position)
    if len({row.point for row in rows}) == 1:
        return None, []
    orders: dict[Direction, list[Reported]] = {"higher": rising, "lower": rising[::-1]}
    breaks = {}
    for direction, ordered in orders.items():
        position = first_break([row.point for row in ordered])
        if position is None:
            return direction, []
        breaks[direction] = ordered[position : position + 2]
    # The two ends show which direction was meant, and so which step is the odd one.
    is_higher = loose_to_strict(rising[0].point) <= loose_to_strict(rising[-1].point)
    pair = sorted(breaks["higher" if is_higher else "lower"], key=lambda row: row.position)
    message = (
        f"Check the rows for {pair[0].rule} and {pair[1].rule}. As one "
        "test's cut-off gets stricter, its sensitivity can only fall and its specificity only "
        "rise. These rows may hold a slip, or come from different studies."
    )
    return None, [Note("not_monotone", message)]


def _against_the_signs(rows: Sequence[Reported], direction: Direction | None) -> list[Note]:
    opposite = {"higher": {"<", "≤"}, "lower": {">", "≥"}, None: set()}[direction]
    message = (
        "The cut-off {} points one way, but the percentages show that {} values count as "
        "positive. Check whether its sign describes a negative result, or the columns are swapped."
    )
    odd = [row for row in rows if row.operator in opposite]
    return [Note("sign_disagrees", message.format(row.rule, direction)) for row in odd[:1]]


def _area(rows: Sequence[Reported]) -> Estimate:
    points = sorted((row.point for row in rows), key=loose_to_strict)
    if first_break(points) is not None:
        return undefined(
            "No ROC curve passes through all these points: one is worse than another in both "
            "sensitivity and specificity."
        )
    is_bare = not any(row.table or row.spans for row in rows)
    reason = NEEDS_COUNTS if is_bare else "An area through a few points gets no interval."
    return Estimate(float(area_under(points)), reason=reason)
