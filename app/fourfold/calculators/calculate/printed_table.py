"""A table that is not one of many tests may be one 2×2 table, as a paper prints it."""

from dataclasses import asdict

from fourfold.accuracy.ways import TEST_FIELDS
from fourfold.document.blocks import Note
from fourfold.inputs.errors import InputError
from fourfold.inputs.model import Fields, to_fields
from fourfold.tables.printed.crosstab import NoCountsError
from fourfold.tables.printed.layouts import CHOICES, Orientation
from fourfold.tables.printed.reading import PrintedTable, read_printed
from fourfold.tables.printed.source import printed_source
from fourfold.tables.printed.wording import reading_note
from .inputs import CalculateInputs

# Two, and their total.
_MOST_ROWS = 3
# A longer text that cannot be read is likelier a faulty table of many tests.
_LONGEST_GUESSED = 500


def as_one_table(inputs: CalculateInputs) -> tuple[CalculateInputs, list[Note]] | None:
    """The same inputs with counts in place of the table, and what to say of its reading."""
    is_of_many = inputs.column or inputs.has_its_columns()
    if is_of_many or isinstance(inputs.data, list) or inputs.given(TEST_FIELDS):
        return None
    source = printed_source(inputs.file.content if inputs.file else inputs.data or "", inputs.sheet)
    chosen = {name: getattr(inputs, name) for name in inputs.given(CHOICES)}
    try:
        printed = read_printed(source.text, chosen)
    except InputError as error:
        if _is_likelier_of_many(inputs, source.text, is_unread=isinstance(error, NoCountsError)):
            return None
        raise
    no_table = dict.fromkeys(("file", "data", "sheet", *CHOICES))
    doubted = {"printed": source.text if printed.assumed else None}
    counts = inputs.model_copy(update=asdict(printed.table) | no_table | doubted)
    return counts, [*_notes(printed), *source.notes]


def _is_likelier_of_many(inputs: CalculateInputs, text: str, *, is_unread: bool) -> bool:
    """Of a table that fits neither reading, so that its refusal is about the right one."""
    if inputs.heads_some_columns() or (is_unread and len(text) > _LONGEST_GUESSED):
        return True
    return inputs.could_have_its_columns() and (is_unread or inputs.dataset.row_count > _MOST_ROWS)


def _notes(printed: PrintedTable) -> list[Note]:
    def choices(orientation: Orientation) -> Fields:
        changed = [name for name in CHOICES if orientation[name] != printed.orientation[name]]
        return to_fields(**{name: orientation[name] for name in (*printed.chosen, *changed)})

    note = reading_note(printed, choices, confirming=to_fields(**printed.orientation))
    if note.code == "table_pasted":
        return [note]
    return [note, Note("table_pasted", "The table was read as one 2×2 table.", "info")]
