"""Join a header of two rows, such as "Stroke" and "No stroke" above "n" and "%"."""

import re
from collections.abc import Sequence

from fourfold.datasets.spelling import folded

_QUALIFIER = re.compile(
    r"[(\[]?(n|no\.?|number|count|freq\w*|%|percent\w*|estimate|value|lower|upper|n ?= ?[\d,. ]+"
    r"|(n|no\.?|%)(/n)? ?\((%|n|n/n)\)|(%|estimate)?[ (]*(\d\d ?% ?)?c\.?i\.?)[)\]]?"
)


def stacked_header(upper: Sequence[str], lower: Sequence[str], width: int) -> list[str] | None:
    """None unless the lower row only qualifies the upper. `width` is that of the data."""
    places = [at for at, text in enumerate(lower) if _QUALIFIER.fullmatch(folded(text))]
    if len(places) < 2 or any(lower[at] for at in range(places[0], places[-1]) if at not in places):
        return None
    spread = _spread(upper, [lower[at] for at in places], width)
    if spread and len(places) == sum(map(bool, lower)):
        return spread
    if places[0] >= len(upper) or not upper[places[0]] or places[0] == 0:
        return None
    header, group = [], ""
    for at in range(max(len(upper), len(lower))):
        above, below = (row[at] if at < len(row) else "" for row in (upper, lower))
        group = above or (group if at in places else "")
        header.append(_joined(group, below))
    return header


def _spread(upper: Sequence[str], qualifiers: Sequence[str], width: int) -> list[str] | None:
    """A web page's merged cells are copied with no empty cells beside them."""
    each = len(set(qualifiers))
    groups = len(qualifiers) // each
    is_repeated = list(qualifiers) == list(qualifiers[:each]) * groups
    if not is_repeated or not all(upper[1:]) or len(upper) + groups * (each - 1) != width:
        return None
    if len(upper) <= groups or (each == 1 and len(upper) > groups + 1):
        return None
    named = (_joined(group, text) for group in upper[1 : groups + 1] for text in qualifiers[:each])
    return [upper[0], *named, *upper[groups + 1 :]]


def _joined(above: str, below: str) -> str:
    is_limits = folded(below).strip("()[].").endswith(("ci", "c.i"))
    # Or else the limits would pass for a second column of the estimate.
    suffix = " limits" if is_limits and folded(below).lstrip("([")[:1] not in "%e" else ""
    return f"{above} {below}{suffix}".strip()
