"""Account for every row of a patient table: used, or skipped and why."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fourfold.datasets.dataset import Dataset
from fourfold.document.blocks import Block, Fold, Note, Number, TableBlock
from fourfold.document.phrases import capitalised, listed
from fourfold.inputs.errors import InputError, quoted
from fourfold.tables.label_roles import LabelRole
from fourfold.tables.table_inputs import WithPatientRows
from fourfold.tables.truth import Truth, WithTruth

_RUNS_IN_A_NOTE = 6
_MOST_RUNS = 10_000


@dataclass(frozen=True)
class Skip:
    """`rows` are numbered as in the file. Each pair is the first and last of a run."""

    reason: str
    count: int
    rows: list[tuple[int, int]]


@dataclass(frozen=True)
class RowCounts:
    """`skipped` rows were used nowhere. `reasons` also has those that only one column lacks."""

    read: int
    skipped: int
    reasons: list[Skip]


def skip_of(reason: str, rows: NDArray[np.integer]) -> Skip:
    # A weighted file's row can stand for several.
    count, rows = len(rows), rows[np.r_[True, np.diff(rows) != 0]]
    breaks = np.flatnonzero(np.diff(rows) != 1)
    firsts, lasts = rows[np.r_[0, breaks + 1]], rows[np.r_[breaks, -1]]
    runs = zip(firsts[:_MOST_RUNS].tolist(), lasts[:_MOST_RUNS].tolist(), strict=True)
    return Skip(reason, count, list(runs))


def count_rows(
    dataset: Dataset,
    truth: Truth,
    complete: Mapping[str, NDArray[np.bool_]],
    used: NDArray[np.bool_],
) -> RowCounts:
    """`complete` says, for each analysed column, which rows have a value in it."""
    reasons = [skip_of(each.reason, each.rows) for each in truth.skipped]
    for name, has_value in complete.items():
        if (lacking := truth.usable & ~has_value).any():
            reasons.append(skip_of(f"{quoted(name)} is missing", dataset.row_numbers[lacking]))
    return RowCounts(dataset.row_count, dataset.row_count - int(used.sum()), reasons)


def _row_list(skip: Skip, most: int) -> str:
    runs = skip.rows[:most]
    parts = [str(first) if first == last else f"{first}–{last}" for first, last in runs]
    is_cut = len(runs) < len(skip.rows) or len(runs) == _MOST_RUNS
    more = skip.count - sum(last - first + 1 for first, last in runs) if is_cut else 0
    return listed([*parts, f"{more:,} more"] if more else parts)


def skip_notes(rows: RowCounts) -> list[Note]:
    return [
        Note(
            "rows_skipped",
            f"{capitalised(skip.reason).rstrip('.')}: skipped "
            f"{'row' if skip.count == 1 else 'rows'} "
            f"{_row_list(skip, _RUNS_IN_A_NOTE)}.",
            "info",
        )
        for skip in rows.reasons
    ]


def skipped_fold(rows: RowCounts, *, always: bool = False) -> list[Block]:
    """List every skipped row, when the notes could not, or `always` if they did not try."""
    if all(len(skip.rows) <= _RUNS_IN_A_NOTE and not always for skip in rows.reasons):
        return []

    def build() -> list[Block]:
        lines: list[list[str | Number]] = [
            [skip.reason, Number(skip.count, "count"), _row_list(skip, _MOST_RUNS)]
            for skip in rows.reasons
        ]
        columns = ["Reason", "Count", "Rows"]
        return [TableBlock("Rows as your file numbers them", columns, lines)]

    return [Fold("skipped", "Every skipped row", build)]


def who_was_read(truth: str, roles: Sequence[LabelRole], condition: str) -> str:
    """Say which labels mean what, so that a reversed choice is noticed."""

    def side(role: str) -> tuple[int, str]:
        labels = [each for each in roles if each.role == role]
        return sum(e.count for e in labels), listed([quoted(e.name) for e in labels], "or")

    (cases, positive), (controls, negative) = side("positive"), side("negative")
    return (
        f"By {quoted(truth)}, {cases:,} had {condition} ({positive}) and {controls:,} did not "
        f"({negative})."
    )


@dataclass(frozen=True)
class TruthReview:
    """What the form shows of the truth column, whether or not its labels are settled."""

    column: str | None
    options: list[str]
    roles: list[LabelRole]


def review_truth(inputs: WithTruth, lost: Sequence[str]) -> TruthReview:
    if inputs.truth is not None and inputs.truth in lost:
        return TruthReview(inputs.truth, [*inputs.dataset.names, inputs.truth], [])
    truth, roles = None, list[LabelRole]()
    try:
        truth = inputs.truth_column().name
        roles = inputs.label_roles()
    except InputError:
        # The result reports the same fault; the form still has to offer the way out of it.
        pass
    return TruthReview(truth, list(inputs.dataset.names), roles)


def lost_columns(inputs: WithPatientRows) -> list[str]:
    """Chosen columns that the table lacks. A heading may be mistyped, so their choices stay.

    A table that lacks them all is another table.
    """
    names = inputs.named_columns()
    lost = [name for name in names if column_name(inputs.dataset, name) is None]
    return lost if lost != names else []


def column_name(dataset: Dataset, typed: str | None, lost: Sequence[str] = ()) -> str | None:
    """Spell a column as the file does. One that is `lost` stays as typed."""
    return typed if typed is None or typed in lost else dataset.name_of(typed)


def column_names(dataset: Dataset, typed: Sequence[str]) -> set[str]:
    """Spell these columns as the file does, and drop those that it lacks."""
    return {found for name in typed if (found := column_name(dataset, name))}
