"""One column of a table, converted on demand."""

import math
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Literal

import numpy as np

from fourfold.datasets import spelling
from fourfold.datasets.declared_missing import Blanks, Declared, find_blanks
from fourfold.datasets.facts import Fact, fact
from fourfold.datasets.grid import Cells
from fourfold.datasets.labels import Labels, label_key, read_labels
from fourfold.datasets.layout import Layout
from fourfold.datasets.missing_offers import (
    BIAS,
    code_notes,
    is_stray_word,
    stray_words,
    word_offers,
)
from fourfold.datasets.numbers import CellError, Numbers, read_numbers
from fourfold.datasets.source import Source
from fourfold.datasets.value_labels import are_in_order
from fourfold.datasets.variable import Variable
from fourfold.inputs.errors import InputError, Problem, quoted
from fourfold.inputs.offer import Offer

_SAMPLE = 100
# Fewer numbers, or more words, could be a scale of grades.
_FEWEST_MEASUREMENTS, _MOST_STRAY_WORDS = 5, 3
_IDENTIFIER = re.compile(
    r"(.*[\W_])?(id|identifier|mrn|accession|barcode|uuid)|id[\W_].*|#|n[or]\.|nr|unnamed: 0"
    r"|(row|index|name|patient|subject|participant|record|sample|specimen|serial)"
    r"[\W_]*(id|no\.?|nr\.?|num|number|code|name|#)?|(case|study|lab)[\W_]*(id|no\.?|number|#)"
)


class Column:
    """`marks_elsewhere` gives the decimal marks that the rest of the table shows.

    `description` is an SPSS or Stata variable's label, or else empty.
    """

    def __init__(
        self,
        name: str,
        source: Source,
        layout: Layout,
        marks_elsewhere: Callable[[], set[str]],
        declared: Sequence[Declared] = (),
    ) -> None:
        self.name = name
        position = layout.columns[name]
        self._variable = source.variables[position] if source.variables else Variable(name)
        self.description = self._variable.description
        self.marks_elsewhere = marks_elsewhere
        self._source = source
        self._position = position
        self._layout = layout
        self._rows = layout.rows
        self._declared = declared
        self.facts: dict[str, Fact] = {}
        self._dash_is_label: bool | None = None

    def with_missing(self, declared: Sequence[Declared]) -> "Column":
        return Column(self.name, self._source, self._layout, self.marks_elsewhere, declared)

    def with_dash(self, *, is_label: bool) -> "Column":
        """Where the caller knows more of what a dash means than the column alone shows."""
        if self.few_labels(_SAMPLE // 2) is None or not self._has_dash:
            return self
        column = self.with_missing(self._declared)
        column._dash_is_label = is_label
        return column

    @property
    def cells(self) -> Cells:
        """Those that were declared missing are empty."""
        return self._first(len(self._rows))

    @property
    def declared(self) -> list[Declared]:
        """The entries for missing cells that hold in this column."""
        return [entry for entry in self._declared if entry.column in (None, self.name)]

    @cached_property
    def blanks(self) -> Blanks:
        if not self.declared:
            return Blanks()
        cells = self._source.grid.column(self._position, self._rows)
        meant = {self._as_in_cells(entry): entry for entry in self.declared}
        found = find_blanks(cells, list(meant), self._read)
        matched = {meant[entry]: indexes for entry, indexes in found.matched.items()}
        return Blanks(matched, [meant[entry] for entry in found.spared])

    @property
    @fact
    def kind(self) -> Literal["numbers", "words", "empty"]:
        if not self._sample:
            return "empty"
        if self.stated_order:
            return "words"
        numbers = words = 0
        for text, count in Counter(self._sample).items():
            if spelling.is_number(text):
                numbers += count
            elif not (spelling.is_missing_number(text) or _is_debris(text)):
                words += count
        return "numbers" if numbers > words and numbers >= len(self._sample) / 10 else "words"

    @property
    @fact
    def hides_numbers(self) -> bool:
        """Whether its words are numbers with a unit, or a few words that outnumber the numbers."""
        if self.kind != "words" or self.stated_order:
            return False
        texts = {spelling.folded(text) for text in self._sample}
        words = [
            text
            for text in texts
            if not (spelling.is_number(text) or spelling.is_missing_number(text))
        ]
        units = set(map(spelling.unit_of, words))
        if len(units) == 1 and None not in units:
            return len(texts) >= _FEWEST_MEASUREMENTS or not str(*units)[0].isalpha()
        return len(words) <= _MOST_STRAY_WORDS and len(texts) - len(words) >= _FEWEST_MEASUREMENTS

    @property
    @fact
    def looks_like_identifier(self) -> bool:
        """By its header, or since it counts the rows or gives each a word of its own."""
        sample = self._sample
        if _IDENTIFIER.fullmatch(spelling.folded(self.name)):
            return len(set(sample)) > 2 or len(set(sample)) == len(sample)
        if len(sample) < 10 or len(set(sample)) < len(sample):
            return False
        if self.kind == "words":
            return True
        head = self._source.grid.column(self._position, self._rows[:_SAMPLE]).texts()
        if not all(text.isdecimal() and len(text) < 20 for text in head):
            return False
        return [int(text) - int(head[0]) for text in head] == list(range(len(head)))

    @property
    @fact
    def stated_order(self) -> list[str] | None:
        """The value labels that occur, in order of their codes, unless that can be no order."""
        if not self._variable.labels:
            return None
        try:
            names = {label_key(name): name for name in self._labels.names}
        except CellError:
            return None
        keys = {code: label_key(label) for code, label in self._variable.labels.items()}
        present = {code: names[key] for code, key in keys.items() if key in names}
        if all(map(spelling.is_number, present.values())) or not are_in_order(present):
            return None
        return list(dict.fromkeys(present.values()))

    @fact
    def few_labels(self, limit: int) -> list[str] | None:
        """The labels, unless there are more than `limit`."""
        # One more is allowed here, for a dash that turns out to be a gap.
        seen = set()
        for text in dict.fromkeys(self._sample):
            seen.add(label_key(text))
            if len(seen) > limit + 1:
                return None
        try:
            names = self._labels.names
        except CellError:
            return None
        return names if len(names) <= limit else None

    def labels(self, *, field: str) -> Labels:
        try:
            return self._labels
        except CellError as error:
            raise InputError(field, f"{self.place(error.index)}: {error.reason}") from None

    def numbers(self, *, field: str) -> Numbers:
        """A refusal of a word, and a note on a likely code, offer to treat it as missing."""
        try:
            numbers = self._numbers
        except CellError as error:
            raise InputError.of([self._no_number(error, field)]) from None
        is_alone = self._source.grid.widths[self._rows[0]] <= 2
        notes = code_notes(numbers, self.name, self._given, is_alone=bool(is_alone))
        return replace(numbers, notes=[*self._variable.notes, *notes, *numbers.notes])

    def offers_to_drop(self, words: Sequence[str]) -> tuple[Offer, ...]:
        """For this column alone where another holds the word too, as a label perhaps."""
        is_shared = any(map(self._shares, words))
        return word_offers(words, self._given, column=self.name if is_shared else "")

    def is_all_numbers(self) -> bool:
        try:
            return self.kind == "numbers" and self._numbers is not None
        except CellError:
            return False

    def place(self, index: int) -> str:
        """Name a cell so that the user can find it."""
        number = int(self._rows[index]) + self._source.first_row_number
        place = f"Row {number}, column {quoted(self.name)}"
        if self._source.sheet is None:
            return place
        return f"{place} (cell {_letters(self._position)}{number})"

    @fact
    def preview(self, rows: int) -> list[str]:
        return self.understood(rows)

    def understood(self, rows: int) -> list[str]:
        """The first cells as they are read: missing ones empty, numbers in one spelling."""
        texts = self._first(rows).texts()
        if self.kind == "numbers":
            if numbers := self._numbers_if_any(texts):
                sign = "%" if numbers.in_percent else ""
                return [
                    ""
                    if math.isnan(value)
                    else numbers.censored.get(value, spelling.spelled(value)) + sign
                    for value in numbers.values[:rows].tolist()
                ]
        elif self.few_labels(_SAMPLE // 2):
            names = [*self._labels.names, ""]
            return [names[code] for code in self._labels.codes[:rows].tolist()]
        return ["" if spelling.is_missing(text) else spelling.tidy(text) for text in texts]

    @fact
    def _shares(self, word: str) -> bool:
        return any(
            len(self._source.grid.column(position, self._rows).where(word))
            for position in self._layout.columns.values()
            if position != self._position
        )

    def _as_in_cells(self, entry: Declared) -> Declared:
        """A code may stand for its label, or a label for its code. A bare 0 or 1 never does."""
        names, key = {**self._variable.by_code, **self._variable.by_label}, label_key(entry.cell)
        if (entry.column is None and key in (0, 1)) or key in map(label_key, names.values()):
            return entry
        found = (text for other, text in names.items() if label_key(other) == key)
        return replace(entry, cell=next(found, entry.cell))

    def _first(self, rows: int) -> Cells:
        return self.blanks.applied_to(self._source.grid.column(self._position, self._rows[:rows]))

    @property
    def _given(self) -> list[str]:
        return [entry.typed for entry in self._declared]

    def _no_number(self, error: CellError, field: str) -> Problem:
        place, text = self.place(error.index), self.cells.text(error.index)
        if spelling.is_number(text) or not is_stray_word(text):
            return Problem(field, f"{place}: {error.reason}")
        reason = error.reason
        if not spelling.is_error(text):
            reason = (
                f"{quoted(text)} is not a number. Correct it, write it as a limit such as >40, or "
                f"treat it as missing. {BIAS}"
            )
        offers = self.offers_to_drop(stray_words(self.cells))
        return Problem(field, f"{place}: {reason}", offers=offers)

    def _numbers_if_any(self, texts: list[str]) -> Numbers | None:
        """The first rows alone will do unless one needs the column to settle its mark."""
        readings = map(spelling.read_cell, texts)
        try:
            if len(texts) == len(self._rows) or any(one and one.doubtful for one in readings):
                return self._numbers
            return self._read(self._first(len(texts)))
        except CellError:
            return None

    @cached_property
    def _sample(self) -> list[str]:
        """Some cells that are not missing, from all over the column."""
        cells = self.cells
        texts = [text for text in cells.sample(_SAMPLE).texts() if not spelling.is_missing(text)]
        if len(texts) < _SAMPLE / 10 and len(cells) > _SAMPLE:
            distinct, codes = cells.distinct()
            present = np.array([not spelling.is_missing(text) for text in distinct])
            return cells[present[codes]].sample(_SAMPLE).texts()
        return texts

    @property
    @fact
    def _has_dash(self) -> bool:
        gaps, _ = self.cells[self._labels.codes < 0].distinct()
        return any(label_key(text) == "-" for text in (*self._labels.names, *gaps))

    @cached_property
    def _labels(self) -> Labels:
        variable = self._variable
        return replace(
            read_labels(self.cells, dash_is_label=self._dash_is_label),
            by_code=variable.by_code,
            by_label=variable.by_label,
        )

    @cached_property
    def _numbers(self) -> Numbers:
        return self._read(self.cells)

    def _read(self, cells: Cells) -> Numbers:
        return read_numbers(
            cells, name=self.name, separator=self._source.separator, elsewhere=self.marks_elsewhere
        )


def _is_debris(text: str) -> bool:
    """What a spreadsheet makes of a number that went wrong."""
    return spelling.is_date(text) or spelling.is_error(text)


def _letters(position: int) -> str:
    before, letter = divmod(position, 26)
    return (_letters(before - 1) if before else "") + chr(ord("A") + letter)
