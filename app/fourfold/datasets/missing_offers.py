"""Propose cells to treat as missing: likely codes, and words among numbers."""

import re
from collections.abc import Sequence

from fourfold.datasets import spelling
from fourfold.datasets.grid import Cells
from fourfold.datasets.likely_codes import likely_codes
from fourfold.datasets.numbers import Numbers
from fourfold.datasets.plain_numbers import read_plain
from fourfold.document.blocks import Note
from fourfold.document.phrases import some_quoted
from fourfold.inputs.errors import quoted
from fourfold.inputs.fields import LONGEST_NAME
from fourfold.inputs.offer import Offer

BIAS = "Leaving out such results can bias the accuracy."
_MOST_WORDS = 5
_STARTS_AS_NUMBER = re.compile(r"\W*\d")


def code_notes(numbers: Numbers, name: str, given: Sequence[str], *, is_alone: bool) -> list[Note]:
    """`given` are the entries so far. A column `is_alone` if only the truth can be beside it."""
    notes = []
    for code, count in likely_codes(numbers.values, limits=numbers.censored).items():
        text = spelling.spelled(code)
        message = (
            f"{quoted(name)} holds {text} in {count:,} {'cell' if count == 1 else 'cells'}, far "
            "from its other values. It was used as a number, but may stand for a missing value."
        )
        # Another column may well hold a real 0 or 99.
        column = _if_it_fits(name, [text]) if -10 < code < 100 and not is_alone else ""
        offer = _offer(text, [text], given, column)
        notes.append(Note("possible_missing_code", message, offers=(offer,)))
    return notes


def is_stray_word(text: str) -> bool:
    """Not a mistyped number or a date, which is a result that should be mended."""
    return len(text) <= LONGEST_NAME and not (
        spelling.is_missing_number(text) or _STARTS_AS_NUMBER.match(text) or spelling.is_date(text)
    )


def stray_words(cells: Cells) -> list[str]:
    """The first few, in order of appearance, with one spelling of each."""
    words: dict[str, str] = {}
    for text in cells[~read_plain(cells).accepted].distinct()[0]:
        if is_stray_word(text) and not spelling.is_number(text):
            words.setdefault(spelling.folded(text), spelling.tidy(text))
        if len(words) == _MOST_WORDS:
            break
    return list(words.values())


def word_offers(words: Sequence[str], given: Sequence[str], *, column: str) -> tuple[Offer, ...]:
    """One for the first word, and one for all."""
    groups = [words[:1], words] if len(words) > 1 else [words]
    column = _if_it_fits(column, words)
    return tuple(_offer(some_quoted(group), group, given, column) for group in groups if group)


def _if_it_fits(column: str, cells: Sequence[str]) -> str:
    """Empty where an entry that names the column would be over the field's limit."""
    return column if all(len(f"{column} = {cell}") <= LONGEST_NAME for cell in cells) else ""


def _offer(subject: str, cells: Sequence[str], given: Sequence[str], column: str) -> Offer:
    where, start = (f" in {quoted(column)}", f"{column} = ") if column else ("", "")
    entries = [*given, *(start + cell for cell in cells)]
    return Offer.of(f"Treat {subject} as missing{where}", missing=entries)
