"""Counts that came from a printed table, while there is doubt of which way round that is."""

from abc import abstractmethod
from dataclasses import asdict, astuple, replace
from itertools import product
from operator import ne
from typing import ClassVar

from pydantic import Field

from fourfold.document.blocks import Note
from fourfold.inputs.errors import InputError
from fourfold.inputs.model import Fields, to_fields, without
from fourfold.provenance import WithPastedCounts
from fourfold.stats.table import Table
from fourfold.tables.printed.layouts import CHOICES, Orientation, table_in, with_counts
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

    def doubt_of(self, table: Table) -> list[Note]:
        """For counts that have moved on into a table of many tests."""
        reading = self._reading(table)
        return [Note("layout_assumed", _RESTS_ON_A_GUESS)] if reading and reading.assumed else []

    def _reading(self, table: Table | None = None) -> PrintedTable | None:
        """None unless some reading of the text gives the counts, or all but a corrected one.

        Where that is not the likeliest reading, the user has chosen it.
        """
        if self.printed is None:
            return None
        try:
            table, likeliest = table or self.counted(), read_printed(self.printed)
        except InputError:
            return None
        every = [dict(zip(CHOICES, each, strict=True)) for each in product(*CHOICES.values())]
        if table is None or (crosstab := likeliest.crosstab) is None:
            return None

        def corrected(orientation: Orientation) -> int:
            return sum(map(ne, astuple(table_in(crosstab, orientation)), astuple(table)))

        def changes(orientation: Orientation) -> Orientation:
            return dict(orientation.items() - likeliest.orientation.items())

        nearest = min(every, key=lambda each: (corrected(each), len(changes(each))))
        if corrected(nearest) > 1:
            return None
        reading = read_printed(self.printed, changes(nearest))
        return replace(reading, table=table, crosstab=with_counts(crosstab, nearest, table))
