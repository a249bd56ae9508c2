"""A small table that keeps the user's other columns, in its grid, its link and its saved inputs."""

from collections.abc import Collection
from functools import cached_property

from fourfold.datasets import spelling
from fourfold.datasets.column import Column
from fourfold.document.blocks import Note
from fourfold.document.phrases import some_quoted
from fourfold.document.query import to_query
from fourfold.document.report import LONGEST_LINK
from fourfold.inputs.fields import LONGEST_NAME
from fourfold.inputs.model import Fields
from fourfold.tables.column_questions import unused_note
from fourfold.tables.headings import known_keys, strict_key
from fourfold.tables.small_tables import Extras, WithSmallTable

MOST_EXTRAS = 100


class WithExtraColumns(WithSmallTable):
    """Its last column is `UNTICKED`, after which the grid's text has the extra ones."""

    @classmethod
    def is_from_grid(cls, source: object) -> bool:
        opening = "".join(f"{spec.name}\t" for spec in cls.columns)
        has_extras = isinstance(source, str) and source.startswith(opening)
        return has_extras or super().is_from_grid(source)

    def is_as_the_grid(self) -> bool:
        own = [spec.name for spec in self.columns if spec.kind != "tick"]
        is_in_order = (
            not self.column and self.has_its_columns() and self.dataset.names[: len(own)] == own
        )
        return is_in_order or super().is_as_the_grid()

    def extras(self) -> Extras:
        return self._extras

    def extras_in_use(self) -> Collection[str]:
        """The headings of those that bear on the result."""
        return ()

    def extras_for_a_link(self) -> Collection[str]:
        return self.extras_in_use()

    def heading_of(self, typed: str) -> str | None:
        """What the kept table calls a column that the user names, if it keeps that column."""
        kept = {column.name: heading for heading, column in self._other_columns.items()}
        names = self.columns[0].name
        if column := self._matched.found.get(names):
            kept |= {column.name: names}
        own = spelling.the_one_meant(typed, [names, *self._other_columns])
        return own or kept.get(self.dataset.name_of(typed) or "")

    def table_notes(self) -> list[Note]:
        notes = [note for note in super().table_notes() if note.code != "columns_unused"]
        in_use = [self._other_columns.get(heading) for heading in self.extras_in_use()]
        notes += unused_note([each.name for each in self._matched.unused if each not in in_use])
        if lost := [each.name for each in self._spare[MOST_EXTRAS:]]:
            message = f"Only {MOST_EXTRAS} other columns are kept, so not {some_quoted(lost)}."
            notes.append(Note("columns_unused", message, "info"))
        return notes

    def link_fields(self) -> Fields | None:
        if not (spare := self.left_out_of_link()):
            return self.as_fields()
        fewer = {heading: texts for heading, texts in self.extras().items() if heading not in spare}
        return self._as_plain_csv(fewer).as_fields()

    def left_out_of_link(self) -> list[str]:
        """A sheet that is too wide for a link goes with only the columns in use."""
        if len(to_query(self.as_fields())) <= LONGEST_LINK:
            return []
        needed = self.extras_for_a_link()
        return [heading for heading in self.extras() if heading not in needed]

    @cached_property
    def _spare(self) -> list[Column]:
        """A year is kept though it is also joined to its author, so that it can choose rows."""
        found = self._matched.found
        sequels = [found.get(spec.sequel.name) for spec in self.columns if spec.sequel]
        return [
            column
            for column in self.dataset.columns
            if column in sequels or column not in found.values()
        ]

    @cached_property
    def _other_columns(self) -> dict[str, Column]:
        """Under headings that cannot be taken for those of the fixed columns."""
        fixed = known_keys(tuple(spec.name for spec in self.columns), strict_key)
        columns: dict[str, Column] = {}
        for column in self._spare[:MOST_EXTRAS]:
            heading = spelling.tidy(column.name)[:LONGEST_NAME].strip()
            while strict_key(heading) in fixed or heading in columns:
                heading = f"Other {heading}"
            columns[heading] = column
        return columns

    @cached_property
    def _extras(self) -> Extras:
        rows = self._parsed.rows
        return {
            heading: [spelling.tidy(texts[row.index]) for row in rows]
            for heading, column in self._other_columns.items()
            for texts in [column.cells.texts()]
        }
