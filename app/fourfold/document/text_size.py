"""How much room text takes, so that a figure can be laid out before any format draws it.

Widths are in ems, and are a little over those of DejaVu Sans, the widest font in common use.
"""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache

LINE = 1.3

# A short bracket, such as (95% CI), is kept whole.
_WORD = re.compile(r"\([^()]{1,10}\)\S*|\S+")
_WIDTHS = {
    character: ems
    for ems, characters in {
        0.34: " ijlIJ.,:;|'’‘/\\",
        0.42: "frt()[]-!",
        0.56: 'csz–“”"?L_*',
        0.64: "0123456789abdeghknopquvxyEFPSTY${}",
        0.72: "ABCKRVXZ",
        0.85: "wDGHNOQU&#+−=<>≤≥±×÷~^∞",
        1.0: "mMW%@—…",
    }.items()
    for character in characters
}
_OTHER_SMALL_LETTER, _OTHER = 0.8, 1.05


@lru_cache(maxsize=4096)
def _character_width(character: str) -> float:
    plain = unicodedata.normalize("NFD", character)[0]
    if plain in _WIDTHS:
        return _WIDTHS[plain]
    if unicodedata.combining(character):
        return 0
    return _OTHER_SMALL_LETTER if character.islower() else _OTHER


def width(text: str) -> float:
    """Of the longest line."""
    return max(sum(map(_character_width, line)) for line in text.split("\n"))


def height(text: str) -> float:
    return LINE * (text.count("\n") + 1)


def wrapped(text: str, ems: float) -> str:
    """Break lines at spaces, and within a word only if it is longer than a line."""
    return "\n".join(line for paragraph in text.split("\n") for line in _lines(paragraph, ems))


def _lines(text: str, ems: float) -> Iterator[str]:
    line = ""
    for word in _WORD.findall(text):
        if line and width(f"{line} {word}") <= ems:
            line += f" {word}"
            continue
        if line:
            yield line
        line, used = "", 0.0
        for character in word:
            used += _character_width(character)
            if line and used > ems:
                yield line
                line, used = "", _character_width(character)
            line += character
    yield line
