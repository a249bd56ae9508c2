"""A column's numbers without what a journal prints around them: limits, shares, units and marks."""

import re
from collections.abc import Sequence
from decimal import Decimal

from fourfold.datasets import figures, spelling
from fourfold.inputs.errors import quoted
from fourfold.tables.column_specs import ColumnSpec
from fourfold.tables.printed_cutoffs import plain_cutoffs

_BARE_LIMITS = re.compile(r"(?<=[\d%])[,;]? +([\d.,·]+%? ?(?:[-–—−]|to) ?[\d.,·]+%?)$")
_SPREAD = re.compile(r"\b(se|sd|sem)\b")
_LONGEST = 120


def plain_texts(spec: ColumnSpec, heading: str, texts: Sequence[str]) -> list[str | ValueError]:
    """Text that is no such number comes back whole, or as the reason why it is refused."""
    if spec.kind == "cutoff":
        return plain_cutoffs(texts)
    if spec.kind == "count":
        share_first = figures.puts_share_first(heading) or _are_shares_first(heading, texts)
        return [
            _if_number(figures.count_text(each, share_first=share_first), each) for each in texts
        ]
    if spec.kind == "percentage":
        return [_percentage(text, heading) for text in texts]
    return list(texts)


def _if_number(plain: str, text: str) -> str:
    return (
        plain
        if plain != text and spelling.is_number(plain) and not spelling.is_number(text)
        else text
    )


def _are_shares_first(heading: str, texts: Sequence[str]) -> bool:
    """True of `10 (5)`, `30 (15)` and `60 (30)`, which only add up as percentages of 50."""
    if figures.puts_count_first(heading) or not any("(" in text for text in texts):
        return False
    found = [figures.figure_in(text) for text in texts if text]
    if not all(each.main.isdecimal() and each.aside.isdecimal() for each in found):
        return False
    mains, asides = [int(each.main) for each in found], [int(each.aside) for each in found]
    return _are_shares(mains, of=asides) and not _are_shares(asides, of=mains)


def _are_shares(shares: Sequence[int], of: Sequence[int]) -> bool:
    total = sum(of)
    pairs = zip(shares, of, strict=True)
    return total > 0 and all(abs(share - 100 * count / total) <= 1 for share, count in pairs)


def _percentage(text: str, heading: str) -> str | ValueError:
    if spelling.is_number(text) or len(text) > _LONGEST:
        return text
    figure = figures.figure_in(_BARE_LIMITS.sub(r" (\1)", text.strip()))
    aside = spelling.read_cell(figure.aside)
    if counts := figures.share_of(figure.main):
        return _in_percent(figure.aside) if aside else _share(*counts) or text
    if aside is None or not figure.main.isdecimal() or figures.puts_share_first(heading):
        return _if_number(figure.main, text)
    if aside.percent or figures.puts_count_first(heading):
        return _in_percent(figure.aside)
    if _SPREAD.search(spelling.folded(heading)[2:]):
        return figure.main
    return ValueError(f"either number in {quoted(text)} could be the percentage. Keep only that.")


def _in_percent(text: str) -> str:
    reading = spelling.read_cell(text)
    # Beside its counts, 0.89 is a fraction, and is left for its column to settle.
    return text if reading and (reading.percent or 0 < reading.value <= 1) else f"{text}%"


def _share(part: str, whole: str) -> str:
    top, bottom = (int(text.replace(",", "")) for text in (part, whole))
    if not 0 <= top <= bottom > 0:
        return ""
    return f"{round(Decimal(100 * top) / bottom, 4).normalize():f}%"
