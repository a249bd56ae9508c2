"""A number as a journal prints it: with limits or a share in brackets, and a footnote's mark."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from fourfold.datasets import spelling

_LONGEST = 120
_MOST_PAIRS = 100
_TWO_WHOLE = re.compile(r"(?<![\d.,/])(\d{1,9}) ?\((\d{1,9})\)")
_MARKS = r"(?:,? ?(?:[*†‡§¶‖#⁰¹²³⁴-⁹ªºʰ-ʸᵃ-ᵛᶜᶠ]|\^\w|[\[(][a-z][\])]))*+"
_FIGURE = re.compile(
    rf"(?P<main>[^()\[\]±]*?[\d%％]){_MARKS}(?: ?(?:±|\+/-) ?[\d.,]+ ?%?)?"
    rf"(?: ?[(\[](?P<aside>[^()\[\]]*)[)\]](?:[,;]? ?[(\[][^()\[\]]*[)\]])*)?{_MARKS}"
)
_MIDDLE_DOT = re.compile(r"(?<=\d)[·∙⋅•‧](?=\d)")
_SHARE_OF = re.compile(r"(?:n ?= ?)?(\d[\d,]*) ?(?:/|of) ?(\d[\d,]*)", re.IGNORECASE)
_WHOLE = re.compile(r"(?:n ?= ?)?(\d+|\d{1,3}(?:[, ]\d{3})+)", re.IGNORECASE)
_SHARE_FIRST = re.compile(r"(%|percent\w*)[ ,]*[(\[] ?(n|no\.?|number|count)(/n|/total)? ?[)\]]")
_COUNT_FIRST = re.compile(r"\b(n|no\.?|number|count)(/n|/total)?[ ,]*[(\[] ?% ?[)\]]")
_GROUP_SIZE = re.compile(r"\bn ?= ?(\d{1,3}(?:[, ]\d{3})+|\d{1,12})(?![\d.])", re.IGNORECASE)


@dataclass(frozen=True)
class Figure:
    """`aside` is what stands in the first brackets."""

    main: str
    aside: str = ""


def figure_in(text: str) -> Figure:
    """Text that is no figure comes back whole, for a refusal to quote."""
    if text.isdecimal() or len(text) > _LONGEST:
        return Figure(text)
    plain = with_points(spelling.tidy(text))
    found = _FIGURE.fullmatch(plain)
    if found is None:
        return Figure(plain)
    return Figure(found["main"], (found["aside"] or "").strip())


def with_points(text: str) -> str:
    """Some journals raise the decimal point."""
    return _MIDDLE_DOT.sub(".", text)


def is_figure(text: str) -> bool:
    if spelling.is_number(text):
        return True
    main = figure_in(text).main
    return spelling.is_number(main) or share_of(main) is not None


def share_of(text: str) -> tuple[str, str] | None:
    """The two counts of `47/53`."""
    found = _SHARE_OF.fullmatch(text) if len(text) <= _LONGEST else None
    if found is None:
        return None
    part, whole = (int(each.replace(",", "")) for each in found.groups())
    return (found[1], found[2]) if part <= whole else None


def share_in(text: str) -> tuple[str, str] | None:
    """The two counts of `47/53 (88.7)` or `88.7 (47/53)`."""
    figure = figure_in(text)
    return share_of(figure.main) or share_of(figure.aside)


def count_text(text: str, *, share_first: bool = False) -> str:
    """The count in `47 (88.7)`, `47/53` or `88.7% (47)`."""
    figure = figure_in(text)
    inside = _count_alone(figure.aside)
    is_share = spelling.is_number(figure.main) and not _WHOLE.fullmatch(figure.main)
    if inside and (share_first or is_share or share_of(figure.aside)):
        return inside
    return _count_alone(figure.main) or figure.main


def _count_alone(text: str) -> str:
    found = _WHOLE.fullmatch(text)
    return found[1] if found else (share_of(text) or ("",))[0]


def has_share_first(heading: str, texts: Iterable[str]) -> bool:
    """By the heading, or else since `10 (5)` and `90 (45)` only fit as percentages of counts."""
    if puts_share_first(heading) or puts_count_first(heading):
        return puts_share_first(heading)
    pairs = [(int(a), int(b)) for text in texts for a, b in _TWO_WHOLE.findall(text)]
    if not 2 <= len(pairs) <= _MOST_PAIRS:
        return False
    return _are_shares(pairs) and not _are_shares([(b, a) for a, b in pairs])


def _are_shares(pairs: list[tuple[int, int]]) -> bool:
    """Each of all the counts, of another count, or of itself and another."""
    counts = [count for _, count in pairs]
    return all(
        any(
            abs(share * whole - 100 * count) <= whole
            for whole in (sum(counts), *counts, *(count + other for other in counts))
            if whole >= max(count, 1)
        )
        for share, count in pairs
    )


def puts_share_first(heading: str) -> bool:
    """Whether it announces `% (n)`."""
    return _SHARE_FIRST.search(spelling.folded(heading)) is not None


def puts_count_first(heading: str) -> bool:
    """Whether it announces `n (%)`."""
    return _COUNT_FIRST.search(spelling.folded(heading)) is not None


def group_size(heading: str) -> int | None:
    """The 50 of `Stroke (n = 50)`."""
    found = _GROUP_SIZE.search(heading)
    return int(re.sub("[, ]", "", found[1])) if found else None
