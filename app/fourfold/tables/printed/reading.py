"""Read a 2×2 table that was copied from a spreadsheet, a paper or a program's output."""

import re
from contextlib import suppress
from dataclasses import dataclass

from fourfold.inputs.errors import InputError
from fourfold.stats.table import Table
from fourfold.tables.printed.block import read_block
from fourfold.tables.printed.crosstab import Crosstab, NoCountsError, TableAxis
from fourfold.tables.printed.layouts import Guess, Orientation, guess_orientation, table_in
from fourfold.tables.printed.lines import plain_lines, read_lines
from fourfold.tables.printed.lists import listed_crosstab, named_counts

LONGEST_PRINTED = 5000
TOO_LONG = "It is too long for a 2×2 table."
_ARRAY = re.compile(r"\[\[ *(\d{1,9})[, ]+(\d{1,9}) *\][,\s]*\[ *(\d{1,9})[, ]+(\d{1,9}) *\]\]")
# As scikit-learn prints one.
_AS_AN_ARRAY = {"reference_in": "rows", "positive_row": "second", "positive_column": "second"}
_WHOLE_FLOAT = re.compile(r"(?<=\d)\.0\b")


@dataclass(frozen=True)
class PrintedTable:
    """`assumed` are the choices that neither the text nor the user settled.

    Counts that were each given by name have no `crosstab`, and leave nothing to choose.
    """

    table: Table
    crosstab: Crosstab | None
    orientation: Orientation
    assumed: tuple[str, ...] = ()
    chosen: tuple[str, ...] = ()


def read_printed(text: str, chosen: Orientation | None = None) -> PrintedTable:
    if len(text) > LONGEST_PRINTED:
        raise NoCountsError(TOO_LONG)
    found, chosen = _find(text), chosen or {}
    if isinstance(found, Table):
        return PrintedTable(found, None, {})
    crosstab, guesses = found
    orientation = {name: chosen.get(name, guess.value) for name, guess in guesses.items()}
    assumed = tuple(
        name for name, guess in guesses.items() if not (guess.is_sure or name in chosen)
    )
    return PrintedTable(table_in(crosstab, orientation), crosstab, orientation, assumed, (*chosen,))


def _find(text: str) -> Table | tuple[Crosstab, dict[str, Guess]]:
    if len(arrays := _ARRAY.findall(text)) == 1:
        a, b, c, d = map(int, arrays[0])
        guesses = {name: Guess(value, is_sure=False) for name, value in _AS_AN_ARRAY.items()}
        return Crosstab(((a, b), (c, d)), TableAxis(), TableAxis()), guesses
    lines = plain_lines(text)
    try:
        named = named_counts(lines)
    except InputError:
        # The names may only be a key to the table, or stand under its counts.
        with suppress(InputError):
            crosstab = _laid_out(lines)
            return crosstab, guess_orientation(crosstab, text)
        raise
    if named:
        _check_any_totals(lines)
        return named
    crosstab = listed_crosstab(lines) or _laid_out(lines)
    return crosstab, guess_orientation(crosstab, text)


def _laid_out(lines: list[str]) -> Crosstab:
    try:
        return read_block(read_lines(lines))
    except NoCountsError:
        # pandas prints counts as 36.0, which elsewhere would be a percentage.
        if "%" in "".join(lines) or any(re.search(r"\.(?!0\b)\d", line) for line in lines):
            raise
        return read_block(read_lines([_WHOLE_FLOAT.sub("", line) for line in lines]))


def _check_any_totals(lines: list[str]) -> None:
    """Named counts may stand in a table that has totals."""
    rows = read_lines(lines)
    if sum(len(row.values) == 3 for row in rows) >= 2:
        with suppress(NoCountsError):
            read_block(rows)
