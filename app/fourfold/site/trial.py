"""Try each of a site's tests at the start, so that no clinician is the first to meet a fault."""

from collections.abc import Sequence

from fourfold.inputs.asking import asked_in
from fourfold.inputs.decode import from_fields
from fourfold.inputs.errors import InputError, Problem, quoted
from fourfold.inputs.model import Fields
from fourfold.site.config import SiteTest

# For boxes that start empty, besides the calculator's example.
_STAND_INS = ("50", "5", "90", "0.05")


def faults_of(test: SiteTest, preset: Fields) -> Sequence[Problem]:
    """Boxes may start empty. The fixed figures must then work with something in them."""
    model, fields = test.calculator.inputs, test.fields | preset
    empty = [name for name in asked_in(model, fields) if name not in fields]
    # Blank boxes tell the calculator which way the figures will be given.
    blanks = {name: [""] for name in empty}
    if stray := _boxes_of_another_tab(test, blanks | fields, empty):
        return [Problem("ask", f"{quoted(stray[0])} cannot go with the other figures.")]
    problems = _problems(test, blanks | fields)
    if not (empty and any(each.type == "missing" for each in problems)):
        return problems
    faults = [each for each in problems if each.type != "missing"]
    # No other table could stand in for the reader's.
    return faults if faults or "data" in empty else _faults_once_filled(test, fields, empty)


def _boxes_of_another_tab(test: SiteTest, fields: Fields, empty: list[str]) -> list[str]:
    return [
        name
        for group in test.calculator.tabs
        for name in empty
        if name in group.fields and name not in group.current(fields).fields
    ]


def _faults_once_filled(test: SiteTest, fields: Fields, empty: list[str]) -> list[Problem]:
    """What a stand-in alone has caused is no fault of the site's."""
    model, example = test.calculator.inputs, test.calculator.example
    names = [name for name in empty if not model.default_text(name)]
    tries = [{name: example[name] for name in names if name in example}]
    tries += [{name: [text] for name in names} for text in _STAND_INS]
    found = [_problems(test, fields | each) for each in tries]
    always = [each for each in found[0] if all(each in others for others in found[1:])]
    return [each for each in always if each.field and each.field not in empty]


def _problems(test: SiteTest, fields: Fields) -> Sequence[Problem]:
    try:
        test.calculator.run(from_fields(test.calculator.inputs, fields), quick=True)
    except InputError as error:
        return error.problems
    return ()
