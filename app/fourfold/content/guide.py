"""The guide's chapters, read from the Markdown files in `chapters/`.

Each file is `NN-slug.md`, and opens with TOML between `+++` lines. In the text,
`## Title (anchor)` starts a section, and `::: NAME` places `[examples.NAME]`. The last
lines are `?? A question`, and its answer.
"""

import re
import tomllib
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

from markupsafe import Markup

from fourfold.catalogue import CALCULATORS
from fourfold.content import prose
from fourfold.content.live_example import LiveExample
from fourfold.inputs.model import Fields

_FOLDER = Path(__file__).parent / "chapters"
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
class Text:
    markdown: str

    def html(self, root: str) -> Markup:
        return prose.to_html(self.markdown, root)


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
    for number, path in enumerate(sorted(_FOLDER.glob("*.md")), 1):
        _, heading, source = path.read_text(encoding="utf-8").split("+++\n", 2)
        about = tomllib.loads(heading)
        about["examples"] = {
            name: LiveExample(name=name, **each) for name, each in about["examples"].items()
        }
        slug = path.stem.partition("-")[2]
        found[slug] = Chapter(number=number, slug=slug, source=source, **about)
    return found
