"""Put a printed 2×2 table's counts into a form's boxes, with any doubt of how it was read."""

from dataclasses import asdict

from fourfold.accuracy.ways import TEST_FIELDS
from fourfold.inputs.errors import InputError
from fourfold.inputs.example_marks import with_boxes
from fourfold.inputs.model import Edited, Fields, fitting_cautions, text_of, to_fields, without
from fourfold.stats.table import Table
from fourfold.tables.printed.layouts import CHOICES, Orientation, table_in
from fourfold.tables.printed.reading import PrintedTable, read_printed
from fourfold.tables.printed.wording import reading_in_words, reading_note


def paste_table(fields: Fields, prefix: str = "") -> Edited:
    """`prefix` starts the names of the boxes, in a form of several tests."""
    text = "".join(fields.get("pasted", []))
    chosen = {
        name: text_of(fields, name) for name in CHOICES if text_of(fields, name) in CHOICES[name]
    }
    try:
        printed = read_printed(text, chosen)
    except InputError as error:
        raise InputError("pasted", f"The pasted table was not used. {error}") from None
    replaced = [prefix + name for name in TEST_FIELDS]
    fields = with_boxes(without(fields, CHOICES), replaced, _counts(printed.table, prefix))
    if prefix:
        return _beside_another(fields, printed, prefix)
    fields = without(fields, ["caution", "printed"])
    if printed.assumed:
        said = "Pasted. Its layout was assumed: check it beside the result."
        return Edited(fields | {"printed": [text]}, said)
    return Edited(fields, f"Pasted. {reading_in_words(printed)}")


def _counts(table: Table, prefix: str) -> Fields:
    return to_fields(**{prefix + name: count for name, count in asdict(table).items()})


def _beside_another(fields: Fields, printed: PrintedTable, prefix: str) -> Edited:
    """The field `printed` holds one table, so here the doubt stays as a caution."""
    subject = f"For the {prefix.rstrip('_')} test's table, the layout was assumed."
    others = [text for text in fields.get("caution", ()) if not text.startswith(subject)]
    words, fields = reading_in_words(printed), without(fields, ["caution"])
    if not printed.assumed or (crosstab := printed.crosstab) is None:
        return Edited(fields | to_fields(caution=others), f"Pasted. {words}")

    def counts(orientation: Orientation) -> Fields:
        return _counts(table_in(crosstab, orientation), prefix) | {"caution": others}

    cautions = fitting_cautions([f"{subject} Check its counts against the grid's labels.", *others])
    offers = reading_note(printed, counts, confirming={"caution": others}).offers
    return Edited(fields | {"caution": cautions}, f"Pasted. {words}", offers)
