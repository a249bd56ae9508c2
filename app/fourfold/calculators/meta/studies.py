"""From the table's rows to the studies that are pooled."""

from collections import Counter
from dataclasses import astuple

from fourfold.calculators.meta.model import MetaInputs, StudyAccuracy
from fourfold.common.count_columns import table_of
from fourfold.document.blocks import Note
from fourfold.inputs.errors import InputError, quoted
from fourfold.stats.table import Table

_NAMES_OF_A_TOTAL = {
    *("total", "totals", "grand total", "sum", "all", "all studies"),
    *("overall", "pooled", "combined", "summary"),
}


def read_studies(inputs: MetaInputs) -> tuple[list[StudyAccuracy], list[Note]]:
    rows = inputs.rows()
    if not rows:
        raise InputError("data", "Enter at least one study.", "missing")
    named = [(row["study"] or f"Study {n}", table_of(row)) for n, row in enumerate(rows, 1)]
    for name, table in named:
        if not table.total:
            message = (
                f"All four counts of {quoted(name)} are zero. Fill them in, or remove the row."
            )
            raise InputError("data", message)
    total, notes = _total_row(named, last_is_unnamed=not rows[-1]["study"])
    studies = [_study(inputs, *each) for index, each in enumerate(named) if index != total]
    return studies, notes + _repeated(studies)


def _total_row(
    named: list[tuple[str, Table]], *, last_is_unnamed: bool
) -> tuple[int | None, list[Note]]:
    """Find a pasted table's row of totals, which would count everyone twice."""
    totals = [
        index
        for index, (name, _) in enumerate(named)
        if name.casefold().rstrip(":") in _NAMES_OF_A_TOTAL
    ]
    index = totals[-1] if totals else len(named) - 1
    name, table = named[index]
    sums = [sum(column) for column in zip(*(astuple(each) for _, each in named), strict=True)]
    is_sum = sums == [2 * count for count in astuple(table)]
    if is_sum and (totals or (last_is_unnamed and len(named) > 3)):
        row = f"The row {quoted(name)}" if totals else "The last row"
        message = f"{row} is the sum of the others, so it was left out."
        return index, [Note("total_row", message, "info")]
    if is_sum and len(named) > 2:
        message = (
            f"The row {quoted(name)} is the sum of the others, but was counted as a study. If it "
            "is their total, remove it."
        )
        return None, [Note("total_row_counted", message)]
    if totals and len(named) > 1:
        message = (
            f"The row {quoted(name)} was counted as a study, because it is not the sum of the "
            "others. If it is their total, check the counts and remove it."
        )
        return None, [Note("total_row_differs", message)]
    return None, []


def _repeated(studies: list[StudyAccuracy]) -> list[Note]:
    name, times = Counter(each.study for each in studies).most_common(1)[0]
    if times == 1:
        return []
    message = (
        f"{quoted(name)} names {times:,} rows, and each was counted as a study. If rows share "
        "patients, as two cut-offs in one study do, keep only one."
    )
    return [Note("repeated_study", message)]


def _study(inputs: MetaInputs, name: str, table: Table) -> StudyAccuracy:
    own = inputs.measures_of(table)
    return StudyAccuracy(
        own.sensitivity, own.specificity, own.lr_positive, own.lr_negative, own.dor, name, table
    )
