"""A form as its template sees it: what was typed, and what is wrong with it."""

from collections.abc import Sequence
from dataclasses import dataclass

from fourfold.inputs.errors import Problem
from fourfold.inputs.model import Fields, Inputs, as_text
from fourfold.tables.small_tables import WithSmallTable
from fourfold.tables.table_inputs import WithTable
from fourfold.web.table_view import TableView


@dataclass(frozen=True)
class FormView:
    model: type[Inputs]
    fields: Fields
    problems: Sequence[Problem] = ()
    message: str = ""
    table: TableView | None = None

    @property
    def can_take_table(self) -> bool:
        return issubclass(self.model, WithTable)

    @property
    def takes_table(self) -> bool:
        """A calculator that can do without a table shows its table form only when given one."""
        if not issubclass(self.model, WithTable):
            return False
        has_table = self.table is not None or any(map(self.problem, ("data", "file")))
        return has_table or "data" in self.fields or not self.model.table_is_optional

    @property
    def has_grid(self) -> bool:
        return issubclass(self.model, WithSmallTable)

    def label(self, name: str) -> str:
        return self.model.label(name)

    def default(self, name: str) -> str:
        field = self.model.model_fields.get(name)
        if field is None or field.is_required() or field.default_factory or field.default is None:
            return ""
        return as_text(field.default)

    def values(self, name: str) -> list[str]:
        return [text for text in self.fields.get(name, []) if text.strip()]

    def value(self, name: str) -> str:
        return next(iter(self.values(name)), self.default(name))

    def problem(self, name: str) -> Problem | None:
        return next((problem for problem in self.problems if problem.field == name), None)

    def needs_attention(self, *names: str) -> bool:
        """Whether a folded group of fields holds a choice or a fault, and so must start open."""
        return any(self.value(name) != self.default(name) or self.problem(name) for name in names)
