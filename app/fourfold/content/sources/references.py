"""The list of references that ends docs/methods.md."""

import re
from dataclasses import dataclass
from functools import cache

from fourfold.content import manual

_ENTRY = re.compile(r"^- ((.+?) \((\d{4}[a-z]?)\)\. .+)$", re.MULTILINE)


@dataclass(frozen=True)
class CitedWork:
    """`year` has a letter where one author has two works in it. `text` is the whole entry."""

    surnames: tuple[str, ...]
    year: str
    text: str

    @property
    def citation(self) -> str:
        few = len(self.surnames) <= 2
        authors = " and ".join(self.surnames) if few else f"{self.surnames[0]} et al."
        return f"{authors} {self.year}"


@cache
def references() -> dict[str, CitedWork]:
    """By first author and year, as in "Clopper 1934", and in the page's order."""
    (section,) = (each for each in manual.sections("methods") if each.anchor == "references")
    entries = [
        CitedWork(
            tuple(author.rpartition(" ")[0] for author in authors.split(", ")),
            year,
            text.replace("*", ""),
        )
        for text, authors, year in _ENTRY.findall(section.markdown)
    ]
    return {f"{entry.surnames[0]} {entry.year}": entry for entry in entries}
