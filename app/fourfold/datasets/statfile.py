"""Read a statistics program's own file: SPSS's sav or zsav, or Stata's dta."""

import io
import json
from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fourfold.datasets import limits
from fourfold.datasets.grid import Cells, Grid, Indexes
from fourfold.datasets.isolation import run_reader
from fourfold.datasets.labels import label_key
from fourfold.datasets.packing import CELL_END, ROW_END, pack
from fourfold.datasets.source import Source
from fourfold.datasets.spelling import tidy
from fourfold.datasets.statfile_header import Program
from fourfold.datasets.statfile_notes import Finding, gather, label_findings, missing_findings
from fourfold.datasets.value_labels import choose_labels
from fourfold.datasets.variable import Variable
from fourfold.document.blocks import Note
from fourfold.inputs.errors import InputError, quoted

# SPSS's Select Cases leaves this variable. Whether it was in force is not saved.
_FILTER = "filter_$"
_ENCODING_ASSUMED = Note(
    "encoding_assumed",
    "The file is not in Unicode, and was read as Windows-1252. If letters look wrong, save it "
    "again in Unicode.",
    "info",
)


def read_statfile(content: bytes, program: Program) -> Source:
    """The grid's first row has the names, so that each case's row has the case's number."""
    reply, rest = _ask_reader(content, program)
    height, width = reply["rows"] + 1, len(reply["variables"])
    starts, lengths = np.empty((2, height, width), np.int32)
    stored = np.zeros((height, width), np.bool_)
    packed, variables, findings, size = bytearray(), [], [], 0
    for position, about in enumerate(reply["variables"]):
        texts, kind = rest.read(about["size"]), np.dtype(about["index_type"])
        indexes = np.frombuffer(rest.read(reply["rows"] * kind.itemsize), kind).astype(np.int32)
        variable = Variable(tidy(about["name"]), tidy(about["description"]))
        found = list(
            missing_findings(variable.name, about["gaps"], was_widened=about["was_widened"])
        )
        if about["labels"] and position != reply["weight"]:
            texts, variable = _labelled(texts, indexes, variable, about["labels"], found)
        # Cells with the same text share its bytes.
        texts += pack([variable.name])
        ends = np.flatnonzero(np.frombuffer(texts, np.uint8) <= ord(ROW_END))
        spans = np.diff(ends, prepend=-1) - 1
        indexes = np.insert(indexes, 0, len(ends) - 1)
        starts[:, position] = (ends - spans + len(packed))[indexes]
        lengths[:, position] = used = spans[indexes]
        stored[1:, position] = about["is_numeric"] and not variable.labels
        size += int(used.sum())
        _check_text(used, size)
        packed += texts
        variables.append(variable)
        findings.append(found)

    cells = Cells(bytes(packed), starts.ravel(), lengths.ravel(), stored.ravel())
    firsts = np.arange(height, dtype=np.int32) * np.int32(width)
    grid = Grid(cells, firsts, np.full(height, width, np.int32))
    notes, own = gather(findings)
    if not reply["rows_stated"]:
        message = (
            "The file does not say how many cases it has, so it could be cut short unnoticed. "
            f"Check the number that was read: {reply['rows']:,}."
        )
        notes.append(Note("cases_unstated", message, "info"))
    return Source(
        grid=grid,
        first_row_number=0,
        variables=[replace(each, notes=said) for each, said in zip(variables, own, strict=True)],
        weight=reply["weight"],
        notes=[
            *_filter_notes(grid, variables),
            *notes,
            *[_ENCODING_ASSUMED] * reply["encoding_assumed"],
        ],
    )


def _ask_reader(content: bytes, program: Program) -> tuple[dict[str, Any], io.BytesIO]:
    advice = "Save only the variables that you need, or save the table as CSV."
    seconds, memory = limits.READER_SECONDS, limits.READER_MEMORY
    try:
        answer = run_reader("fourfold.datasets.statfile_process", {}, content)
    except TimeoutError:
        message = f"The {program} file takes over {seconds} seconds to read. {advice}"
        raise InputError("data", message) from None
    faults = {
        "damaged": f"is damaged or cut short. Copy it again, or save a new copy in {program}.",
        "version": "is in a format that cannot be read. Save it for another version, or as CSV.",
        "memory": f"needs over {memory // 2**20:,} MiB of memory to read. {advice}",
    }
    output = io.BytesIO(answer or b"")
    reply = {"fault": "damaged"} if answer is None else json.loads(output.readline())
    if "fault" in reply:
        raise InputError("data", f"The {program} file {faults[reply['fault']]}")
    if "refusal" in reply:
        raise InputError("data", reply["refusal"])
    return reply, output


def _labelled(
    texts: bytes,
    indexes: Indexes,
    variable: Variable,
    labels: dict[str, str],
    findings: list[Finding],
) -> tuple[bytes, Variable]:
    """The packed texts with labels in place of their codes. It adds to `findings`."""
    codes = texts[:-1].decode().split(CELL_END)
    counts: Counter[str] = Counter()
    for code, count in zip(codes, np.bincount(indexes).tolist(), strict=False):
        if code:
            counts[code] += count
    labelling = choose_labels(counts, labels)
    findings += label_findings(variable.name, labelling, counts)
    new = labelling.shown | dict.fromkeys(labelling.gaps, "")
    times = Counter(map(label_key, labelling.unused.values()))
    by_label = {
        text: code for code, text in labelling.unused.items() if times[label_key(text)] == 1
    }
    return (
        pack([new.get(code, code) for code in codes]),
        replace(variable, labels=labelling.shown, by_label=by_label),
    )


def _check_text(lengths: NDArray[np.intp], total: int) -> None:
    if lengths.max() > limits.LONGEST_CELL:
        raise InputError("data", limits.too_long_a_cell(int(lengths.argmax())))
    if total > limits.MOST_TEXT:
        raise InputError("data", limits.TOO_MUCH_TEXT)


def _filter_notes(grid: Grid, variables: list[Variable]) -> list[Note]:
    for position, variable in enumerate(variables):
        if variable.name.lower() == _FILTER:
            cells = grid.column(position, np.arange(1, len(grid.firsts), dtype=np.int32))
            selected = len(cells.where(variable.labels.get("1", "1")))
            if selected < len(cells):
                message = (
                    f"The filter {quoted(variable.name)} selects {selected:,} of the "
                    f"{len(cells):,} rows, but all were read. To use only those, copy the "
                    "selected cases to a new file."
                )
                return [Note("filter_ignored", message)]
    return []
