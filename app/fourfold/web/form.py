"""A form's state: everything from which its result, links and downloads follow."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from fourfold.calculator import AnyCalculator
from fourfold.catalogue import CALCULATORS
from fourfold.inputs.errors import InputError, Problem, quoted
from fourfold.inputs.example_marks import as_example
from fourfold.inputs.model import Fields, without
from fourfold.inputs.offer import Offer
from fourfold.inputs.saved import read_saved
from fourfold.inputs.upload import Upload
from fourfold.tables.grid_cells import CellGrid, read_grid
from fourfold.tables.small_tables import WithSmallTable
from fourfold.tables.table_inputs import KEPT_FOR_SHEET

# Fields of the form that no calculator takes.
_FORM_ONLY = ("tab", "kept", KEPT_FOR_SHEET)


@dataclass(frozen=True)
class Form:
    """`problems` are those of a button or a saved file, which leave the fields as they were."""

    calculator: AnyCalculator
    fields: Fields = field(repr=False)
    uploads: Mapping[str, Upload] = field(default_factory=dict)
    message: str = ""
    problems: Sequence[Problem] = ()
    offers: Sequence[Offer] = ()

    def given(self, leaving_out: Collection[str | None] = ()) -> dict[str, Sequence[object]]:
        given: dict[str, Sequence[object]] = {
            **self.calculator.from_form(without(self.fields, _FORM_ONLY)),
            **{name: [upload] for name, upload in self.uploads.items()},
        }
        return {name: values for name, values in given.items() if name not in leaving_out}

    def grid(self) -> CellGrid | None:
        model = self.calculator.inputs
        if not issubclass(model, WithSmallTable):
            return None
        return read_grid(model, self.fields, self.uploads.get("file"))


def example_form(calculator: AnyCalculator, fields: Fields | None = None) -> Form:
    return Form(calculator, as_example(calculator.inputs, fields or calculator.example))


def saved_form(upload: Upload) -> Form:
    saved = read_saved(upload.content)
    if saved.calculator not in CALCULATORS:
        message = f"The file is for {quoted(saved.calculator)}, which this Fourfold does not have."
        raise InputError("saved", message)
    return Form(CALCULATORS[saved.calculator], saved.fields)
