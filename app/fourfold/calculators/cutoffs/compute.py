"""From the inputs of `cutoffs` to its numbers."""

from collections import Counter
from collections.abc import Sequence

from fourfold.document.blocks import Note
from fourfold.inputs.errors import InputError
from fourfold.inputs.fields import exactly
from fourfold.stats.accuracy import NEEDS_COUNTS, measures_from_rates
from fourfold.stats.estimate import Estimate, undefined
from fourfold.stats.roc_points import area_under, first_break, loose_to_strict
from . import wording
from .inputs import CutoffsInputs, Reported
from .result import Cutoff, CutoffsResult, Direction

_NO_INTERVALS = Note(
    "no_intervals",
    "Percentages alone give no confidence intervals. For those, open a cut-off by its link and "
    "add the study's size and prevalence.",
    "info",
)


def compute(inputs: CutoffsInputs) -> CutoffsResult:
    rows = inputs.reported()
    _check(rows)
    prevalence = None if inputs.pretest_pct is None else exactly(inputs.pretest_pct) / 100
    cutoffs = [
        Cutoff(
            row.cutoff,
            row.operator or None,
            measures_from_rates(**row.point._asdict(), prevalence=prevalence),
        )
        for row in rows
    ]
    top = max(sum(row.point) for row in rows)
    tied = [each for each, row in zip(cutoffs, rows, strict=True) if sum(row.point) == top > 1]
    best = sorted(tied, key=lambda each: each.cutoff)
    direction, disorder = _direction(rows)
    area = _area(rows)
    return CutoffsResult(
        inputs=inputs.understood(),
        summary=wording.summary(inputs, best, area),
        notes=[
            *inputs.table_notes(),
            *_doubts(rows),
            *disorder,
            *_against_the_signs(rows, direction),
            _NO_INTERVALS,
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
        if (larger := max(row.sensitivity_pct, row.specificity_pct)) <= 1:
            hint = f"Did you mean {(larger * 100).normalize():f} for {larger:f}?" if larger else ""
            raise InputError(
                "data",
                f"At the cut-off {row.rule}, sensitivity and specificity are "
                f"both 1% or less. Enter percentages, such as 85. {hint}".strip(),
            )


def _doubts(rows: Sequence[Reported]) -> list[Note]:
    largest = {
        "sensitivity": max(row.sensitivity_pct for row in rows),
        "specificity": max(row.specificity_pct for row in rows),
    }
    notes = [
        Note(
            "looks_like_fraction",
            f"Every {name} is 1% or less: {value:f} means {value:f}%. Did you mean "
            f"{(value * 100).normalize():f}?",
        )
        for name, value in largest.items()
        if 0 < value <= 1
    ]
    if worse := [row for row in rows if sum(row.point) < 1]:
        others = f" and {len(worse) - 1:,} more" if worse[1:] else ""
        message = (
            f"At the cut-off {worse[0].rule}{others}, the test does worse than "
            "chance. Check that the column holds specificity, and not 1 − specificity."
        )
        notes.append(Note("worse_than_chance", message))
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
    return Estimate(float(area_under(points)), reason=NEEDS_COUNTS)
