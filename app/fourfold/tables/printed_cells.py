"""A column's numbers without what a journal prints around them: limits, shares, units and marks."""

import re
from collections.abc import Sequence
from decimal import Decimal

from fourfold.datasets import figures, spelling
from fourfold.inputs.errors import quoted
from fourfold.tables.column_specs import ColumnSpec
from fourfold.tables.printed_cutoffs import plain_cutoffs

_BARE_LIMITS = re.compile(r"(?<=[\d%])[,;]? +([\d.,·]+%? ?(?:[-–—−]|to) ?[\d.,·]+%?)$")
_INTERVAL = r"(?:CI|IC|KI|confidence (?:interval|limits))"
# Any other word or level before the two numbers may mean that they are no 95% limits.
_AT_95 = rf"(?:(?:95 ?%?[ -]?)?{_INTERVAL}|{_INTERVAL} ?95 ?%?(?=[:,=]? |[:=]))(?: ?[:,=])? ?"
_LIMITS = re.compile(
    rf"(?:{_AT_95})?([\d.,]+ ?%?)(?: ?[-–—−;] ?| to |, )([\d.,]+ ?%?)", re.IGNORECASE
)
_SPREAD = re.compile(r"\b(se|sd|sem)\b")
_LONGEST = 120


def plain_texts(
    spec: ColumnSpec, heading: str, texts: Sequence[str], rows: Sequence[Sequence[str]] = ()
) -> list[str | ValueError]:
    """Text that is no such number comes back whole, or as the reason why it is refused.

    `rows` are the table's counts, whose percentages may be of their row.
    """
    if spec.kind == "cutoff":
        return plain_cutoffs(texts)
    if spec.kind == "count":
        first_rows = [text for row in rows[:3] for text in row]
        share_first = any(figures.has_share_first(heading, each) for each in (texts, first_rows))
        return [
            _if_number(figures.count_text(each, share_first=share_first), each) for each in texts
        ]
    if spec.kind == "percentage":
        return [_percentage(text, heading) for text in texts]
    return list(texts)


def printed_limits(text: str) -> list[Decimal]:
    """The two limits of `95 (90–98)`, if they hold their estimate and no other level is named."""
    if len(text) > _LONGEST:
        return []
    figure = figures.figure_in(_BARE_LIMITS.sub(r" (\1)", text.strip()))
    found = _LIMITS.fullmatch(figure.aside)
    cells = map(spelling.read_cell, (found[1], figure.main, found[2]) if found else ())
    values = [cell.value for cell in cells if cell]
    return values[::2] if len(values) == 3 and values == sorted(values) else []


def _if_number(plain: str, text: str) -> str:
    return plain if not spelling.is_number(text) and spelling.is_number(plain) else text


def _percentage(text: str, heading: str) -> str | ValueError:
    if spelling.is_number(text) or len(text) > _LONGEST:
        return text
    figure = figures.figure_in(_BARE_LIMITS.sub(r" (\1)", text.strip()))
    aside = spelling.read_cell(figure.aside)
    if counts := figures.share_of(figure.main):
        return _share(*counts, figure.aside) or text
    if aside is None or not figure.main.isdecimal() or figures.puts_share_first(heading):
        return _if_number(figure.main, text)
    if aside.percent or figures.puts_count_first(heading):
        return _in_percent(figure.aside)
    if _SPREAD.search(spelling.folded(heading)[2:]):
        return figure.main
    return ValueError(f"either number in {quoted(text)} could be the percentage. Keep only that.")


def _in_percent(text: str) -> str:
    return text if text.endswith(("%", "％")) else f"{text}%"


def _share(part: str, whole: str, printed: str) -> str:
    """The percentage as it is printed, unless the counts give another."""
    top, bottom = (int(text.replace(",", "")) for text in (part, whole))
    if not bottom:
        return ""
    share, reading = Decimal(100 * top) / bottom, spelling.read_cell(printed)
    if reading and abs(reading.value - share) <= Decimal("0.5"):
        return _in_percent(printed)
    return f"{round(share, 4).normalize():f}%"
