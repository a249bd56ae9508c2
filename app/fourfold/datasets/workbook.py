"""Read xlsx, xlsb, xls and ods in a process of their own, which may run out of memory alone."""

import json
import os
import subprocess
import sys

from fourfold.datasets.grid import Grid
from fourfold.datasets.source import Source
from fourfold.document.blocks import Note
from fourfold.document.phrases import listed
from fourfold.inputs.errors import InputError, Problem, quoted

SECONDS = 60
MEMORY = 1536 * 2**20
_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06", b"\xd0\xcf\x11\xe0")
_MOST_LISTED = 20


def is_workbook(content: bytes) -> bool:
    return content.startswith(_SIGNATURES)


def _sheet_refusal(message: str) -> InputError:
    """Another sheet might be readable."""
    return InputError.of([Problem("data", message, remedy="sheet")])


def read_workbook(content: bytes, sheet: str | None) -> Source:
    request = json.dumps({"sheet": sheet, "memory": MEMORY, "seconds": SECONDS})
    try:
        child = subprocess.run(
            [sys.executable, "-P", "-m", "fourfold.datasets.workbook_process"],
            input=request.encode() + b"\n" + content,
            stdout=subprocess.PIPE,
            # A crash may quote a cell, and nothing that a user enters is logged.
            stderr=subprocess.DEVNULL,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
            timeout=SECONDS,
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise _sheet_refusal(
            f"The workbook takes over {SECONDS} seconds to read. Save the sheet as CSV."
        ) from None
    if child.returncode:
        raise _sheet_refusal(
            f"The workbook needs over {MEMORY // 2**20:,} MiB of memory to read. Delete any stray "
            "cells far from the table, or save the sheet as CSV."
        )
    line, _, packed = child.stdout.partition(b"\n")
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
