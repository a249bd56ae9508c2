"""Read xlsx, xlsb, xls and ods in a process of their own, which may run out of memory alone.

An SPSS or Stata file counts as a workbook of one sheet.
"""

import json
import re

from fourfold.datasets import limits
from fourfold.datasets.grid import Grid
from fourfold.datasets.isolation import run_reader
from fourfold.datasets.source import Source
from fourfold.datasets.statfile import read_statfile
from fourfold.datasets.statfile_header import STATFILE_SIGNATURE, program_of
from fourfold.document.blocks import Note
from fourfold.document.phrases import listed
from fourfold.inputs.errors import InputError, Problem, quoted

# A zip, an empty zip, an OLE file, and the others.
WORKBOOK_SIGNATURE = rb"PK\x03\x04|PK\x05\x06|\xd0\xcf\x11\xe0|" + STATFILE_SIGNATURE
_MOST_LISTED = 20


def is_workbook(content: bytes) -> bool:
    return re.match(WORKBOOK_SIGNATURE, content) is not None


def _sheet_refusal(message: str) -> InputError:
    """Another sheet might be readable."""
    return InputError.of([Problem("data", message, remedy="sheet")])


def read_workbook(content: bytes, sheet: str | None) -> Source:
    if program := program_of(content):
        return read_statfile(content, program)
    seconds, memory = limits.READER_SECONDS, limits.READER_MEMORY
    try:
        output = run_reader("fourfold.datasets.workbook_process", {"sheet": sheet}, content)
    except TimeoutError:
        raise _sheet_refusal(
            f"The workbook takes over {seconds} seconds to read. Save the sheet as CSV."
        ) from None
    if output is None:
        raise _sheet_refusal(
            f"The workbook needs over {memory // 2**20:,} MiB of memory to read. Delete any stray "
            "cells far from the table, or save the sheet as CSV."
        )
    line, _, packed = output.partition(b"\n")
    reply = json.loads(line)
    if "refusal" in reply:
        message = reply["refusal"].format(quoted(reply["sheet"]))
        raise _sheet_refusal(message) if reply["of_sheet"] else InputError("data", message)
    sheets, chosen = reply["sheets"], reply["sheet"]
    names = listed([quoted(name) for name in sheets[:_MOST_LISTED]])
    if chosen is None:
        raise InputError("sheet", f"There is no sheet {quoted(sheet)}. The workbook has {names}.")
    notes = []
    if sheet is None and len(sheets) > 1:
        message = f"Sheet {quoted(chosen)} was read. The workbook has {names}."
        notes.append(Note("sheet_chosen", message, "info"))
    if reply["merged"]:
        message = "A cell that is merged over several rows was read in each of them."
        notes.append(Note("merged_cells", message, "info"))
    if reply["hidden_rows"]:
        message = "The sheet has hidden or filtered rows. They were read like the others."
        notes.append(Note("hidden_rows", message))
    if reply["formats_unread"]:
        message = (
            "The sheet’s formats could not be read. A cell shown as 90% was read as 0.9, and a "
            "date may have become a number or an error a blank. Check the values, or save the "
            "sheet as CSV."
        )
        notes.append(Note("formats_unread", message))
    grid = Grid.of_values(packed[: reply["size"]], packed[reply["size"] :])
    return Source(grid=grid, sheets=sheets, sheet=chosen, notes=notes)
