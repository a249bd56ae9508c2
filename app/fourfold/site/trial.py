"""Try each of a site's tests at the start, so that no clinician is the first to meet a fault."""

from collections.abc import Sequence

from fourfold.inputs.decode import from_fields
from fourfold.inputs.errors import InputError, Problem
from fourfold.inputs.model import Fields
from fourfold.site.config import SiteTest

# For a box that starts empty, where the calculator's example does not fill it.
_STAND_INS = ("50", "5", "90", "0.9", "1000")


def faults_of(test: SiteTest, preset: Fields) -> Sequence[Problem]:
    """Boxes may start empty. The fixed figures must then work with something in them."""
    fields = test.fields | preset
    empty = [name for name in test.open_fields if name not in fields]
    # Blank boxes tell the calculator which way the figures will be given.
    problems = _problems(test, {name: [""] for name in empty} | fields)
    if not (empty and any(each.type == "missing" for each in problems)):
        return problems
    if faults := [each for each in problems if each.type != "missing"]:
        return faults
    tries = [_with_stand_in(test, fields, empty, text) for text in _STAND_INS]
    found = [_problems(test, each) for each in tries]
    # What a stand-in alone has caused is no fault of the site's.
    always = [each for each in found[0] if all(each in others for others in found[1:])]
    return [each for each in always if each.field not in empty]


def _with_stand_in(test: SiteTest, fields: Fields, empty: list[str], text: str) -> Fields:
    example = test.calculator.example
    model = test.calculator.inputs
    return fields | {
        name: example.get(name, [text])
        for name in empty
        if name in example or (name in model.askable() and not model.default_text(name))
    }


def _problems(test: SiteTest, fields: Fields) -> Sequence[Problem]:
    try:
        test.calculator.run(from_fields(test.calculator.inputs, fields), quick=True)
    except InputError as error:
        return error.problems
    return ()
