"""The Embed dialog: from a share link and a few choices to a snippet, a preview and an entry."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

from fastapi import APIRouter, Depends, Request, Response

from fourfold.calculator import AnyCalculator
from fourfold.document.query import to_query
from fourfold.document.report import LONGEST_LINK
from fourfold.inputs.asking import PAGE_FIELDS, asked_in, open_fields
from fourfold.inputs.decode import from_fields
from fourfold.inputs.errors import InputError, Problem
from fourfold.inputs.example_marks import boxes, marks_in, unmarked
from fourfold.inputs.model import Fields, Inputs, only, text_of, without
from fourfold.site.config import SiteTest
from fourfold.site.entry import write_entry
from fourfold.web.request_facts import origin_of, wants_part
from fourfold.web.submission import Submission, submitted
from fourfold.web.templating import render


@dataclass(frozen=True)
class Askable:
    name: str
    label: str
    value: str
    is_asked: bool

    @property
    def is_prominent(self) -> bool:
        return self.is_asked or bool(self.value)


@dataclass(frozen=True)
class Embedding:
    """`sent` are a link's fields and the dialog's. A site's `test` leaves nothing to choose."""

    calculator: AnyCalculator
    sent: Fields
    test: SiteTest | None

    @property
    def _model(self) -> type[Inputs]:
        model: type[Inputs] = self.calculator.inputs
        return model

    @cached_property
    def figures(self) -> Fields:
        known = only(self.sent, self._model.names())
        return boxes(known, without(known, [*PAGE_FIELDS, "example"]))

    @property
    def carried(self) -> Fields:
        """What the dialog's form must send again."""
        if self.test:
            return only(self.sent, self.test.open_fields)
        return without(self.figures, self.names)

    @property
    def names(self) -> list[str]:
        """The fields that name the test and its condition, which have boxes in the dialog."""
        return [each.name for each in self.askable if self._model.is_a_name(each.name)]

    @property
    def starts_empty(self) -> bool:
        return bool(text_of(self.sent, "empty"))

    def typed(self, name: str) -> str:
        return text_of(self.sent, name)

    @cached_property
    def askable(self) -> list[Askable]:
        """Less the boxes of other tabs, which cannot go with these figures."""
        model, elsewhere = self._model, set[str]()
        for group in self.calculator.tabs:
            tab = group.current(self.figures)
            elsewhere |= {*group.fields, *tab.hides} - set(tab.fields)
        if "data" not in self.figures:
            elsewhere |= set(model.about_the_table)
        asked = asked_in(model, self.sent)
        return [
            Askable(name, model.label(name), self._value(name), name in asked)
            for name in model.askable()
            if name not in elsewhere
        ]

    def _value(self, name: str) -> str:
        """Empty for a box that holds no figure: it is blank, at its default, or a name."""
        if self.typed(name) == self._model.default_text(name) or self._model.is_a_name(name):
            return ""
        worded = self._model.worded(only(self.figures, [name]))
        return worded[0][1] if worded else "its rows" if self.typed(name) else ""

    @property
    def asked(self) -> list[str]:
        return [each.name for each in self.askable if each.is_asked]

    @property
    def _headings(self) -> Fields:
        return boxes(self.sent, ["title", "source"])

    @property
    def fields(self) -> Fields:
        emptied = open_fields(self._model, self.asked) if self.starts_empty else []
        figures = unmarked(without(self.figures, emptied), emptied)
        return figures | self._headings | ({"ask": self.asked} if self.asked else {})

    @property
    def query(self) -> str:
        return "" if self.test else to_query(self.fields)

    @property
    def file_query(self) -> str:
        """A file is a result, and so needs every value."""
        return to_query(self.carried if self.test else self.figures | self._headings)

    @property
    def entry(self) -> str:
        return write_entry(self.calculator.name, self._model, self.fields)

    @property
    def has_examples(self) -> bool:
        return bool(self.asked and marks_in(self.fields))

    @cached_property
    def problems(self) -> Sequence[Problem]:
        texts = self._headings | only(self.sent, self.names)
        try:
            from_fields(self._model, texts)
        except InputError as error:
            if faults := [each for each in error.problems if each.field in texts]:
                return faults
        if len(self.query) > LONGEST_LINK:
            return [
                Problem(None, "This is too long for a link. Shorten the heading or the source.")
            ]
        return ()


def embed_router(calculator: AnyCalculator) -> APIRouter:
    router = APIRouter(include_in_schema=False)

    @router.api_route(f"/{calculator.name}/embed", methods=["GET", "POST"])
    async def embed(request: Request, sent: Annotated[Submission, Depends(submitted)]) -> Response:
        if sent.problems:
            raise InputError.of(sent.problems)
        embedding = Embedding(calculator, sent.fields, sent.test)
        return render(
            request,
            "embed/builder.html" if wants_part(request) else "embed/page.html",
            422 if embedding.problems else 200,
            calculator=calculator,
            embedding=embedding,
            path=sent.test.path if sent.test else f"/{calculator.name}",
            origin=origin_of(request),
        )

    return router
