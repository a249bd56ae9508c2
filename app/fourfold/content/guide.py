"""The guide's chapters, read from the Markdown files in `chapters/`.

In the text, `## Title (anchor)` starts a section, and `::: NAME` places `[examples.NAME]`.
The last lines are `?? A question`, and its answer.
"""

import re
from dataclasses import dataclass
from functools import cache, cached_property

from fourfold.catalogue import CALCULATORS
from fourfold.content import prose
from fourfold.content.live_example import LiveExample
from fourfold.content.prose import Text
from fourfold.inputs.model import Fields

_DIVIDER = re.compile(r"^((?:##|:::) .+)$", re.MULTILINE)
_SECTION = re.compile(r"## (.+) \((\S+)\)")

# Each work's subject, and where to find it.
READING = {
    "sackett": ("The stages of research on a test", "Sackett and Haynes 2002, BMJ 324:539"),
    "mcgee": ("Likelihood ratios at the bedside", "McGee 2002, J Gen Intern Med 17:647"),
    "deeks": ("A short note on likelihood ratios", "Deeks and Altman 2004, BMJ 329:168"),
    "swets": ("The ROC curve as a measure of accuracy", "Swets 1988, Science 240:1285"),
    "pewsner": ("Where SpPin and SnNout mislead", "Pewsner et al. 2004, BMJ 329:209"),
    "bossuyt": ("STARD 2015, the checklist for reports", "Bossuyt et al. 2015, BMJ 351:h5527"),
    "leeflang": ("Systematic reviews of tests", "Leeflang et al. 2008, Ann Intern Med 149:889"),
    "zhou": ("The textbook", "Zhou et al. 2011, Statistical Methods in Diagnostic Medicine"),
}


@dataclass(frozen=True)
class ChapterHeading:
    title: str
    anchor: str


@dataclass(frozen=True)
class Check:
    question: str
    answer: Text


Part = ChapterHeading | Text | LiveExample | Check


def _example(calculator: str) -> Fields:
    return CALCULATORS[calculator].example


@dataclass(frozen=True, kw_only=True)
class Chapter:
    number: int
    slug: str
    title: str
    summary: str
    reading: list[str]
    examples: dict[str, LiveExample]
    source: str

    @cached_property
    def parts(self) -> list[Part]:
        body, _, check = prose.fill_in(self.source, example=_example).partition("\n?? ")
        question, _, answer = check.partition("\n")
        pieces = [piece for piece in _DIVIDER.split(body) if piece.strip()]
        return [*map(self._part, pieces), Check(question, Text(answer))]

    def _part(self, piece: str) -> Part:
        if piece.startswith("::: "):
            return self.examples[piece.removeprefix("::: ")]
        heading = _SECTION.fullmatch(piece)
        return ChapterHeading(*heading.groups()) if heading else Text(piece)


@cache
def chapters() -> dict[str, Chapter]:
    found = {}
    for number, page in enumerate(prose.pages_in("chapters"), 1):
        given = page.pop("examples")
        examples = {name: LiveExample(name=name, **each) for name, each in given.items()}
        found[page["slug"]] = Chapter(number=number, examples=examples, **page)
    return found
