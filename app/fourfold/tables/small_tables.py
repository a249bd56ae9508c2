"""Tables of a few fixed columns, such as studies or levels, which fit in a form and a link."""

import csv
import io
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Annotated, Any, ClassVar, Self

from pydantic import BeforeValidator, Field

from fourfold.datasets import spelling
from fourfold.datasets.dataset import Dataset
from fourfold.document.blocks import Note
from fourfold.inputs.errors import InputError
from fourfold.inputs.fields import LONGEST_NAME, to_name
from fourfold.tables.column_choice import ColumnMenu, chosen_columns, column_menus
from fourfold.tables.column_match import match_columns
from fourfold.tables.column_questions import holds_figures
from fourfold.tables.column_specs import ColumnSpec, main_columns
from fourfold.tables.cross_checks import cross_checks
from fourfold.tables.matching import Matching
from fourfold.tables.small_cells import canonical
from fourfold.tables.small_read import read_small_table
from fourfold.tables.small_rows import Parsed, Row, parse_rows
from fourfold.tables.table_inputs import WithTable
from fourfold.tables.totals import heads_a_total

# By heading, a text for each row.
Extras = Mapping[str, Sequence[str]]

MOST_GRID_ROWS = 200
_MOST_CHOICES = 20
# A link's tidied table would not earn these again.
_CARRIED = {"groups_assumed", "fractions_assumed", "printed_differs"}


def _to_choice(value: object) -> str:
    return to_name(value, longest=2 * LONGEST_NAME)


class WithSmallTable(WithTable):
    columns: ClassVar[tuple[ColumnSpec, ...]] = ()
    most_rows: ClassVar[int] = 1000
    # Whether a row may lack all its counts.
    counts_optional: ClassVar[bool] = False
    about_the_table = (*WithTable.about_the_table, "column")

    column: list[Annotated[str, BeforeValidator(_to_choice)]] = Field(
        default=[],
        max_length=_MOST_CHOICES,
        exclude=True,
        title="Columns",
        description="Which of your columns is which, as in `tp=Hits`. `study=` takes none. By "
        "default the headings decide.",
    )
    grid_numbering: bool | None = Field(
        default=None,
        exclude=True,
        title="Number rows as the grid does",
        description="Whether messages count rows from 1 under the header, as the page's grid of up "
        f"to {MOST_GRID_ROWS} rows does. By default they count as the file does.",
    )

    @classmethod
    def is_from_grid(cls, source: object) -> bool:
        headers = tuple(
            "\t".join(spec.name for spec in specs) + end
            for specs in (cls.columns, main_columns(cls.columns))
            for end in "\n\r"
        )
        return isinstance(source, str) and source.startswith(headers)

    @classmethod
    def is_another_table(cls, text: str) -> bool:
        """Whether the calculator reads this text, though it lacks the columns."""
        return False

    @classmethod
    def name_columns(cls) -> list[str]:
        return [spec.name for spec in cls.columns if spec.kind == "name"]

    def rows(self) -> list[Row]:
        if self._parsed.problems:
            raise InputError.of(self._parsed.problems)
        return list(self._parsed.rows)

    def table_notes(self) -> list[Note]:
        # Journals repeat "95% CI", and that matters only of a column that is used.
        used = [spelling.folded(column.name) for column in self._matched.found.values()]
        names = [spelling.folded(name) for name in self.dataset.names]
        has_twin = any(
            name.startswith(f"{each} (") or each.endswith("(2)") for name in names for each in used
        )
        read = [note for note in self.dataset.notes if has_twin or note.code != "duplicate_header"]
        return [*read, *self._matched.notes, *self._parsed.notes, *self._doubts]

    def reading_cautions(self) -> list[str]:
        if not self.has_its_columns():
            return []
        warnings = [note for note in self.table_notes() if note.level == "warning"]
        carried = [note.message for note in warnings if note.code in _CARRIED]
        return [*super().reading_cautions(), *carried]

    def has_its_columns(self) -> bool:
        """Without headings, only cells that fit show that."""
        try:
            return bool(self._matched) and (self.dataset.has_header or not self._parsed.problems)
        except InputError:
            return False

    def could_have_its_columns(self) -> bool:
        """Whether there are enough columns of figures for the user to choose from."""
        try:
            columns = self.dataset.columns
        except InputError:
            return False
        numeric = [each for each in columns if holds_figures(each) and not heads_a_total(each.name)]
        return len(numeric) >= sum(spec.required and spec.kind != "name" for spec in self.columns)

    def heads_some_columns(self) -> bool:
        try:
            found = self._matching(self.dataset).found
        except InputError:
            return False
        return sum(spec.required and spec.name in found for spec in self.columns) > 1

    def has_column(self, name: str) -> bool:
        return name in self._matched.found or name in self._parsed.reworked

    def extras(self) -> Extras:
        """The user's other columns, where the calculator keeps them."""
        return {}

    def is_as_the_grid(self) -> bool:
        """Whether each column is one of the grid's, under its own name, with nothing to choose."""
        if self.column or not self.has_its_columns() or self._matched.unused:
            return False
        own = {spec.name: map(spelling.folded, (spec.name, spec.label)) for spec in self.columns}
        found = self._matched.found.items()
        return all(spelling.folded(column.name) in own.get(name, ()) for name, column in found)

    def column_menus(self) -> list[ColumnMenu]:
        if self.is_as_the_grid() or self.dataset.row_count > self.most_rows:
            return []
        return column_menus(self.column, self.columns, self.dataset)

    def plain_cells(self) -> list[list[str]]:
        """The cells as they were understood, each with one reading."""
        return [[canonical(row[spec.name]) for spec in self.columns] for row in self.rows()]

    def grid(self) -> list[list[str]]:
        """The cells as they were given, in the order of `columns`, valid or not."""
        found, blank = self._matched.found, [""] * self.dataset.row_count
        texts = [
            found[one.name].cells.texts() if one.name in found else blank for one in self.columns
        ]
        return [[spelling.tidy(each[row.index]) for each in texts] for row in self._parsed.rows]

    def settled_cells(self) -> list[list[str]]:
        """`grid`, but as understood where a cell would be read otherwise without its table.

        Other columns, the separator or a workbook's types may have settled a decimal mark.
        """
        # A fault may rest on how the other cells are written, as with their % signs.
        is_sound_file = self.file is not None and not self._parsed.problems

        def settled(name: str, text: str, value: object) -> str:
            needs_its_table = is_sound_file or name in self._parsed.reworked or _is_doubtful(text)
            return canonical(value) if needs_its_table and value is not None else text

        return [
            [
                settled(spec.name, text, row[spec.name])
                for spec, text in zip(self.columns, texts, strict=True)
            ]
            for row, texts in zip(self._parsed.rows, self.grid(), strict=True)
        ]

    def texts(self, name: str) -> list[str]:
        """One required column of `grid`."""
        return [spelling.tidy(text) for text in self._matched.found[name].cells.texts()]

    def understood(self) -> Self:
        """The same inputs with the table as short, plain CSV."""
        return self._as_plain_csv(self.extras())

    def _as_plain_csv(self, extras: Extras) -> Self:
        rows = self.rows()
        # Without its column, even a blank one, an extra could be taken for the rows' names.
        specs = [
            spec
            for spec in self.columns
            if spec.required
            or (extras and spec.kind == "name")
            or any(row[spec.name] is not None for row in rows)
        ]
        text = io.StringIO()
        # Unquoted, another separator in a heading would be taken for the table's own.
        has_others = any(mark in heading for heading in extras for mark in ";|")
        writer = csv.writer(
            text, lineterminator="\n", quoting=csv.QUOTE_ALL if has_others else csv.QUOTE_MINIMAL
        )
        writer.writerow([*(spec.name for spec in specs), *extras])
        writer.writerows(
            [*(canonical(row[spec.name]) for spec in specs), *(e[at] for e in extras.values())]
            for at, row in enumerate(rows)
        )
        table = {"file": None, "sheet": None, "data": text.getvalue().removesuffix("\n")}
        copy = self.model_copy(update=table | {"column": []})
        for cached in vars(copy).keys() - type(self).model_fields.keys():
            del vars(copy)[cached]
        return copy

    def _read(self, source: bytes | str | list[dict[str, Any]]) -> Dataset:
        from_grid = self.is_from_grid(source)
        return read_small_table(
            source,
            self.columns,
            self._matching,
            sheet=self.sheet,
            most_rows=self.most_rows,
            from_grid=from_grid,
            header_number=0 if from_grid and self.grid_numbering else None,
        )

    def _matching(self, dataset: Dataset) -> Matching:
        chosen = chosen_columns(self.column, self.columns, dataset)
        return match_columns(self.columns, dataset, chosen, by_label=bool(self.grid_numbering))

    @cached_property
    def _matched(self) -> Matching:
        dataset = self.dataset
        if dataset.row_count > self.most_rows:
            raise InputError(
                "data",
                f"The table has {dataset.row_count:,} rows, over the limit of {self.most_rows:,}.",
            )
        return self._matching(dataset).checked()

    @cached_property
    def _parsed(self) -> Parsed:
        matching, numbers = self._matched, self.dataset.row_numbers.tolist()
        if not self.grid_numbering or len(numbers) > MOST_GRID_ROWS:
            numbers = []
        elif self.file or not self.is_from_grid(self.data):
            numbers = list(range(1, len(numbers) + 1))
        return parse_rows(matching, grid_numbers=numbers, counts_optional=self.counts_optional)

    @cached_property
    def _doubts(self) -> list[Note]:
        return [] if self._parsed.problems else cross_checks(self._matched, self._parsed.rows)


def _is_doubtful(text: str) -> bool:
    reading = spelling.read_cell(text)
    return reading is not None and reading.doubtful
