"""From the table's rows to the studies that are pooled."""

from collections import Counter
from dataclasses import astuple

from fourfold.document.blocks import Note
from fourfold.document.phrases import some_quoted
from fourfold.inputs.errors import InputError, quoted
from fourfold.stats.table import Table
from fourfold.tables.count_columns import has_counts, table_of
from fourfold.tables.totals import find_total_rows
from .inputs import MetaInputs
from .result import SingleStudy

_MOST_NAMED = 20


def read_studies(inputs: MetaInputs) -> tuple[list[SingleStudy], list[Note]]:
    rows = inputs.rows()
    if not rows:
        raise InputError("data", "Enter at least one study.", "missing")
    every = [(row["study"] or f"Study {n}", row) for n, row in enumerate(rows, 1)]
    named = [(name, table_of(row)) for name, row in every if has_counts(row)]
    empty = some_quoted([name for name, row in every if not has_counts(row)], _MOST_NAMED)
    if not named:
        raise InputError("data", f"Enter the four counts of {empty}.", "missing")
    counts = [(name, astuple(table)) for name, table in named]
    totals, notes = find_total_rows(counts, noun="study", last_is_unnamed=not rows[-1]["study"])
    studies = [_study(inputs, *each) for index, each in enumerate(named) if index not in totals]
    if len(named) < len(every):
        notes.append(Note("study_skipped", f"Left out, since there are no counts: {empty}."))
    return studies, notes + _repeated(studies)


def _repeated(studies: list[SingleStudy]) -> list[Note]:
    name, times = Counter(each.study for each in studies).most_common(1)[0]
    if times == 1:
        return []
    message = (
        f"{quoted(name)} names {times:,} rows, and each was counted as a study. If rows share "
        "patients, as two cut-offs in one study do, keep only one."
    )
    return [Note("repeated_study", message)]


def _study(inputs: MetaInputs, name: str, table: Table) -> SingleStudy:
    own = inputs.measures_of(table)
    return SingleStudy(
        own.sensitivity, own.specificity, own.lr_positive, own.lr_negative, own.dor, name, table
    )
