"""Find the columns of QUADAS-2 judgements: by their cells first, and then by their headings."""

import re
import unicodedata
from dataclasses import dataclass

from fourfold.datasets import spelling
from fourfold.document.blocks import Note, Verdict
from fourfold.document.phrases import some_quoted
from fourfold.tables.headings import heading_words
from fourfold.tables.small_tables import Extras

# QUADAS-2 has seven. Many more would not fit beside a forest plot.
MOST_DOMAINS = 10
# So many columns of nothing but judgements, some unclear, need no heading that is known.
_A_SET = 3
_MOST_LISTED = 3

_QUADAS = re.compile(r"\b(quadas|rob|ro b|bias|applicab\w*|concerns?|ac)\b")
_PEOPLE = r"(patient|participant|subject|sample|study|case)s?"
_DOMAIN = re.compile(
    rf"\b({_PEOPLE} ?(selection|flow)|(selection|flow) of (the )?{_PEOPLE}|index ?test"
    r"|ref(erence)? ?(standard|std)|flow ?(and )?timing|timing ?(and )?flow|domain)\b"
    r"|^(d|ps|it|rs|ft|selection|index|reference|flow|timing|patients?)$"
)
_CELL = re.compile(r"(low|high|unclear|[lhu?])( risks?( of bias)?| concerns?| rob)?")
_VERDICTS: dict[str, Verdict] = {"l": "low", "h": "high", "u": "unclear", "?": "unclear"}


@dataclass(frozen=True)
class Judgements:
    """By heading, each row's verdict, or None where it has none."""

    verdicts: dict[str, list[Verdict | None]]
    notes: list[Note]


def verdict_of(text: str) -> Verdict | None:
    found = _CELL.fullmatch(unicodedata.normalize("NFKC", spelling.folded(text)).removesuffix("."))
    return _VERDICTS[found[1][0]] if found else None


def read_judgements(extras: Extras) -> Judgements:
    unread = {
        heading: [t for t in texts if not verdict_of(t) and not spelling.is_missing_number(t)]
        for heading, texts in extras.items()
    }
    judged = {heading: sum(map(bool, map(verdict_of, texts))) for heading, texts in extras.items()}
    pure = [heading for heading in extras if judged[heading] and not unread[heading]]
    headed = [heading for heading in extras if _names_a_domain(heading)]
    # Beside columns that are known, a "Dose" of low or high is not one of them.
    is_a_set = len(pure) >= _A_SET and not any(judged[heading] for heading in headed)
    is_a_set &= any(verdict_of(text) == "unclear" for heading in pure for text in extras[heading])
    found = [
        heading
        for heading in extras
        if judged[heading] > len(unread[heading]) and (heading in headed or is_a_set)
    ]
    doubtful = [
        heading
        for heading in extras
        if unread[heading] and (heading in found or _QUADAS.search(_words(heading)))
    ]
    notes = [_unread(doubtful, unread)] if doubtful else []
    if is_a_set:
        message = (
            f"{some_quoted(found)} were assumed to be QUADAS-2 judgements. If only some are, put "
            "“bias” or “applicability” in their headings. If none is, use other words in the cells."
        )
        notes.append(Note("judgements_assumed", message, "info"))
    if spare := found[MOST_DOMAINS:]:
        message = f"Only {MOST_DOMAINS} judgements are drawn, so not {some_quoted(spare)}."
        notes.append(Note("judgements_unread", message, "info"))
    verdicts = {each: [*map(verdict_of, extras[each])] for each in found[:MOST_DOMAINS]}
    return Judgements(verdicts, notes)


def _words(heading: str) -> str:
    return " ".join(heading_words(heading))


def _names_a_domain(heading: str) -> bool:
    return any(pattern.search(_words(heading)) for pattern in (_QUADAS, _DOMAIN))


def _unread(headings: list[str], unread: dict[str, list[str]]) -> Note:
    cells = list(dict.fromkeys(text for heading in headings for text in unread[heading]))
    where = some_quoted(headings, _MOST_LISTED)
    message = (
        f"Not drawn as a QUADAS-2 judgement: {some_quoted(cells, _MOST_LISTED)}, in {where}. "
        "Write low, high or unclear."
    )
    return Note("judgements_unread", message, "info")
