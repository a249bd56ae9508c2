"""Group the words of a header into headings, and find the run of them that must be read."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from fourfold.datasets.spelling import folded
from fourfold.tables import known_columns as known
from fourfold.tables.column_specs import ColumnSpec, with_helpers
from fourfold.tables.headings import LIMITS, is_statistic, known_keys, loose_key
from fourfold.tables.polarity import pair_in
from fourfold.tables.totals import heads_a_total

_WORD = re.compile(rf'"[^"]*"|(?:{LIMITS})(?!\S)|(?:\([^()]*\)|\[[^\[\]]*\]|\S)+', re.IGNORECASE)
_QUALIFIER = re.compile(rf"[(\[].*[)\]]\S?|%.*|{LIMITS}|n/n")
_COUNTED = re.compile(r"n|no\.?")
_MOST_WORDS = 5
_MOST_IN_A_HEADER = 80
_CHECKED = (known.SENSITIVITY, known.SPECIFICITY, known.CASES, known.CONTROLS, known.TOTAL)


@dataclass(frozen=True)
class SpacedHeading:
    """One that `is_known` heads one figure. Others may be a part of a heading, and head words."""

    text: str
    spec: ColumnSpec | None = None
    is_known: bool = False


@dataclass(frozen=True)
class SpacedHeader:
    lead: Sequence[SpacedHeading]
    block: Sequence[SpacedHeading]
    tail: Sequence[SpacedHeading]


def read_header(line: str, specs: tuple[ColumnSpec, ...]) -> SpacedHeader | None:
    """None unless the line heads at least two of the columns of numbers."""
    words = _words(line)
    if len(words) > _MOST_IN_A_HEADER:
        return None
    headings = _with_groups(words, specs) or _grouped(words, specs)
    places = [at for at, each in enumerate(headings) if each.spec and _is_in_block(each.spec)]
    if len(places) < 2:
        return None
    # The counts' own columns anchor the rows. Group sizes beside them are only a check.
    own = [at for at in places if headings[at].spec in specs]
    start, end = (own if len(own) == sum(map(_is_in_block, specs)) else places)[0], places[-1] + 1
    while start and headings[start - 1].is_known and headings[start - 1].spec not in specs[:1]:
        start -= 1
    # RevMan repeats two headings above its plots.
    tail = list(dict.fromkeys(headings[end:]))
    return SpacedHeader(headings[:start], headings[start:end], tail)


def coded_header(
    above: Sequence[str], words: Sequence[str], below: Sequence[str], specs: tuple[ColumnSpec, ...]
) -> SpacedHeader | None:
    """R and Stata name a condition above its codes, 0 and 1, and pandas names the rows below."""
    tail = [SpacedHeading(word, is_known=True) for word in words[-1:] if heads_a_total(word)]
    *lead, first, second = words[: len(words) - len(tail)]
    title, lead = (lead, list(below)) if len(below) == 1 else (above, lead)
    if known.GROUPS[0] not in specs or len(title) != 1 or {first, second} != {"0", "1"}:
        return None
    groups = [
        SpacedHeading(f"{title[0]} {code}", known.GROUPS[0], is_known=True)
        for code in (first, second)
    ]
    return SpacedHeader([SpacedHeading(word) for word in lead], groups, tail)


def unknown_header(line: str, width: int) -> SpacedHeader | None:
    """Take the last words as the headings of so many figures, for the user to tell apart."""
    headings = [SpacedHeading(word) for word in _words(line)]
    if len(headings) not in (width, width + 1):
        return None
    return SpacedHeader(headings[:-width], headings[-width:], [])


def _is_in_block(spec: ColumnSpec) -> bool:
    return spec.required and spec.kind in ("count", "percentage")


def _words(line: str) -> list[str]:
    """What only qualifies a word, such as `(95% CI)` or `, n (%)`, stays with it."""
    words: list[str] = []
    found = [word.strip('"') for word in _WORD.findall(line)]
    for word, after in zip(found, [*found[1:], ""], strict=False):
        is_counted = bool(words and _COUNTED.fullmatch(folded(word))) and (
            words[-1].endswith(",") or after == "(%)"
        )
        if words and (is_counted or _QUALIFIER.fullmatch(folded(word))):
            words[-1] += f" {word}"
        else:
            words.append(word)
    return words


def _grouped(words: Sequence[str], specs: tuple[ColumnSpec, ...]) -> list[SpacedHeading]:
    """The longest run of words that is a known heading, again and again."""
    headings, at = [], 0
    while at < len(words):
        for end in range(min(len(words), at + _MOST_WORDS), at, -1):
            heading = _heading(words[at:end], specs)
            if heading.spec or heading.is_known or end == at + 1:
                headings.append(heading)
                at = end
                break
    return headings


def _heading(words: Sequence[str], specs: tuple[ColumnSpec, ...]) -> SpacedHeading:
    text = " ".join(words)
    # A lone N heads a column of its own, though "N TP" could be one heading.
    if len(words) > 1 and any(word.upper() == "N" for word in (words[0], words[-1])):
        return SpacedHeading(text)
    key = loose_key(text)
    spec = next((each for each in with_helpers(specs) if key in known_keys(each.headers)), None)
    is_checked = any(key in known_keys(each.headers) for each in _CHECKED)
    is_figure = spec is not None and spec.kind != "name"
    return SpacedHeading(
        text, spec, is_figure or is_checked or is_statistic(text) or heads_a_total(text)
    )


def _with_groups(words: Sequence[str], specs: tuple[ColumnSpec, ...]) -> list[SpacedHeading] | None:
    """For a table of two groups, which go by their condition's name."""
    if known.GROUPS[0] not in specs:
        return None
    end = next(
        (
            at
            for at in range(2, len(words))
            if any(_starts_the_tail(" ".join(words[at:stop])) for stop in range(at + 1, at + 5))
        ),
        len(words),
    )
    pair = pair_in(words[:end])
    if pair is None:
        return None
    start, middle = pair
    groups = [
        SpacedHeading(" ".join(each), known.GROUPS[0], is_known=True)
        for each in (words[start:middle], words[middle:end])
    ]
    lead = [SpacedHeading(" ".join(words[:start]))] if start else []
    return [*lead, *groups, *_grouped(words[end:], ())]


def _starts_the_tail(text: str) -> bool:
    return heads_a_total(text) or is_statistic(text)
