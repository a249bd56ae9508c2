"""A file as the text that copying its cells would give, so that it is read as a paste is."""

from collections.abc import Sequence
from dataclasses import dataclass

from fourfold.datasets.encoding import decode
from fourfold.datasets.spelling import tidy
from fourfold.datasets.workbook import is_workbook, read_workbook
from fourfold.document.blocks import Note
from fourfold.tables.printed.crosstab import NoCountsError
from fourfold.tables.printed.reading import LONGEST_PRINTED, TOO_LONG


@dataclass(frozen=True)
class PrintedSource:
    text: str
    notes: Sequence[Note] = ()


def printed_source(content: bytes | str, sheet: str | None) -> PrintedSource:
    if isinstance(content, str):
        return PrintedSource(content)
    if not is_workbook(content):
        return PrintedSource(*decode(content))
    source = read_workbook(content, sheet)
    filled = source.grid.filled_rows()
    if len(filled) > LONGEST_PRINTED // 10:
        raise NoCountsError(TOO_LONG)
    rows = [[tidy(text) for text in source.grid.row(at)] for at in filled]
    # The table may stand anywhere in the sheet.
    used = sorted({at for row in rows for at, text in enumerate(row) if text})
    lines = ("\t".join(row[at] if at < len(row) else "" for at in used) for row in rows)
    return PrintedSource("\n".join(lines), source.notes)
