"""From a form to the blocks of its result, or to what is wrong with it."""

from collections.abc import Sequence
from dataclasses import dataclass

from fourfold.document.blocks import Block, Glance, Note, glance_in
from fourfold.document.report import Report
from fourfold.inputs.decode import from_fields
from fourfold.inputs.errors import InputError, Problem
from fourfold.inputs.model import Inputs, text_of
from fourfold.web.form import Form


@dataclass(frozen=True)
class Answer:
    """`inputs` are as many as could be read, so that a table can be reviewed despite a fault."""

    inputs: Inputs | None = None
    blocks: Sequence[Block] = ()
    report: Report | None = None
    problems: Sequence[Problem] = ()

    @property
    def glance(self) -> Glance:
        return glance_in(self.blocks)

    @property
    def notes(self) -> list[Note]:
        """Those in view."""
        return [each for each in self.blocks if isinstance(each, Note)]


def work_out(form: Form, *, quick: bool) -> Answer:
    try:
        inputs = from_fields(form.calculator.inputs, form.given())
    except InputError as error:
        return Answer(_readable_part(form, error.problems), problems=error.problems)
    try:
        inputs = form.calculator.suggest(inputs) if form.calculator.suggest else inputs
        report = form.calculator.run(inputs, quick=quick)
        return Answer(inputs, report.blocks(), report)
    except InputError as error:
        return Answer(inputs, problems=_of_the_tabs_shown(form, error.problems))


def _of_the_tabs_shown(form: Form, problems: Sequence[Problem]) -> Sequence[Problem]:
    """A calculator sees no blank box, and so may ask for those of another tab."""
    lacking = {problem.field for problem in problems if problem.type == "missing"}
    for group in form.calculator.tabs:
        tab = group.current(form.fields)
        blank = [name for name in tab.fields if not text_of(form.fields, name)]
        needed = [name for name in blank if name not in tab.optional]
        if needed and lacking & (set(group.fields) - set(tab.fields)):
            asked: Sequence[Problem] = form.calculator.inputs.lacking(*needed).problems
            return asked
    return problems


def _readable_part(form: Form, problems: Sequence[Problem]) -> Inputs | None:
    given = form.given(leaving_out={problem.field for problem in problems})
    try:
        inputs: Inputs = from_fields(form.calculator.inputs, given)
    except InputError:
        return None
    return inputs
