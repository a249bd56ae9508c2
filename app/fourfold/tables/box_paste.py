"""Paste a row, a column or a block of counts into a grid that cannot grow, at one of its boxes."""

import re
from collections.abc import Sequence

from fourfold.inputs.errors import quoted
from fourfold.inputs.fields import to_count
from fourfold.inputs.model import Fields
from fourfold.tables.grid_cells import paste_refusal, split_cells

_LONGEST = 5000
_TWO_READINGS = re.compile(r"[1-9]\d{0,2},[1-9]\d\d")


def pasted_counts(pasted: str) -> list[list[str]] | None:
    """None unless it is a rectangle of counts alone, with no blank line that would shift them."""
    if len(pasted) > _LONGEST:
        return None
    if "\t" in pasted:
        return rows if _are_counts(rows := split_cells(pasted.rstrip("\r\n"))) else None
    lines = [line.strip() for line in pasted.rstrip().splitlines()]
    if len(lines) > 1 and all(map(_TWO_READINGS.fullmatch, lines)):
        raise paste_refusal(
            f"{quoted(lines[0])} could be one count or two. Paste it without the commas, or with "
            "spaces in their place."
        )
    readings = [[re.split(gap, line) for line in lines] for gap in (" +", "[ ,;]+")]
    return next(filter(_are_counts, readings), None)


def _are_counts(rows: Sequence[Sequence[str]]) -> bool:
    try:
        counts = [[to_count(text) for text in row] for row in rows]
    except ValueError:
        return False
    return len(set(map(len, counts))) == 1


def placed(rows: Sequence[Sequence[str]], boxes: Sequence[Sequence[str]], at: str) -> Fields | None:
    """`boxes` are the grid's fields, row by row. None where there is no room."""
    top = next((number for number, row in enumerate(boxes) if at in row), None)
    if top is None:
        return None
    left = boxes[top].index(at)
    if top + len(rows) > len(boxes) or left + len(rows[0]) > len(boxes[top]):
        return None
    return {
        name: [text.strip()]
        for names, texts in zip(boxes[top:], rows, strict=False)
        for name, text in zip(names[left:], texts, strict=False)
    }
