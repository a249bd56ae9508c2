"""Add to a hand-over what its calculator need not think of: marks, cautions, and the way back."""

from dataclasses import dataclass
from functools import cached_property

from fourfold.calculator import AnyCalculator
from fourfold.catalogue import CALCULATORS
from fourfold.datasets.spelling import is_number
from fourfold.document.blocks import Link
from fourfold.inputs.example_marks import (
    as_example,
    boxes,
    field_of,
    marks_in,
    with_boxes,
    with_marks,
)
from fourfold.inputs.kept import Kept, kept_in, with_kept
from fourfold.inputs.model import Fields, Inputs, adapted_source, fitting_cautions, only
from fourfold.inputs.tabs import TabGroup
from fourfold.provenance import WithPastedCounts
from fourfold.tables.table_inputs import WithPatientRows


@dataclass(frozen=True)
class Origin:
    """Where a hand-over starts. `typed` are the form's fields."""

    calculator: AnyCalculator
    inputs: Inputs
    typed: Fields

    def fields_for(self, link: Link) -> Fields:
        target, fields = CALCULATORS[link.calculator], {n: list(t) for n, t in link.fields.items()}
        if self.inputs.example:
            fields = self._marked(link, fields)
        # A caution about patient rows may quote one.
        earlier = [] if isinstance(self.inputs, WithPatientRows) else self.inputs.caution
        if isinstance(self.inputs, WithPastedCounts):
            earlier = [*self.inputs.cautions_beside(fields), *earlier]
        if cautions := fitting_cautions([*link.cautions, *earlier]):
            fields["caution"] = cautions
        fields |= adapted_source(self.inputs.fields_of("source"))
        kept = dict(self._remembered)
        if returning := kept.pop(f"/{target.name}", None):
            fields = _with_remembered(target, fields, returning)
        return with_kept(fields, kept)

    def _marked(self, link: Link, fields: Fields) -> Fields:
        marked, in_parts = set(self.inputs.example_fields()), set(map(field_of, link.rests_on))
        names = [name for name in self._from_the_example(fields, marked) if name not in in_parts]
        wholes = marks_in(as_example(CALCULATORS[link.calculator].inputs, fields, names))
        parts = [mark for mark, sources in link.rests_on.items() if marked.intersection(sources)]
        is_whole = len(parts) == len(link.rests_on)
        return with_marks(fields, [*wholes, *(sorted(in_parts) if is_whole else parts)])

    def _from_the_example(self, fields: Fields, marked: set[str]) -> list[str]:
        """A value that is passed on keeps its mark. One worked out from an example's gets one."""
        shared = [name for name in fields if name in type(self.inputs).model_fields]
        own = self.inputs.fields_of(*shared)
        passed = {name for name in own if own[name] == fields[name]}
        behind_names = marked - passed
        # A table's names, such as "Mild", go into no number.
        behind_numbers = behind_names - (set() if self.inputs.example_numbers() else {"data"})

        def is_marked(name: str) -> bool:
            if name in passed:
                return name in marked
            return bool(behind_numbers if all(map(is_number, fields[name])) else behind_names)

        return list(filter(is_marked, fields))

    @cached_property
    def _remembered(self) -> Kept:
        kept = {key: each for key, each in kept_in(self.typed).items() if key.startswith("/")}
        own = boxes(self.typed, self.calculator.remembers)
        kept[f"/{self.calculator.name}"] = own
        for name, implied in self.calculator.implies(self.inputs).items():
            other = CALCULATORS[name]
            newer = as_example(other.inputs, implied) if marks_in(own) else implied
            merged = _with_remembered(other, newer, kept.get(f"/{name}", {}))
            kept[f"/{name}"] = boxes(merged, other.remembers)
        return {key: each for key, each in kept.items() if each}


def from_an_excerpt(link: Link) -> Fields:
    """The guide's numbers are all an example's."""
    fields = {name: list(texts) for name, texts in link.fields.items()}
    return as_example(CALCULATORS[link.calculator].inputs, fields) | {"caution": [*link.cautions]}


def _with_remembered(target: AnyCalculator, fields: Fields, remembered: Fields) -> Fields:
    """What the link gives is newer, unless it only says the same in another tab's words."""
    names = set(target.remembers) - set(fields)
    for group in target.tabs:
        given = only(fields, group.fields)
        if given and _says_the_same(group, remembered, given):
            fields = with_boxes(fields, group.fields, {})
            names |= set(group.fields)
        elif given:
            names -= set(group.fields)
            tab = group.current(given)
            lacking = [name for name in tab.optional if name not in given]
            fields = with_boxes(fields, (), boxes(group.in_terms_of(tab, remembered), lacking))
    returned = boxes(remembered, names)
    return with_boxes(fields, set(map(field_of, marks_in(returned))), returned)


def _says_the_same(group: TabGroup, remembered: Fields, given: Fields) -> bool:
    converted = group.convert(remembered).get(group.current(given).name, {})
    return any(only(each, given) == given for each in (remembered, converted))
