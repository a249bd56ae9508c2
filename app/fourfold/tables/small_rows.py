"""From a small table's matched columns to its rows of values, and what is wrong with its cells."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from fourfold.datasets import figures, spelling
from fourfold.datasets.column import Column
from fourfold.datasets.layout import rows_named
from fourfold.document.blocks import Note
from fourfold.inputs.errors import Problem, quoted
from fourfold.tables.cell_limits import limits_in
from fourfold.tables.column_specs import ColumnSpec, with_helpers
from fourfold.tables.fractions import columns_of_fractions
from fourfold.tables.headings import is_among
from fourfold.tables.matching import Matching
from fourfold.tables.printed_cells import plain_texts
from fourfold.tables.printed_cutoffs import is_infinite
from fourfold.tables.small_cells import cell_reader

_MOST_PROBLEMS = 10
_MOST_UNUSED = 2


@dataclass(frozen=True)
class Row:
    """By its column's kind, a value is a str, int, Decimal, float or Bound. A blank is None.

    `index` is its place among the dataset's rows, and `number` what messages call it.
    """

    index: int
    number: int
    values: dict[str, Any]

    def __getitem__(self, name: str) -> Any:
        return self.values[name]


@dataclass
class Parsed:
    """A cell that has a problem is None in its row.

    The cells of a `reworked` column would mean something else, or nothing, under its own name.
    """

    rows: list[Row]
    notes: list[Note] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    reworked: set[str] = field(default_factory=set)


def parse_rows(matching: Matching, *, grid_numbers: Sequence[int], counts_optional: bool) -> Parsed:
    """With `counts_optional`, a row may lack all its counts, though not some."""
    return _Parser(matching, grid_numbers, counts_optional).parse()


class _Parser:
    def __init__(
        self, matching: Matching, grid_numbers: Sequence[int], counts_optional: bool
    ) -> None:
        self._matching, self._found = matching, matching.found
        self._in_grid = bool(grid_numbers)
        numbers = grid_numbers or matching.dataset.row_numbers.tolist()
        names = [spec.name for spec in matching.specs]
        self._parsed = Parsed(
            [Row(at, each, dict.fromkeys(names)) for at, each in enumerate(numbers)]
        )
        counted = [spec.name for spec in matching.specs if spec.kind == "count"]
        columns = [self._found[name].cells.texts() for name in counted if name in self._found]
        self._counts = list(zip(*columns, strict=True))
        self._uncounted = self._rows_without_counts() if counts_optional else set()
        self._problems: list[tuple[int, Problem]] = []

    def parse(self) -> Parsed:
        self._skip_infinite()
        specs, parsed = self._matching.specs, self._parsed
        given = [spec for spec in with_helpers(specs) if spec.name in self._found]
        values = {spec.name: self._read(spec) for spec in given}
        names, notes = columns_of_fractions(given, self._found, values)
        for name in names:
            values[name] = [each and each.scaleb(2) for each in values[name]]
        parsed.notes += notes
        parsed.reworked.update(names)
        for spec in specs:
            if spec.limit_of and spec.limit_of[0] in self._found:
                self._take_printed_limits(
                    spec.name, *spec.limit_of, values, 100 if spec.limit_of[0] in names else 1
                )
        for spec in specs:
            for row, value in zip(parsed.rows, self._final(spec, values), strict=False):
                row.values[spec.name] = value
        self._problems.sort(key=lambda pair: pair[0])
        parsed.problems = [problem for _, problem in self._problems[:_MOST_PROBLEMS]]
        return parsed

    def _take_printed_limits(
        self, name: str, rate: str, end: int, values: dict[str, list[Any]], scale: int
    ) -> None:
        column, notes = self._found[rate], self._parsed.notes
        texts = column.cells.texts()
        typed = values.setdefault(name, [None] * len(self._parsed.rows))
        for at, row in enumerate(self._parsed.rows):
            if typed[at] is None and (found := limits_in(texts[row.index], column.name, scale)):
                typed[at] = found.limits[end]
                self._parsed.reworked.add(name)
                notes += [] if found.note in notes else [found.note]

    def _rows_without_counts(self) -> set[int]:
        # A second header may have its columns in another order, and so is no study to skip.
        headings = tuple(each for spec in self._matching.specs for each in spec.headers)
        return {
            index
            for index, texts in enumerate(self._counts)
            if not re.search(r"\d|#", "".join(texts))
            and not all(is_among(text, headings) for text in texts)
        }

    def _skip_infinite(self) -> None:
        """Programs end a curve with cut-offs at which everyone, or no one, is positive."""
        for spec in self._matching.specs:
            if spec.kind == "cutoff":
                texts, rows = self._found[spec.name].cells.texts(), self._parsed.rows
                if ends := [row.number for row in rows if is_infinite(texts[row.index])]:
                    message = f"Skipped, since the cut-off is infinite: {rows_named(ends)}."
                    self._parsed.notes.append(Note("infinite_skipped", message, "info"))
                    rows[:] = [row for row in rows if not is_infinite(texts[row.index])]

    def _read(self, spec: ColumnSpec) -> list[Any]:
        column = self._found[spec.name]
        texts = column.cells.texts()
        plain = plain_texts(spec, column.name, texts, self._counts)
        if spec not in self._matching.specs and spec.kind == "count":
            plain = self._group_sizes(column, texts, plain)
        if plain != texts:
            self._parsed.reworked.add(spec.name)
        read = cell_reader(spec, column, plain, self._matching.dataset, self._parsed.notes)
        return [
            None
            if spec.kind == "count" and row.index in self._uncounted
            else self._tried(spec, column, row, read)
            for row in self._parsed.rows
        ]

    def _group_sizes(
        self, column: Column, texts: Sequence[str], plain: Sequence[str | ValueError]
    ) -> list[str | ValueError]:
        """Of `47/53`, it is 53. A column that gives the part too must hold both."""
        gives_both = list(self._found.values()).count(column) > 1
        return [
            share[1]
            if (share := figures.share_in(text))
            else ValueError(f"{quoted(text)} lacks its counts, as in 47/53.")
            if gives_both
            else otherwise
            for text, otherwise in zip(texts, plain, strict=True)
        ]

    def _tried(self, spec: ColumnSpec, column: Column, row: Row, read: Callable[[int], Any]) -> Any:
        try:
            return read(row.index)
        except ValueError as error:
            self._refuse(spec, column, row, str(error))
            return None

    def _refuse(self, spec: ColumnSpec, column: Column, row: Row, reason: str) -> None:
        label = spec.label if spec in self._matching.specs else column.name
        place = f"Row {row.number}, column {quoted(label)}"
        place = place if self._in_grid else column.place(row.index)
        if not spec.limit_of:
            self._problems.append((row.index, Problem("data", f"{place}: {reason}")))
        elif sum(note.code == "limits_unused" for note in self._parsed.notes) < _MOST_UNUSED:
            self._parsed.notes.append(Note("limits_unused", f"{place}: {reason} It is not used."))

    def _final(self, spec: ColumnSpec, values: dict[str, list[Any]]) -> Sequence[Any]:
        if spec.stand_in and self._matching.is_derived(spec):
            self._parsed.reworked.add(spec.name)
            wholes = values[spec.stand_in.name]
            if not spec.less:
                return [None if each is None else Decimal(100) - each for each in wholes]
            pairs = zip(self._parsed.rows, wholes, values[spec.less], strict=True)
            return [self._rest(spec.stand_in, spec.less, *each) for each in pairs]
        if spec.sequel and spec.sequel.name in values and spec.name in values:
            self._parsed.reworked.add(spec.name)
            names = zip(values[spec.name], values[spec.sequel.name], strict=True)
            return [_joined(name, sequel)[: spec.longest] or None for name, sequel in names]
        return values.get(spec.name, ())

    def _rest(
        self, group: ColumnSpec, less: str, row: Row, whole: int | None, part: int | None
    ) -> int | None:
        if whole is None or part is None:
            return None
        if part > whole:
            reason = f"{whole:,} is fewer than the {part:,} in {quoted(self._found[less].name)}."
            self._refuse(group, self._found[group.name], row, reason)
            return None
        return whole - part


def _joined(name: str | None, sequel: str | None) -> str:
    name, sequel = name or "", (sequel or "").removesuffix(".0")
    is_known = sequel in name or spelling.is_missing_number(sequel)
    return name if is_known else f"{name} {sequel}".strip()
