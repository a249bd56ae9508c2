"""A 2×2 table as a block, and the warnings that any such table can earn."""

from collections.abc import Iterable
from dataclasses import replace

from fourfold.accuracy.measure_names import in_a_sentence
from fourfold.accuracy.readings import reaches
from fourfold.document.blocks import Note, Number, TableBlock, Term
from fourfold.document.phrases import listed, some_quoted
from fourfold.inputs.offer import Offer
from fourfold.stats.accuracy import Measures
from fourfold.stats.estimate import undefined
from fourfold.stats.proportions import wald_is_unreliable, wilson_is_unreliable
from fourfold.stats.table import Table

COUNT_TERMS = [Term(key.upper(), key) for key in ("tp", "fp", "fn", "tn")]
CONDITION_COLUMNS = ("Condition present", "Condition absent")

_DEPEND_ON_PREVALENCE = ("prevalence", "ppv", "npv", "accuracy", "f1", "mcc", "kappa")
_CHOSEN_BY_DESIGN = undefined(
    "It depends on prevalence, and in a case-control study the researchers chose that."
)
# Wald's interval has a warning of its own, and the other methods hold up at small counts.
_NARROW_AT_SMALL_COUNTS = ("wilson", "jeffreys", "agresti-coull")
_USE_EXACT = Offer.of("Use exact intervals for proportions", method=["clopper-pearson"])
_USE_SCORE = Offer.of("Use score intervals for ratios", ratio_method=["score"])
# A group under this size, beside one over this many times as large.
_LOPSIDED = ((20, 5), (30, 20))
_MOST_NAMED = 5
_SWAPPED = "Check whether the rows or the columns are swapped."
_IN_GENERAL = {
    "worse_than_chance": (
        f"The estimates are worse than chance; the intervals show how sure that is. {_SWAPPED}"
    ),
    "small_counts": "With counts this small, some intervals can be too narrow.",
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
    """`method` is that for proportions, or blank where the answer rests on the ratios alone."""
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
    return notes + small_counts_warning(table, measures, method)


def has_small_counts(table: Table) -> bool:
    """Whether a cell holds 1 or 2 people, or a row or column holds 1 to 4.

    Such tables take the default 95% intervals under 90% coverage.
    """
    return any(
        wilson_is_unreliable(events=events, total=total)
        for events, total in table.proportions().values()
    )


def is_lopsided_for_log(table: Table) -> bool:
    """Whether one small group alone sets a likelihood ratio's log limits, which then run narrow."""
    smaller, larger = sorted((table.cases, table.controls))
    return not table.has_zero_cell and any(
        smaller < size and larger > times * smaller for size, times in _LOPSIDED
    )


def small_proportions_warning(table: Table | None, method: str) -> list[Note]:
    if not (table and has_small_counts(table) and method in _NARROW_AT_SMALL_COUNTS):
        return []
    message = (
        "With counts this small, the intervals can be too narrow. For proportions, the "
        "Clopper-Pearson exact method is safer."
    )
    return [Note("small_counts", message, offers=(_USE_EXACT,))]


def fixed_method_warning(table: Table, method: str) -> list[Note]:
    """The same, for a calculator with no choice of method, and so no safer one to offer."""
    notes = small_proportions_warning(table, method)
    return [replace(in_general(note), offers=()) for note in notes]


def small_counts_warning(table: Table, measures: Measures, method: str) -> list[Note]:
    if notes := small_proportions_warning(table, method):
        return notes
    ratio_methods = {measures.lr_positive.method, measures.lr_negative.method} - {None}
    offers: tuple[Offer, ...] = ()
    if has_small_counts(table) and ratio_methods:
        message = (
            "With counts this small, the intervals that rest on a likelihood ratio can be too "
            "narrow."
        )
    elif "log" in ratio_methods and is_lopsided_for_log(table):
        offers = (_USE_SCORE,)
        message = (
            f"With only {min(table.cases, table.controls)} people in one group, the intervals that "
            "rest on a likelihood ratio can be too narrow. The score method is safer."
        )
    else:
        return []
    return [Note("small_counts", message, offers=offers)]


def in_general(note: Note) -> Note:
    """One table's warning, worded to hold for any table that earns it."""
    return replace(note, message=_IN_GENERAL.get(note.code, note.message))


def for_tests(warned: Iterable[tuple[str, Note]], **wordings: str) -> list[Note]:
    """Each kind of warning once, with the names of the tests that earned it.

    `wordings` replace messages, by code.
    """
    by_code: dict[str, tuple[Note, list[str]]] = {}
    for name, note in warned:
        by_code.setdefault(note.code, (in_general(note), []))[1].append(name)
    return [
        replace(note, message=f"{some_quoted(names, _MOST_NAMED)}: {message}")
        for code, (note, names) in by_code.items()
        for message in [wordings.get(code, note.message)]
    ]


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
