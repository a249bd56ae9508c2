"""Tell a header from a title, a row of data, a row of units and a footnote."""

import re
from collections import Counter
from collections.abc import Callable, Collection
from dataclasses import dataclass
from itertools import zip_longest

from fourfold.datasets import spelling
from fourfold.datasets.spelling import folded, header_key

_MOST_TITLE_ROWS = 60
_UNIT = re.compile(
    r"\(.*\)|\[.*\]|%|[^\s/]{1,8}/[^\s/]{1,8}|units?|years|kg|[cm]m|mmhg|:?[-=+]{3,}:?"
)
_FOOTNOTE = re.compile(
    r"```|[*†‡§]|#(?!\d)|\(\d+ rows|(notes?|sources?|abbreviations?|footnotes?|legend|key)\s*[:.]"
    r"|(generated|exported|printed|created|end of)\b"
)
_STATISTIC = re.compile(r"(mean|average|median|sd|stdev|min|max|count)\s*(\(.*\))?:?")
# These are ordinary names for a level too, so they count only below an empty row.
_ALSO_A_LEVEL = frozenset({"average", "min", "max", "median"})


@dataclass(frozen=True, kw_only=True)
class Signs:
    """How many of a row's cells point each way."""

    filled: int
    numbers: int
    usual_labels: int
    new_labels: int
    words_among_numbers: int
    known: int
    opens_with_word: bool

    @property
    def is_data(self) -> bool:
        for_header = self.words_among_numbers + self.known
        # Headers can be numbers, such as years or wavelengths.
        if self.new_labels and not self.usual_labels and (self.known > 1 or self.opens_with_word):
            return False
        return self.numbers + self.usual_labels >= max(for_header, 1)

    @property
    def is_plainly_header(self) -> bool:
        return bool(self.words_among_numbers or self.known) and not (
            self.numbers or self.usual_labels
        )


class Profile:
    """What the columns usually hold, learnt from some rows that hold something."""

    def __init__(
        self,
        rows: list[list[str]],
        known_headers: Collection[str],
        is_number: Callable[[str], bool],
    ) -> None:
        self._is_number = is_number
        self._known = {header_key(name) for name in known_headers}
        self._counts = {
            position: Counter(map(folded, filter(None, texts)))
            for position, texts in enumerate(zip_longest(*rows, fillvalue=""))
            if any(texts)
        }
        self._numeric = set()
        self._labelled = set()
        for position, counts in self._counts.items():
            present = {key: n for key, n in counts.items() if not spelling.is_missing_number(key)}
            numbers = sum(n for key, n in present.items() if is_number(key))
            if numbers and numbers >= (sum(present.values()) - 1) / 3:
                self._numeric.add(position)
            elif sum(n for n in present.values() if n > 1) > sum(present.values()) / 2:
                self._labelled.add(position)
        widths = Counter(_filled(row) for row in rows)
        wide = [width for width in widths if width > 1] or [1]
        self.usual_width = max(wide, key=lambda width: (widths[width], width))

    def signs(self, row: list[str]) -> Signs:
        numbers = usual = new = words = known = known_labels = 0
        opens_with_word = False
        for position, text in enumerate(row):
            if spelling.is_missing_number(text):
                continue
            if self._is_number(text):
                numbers += position in self._numeric
                continue
            recurs = self._recurs(position, folded(text))
            if position in self._numeric:
                words += not (spelling.is_error(text) or spelling.is_date(text))
                opens_with_word |= position == 0 and words == 1
            elif position in self._labelled:
                usual += recurs
                new += not recurs
            if header_key(text) in self._known:
                known += not recurs
                known_labels += recurs and position in self._labelled
        if (words or new) and not numbers:
            # A column of "case" and "control" may itself be headed "case".
            known, usual = known + known_labels, usual - known_labels
        return Signs(
            filled=_filled(row),
            numbers=numbers,
            usual_labels=usual,
            new_labels=new,
            words_among_numbers=words,
            known=known,
            opens_with_word=opens_with_word,
        )

    def is_footnote(self, row: list[str], *, after_gap: bool) -> bool:
        signs = self.signs(row)
        first = folded(next(text for text in row if text))
        if signs.usual_labels or spelling.is_number(first) or spelling.is_missing_number(first):
            return False
        if _FOOTNOTE.match(first) and (not signs.numbers or signs.filled < self.usual_width):
            return True
        if signs.numbers or self.usual_width == 1:
            return False
        sparse = signs.filled < self.usual_width
        return (after_gap and sparse) or (len(first.split()) > 3 and (sparse or after_gap))

    def is_summary(self, row: list[str], *, is_total: bool, after_gap: bool) -> bool:
        position, first = next((at, folded(text)) for at, text in enumerate(row) if text)
        if self._recurs(position, first) or not (is_total or _STATISTIC.fullmatch(first)):
            return False
        is_level = position not in self._numeric and not self._labelled
        return after_gap or first not in _ALSO_A_LEVEL or not is_level

    def _recurs(self, position: int, key: str) -> bool:
        return position in self._counts and self._counts[position][key] > 1


def find_header(
    rows: list[list[str]], profile: Profile, above_gap: Collection[int]
) -> tuple[int | None, int]:
    """The index of the header, if there is one, and of the first row of data."""
    signs = [profile.signs(row) for row in rows[:_MOST_TITLE_ROWS]]
    width = profile.usual_width

    def starts_data(index: int) -> bool:
        header_follows = any(
            later.is_plainly_header and later.filled >= width for later in signs[index + 1 :][:1]
        )
        return (
            signs[index].is_data
            and not _is_caption(rows[index])
            and not (header_follows and not any(one.is_plainly_header for one in signs[:index]))
        )

    data = [index for index in range(len(signs)) if starts_data(index)]
    first_full = next((index for index in data if signs[index].filled >= width), len(signs))
    candidates = [
        index
        for index in range(first_full)
        if not signs[index].is_data and signs[index].filled >= max(min(2, width), width / 2)
    ]
    if not candidates:
        return None, data[0] if data else 0
    header = max(
        candidates,
        key=lambda index: (
            signs[index].known > 1,
            not _is_units(rows[index]),
            min(signs[index].filled, width),
            signs[index].known,
            not _is_caption(rows[index]) and index not in above_gap,
            # Taking the lower of two rows could swallow data; the upper leads to a clear refusal.
            -index,
        ),
    )
    start = header + 1
    while start < len(signs) and not signs[start].is_data and _is_units(rows[start]):
        start += 1
    return header, start


def _filled(row: list[str]) -> int:
    return len(row) - row.count("")


def _is_caption(row: list[str]) -> bool:
    first = next(text for text in row if text)
    return first.endswith(":") or first.startswith("# ")


def _is_units(row: list[str]) -> bool:
    texts = [folded(text) for text in row if not spelling.is_missing_number(text) or len(text) > 2]
    units = sum(bool(_UNIT.fullmatch(text)) and not spelling.is_missing(text) for text in texts)
    return units > 0 and units >= len(texts) / 2
