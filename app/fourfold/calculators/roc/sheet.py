"""Every cut-off of every marker, for the CSV."""

from collections.abc import Iterator

import numpy as np

from fourfold.document.blocks import Sheet
from fourfold.stats.proportion_arrays import measure_columns
from .inputs import RocInputs
from .markers import Marker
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


def every_cutoff(inputs: RocInputs, result: RocResult) -> Sheet:
    # Only Wilson's limits are quick enough for a million rows, so the sheet names its method.
    columns = ("marker", "operator", "cutoff", "tp", "fp", "fn", "tn", *_MEASURES)
    rows = (row for each in result.working for row in _rows(inputs, each.marker))
    row_count = sum(len(each.marker.curve.tp) for each in result.working)
    return Sheet((*columns, "confidence", "method"), rows, row_count)


def _rows(inputs: RocInputs, marker: Marker) -> Iterator[tuple[str | float | None, ...]]:
    curve, level = marker.curve, inputs.level
    measures = measure_columns(curve, confidence=level)
    counts = [curve.tp, curve.fp, curve.total_cases - curve.tp, curve.total_controls - curve.fp]
    for start in range(0, len(curve.tp), _ROWS_AT_ONCE):
        part = slice(start, start + _ROWS_AT_ONCE)
        columns = [column[part].tolist() for column in counts]
        for name in _MEASURES:
            values = measures[name][part]
            columns.append(np.where(np.isnan(values), np.array(None), values).tolist())
        for index, cells in enumerate(zip(*columns, strict=True), start):
            rule = marker.rule(index, inputs.inclusive)
            yield (marker.name, rule.operator, rule.cutoff, *cells, level, "wilson")
