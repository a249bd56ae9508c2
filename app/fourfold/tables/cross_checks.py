"""Check counts against what their table prints beside them: totals, rates and group sizes."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from fourfold.datasets import figures, spelling
from fourfold.datasets.column import Column
from fourfold.document.blocks import Note
from fourfold.inputs.errors import quoted
from fourfold.tables import known_columns as known
from fourfold.tables.column_specs import ColumnSpec
from fourfold.tables.headings import is_among, says_only_percent
from fourfold.tables.matching import Matching
from fourfold.tables.printed_cells import plain_texts
from fourfold.tables.small_rows import Row


@dataclass(frozen=True)
class _Check:
    """The column should hold the sum of `parts`, or its share of `whole`."""

    spec: ColumnSpec
    parts: tuple[str, ...]
    whole: tuple[str, ...] = ()


_CHECKS = (
    _Check(known.SENSITIVITY, ("tp",), ("tp", "fn")),
    _Check(known.SPECIFICITY, ("tn",), ("tn", "fp")),
    _Check(known.PPV, ("tp",), ("tp", "fp")),
    _Check(known.NPV, ("tn",), ("tn", "fn")),
    _Check(known.CASES, ("tp", "fn")),
    _Check(known.CONTROLS, ("tn", "fp")),
    _Check(known.TOTAL, ("tp", "fp", "fn", "tn")),
    _Check(known.TOTAL, ("cases", "controls")),
)


def cross_checks(matching: Matching, rows: Sequence[Row]) -> list[Note]:
    names = {spec.name for spec in matching.specs}
    messages = [
        _compared(check, column, rows)
        for check in _CHECKS
        if names.issuperset(check.parts + check.whole)
        for column in matching.unused
        if _is_headed(column, check.spec)
    ]
    return [Note("printed_differs", each) for each in (*messages, *_groups(matching, rows)) if each]


def _is_headed(column: Column, spec: ColumnSpec) -> bool:
    is_share = spec.kind == "count" and says_only_percent(column.name)
    # SE is a standard error as often.
    return is_among(column.name, spec.headers) and not is_share and column.name != "SE"


def _compared(check: _Check, column: Column, rows: Sequence[Row]) -> str:
    texts = column.cells.texts()
    plain = plain_texts(check.spec, column.name, texts)
    differing = [
        (row, expected)
        for row in rows
        if isinstance(text := plain[row.index], str) and (expected := _if_other(check, row, text))
    ]
    if not differing:
        return ""
    (row, expected), more = differing[0], len(differing) - 1
    name = next((value for value in row.values.values() if isinstance(value, str)), "")
    others = f" {more:,} more {'row differs' if more == 1 else 'rows differ'} too." if more else ""
    return (
        f"The counts of {quoted(name) if name else f'row {row.number}'} give {expected}, but "
        f"{quoted(column.name)} says {quoted(spelling.tidy(texts[row.index]))}.{others} The counts "
        "were used: check them, and which column is which."
    )


def _if_other(check: _Check, row: Row, text: str) -> str:
    """What the counts give, unless that is what is printed."""
    reading = spelling.read_cell(text)
    if (
        reading is None
        or reading.operator
        or any(row[n] is None for n in check.parts + check.whole)
    ):
        return ""
    part, whole = (sum(row[name] for name in names) for names in (check.parts, check.whole))
    if not check.whole:
        digits = re.sub(r"\D", "", text)
        return "" if not part or part in (reading.value, int(digits)) else f"a total of {part:,}"
    if not whole:
        return ""
    share = Decimal(part) / whole
    # One step in the last digit allows for rounding in either direction.
    step = Decimal(1).scaleb(int(reading.value.as_tuple().exponent))
    as_fraction = not reading.percent and abs(share - reading.value) <= min(step, Decimal("0.05"))
    if as_fraction or abs(100 * share - reading.value) <= max(step, Decimal("0.001")):
        return ""
    return f"{100 * share:.1f}%"


def _groups(matching: Matching, rows: Sequence[Row]) -> Iterator[str]:
    for spec in matching.specs:
        if spec.kind == "count" and spec.required and (column := matching.found.get(spec.name)):
            size = figures.group_size(column.name)
            counts = [row[spec.name] or 0 for row in rows]
            # A row of totals doubles the sum.
            total = sum(counts) // 2 if sum(counts) / 2 in counts[2:] + counts[:-2] else sum(counts)
            if says_only_percent(column.name) and not any("(" in t for t in column.cells.texts()):
                yield f"{quoted(column.name)} was read as counts of people, not as percentages."
            elif size and size not in (total, sum(counts)):
                yield (
                    f"The counts under {quoted(column.name)} add up to {total:,}, not "
                    f"{size:,}. Check for a missing row or a slip."
                )
