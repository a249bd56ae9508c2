"""The FAQ and the case studies, read from the Markdown files beside this one."""

import re
from dataclasses import dataclass, field
from functools import cache, cached_property, partial
from pathlib import Path
from typing import Any, get_args

from markupsafe import Markup

from fourfold.calculator import Topic
from fourfold.catalogue import CALCULATORS
from fourfold.content import prose
from fourfold.inputs.model import Fields, to_fields

_FAQ = Path(__file__).with_name("faq.md")
_QUESTION = re.compile(r"^## (.+) \((\S+)\)$", re.MULTILINE)


@dataclass(frozen=True)
class Question(prose.Text):
    slug: str
    title: str


@dataclass(frozen=True)
class Case:
    """In the text, `result` is the saved inputs' result; `vary` and `vary_link` change some.

    Patient rows fit in no link, so such a case takes the calculator's own `example`.
    """

    slug: str
    title: str
    summary: str
    calculator: str
    source: str
    inputs: dict[str, Any] = field(default_factory=dict)
    example: bool = False

    @cached_property
    def link(self) -> str:
        return f"/{self.calculator}" if self.example else prose.link(self.calculator, **self.inputs)

    @property
    def fields(self) -> Fields:
        return CALCULATORS[self.calculator].example if self.example else to_fields(**self.inputs)

    @cached_property
    def _markdown(self) -> str:
        inputs = CALCULATORS[self.calculator].example if self.example else self.inputs
        vary = partial(prose.run, self.calculator, **inputs)
        vary_link = partial(prose.link, self.calculator, **self.inputs)
        return prose.fill_in(self.source, result=vary(), vary=vary, vary_link=vary_link)

    def html(self, root: str) -> Markup:
        return prose.to_html(self._markdown, root)


@cache
def questions() -> list[Question]:
    """Each `## Question (slug)` heading of faq.md starts one."""
    _, *parts = _QUESTION.split(prose.fill_in(_FAQ.read_text(encoding="utf-8")))
    return [
        Question(answer, slug, title)
        for title, slug, answer in zip(parts[::3], parts[1::3], parts[2::3], strict=True)
    ]


@cache
def cases() -> dict[str, Case]:
    return {page["slug"]: Case(**page) for page in prose.pages_in("cases")}


def cases_by_topic() -> dict[str, list[Case]]:
    """The cases under the same headings as their calculators in the navigation."""
    return {
        topic: [case for case in cases().values() if CALCULATORS[case.calculator].topic == topic]
        for topic in get_args(Topic)
    }


def cases_for(calculator: str) -> list[Case]:
    return [case for case in cases().values() if case.calculator == calculator]
