"""Counts that came from a printed table, while there is doubt of which way round that is."""

from abc import abstractmethod
from dataclasses import asdict
from itertools import product
from typing import ClassVar

from pydantic import Field

from fourfold.document.blocks import Note
from fourfold.inputs.errors import InputError
from fourfold.inputs.model import Fields, to_fields, without
from fourfold.provenance import WithPastedCounts
from fourfold.stats.table import Table
from fourfold.tables.printed.layouts import CHOICES, Orientation, table_in
from fourfold.tables.printed.reading import LONGEST_PRINTED, PrintedTable, read_printed
from fourfold.tables.printed.wording import reading_note

_RESTS_ON_A_GUESS = "These figures come from a pasted 2×2 table whose layout was only assumed."


class WithPrinted(WithPastedCounts):
    # The fields that other counts would replace.
    count_fields: ClassVar[tuple[str, ...]] = ()

    printed: str | None = Field(
        default=None,
        max_length=LONGEST_PRINTED,
        repr=False,
        title="Printed table",
        description="The text that the counts were read from. The result says what that assumed.",
    )

    @abstractmethod
    def counted(self) -> Table | None: ...

    def notes_on_reading(self) -> list[Note]:
        reading = self._reading()
        if reading is None or (crosstab := reading.crosstab) is None:
            return []

        def counts(orientation: Orientation) -> Fields:
            emptied = {name: list[str]() for name in self.count_fields}
            return emptied | to_fields(**asdict(table_in(crosstab, orientation)))

        return [reading_note(reading, counts, confirming={"printed": []})]

    def doubt_fields(self) -> Fields:
        """For a link that hands the same counts to another calculator."""
        reading = self._reading()
        return self.fields_of("printed") if reading and reading.assumed else {}

    def cautions_beside(self, fields: Fields) -> list[str]:
        return [_RESTS_ON_A_GUESS] if self.doubt_fields().keys() - fields.keys() else []

    def as_fields(self) -> Fields:
        fields = super().as_fields()
        return fields if self._reading() else without(fields, ["printed"])

    def _reading(self) -> PrintedTable | None:
        """None unless some reading of the text gives the counts.

        Where that is not the likeliest reading, the user has chosen it.
        """
        if self.printed is None:
            return None
        try:
            table, likeliest = self.counted(), read_printed(self.printed)
        except InputError:
            return None
        every = [dict(zip(CHOICES, each, strict=True)) for each in product(*CHOICES.values())]
        changes = [
            {name: value for name, value in each.items() if value != likeliest.orientation[name]}
            for each in every
            if likeliest.crosstab and table_in(likeliest.crosstab, each) == table
        ]
        return read_printed(self.printed, min(changes, key=len)) if changes else None
