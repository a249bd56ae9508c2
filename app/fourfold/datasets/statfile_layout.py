"""The table in an SPSS or Stata file. Its header is known, and every other row is data."""

from dataclasses import replace

import numpy as np

from fourfold.datasets import limits
from fourfold.datasets.grid import Cells, Grid
from fourfold.datasets.layout import Layout, lay_out
from fourfold.datasets.plain_numbers import read_plain
from fourfold.datasets.source import Source
from fourfold.datasets.statfile_values import Floats
from fourfold.document.blocks import Note
from fourfold.inputs.errors import InputError, quoted

_WEIGHT_OFF = "turn off Data > Weight Cases in SPSS, and save the file again."


def stated_layout(source: Source, *, of_patients: bool) -> Layout:
    """In a table `of_patients`, a row counts as often as its weight says, as it does in SPSS."""
    names = [variable.name for variable in source.variables]
    rows = np.arange(1, len(source.grid.firsts), dtype=np.int32)
    layout = lay_out(source, names, rows, [])
    if all(names) and len(set(names)) == len(names):
        # In Stata, psa and PSA are two names.
        layout = Layout({name: at for at, name in enumerate(names)}, rows, True, [])
    if source.weight is None:
        return layout
    cells, name = source.grid.column(source.weight, rows), quoted(names[source.weight])
    if len(cells.where("1")) == len(rows):
        return layout
    if not of_patients:
        message = f"The file weights its cases by {name}. That was ignored: each row counts once."
        return replace(layout, notes=[*layout.notes, Note("weights_ignored", message)])
    columns = {key: at for key, at in layout.columns.items() if at != source.weight}
    weights = _frequencies(cells, name)
    if not weights.any() or not columns:
        message = f"Weighted by {name}, the file has no data. To count each row once, {_WEIGHT_OFF}"
        raise InputError("data", message)
    if limit := _limit_passed(source.grid, weights):
        raise InputError("data", f"The file weights its cases by {name}. {limit}")
    times = weights.astype(np.int32)
    message = (
        f"The file weights its cases by {name}, so its {len(rows):,} rows count as "
        f"{times.sum():,} people. If {name} is not a count of people, {_WEIGHT_OFF}"
    )
    notes = [*layout.notes, Note("weights_applied", message)]
    return Layout(columns, np.repeat(rows, times), True, notes)


def _frequencies(cells: Cells, name: str) -> Floats:
    """As in SPSS, a case whose weight is missing or not positive is left out."""
    plain = read_plain(cells)
    weights = np.fmax(plain.values, 0)
    unfit = (weights != np.rint(weights)) | (~plain.accepted & (cells.lengths > 0))
    if unfit.any():
        first = int(np.argmax(unfit))
        raise InputError(
            "data",
            f"The file weights its cases by {name}, and {quoted(cells.text(first))} in row "
            f"{first + 1} is not a count of people. To count each row once, {_WEIGHT_OFF}",
        )
    return weights


def _limit_passed(grid: Grid, weights: Floats) -> str | None:
    if weights.max() > limits.MOST_ROWS or weights.sum() > limits.MOST_ROWS:
        return limits.TOO_MANY_ROWS
    if weights @ grid.widths[1:] > limits.MOST_CELLS:
        return limits.TOO_MANY_CELLS
    text = weights @ np.add.reduceat(grid.cells.lengths, grid.firsts)[1:]
    return limits.TOO_MUCH_TEXT if text > limits.MOST_TEXT else None
