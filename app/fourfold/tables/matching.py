"""Which of the user's columns is which, as far as that is known."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from fourfold.datasets.column import Column
from fourfold.datasets.dataset import Dataset
from fourfold.document.blocks import Note
from fourfold.inputs.errors import InputError, quoted
from fourfold.tables.column_specs import ColumnSpec, with_helpers


@dataclass
class Matching:
    """`found` may hold stand-ins and sequels too. While there is a `question`, it is partial."""

    specs: tuple[ColumnSpec, ...]
    dataset: Dataset
    # None where the user said that there is no such column.
    chosen: Mapping[str, Column | None]
    # Whether messages call a column as the grid does, and not by its name in the API.
    by_label: bool = False
    found: dict[str, Column] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)
    question: str = ""

    @property
    def unused(self) -> list[Column]:
        return [column for column in self.dataset.columns if column not in self.found.values()]

    def is_open(self, name: str) -> bool:
        return name not in self.found and name not in self.chosen

    def is_derived(self, spec: ColumnSpec) -> bool:
        has_stand_in = spec.stand_in is not None and spec.stand_in.name in self.found
        has_rest = not spec.less or spec.less in self.found
        return spec.name not in self.found and has_stand_in and has_rest

    def absent(self) -> list[ColumnSpec]:
        needed = (spec for spec in self.specs if spec.required)
        return [spec for spec in needed if not (spec.name in self.found or self.is_derived(spec))]

    def stand_ins(self) -> list[ColumnSpec]:
        """Those of the columns that the table does not give directly."""
        lacking = (spec for spec in self.specs if spec.name not in self.found)
        wanted = {spec.stand_in for spec in lacking}
        return [spec for spec in with_helpers(self.specs) if spec in wanted]

    def called(self, spec: ColumnSpec) -> str:
        return quoted(spec.label) if self.by_label else spec.name

    def checked(self) -> "Matching":
        if self.question:
            raise InputError("column", self.question, "missing")
        return self
