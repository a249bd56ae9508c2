"""What a column's heading names, under the units, limits and marks that journals add to it."""

import re
import unicodedata
from collections.abc import Callable
from functools import cache

from fourfold.datasets import figures
from fourfold.datasets.spelling import folded, header_key

LIMITS = (
    r"(?:\d\d ?% ?-?)?(?:c\.?i\.?|ic|ki|cl|cri|confidence (?:interval|limit)s?)(?:[ -]?\d\d ?%)?"
)
_LIMITS = re.compile(rf"(?<![^\W\d]){LIMITS}(?!\w)")
_MARKS = re.compile(r"[*†‡§¶⁰¹²³⁴-⁹ʰ-ʸᵃ-ᵛᶜ]")
# A sign or an answer in brackets is part of the name.
_TELLING = re.compile(r"[(\[] ?([-+−–]|yes|no|(?:pos|neg)\w*|present|absent) ?[)\]]")
_BETWEEN_WORDS = re.compile(r"[\W\d_]+|(?<=[a-z])(?=[A-Z])")
_ASIDE = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_COUNTED = re.compile(
    r"^(?:no\.?|n|number|num|count)[ _]of[ _]|^(?:no\.|n|number|num)[ _](?=\w\w)"
    r"|(?<=\w)[ ,_]+(?:n|no\.|n/n|count|number|results?|estimate|pct|percent)[ ,]*$"
)
_STATISTIC = re.compile(
    r"(pos|neg)?(itive|ative)?(stratumspecific|interval|ss|i)?\+?(lr|likelihoodratio)s?"
    r"(\+|minus|pos|neg|positive|negative)?|[pn]lr|\+?pv|[pn]pv|vp[pn]|(pos|neg)[a-z]tivepredictivevalue"
    r"|youdens?(j?index|j)?|j|d?or|(diagnostic)?oddsratio|auc|accuracy|(correctly)?classified"
    r"|prevalence|weight|p|pvalue|risk|posttestprobability|n|total|samplesize"
)


def loose_key(heading: str) -> str:
    """What `Sensitivity, % (95% CI)ᵃ` and `sensitivity` have in common."""
    text = _TELLING.sub(r" \1", _MARKS.sub("", folded(heading)))
    text = _LIMITS.sub("", _ASIDE.sub("", text)).replace("%", "").strip(" ,;") or text
    plain = unicodedata.normalize("NFKD", _COUNTED.sub("", text))
    return header_key("".join(char for char in plain if not unicodedata.combining(char)))


def strict_key(heading: str) -> str:
    return header_key(_TELLING.sub(r" \1", folded(heading)))


@cache
def known_keys(headers: tuple[str, ...], key: Callable[[str], str] = loose_key) -> frozenset[str]:
    """Only for our own headers: a user's text must not outlive the request."""
    return frozenset(map(key, headers))


def is_among(heading: str, headers: tuple[str, ...]) -> bool:
    return loose_key(heading) in known_keys(headers)


def is_statistic(heading: str) -> bool:
    """Whether it heads a figure that tables print beside the ones that are read."""
    return _STATISTIC.fullmatch(loose_key(heading)) is not None or folded(heading) == "no."


def says_percent(heading: str) -> bool:
    """The sign in "95% CI" does not count."""
    return re.search(r"[%％]|(\b|_)pct\b|per ?cent", _LIMITS.sub("", folded(heading))) is not None


def says_only_percent(heading: str) -> bool:
    """True of "Stroke (%)", and false of "Stroke, n (%)"."""
    has_counts = figures.puts_count_first(heading) or figures.puts_share_first(heading)
    return says_percent(heading) and not has_counts


def heading_words(heading: str) -> list[str]:
    """`PatientID_2` has the words patient and id."""
    return [word.casefold() for word in _BETWEEN_WORDS.split(heading) if word]
