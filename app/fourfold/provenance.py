"""Say where a result's numbers came from: an example, a paste, or another calculator."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial

from fourfold.document.blocks import Block, Fold, Handout, Link, Note, Paragraph, Sheet, SignOff
from fourfold.document.phrases import listed, source_line
from fourfold.document.rewriting import rewritten, with_footnote
from fourfold.inputs.example_marks import field_of
from fourfold.inputs.model import Fields, Inputs

_CODE = "example_values"
_MOST_NAMED = 6
_STAMP = "Uses example values"


class WithPastedCounts(Inputs):
    """Inputs whose numbers may rest on a guess about a table that was pasted."""

    @abstractmethod
    def notes_on_reading(self) -> list[Note]: ...

    @abstractmethod
    def cautions_beside(self, fields: Fields) -> list[str]:
        """What a link of these fields must say, since it does not hold the pasted table."""


def provenance_notes(inputs: Inputs, own_notes: Sequence[Note]) -> list[Note]:
    said = {note.message for note in own_notes}
    carried = [text for text in dict.fromkeys(inputs.caution) if text not in said]
    pasted = inputs.notes_on_reading() if isinstance(inputs, WithPastedCounts) else []
    return [*_example_note(inputs), *pasted, *(Note("carried_caution", text) for text in carried)]


def _example_note(inputs: Inputs) -> list[Note]:
    names = inputs.example_fields()
    if not names:
        return []
    named = listed([_named(inputs, name) for name in names])
    if _is_all_example(inputs):
        named = named if len(names) <= _MOST_NAMED else f"all {len(names)} inputs"
        return [Note("example_values", f"Example values: {named}.", "info")]
    return [Note("example_values", f"Still example values, not yours: {named}.")]


def _named(inputs: Inputs, name: str) -> str:
    label = f"“{inputs.label(name)}”"
    if name != "data":
        return label if name in inputs.example else f"some of {label}"
    if name in inputs.example:
        return "the whole table"
    numbers = inputs.example_numbers()
    marks = numbers or [mark for mark in inputs.example if mark.startswith("data.")]
    kind, rows = "numbers" if numbers else "names", len({mark.split(".")[1] for mark in marks})
    return f"{kind} in {rows:,} {'row' if rows == 1 else 'rows'} of the table"


def _is_all_example(inputs: Inputs) -> bool:
    if any(mark != field_of(mark) for mark in inputs.example):
        return False
    fields = type(inputs).model_fields
    return not any(
        value not in (None, fields[name].default)
        and (name in ("data", "file") or _is_a_number(value))
        for name in inputs.model_fields_set - set(inputs.example)
        for value in [getattr(inputs, name)]
    )


def _is_a_number(value: object) -> bool:
    if isinstance(value, list):
        return any(map(_is_a_number, value))
    return isinstance(value, int | float | Decimal) and not isinstance(value, bool)


def stamped_paragraph(text: str, notes: Sequence[Note]) -> str:
    """A paragraph is copied away from the notes beside it."""
    return f"{text} [{_STAMP}.]" if _has_example(notes) else text


def with_provenance(blocks: Sequence[Block], notes: Sequence[Note]) -> Sequence[Block]:
    """Put the notes under the lead, and stamp the parts that can be taken away alone."""
    if not notes:
        return blocks
    lead, *rest = rewritten(blocks, partial(_stamped, notes)) if _has_example(notes) else blocks
    return [lead, *notes, *rest]


def with_source(blocks: Sequence[Block], source: str | None) -> Sequence[Block]:
    """State it before any links and folds."""
    if not source:
        return blocks
    end = next(
        (at for at, each in enumerate(blocks) if isinstance(each, Link | Handout | SignOff | Fold)),
        len(blocks),
    )
    return [*blocks[:end], Paragraph(source_line(source), "source"), *blocks[end:]]


def _stamped(notes: Sequence[Note], block: Block) -> Block:
    if isinstance(block, Paragraph) and block.role == "report":
        return replace(block, text=stamped_paragraph(block.text, notes))
    return with_footnote(block, f"{_STAMP}.")


def stamped_sheet(sheet: Sheet, notes: Sequence[Note]) -> Sheet:
    """A sheet that has no place for notes gets a column."""
    if "note" in sheet.columns or not _has_example(notes):
        return sheet
    rows = ((*row, "true") for row in sheet.rows)
    return replace(sheet, columns=(*sheet.columns, _CODE), rows=rows)


def _has_example(notes: Sequence[Note]) -> bool:
    return any(note.code == _CODE for note in notes)
