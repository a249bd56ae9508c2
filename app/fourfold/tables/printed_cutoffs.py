"""Cut-offs as they are printed, such as `PSA ≥ 4 ng/mL` or `5 or more`, as a sign and a number."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from fourfold.datasets import figures, spelling
from fourfold.inputs.errors import quoted

_LONGEST = 120
_INFINITE = re.compile(r"(?:[<>≤≥]=? ?)?[-+−–]?(inf|infinity|∞)", re.IGNORECASE)
_SIGNS = {
    "≥": r">/?=|=>|[⩾≧]|\bat least\b",
    "≤": r"</?=|=<|[⩽≦]|\b(?:at most|up to)\b",
    ">": r"^(?:more than|greater than|above|over)\b",
    "<": r"^(?:less than|fewer than|below|under)\b",
}
_OR_BEYOND = {
    "≥": re.compile(r"\+$| ?\b(?:or|and) (?:more|above|higher|greater|over)\b", re.IGNORECASE),
    "≤": re.compile(r" ?\b(?:or|and) (?:less|below|lower|fewer|under)\b", re.IGNORECASE),
}
_REMARK = re.compile(r" ?[(\[][^()\[\]]*[)\]]$|[*†‡§¶ᵃ-ᵛᶜ]+$")
_PARTS = re.compile(
    r"(?:(?P<name>[^\W\d][^<>≤≥]*?) ?(?=[<>≤≥])|(?P<word>[^\W\d]+) )?(?P<sign>[<>≤≥]?) ?"
    r"(?P<number>[-+−–]?[.,]?\d(?:[\d.,]| (?=\d{3}\b))*+(?:e[-+]?\d+)?(?: ?%)?+)"
    r"(?P<gap> ?)(?P<unit>(?:[^\W\d]|[°×/]).*)?",
    re.IGNORECASE,
)
_RANGE = re.compile(r"(to|or|and|/) ?\d.*")


@dataclass(frozen=True)
class _Cutoff:
    """`around` is the marker's name and the unit, which must be the same in every row."""

    plain: str
    around: tuple[str, str] = ("", "")
    is_unit_attached: bool = False


def is_infinite(text: str) -> bool:
    return _INFINITE.fullmatch(text.strip()) is not None


def plain_cutoffs(texts: Sequence[str]) -> list[str | ValueError]:
    found = [_read(text) for text in texts]
    plain: list[str | ValueError] = [each.plain for each in found]
    for part, what in enumerate(("marker", "unit")):
        having = [at for at, each in enumerate(found) if each.around[part]]
        for at in having:
            if found[at].around[part] != found[having[0]].around[part]:
                plain[at] = ValueError(
                    f"{quoted(texts[at])} has another {what} than {quoted(texts[having[0]])}."
                )
    with_units = [at for at, each in enumerate(found) if each.around[1]]
    if len(with_units) == 1 and found[with_units[0]].is_unit_attached:
        # A letter in one cell alone, as in 1O, is likelier a slip than a unit.
        plain[with_units[0]] = texts[with_units[0]]
    return plain


def _read(text: str) -> _Cutoff:
    if len(text) > _LONGEST or spelling.is_number(text) or spelling.is_date(text):
        return _Cutoff(text)
    bare = re.sub(r"^\( ?([<>][^()]*?) ?\)$", r"\1", figures.with_points(spelling.tidy(text)))
    bare = _REMARK.sub("", _REMARK.sub("", bare))
    for sign, pattern in _SIGNS.items():
        bare = re.sub(pattern, sign, bare, flags=re.IGNORECASE)
    beyond = next((sign for sign, words in _OR_BEYOND.items() if words.search(bare)), "")
    parts = _PARTS.fullmatch(_OR_BEYOND[beyond].sub("", bare) if beyond else bare)
    if parts is None or (beyond and parts["sign"]) or _RANGE.fullmatch(parts["unit"] or ""):
        return _Cutoff(text)
    # Or else 1½ and 10³ would have units.
    if (parts["unit"] or "a")[0].isnumeric():
        return _Cutoff(text)
    name, unit = (
        spelling.without_spaces(each or "").removesuffix("s")
        for each in (parts["name"] or parts["word"], parts["unit"])
    )
    plain = (beyond or parts["sign"]) + parts["number"]
    if not spelling.is_number(plain):
        return _Cutoff(text)
    return _Cutoff(plain, (name, unit), is_unit_attached=not parts["gap"])
