"""What a site's configuration holds, once it has been read and checked."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from fourfold.calculator import AnyCalculator
from fourfold.catalogue import CALCULATORS
from fourfold.document.phrases import listed
from fourfold.inputs.asking import asked_in, open_fields
from fourfold.inputs.example_marks import field_of, marks_in, with_marks
from fourfold.inputs.model import Fields, only, text_of, without


@dataclass(frozen=True)
class Logo:
    content: bytes = field(repr=False)
    media_type: str


@dataclass(frozen=True, kw_only=True)
class SiteTest:
    """`fields` include `title`, `source` and `ask`, and the values that the boxes start with."""

    name: str
    calculator_name: str
    fields: Fields
    presets: Mapping[str, Fields] = field(default_factory=dict)

    @property
    def calculator(self) -> AnyCalculator:
        return CALCULATORS[self.calculator_name]

    @property
    def path(self) -> str:
        return f"/tests/{self.name}"

    @property
    def title(self) -> str:
        return text_of(self.fields, "title") or self.calculator.title

    @property
    def source(self) -> str:
        return text_of(self.fields, "source")

    @property
    def open_fields(self) -> list[str]:
        model = self.calculator.inputs
        return open_fields(model, asked_in(model, self.fields))

    def holding(self, sent: Fields) -> Fields:
        """The site's figures, and what was sent for its boxes. A caution names anything else."""
        model, own = self.calculator.inputs, self.fields
        # An unknown name stays, to be refused as it is anywhere.
        fixed = set(model.model_fields) - {*self.open_fields}
        taken = without(sent, fixed)
        marks = [mark for mark in marks_in(own) if field_of(mark) not in taken]
        marks += [mark for mark in marks_in(sent) if field_of(mark) in taken]
        cautions = [*own.get("caution", ()), *taken.get("caution", ())]
        cautions += self._ignoring(only(sent, fixed))
        return with_marks(own | taken, marks) | ({"caution": cautions} if cautions else {})

    def _ignoring(self, sent: Fields) -> list[str]:
        model = self.calculator.inputs
        labels = [
            f"“{model.label(name)}”"
            for name in model.own_names()
            if text_of(sent, name)
            not in ("", text_of(self.fields, name) or model.default_text(name))
        ]
        return (
            [f"This page fixes {listed(labels)}, so what was sent was not used."] if labels else []
        )


@dataclass(frozen=True, kw_only=True)
class Site:
    name: str = ""
    logo: Logo | None = None
    # As #005eb8.
    accent: str = ""
    notice: str = ""
    tests: Mapping[str, SiteTest] = field(default_factory=dict)
