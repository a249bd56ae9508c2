"""Say how a printed table was read, show it under its own labels, and offer the other readings."""

from collections.abc import Callable, Iterator
from dataclasses import asdict

from fourfold.document.blocks import Note
from fourfold.document.phrases import listed, sentences
from fourfold.inputs.errors import quoted
from fourfold.inputs.model import Fields
from fourfold.inputs.offer import Offer
from fourfold.tables.printed.crosstab import Crosstab, TableAxis
from fourfold.tables.printed.layouts import CHOICES, Orientation, other_than, places_in
from fourfold.tables.printed.reading import PrintedTable

_BY_NAME = "Each count was placed by its name."
_CELLS = {
    "tp": "true positive",
    "fp": "false positive",
    "fn": "false negative",
    "tn": "true negative",
}
_LONGEST_LABEL = 60


def reading_in_words(printed: PrintedTable) -> str:
    if (crosstab := printed.crosstab) is None:
        return _BY_NAME
    shown = [name for name in CHOICES if name not in (*printed.assumed, *printed.chosen)]
    groups = {"Assumed": printed.assumed, "As you chose": printed.chosen, "By its labels": shown}
    return sentences(
        *(
            f"{why}: {listed([_claim(crosstab, printed.orientation, name) for name in names])}."
            for why, names in groups.items()
            if names
        )
    )


def reading_note(
    printed: PrintedTable, fields_for: Callable[[Orientation], Fields], confirming: Fields
) -> Note:
    """`fields_for` gives the fields that bring about a reading. `confirming` end the doubt."""
    words, crosstab = reading_in_words(printed), printed.crosstab
    if crosstab is None:
        return Note("table_pasted", words, "info")
    offers = []
    for name in (*printed.assumed, *printed.chosen) or ("reference_in",):
        other = other_than(printed.orientation, name)
        label = f"Change: {_claim(crosstab, other, name)}"
        offers.append(Offer.of(label, **fields_for(other)))
    shows = _as_read(crosstab, printed.orientation)
    if not printed.assumed:
        return Note("table_pasted", words, "info", offers=tuple(offers), shows=shows)
    offers.append(Offer.of("Keep it as shown", **confirming))
    message = f"Check that this table was read the right way round. {words}"
    return Note("layout_assumed", message, offers=tuple(offers), shows=shows)


def _claim(crosstab: Crosstab, orientation: Orientation, choice: str) -> str:
    reference = orientation["reference_in"]
    if choice == "reference_in":
        title = (crosstab.rows if reference == "rows" else crosstab.columns).title
        return f"the reference standard is in the {reference}" + (
            f" ({quoted(title)})" if title else ""
        )
    line, position = choice.removeprefix("positive_"), orientation[choice]
    label = (crosstab.rows if line == "row" else crosstab.columns).labels[position == "second"]
    subject = f"{line} {quoted(label)}" if label else f"the {position} {line}"
    return f"{subject} {'has the condition' if reference == f'{line}s' else 'tests positive'}"


def _as_read(crosstab: Crosstab, orientation: Orientation) -> tuple[tuple[str, ...], ...]:
    places = places_in(orientation)
    names = {place: _CELLS[name] for name, place in asdict(places).items()}
    rows = [
        (label, *(_cell(count, names[2 * row + at]) for at, count in enumerate(counts)))
        for row, (label, counts) in enumerate(
            zip(_headings(crosstab.rows, "Row"), crosstab.counts, strict=True)
        )
    ]
    corner = (crosstab.rows.loose or crosstab.columns.loose)[:_LONGEST_LABEL]
    return ((corner, *_headings(crosstab.columns, "Column")), *rows)


def _cell(count: int, name: str) -> str:
    return f"{count:,} {name}{'' if count == 1 else 's'}"


def _headings(axis: TableAxis, word: str) -> Iterator[str]:
    for number, label in enumerate(axis.labels, 1):
        own = label[:_LONGEST_LABEL] or f"{word} {number}"
        yield f"{axis.title[:_LONGEST_LABEL]}: {own}" if axis.title else own
