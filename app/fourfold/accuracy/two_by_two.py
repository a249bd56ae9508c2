"""A 2×2 table as a block, and the warnings that any such table can earn."""

from dataclasses import replace

from fourfold.accuracy.measure_names import in_a_sentence
from fourfold.accuracy.readings import reaches
from fourfold.document.blocks import Note, Number, TableBlock, Term
from fourfold.document.phrases import listed
from fourfold.stats.accuracy import Measures
from fourfold.stats.estimate import undefined
from fourfold.stats.proportions import wald_is_unreliable
from fourfold.stats.table import Table

COUNT_TERMS = [Term(key.upper(), key) for key in ("tp", "fp", "fn", "tn")]
CONDITION_COLUMNS = ("Condition present", "Condition absent")

_DEPEND_ON_PREVALENCE = ("prevalence", "ppv", "npv", "accuracy", "f1", "mcc", "kappa")
_CHOSEN_BY_DESIGN = undefined(
    "It depends on prevalence, and in a case-control study the researchers chose that."
)
_SWAPPED = "Check whether the rows or the columns are swapped."
_IN_GENERAL = {
    "worse_than_chance": (
        f"The estimates are worse than chance; the intervals show how sure that is. {_SWAPPED}"
    ),
    "wald_unreliable": "With counts this small, Wald intervals are unreliable. Wilson's are safer.",
}


def counts_block(
    table: Table,
    caption: str = "The 2×2 table",
    *,
    rows: tuple[str, str] = ("Test positive", "Test negative"),
    columns: tuple[str, str] = CONDITION_COLUMNS,
    repeats_form: bool = False,
) -> TableBlock:
    counts = [(table.tp, table.fp), (table.fn, table.tn), (table.cases, table.controls)]
    return TableBlock(
        caption,
        ["Result", *columns, "Total"],
        [
            [label, *(Number(count, "count") for count in (*pair, sum(pair)))]
            for label, pair in zip([*rows, "Total"], counts, strict=True)
        ],
        repeats_form=repeats_form,
    )


def for_design(design: str, measures: Measures) -> Measures:
    if design != "case-control":
        return measures
    return replace(measures, **dict.fromkeys(_DEPEND_ON_PREVALENCE, _CHOSEN_BY_DESIGN))


def accuracy_warnings(table: Table | None, measures: Measures, method: str) -> list[Note]:
    notes = []
    if (measures.youden.estimate or 0) < 0:
        notes.append(_worse_than_chance(measures))
    if table is None:
        return notes
    if table.cases and table.controls and table.has_zero_cell:
        message = (
            "A cell is zero, so some estimates are at their extreme. A larger study might well "
            "fill that cell: go by the intervals. Nothing was added to the counts."
        )
        notes.append(Note("zero_cell", message, "info"))
    if method == "wald" and (doubtful := _doubtful_under_wald(table, measures)):
        message = (
            f"With counts this small, the Wald interval is unreliable for {listed(doubtful)}. "
            "Wilson's is the safer choice."
        )
        notes.append(Note("wald_unreliable", message))
    return notes


def in_general(note: Note) -> Note:
    """One table's warning, worded to hold for any table that earns it."""
    return replace(note, message=_IN_GENERAL.get(note.code, note.message))


def _worse_than_chance(measures: Measures) -> Note:
    ratios = (measures.lr_positive, measures.lr_negative)
    if reaches(measures.youden, 0, "index") or any(reaches(lr, 1, "ratio") for lr in ratios):
        message = (
            "In this study the test did worse than chance, though the intervals allow that it is "
            f"no worse. {_SWAPPED}"
        )
    else:
        message = (
            "This test does worse than chance: people without the condition test positive more "
            f"often than people with it. {_SWAPPED}"
        )
    return Note("worse_than_chance", message)


def _doubtful_under_wald(table: Table, measures: Measures) -> list[str]:
    return [
        in_a_sentence(key)
        for key, (events, total) in table.proportions().items()
        if getattr(measures, key).estimate is not None
        and wald_is_unreliable(events=events, total=total)
    ]
