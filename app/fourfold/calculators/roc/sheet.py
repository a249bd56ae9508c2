"""Every cut-off of every marker, for the CSV."""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from fourfold.document.blocks import Sheet
from fourfold.stats.proportion_arrays import measure_columns
from .inputs import RocInputs
from .markers import Marker, Rule
from .result import RocResult

_MEASURES = (
    "sensitivity",
    "sensitivity_lower",
    "sensitivity_upper",
    "specificity",
    "specificity_lower",
    "specificity_upper",
    "ppv",
    "npv",
    "lr_positive",
    "lr_negative",
    "youden",
)
_ROWS_AT_ONCE = 20_000

_Row = tuple[str | float | None, ...]


def every_cutoff(inputs: RocInputs, result: RocResult) -> Sheet:
    # Only Wilson's limits are quick enough for a million rows, so the sheet names its method.
    counts = ("tp", "fp", "fn", "tn")
    columns = ("marker", "operator", "cutoff", *counts, *_MEASURES, "confidence", "method")
    rows = (row for each in result.working for row in _rows(inputs, each.marker))
    row_count = sum(len(each.marker.curve.tp) for each in result.working)
    chosen = [
        (*next(_rows(inputs, each.marker, each.chosen)), "true")
        for each in result.working
        if each.chosen
    ]
    if not chosen:
        return Sheet(columns, rows, row_count)
    others = ((*row, "false") for row in rows)
    return Sheet((*columns, "chosen"), chain(chosen, others), row_count + len(chosen))


def _rows(inputs: RocInputs, marker: Marker, only: Rule | None = None) -> Iterator[_Row]:
    curve, level = marker.curve, inputs.level
    measures = measure_columns(curve, confidence=level)
    counts = [curve.tp, curve.fp, curve.total_cases - curve.tp, curve.total_controls - curve.fp]
    first, end = (only.index, only.index + 1) if only else (0, len(curve.tp))
    for start in range(first, end, _ROWS_AT_ONCE):
        part = slice(start, min(start + _ROWS_AT_ONCE, end))
        columns = [column[part].tolist() for column in counts]
        for name in _MEASURES:
            values = measures[name][part]
            columns.append(np.where(np.isnan(values), np.array(None), values).tolist())
        for index, cells in enumerate(zip(*columns, strict=True), start):
            rule = only or marker.rule(index, inputs.inclusive)
            yield (marker.name, rule.operator, rule.cutoff, *cells, level, "wilson")
