"""Find each axis's labels and title: in the corner, on a line above, or merged over the columns."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from fourfold.datasets.spelling import folded
from fourfold.tables.polarity import differing, is_polar, pair_in, polarity
from fourfold.tables.printed.crosstab import UNLABELLED, Labels, TableAxis
from fourfold.tables.printed.lines import STATISTIC, TextLine
from fourfold.tables.totals import heads_a_total
from fourfold.tables.vocabulary import LOOSE_ROLE, STATUS, words_of

_LINES_ABOVE = 6
_MOST_WORDS_IN_A_TITLE = 8
_FILLER = re.compile(
    r"(n|no\.|count|frequency|freq\.?|number|%|percent)?,? ?(\(%\)|%|\(n\))?|p|(row|column) labels"
    rf"|(count|sum) of .*|(row|col) pct|(row|col)_0|{STATISTIC}.*"
)
_CAPTION = re.compile(r"(table|tab\.|figure|fig\.)\s.*|.*crosstab\w*|confusion matrix.*|.*[.:]")
# As SAS and SPSS head one.
_ROWS_BY_COLUMNS = re.compile(r"\s*(?:Table of (\w+) by (\w+)|(.+?) \* (.+?) Crosstabulation)\s*")
_PHRASE = re.compile(r"\S+(?: \S+)*")
_WORD = re.compile(r"\S+(?: ?\([nN] ?=[^()]*\)|,? [nN]o?\.? ?\(%\))?")
_TOTAL_AT_THE_END = re.compile(r"\s+((row|grand) )?\S+( \([^()]*\))?\s*$", re.IGNORECASE)


@dataclass(frozen=True)
class PrintedHeading:
    """The line that labels the columns. `corner` is what stands before the labels."""

    labels: Labels = UNLABELLED
    corner: str = ""
    line: int | None = None


def find_heading(above: Sequence[TextLine], columns: Sequence[int], width: int) -> PrintedHeading:
    """`columns` are the places of the two columns of counts, in rows of `width` cells."""
    found = []
    for at in reversed(range(max(0, len(above) - _LINES_ABOVE), len(above))):
        line = above[at]
        parts = _of_spaced(line.text) if line.is_spaced else _of_cells(line, columns, width)
        if parts:
            *corner, first, second = parts
            found.append(PrintedHeading((first, second), " ".join(corner), at))
            if polarity(first, second) or not line.is_spaced:
                return found[-1]
    return found[0] if found else PrintedHeading()


def _is_filler(text: str) -> bool:
    return _FILLER.fullmatch(folded(text)) is not None


def _named(texts: Sequence[str]) -> list[str]:
    return [text for text in texts if not (_is_filler(text) or heads_a_total(text))]


def _of_cells(line: TextLine, columns: Sequence[int], width: int) -> list[str]:
    texts = [cell.text for cell in line.cells]
    over = [texts[at] for at in columns if at < len(texts)]
    if len(texts) >= width and len(over) == 2:
        # "N" is a label beside "Y".
        is_pair = len(_named(over)) == 2 or (all(over) and polarity(*over))
        return [*_named(texts[: columns[0]]), *over] if is_pair else []
    return _ending_in_a_pair(_named(texts))


def _ending_in_a_pair(texts: list[str]) -> list[str]:
    """A total under an unknown name may follow the two labels."""
    fits = [
        (found.is_sure, at)
        for at, pair in enumerate(pairwise(texts), 2)
        if (found := polarity(*pair))
    ]
    return texts[: max(fits)[1]] if fits else texts if len(texts) > 1 else []


def _of_spaced(text: str) -> list[str]:
    if _CAPTION.fullmatch(folded(text)) and "\\" not in text:
        return []
    phrases = _named(_PHRASE.findall(text))
    words = [word for word in _WORD.findall(_without_total(text)) if not heads_a_total(word)]
    if len(phrases) > 2 and (found := polarity(*phrases[-2:])) and found.is_sure:
        holds_a_pair = any(pair_in(phrase.split()) for phrase in phrases[-2:])
        if not holds_a_pair or found.basis == "negation":
            return phrases
    if split := pair_in(words):
        start, middle = split
        parts = [" ".join(part) for part in (words[:start], words[start:middle], words[middle:])]
        # Wider gaps show where a label starts better than its words do.
        return phrases if len(phrases) > 1 and phrases[-1] == parts[-1] else parts
    if len(phrases) > 1:
        return _ending_in_a_pair(phrases)
    return _named(words) if 1 < len(_named(words)) <= 3 else []


def _without_total(text: str) -> str:
    last = _TOTAL_AT_THE_END.search(text)
    return text[: last.start()] if last and heads_a_total(last[0]) else text


def find_axes(
    rows: Sequence[TextLine],
    heading: PrintedHeading,
    above: Sequence[TextLine],
    among: Sequence[TextLine],
) -> tuple[TableAxis, TableAxis]:
    """`rows` are the two rows of counts. Gives the rows' axis, then the columns'."""
    stubs = [_stub(row) for row in rows]
    labels = (stubs[0][-1], stubs[1][-1])
    under = [] if heading.line is None else above[heading.line + 1 :]
    beside = [text for stub in stubs for text in stub[:-1]]
    beside += [
        text for line in (*under, *among) for text in _titles_in(line)[0] + _titles_in(line)[1]
    ]
    left, over, lone = _titles_above(above if heading.line is None else above[: heading.line])
    corner = heading.corner
    if both := re.fullmatch(r"(.+?) ?(?:\\+|↓ ?/?| / ) ?(.+)", corner):
        left, over, corner = [*left, both[1]], [*over, both[2]], ""
    are_named = _has_a_name(heading.labels) and (corner or _has_a_name(labels))
    if are_named and not LOOSE_ROLE.isdisjoint(words_of(lone)):
        # Neither axis needs a title, so "Screening results" is the table's caption.
        lone = ""
    if lone and (corner or beside) and not over:
        over, lone = [lone], ""
    if corner and beside and not over:
        # As pandas prints it: the columns' name in the corner, and the rows' beneath.
        over, corner = [corner], ""
    if over or beside:
        left, corner = [*left, corner], ""
    row_title, column_title = (_joined(texts) for texts in ([*left, *beside], over))
    if corner and _name_themselves(labels):
        lone, corner = "" if _name_themselves(heading.labels) else corner, ""
    for line in above:
        if not (row_title or column_title) and (named := _ROWS_BY_COLUMNS.fullmatch(line.text)):
            row_title, column_title = filter(None, named.groups())
    return TableAxis(labels, row_title, corner), TableAxis(heading.labels, column_title, lone)


def _stub(row: TextLine) -> list[str]:
    """A row's label, after any title that stands beside it."""
    if row.is_spaced:
        label = re.sub(r"\s+count$", "", row.label, flags=re.IGNORECASE)
        before, *_ = _PHRASE.findall(row.text)
        if label.startswith(f"{before} ") and len(label) > len(before) + 2:
            return [before, label.removeprefix(before).strip()]
        return [label]
    kept = [text for text in row.labels if not _is_filler(text)]
    return kept or row.labels[:1] or [""]


def _titles_in(line: TextLine) -> tuple[list[str], list[str]]:
    """Those at the left edge, and those further in."""
    if line.is_spaced:
        placed = [(found.start() > 1, found[0]) for found in _PHRASE.finditer(line.text)]
    else:
        edge = 1 if line.text.lstrip().startswith("|") and line.text.rstrip().endswith("|") else 0
        placed = [(at > edge, cell.text) for at, cell in enumerate(line.cells)]
    kept = [(is_in, text) for is_in, text in placed if _is_title(text)]
    return [text for is_in, text in kept if not is_in], [text for is_in, text in kept if is_in]


def _is_title(text: str) -> bool:
    is_short = len(text.split()) <= _MOST_WORDS_IN_A_TITLE
    return is_short and bool(_named([text])) and not _CAPTION.fullmatch(folded(text).rstrip(":"))


def _titles_above(lines: Sequence[TextLine]) -> tuple[list[str], list[str], str]:
    """The rows' titles, the columns', and one that stands alone at the left and may be neither."""
    if not lines:
        return [], [], ""
    left, over = _titles_in(lines[-1])
    return (left, over, "") if over or not left else ([], [], left[0])


def _has_a_name(labels: Labels) -> bool:
    words = words_of(" ".join(labels))
    return any(word in STATUS or (word.isalpha() and not is_polar(word)) for word in words)


def _name_themselves(labels: Labels) -> bool:
    """True of "CT positive" and "CT negative", and not of "Mass" and "No mass"."""
    words = [words_of(label) for label in labels]
    own = differing(words)
    stem = [word for word in words[0] if word not in own[0]]
    return all(own) and any(word.isalpha() and not is_polar(word) for word in stem)


def _joined(texts: Sequence[str]) -> str:
    return " ".join(dict.fromkeys(text for text in texts if text))
