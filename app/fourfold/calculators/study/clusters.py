"""The column that says which rows are one patient's."""

from collections.abc import Collection

from fourfold.document.blocks import Note
from fourfold.document.phrases import some_quoted
from fourfold.inputs.errors import quoted
from fourfold.stats.logistic import Flags
from fourfold.tables.patient_ids import PatientIds, read_ids, repeated_id_notes
from .inputs import StudyInputs
from .measuring import count


def read_clusters(
    inputs: StudyInputs, used: Flags, analysed: Collection[str]
) -> tuple[PatientIds | None, list[Note]]:
    """No IDs where every row is to count as a different person."""
    if inputs.cluster is None:
        in_use = [*analysed, inputs.group]
        return None, repeated_id_notes(inputs.dataset, used, in_use, can_cluster=True)
    column = inputs.dataset.column(inputs.cluster, field="cluster")
    name = quoted(column.name)
    if column.name in analysed:
        raise inputs.refusal("cluster", f"{name} holds results. Choose the column of patient IDs.")
    ids = read_ids(column)
    if ids.count(used & ~ids.unnamed) < 2:
        raise inputs.refusal("cluster", f"{name} does not tell two patients apart.")
    notes = []
    if unnamed := count(used & ids.unnamed):
        message = (
            f"{name} is missing in {unnamed:,} of the rows, and each was counted as another "
            "patient. If an ID stands only in a patient's first row, fill it down."
        )
        notes.append(Note("cluster_missing", message))
    if ids.count(used) == count(used):
        message = f"No {name} repeats, so the intervals are the usual ones."
        return None, [*notes, Note("cluster_unneeded", message, "info")]
    options = ("method", "ratio_method")
    if chosen := [each for each in options if getattr(inputs, each) != inputs.default_text(each)]:
        message = (
            "With several rows for a patient the intervals have their own method, so your choice "
            f"of {some_quoted([inputs.label(each) for each in chosen])} was not used."
        )
        notes.append(Note("method_unused", message, "info"))
    return ids, notes
