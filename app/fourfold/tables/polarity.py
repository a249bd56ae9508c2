"""Which of two labels is the positive one, judged by how they differ."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from fourfold.tables import vocabulary
from fourfold.tables.vocabulary import words_of

_ZERO, _ONE = (["0"], ["0.0"], [".00"], ["0.00"], ["-", "1"]), (["1"], ["1.0"], ["1.00"])
_NO = (["no"], ["non"], ["nein"], ["nee"], ["nao"], ["none"])
_LEADING = vocabulary.NEGATORS - {"free", "excluded", "out"}
_OPPOSITES_OF_N = (["y"], ["p"], ["j"], ["s"], ["yes"], ["pos"])
_LONGEST_LABEL = 6


@dataclass(frozen=True)
class Polarity:
    """`positive` is the position of that label.

    A `negation` is X beside No X, and an `answer` is yes or 1 beside no or 0. Of a `scale`, the
    high end is given, though a low value may be the abnormal one. A `hint` is only a guess.
    """

    positive: int
    basis: Literal["negation", "answer", "words", "scale", "hint"]

    @property
    def is_sure(self) -> bool:
        return self.basis not in ("scale", "hint")


def polarity(first: str, second: str) -> Polarity | None:
    labels = _parted(words_of(first), words_of(second))
    if not any(words in _OPPOSITES_OF_N for words in differing(labels)):
        # Then it stands for a number, and not for no.
        labels = [[word for word in words if word != "n"] for words in labels]
    own = differing(labels)
    if not all(labels) or own[0] == own[1]:
        return None
    if any(vocabulary.UNCLEAR.intersection(words) for words in own):
        return _greater([_sign(words) for words in own], "hint")
    for at in (0, 1):
        other = 1 - at
        if not own[at] and _sign(own[other]) < 0:
            # "Not healthy" is the positive one.
            is_good = _sign(labels[at]) < 0 and vocabulary.NEGATORS.intersection(own[other])
            return Polarity(other if is_good else at, "negation")
        is_yes = own[at] in _ONE or (len(own[at]) == 1 and own[at][0] in vocabulary.YES)
        if is_yes and (own[other] in _ZERO or (len(own[other]) == 1 and _sign(own[other]) < 0)):
            return Polarity(at, "answer")
    conditions = [int(any(map(_names_a_condition, words))) for words in own]
    return (
        _greater([_sign(words) for words in own], "words" if _are_opposed(own) else "hint")
        or _greater([_height(words) for words in own], "scale")
        or _greater(conditions, "hint")
    )


def _are_opposed(own: Sequence[Sequence[str]]) -> bool:
    """Beside "Died", "Patients" may be everyone, and "Clear cell" is no negative beside "Other"."""
    low, high = sorted(own, key=_sign)
    if _sign(low) == 0:
        return False
    is_plainly_negative = all(_sign([word]) < 0 for word in low)
    return _sign(high) > 0 or is_plainly_negative or any(map(_names_a_condition, high))


def differing(labels: Sequence[Sequence[str]]) -> list[list[str]]:
    """Of each label's words, those that the other lacks."""
    first, second = labels
    return [[w for w in first if w not in second], [w for w in second if w not in first]]


def is_polar(label: str) -> bool:
    """Whether a label says positive or negative by itself."""
    words = words_of(label)
    return bool(_sign(words) or _height(words))


def is_negative(label: str) -> bool:
    return _sign(words_of(label)) < 0


def pair_in(words: Sequence[str]) -> tuple[int, int] | None:
    """Where the last two labels start, in a line whose spaces do not show it."""
    scored = [
        (score, start, middle)
        for start, middle in _splits(len(words))
        if (score := _fit(" ".join(words[start:middle]), " ".join(words[middle:]))) is not None
    ]
    return max(scored)[1:] if scored else None


def _splits(length: int) -> Iterator[tuple[int, int]]:
    for middle in range(max(1, length - _LONGEST_LABEL), length):
        for start in range(max(0, middle - _LONGEST_LABEL), middle):
            yield start, middle


def _fit(first: str, second: str) -> float | None:
    """Words that both labels have speak for the pair, and words without a part in it against."""
    labels = [words_of(first), words_of(second)]
    found = polarity(first, second)
    # The "No" of "No stroke" is no label.
    if found is None or (found.basis != "answer" and any(words in _NO for words in labels)):
        return None
    # "Stroke No" and "stroke" are "Stroke" and "No stroke", cut in the wrong place.
    if found.basis == "negation" and any(words[-1] in _LEADING for words in labels):
        return None
    own = differing(labels)
    shared = len(set(labels[0]) & set(labels[1]))
    repeats = sum(len(words) - len(set(words)) for words in labels)
    idle = sum(not (_sign([word]) or _height([word])) for words in own for word in words)
    torn = sum(len({_sign([word]) for word in words} - {0}) > 1 for words in own)
    two_sided = all(_sign(words) or _height(words) for words in own)
    return 2 * shared + two_sided + found.is_sure - idle - 3 * repeats - torn / 2


def _parted(first: list[str], second: list[str]) -> list[list[str]]:
    """Beside "stable", "unstable" is two words."""

    def parted(words: list[str], other: list[str]) -> Iterator[str]:
        for word in words:
            stem = word[2:] if word.startswith(("un", "no")) else ""
            yield from ("not", stem) if len(stem) > 2 and stem in other else (word,)

    return [list(parted(first, second)), list(parted(second, first))]


def _sign(words: Sequence[str]) -> int:
    """1, −1, or 0 where the words say neither or both."""
    votes = set()
    for before, word, after in zip(["", *words], words, [*words[1:], ""], strict=False):
        if vote := _vote(word):
            votes.add(-vote if before in vocabulary.NEGATORS else vote)
        elif word in vocabulary.NEGATORS and not _vote(after):
            votes.add(-1)
    return votes.pop() if len(votes) == 1 else 0


def _vote(word: str) -> int:
    return (word in vocabulary.POSITIVE or word == "cases") - (word in vocabulary.NEGATIVE)


def _height(words: Sequence[str]) -> int:
    return bool(vocabulary.HIGH.intersection(words)) - bool(vocabulary.LOW.intersection(words))


def _names_a_condition(word: str) -> bool:
    return word in vocabulary.STATUS or vocabulary.is_condition(word)


def _greater(scores: Sequence[int], basis: Literal["words", "scale", "hint"]) -> Polarity | None:
    return None if scores[0] == scores[1] else Polarity(int(scores[1] > scores[0]), basis)
