"""A small calculator as its template sees it: a few boxes, and the fixed figures stated."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from fourfold.document.blocks import Block, Note, TableBlock
from fourfold.document.brief import in_brief
from fourfold.inputs import asking
from fourfold.inputs.errors import Problem
from fourfold.inputs.example_marks import field_of, marks_in
from fourfold.inputs.model import Fields, Inputs, only, text_of, without
from fourfold.inputs.offer import Offer
from fourfold.site.config import SiteTest
from fourfold.web.answer import Answer
from fourfold.web.form import Form

# The form has these in any case, or has no use for them.
_NOT_FIXED = ("example", "kept", "tab")


@dataclass(frozen=True)
class Preset:
    offer: Offer
    # Its values.
    detail: str
    is_chosen: bool


def presets_of(test: SiteTest, typed: Fields) -> list[Preset]:
    def preset(label: str, fields: Fields) -> Preset:
        values = [text for _, text in test.calculator.inputs.worded(fields)]
        return Preset(Offer.of(label, **fields), "; ".join(values), only(typed, fields) == fields)

    return [preset(label, fields) for label, fields in test.presets.items()]


@dataclass(frozen=True)
class SmallPage:
    form: Form
    test: SiteTest | None

    @classmethod
    def of(cls, form: Form, test: SiteTest | None) -> "SmallPage | None":
        page = cls(form, test)
        return page if test or page.asked else None

    @property
    def _model(self) -> type[Inputs]:
        model: type[Inputs] = self.form.calculator.inputs
        return model

    @cached_property
    def asked(self) -> list[str]:
        return asking.asked_in(self._model, self.form.fields)

    @cached_property
    def open_fields(self) -> list[str]:
        return asking.open_fields(self._model, self.asked)

    @property
    def boxes(self) -> list[asking.Box]:
        return asking.boxes_for(self._model, self.asked)

    @cached_property
    def _fixed(self) -> Fields:
        fields = without(self.form.fields, [*self.open_fields, *_NOT_FIXED])
        return {name: texts for name, texts in fields.items() if text_of(fields, name)}

    @property
    def hidden(self) -> list[str]:
        """The fields that the form must send again. A site's test has its own on the server."""
        return [] if self.test else list(self._fixed)

    @property
    def blanked(self) -> list[str]:
        """Lists that a site has filled in. A blank tells "none ticked" from "not sent"."""
        own = self.test.fields if self.test else {}
        return [name for name in self.open_fields if name in own and self._model.is_list(name)]

    @property
    def own_cautions(self) -> list[str]:
        """Those that came with the reader's table, and so can be unticked."""
        sites = self.test.fields.get("caution", []) if self.test else []
        sent = self.form.fields.get("caution", []) if "caution" in self.open_fields else []
        return [text for text in dict.fromkeys(sent) if text and text not in sites]

    @property
    def stated(self) -> list[tuple[str, str]]:
        return asking.stated(self._model, self._fixed)

    @property
    def has_marked_boxes(self) -> bool:
        return any(field_of(mark) in self.open_fields for mark in marks_in(self.form.fields))

    @property
    def has_fixed_table(self) -> bool:
        return "data" in self._fixed

    @property
    def table(self) -> TableBlock | None:
        """None for patient rows, which are not shown."""
        grid = self.form.grid()
        if not (grid and grid.rows):
            return None
        used = [at for at in range(len(grid.columns)) if any(row[at].text for row in grid.rows)]
        return TableBlock(
            "The fixed table",
            [grid.columns[at].label for at in used],
            [[row[at].text for at in used] for row in grid.rows],
        )

    @property
    def presets(self) -> list[Preset]:
        return presets_of(self.test, self.form.fields) if self.test else []

    def fitted(self, answer: Answer) -> Answer:
        """The answer in brief, asking for nothing that the page has no box for."""
        brief = in_brief(answer.blocks, with_table=self.form.calculator.answers_in_a_table)
        blocks = [self._without_offers(each) for each in brief]
        return replace(answer, blocks=blocks, problems=self._with_boxes(answer.problems))

    def _offers(self, offers: Sequence[Offer]) -> tuple[Offer, ...]:
        return tuple(o for o in offers if all(name in self.open_fields for name, _ in o.pairs))

    def _without_offers(self, block: Block) -> Block:
        return (
            replace(block, offers=self._offers(block.offers)) if isinstance(block, Note) else block
        )

    def _with_boxes(self, problems: Sequence[Problem]) -> Sequence[Problem]:
        lacking = [p for p in problems if p.type == "missing" and p.field not in self.open_fields]
        rest = [replace(p, offers=self._offers(p.offers)) for p in problems if p not in lacking]
        if rest or not lacking:
            return rest
        # The calculator may be asking for another way to give what a blank box is for.
        if blank := [name for name in self.asked if not text_of(self.form.fields, name)]:
            return self._model.lacking(*blank).problems
        text = "this page has no value for it, and no box."
        return [replace(each, text=text, type="value_error") for each in lacking]
