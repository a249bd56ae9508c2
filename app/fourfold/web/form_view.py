"""A form as its template sees it: what was typed, whose it is, and what is wrong with it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from fourfold.inputs.errors import Problem, printable
from fourfold.inputs.example_marks import field_of, marked_entries, marks_in
from fourfold.inputs.fields import UNSEEN
from fourfold.inputs.kept import write_fields
from fourfold.inputs.model import Fields, Inputs, only
from fourfold.inputs.tabs import TabGroup
from fourfold.tables.column_choice import ColumnMenu
from fourfold.tables.grid_cells import CellGrid
from fourfold.tables.small_tables import WithSmallTable
from fourfold.tables.table_inputs import WithPatientRows, WithTable
from fourfold.web.form import Form
from fourfold.web.table_view import TableView

# Proxies commonly refuse an address of 8,000 characters, and escaping can triple a text.
_LONGEST_IN_A_GET = 2000


@dataclass(frozen=True)
class FormView:
    form: Form
    fields: Fields
    problems: Sequence[Problem] = ()
    table: TableView | None = None
    grid: CellGrid | None = None

    @property
    def model(self) -> type[Inputs]:
        model: type[Inputs] = self.form.calculator.inputs
        return model

    @property
    def heading(self) -> str:
        typed = "" if self.problem("title") else self.value("title").translate(UNSEEN)
        return printable(" ".join(typed.split())) or self.form.calculator.title

    @property
    def can_take_table(self) -> bool:
        return issubclass(self.model, WithTable)

    @property
    def takes_table(self) -> bool:
        """A calculator that can do without a table shows its table form only in that tab."""
        if not issubclass(self.model, WithTable):
            return False
        return "data" in self.fields or not self.model.table_is_optional

    @property
    def is_posted(self) -> bool:
        length = sum(len(text) for texts in self.fields.values() for text in texts)
        return self.takes_table or length > _LONGEST_IN_A_GET

    @property
    def has_grid(self) -> bool:
        return issubclass(self.model, WithSmallTable)

    @property
    def takes_patients(self) -> bool:
        return issubclass(self.model, WithPatientRows)

    @property
    def has_example_rows(self) -> bool:
        """Whether the table is the example's to the letter, so that a mark can stand for it."""
        example = self.form.calculator.example.get("data", [""])[0]
        return "data" in self.marks and self.value("data").splitlines() == example.splitlines()

    @cached_property
    def marks(self) -> list[str]:
        return marks_in(self.fields)

    @property
    def shown(self) -> str:
        """What `sent_form` needs, to tell what was changed without a script."""
        names = {field_of(mark) for mark in self.marks} - {"data"}
        table = {"data": [self.value("data")], "column": self.values("column")}
        is_shown = self.has_grid and self.takes_table
        return write_fields(only(self.fields, names) | (table if is_shown else {}))

    @property
    def column_menus(self) -> Sequence[ColumnMenu]:
        """Empty for a table that was read in another way, as one 2×2 table is."""
        if self.table is None:
            return ()
        is_asked = self.values("column") or self.problem("column")
        return self.table.column_menus if is_asked or self.table.has_its_columns else ()

    def tabs(self, number: int = 0) -> TabGroup:
        return self.form.calculator.tabs[number]

    def tab(self, number: int = 0) -> str:
        return self.tabs(number).current(self.fields).name

    def label(self, name: str) -> str:
        return self.model.label(name)

    def default(self, name: str) -> str:
        return self.model.default_text(name)

    def values(self, name: str) -> list[str]:
        return [text for text in self.fields.get(name, []) if text.strip()]

    def value(self, name: str) -> str:
        return next(iter(self.values(name)), self.default(name))

    def typed(self, name: str) -> str:
        """A box that was emptied stays empty, though its default applies."""
        return next(iter(self.values(name)), "" if name in self.fields else self.default(name))

    def entries(self, name: str) -> list[tuple[str, bool]]:
        """Each text of a list, and whether it is an example's."""
        return list(zip(self.fields.get(name, ()), marked_entries(self.fields, name), strict=True))

    def problem(self, name: str) -> Problem | None:
        return next((problem for problem in self.problems if problem.field == name), None)

    def needs_attention(self, *names: str) -> bool:
        """Whether a folded group of fields holds a choice or a fault, and so must start open."""
        return any(self.value(name) != self.default(name) or self.problem(name) for name in names)
