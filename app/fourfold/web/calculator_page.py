"""A calculator as HTML: the whole page, or the part that htmx asked for."""

from collections.abc import Sequence
from dataclasses import dataclass

from starlette.responses import Response

from fourfold.calculator import AnyCalculator
from fourfold.document.blocks import Block, Paragraph
from fourfold.formats.html.blocks import write_blocks
from fourfold.inputs.errors import InputError, Problem, quoted
from fourfold.inputs.model import Fields, Inputs
from fourfold.tables.table_inputs import WithPatientRows
from fourfold.web.form_view import FormView
from fourfold.web.raw_request import RawRequest
from fourfold.web.submission import Submission
from fourfold.web.table_view import TableView, view_table
from fourfold.web.templating import render, result_page

_ABOUT_ONE_TABLE = (
    *("data", "sheet", "truth", "positive", "negative", "exclude"),
    *("marker", "lower", "order", "group", "prediction", "predictor", "task", "in_percent"),
)


@dataclass
class _Outcome:
    """`inputs` are as many as could be read, so that a table can be reviewed despite a fault."""

    inputs: Inputs | None = None
    blocks: Sequence[Block] = ()
    link: str | None = None
    problems: Sequence[Problem] = ()


def calculator_page(
    calculator: AnyCalculator,
    request: RawRequest,
    submission: Submission,
    problems: Sequence[Problem] = (),
) -> Response:
    is_blank = not (submission.fields or submission.uploads or submission.edit or problems)
    is_example = is_blank or submission.edit == "example"
    message, form_problems = "", submission.problems
    if is_example:
        submission.fields, submission.uploads = dict(calculator.example), {}
    elif submission.edit:
        try:
            message = _apply_edit(calculator, submission)
        except InputError as error:
            form_problems = error.problems

    if submission.uploads and not request.wants_part:
        _forget_earlier_table(submission)

    # Only a page with a script can ask again for the slow part.
    quick = request.wants_part and not submission.finish
    outcome = _Outcome(problems=problems) if problems else _work_out(calculator, submission, quick)

    table = view_table(calculator, outcome.inputs)
    typed = submission.fields | {"pasted": [submission.pasted if form_problems else ""]}
    if submission.uploads and not request.wants_part:
        typed |= _instead_of_file(table)
    faults = [each for each in outcome.problems if each.type != "missing" or not submission.draft]
    form = FormView(calculator.inputs, typed, [*outcome.problems, *form_problems], message, table)
    page = result_page(
        root=request.root,
        calculator=calculator.name,
        query=outcome.link,
        opened=submission.opened,
        embedded=submission.embed,
        is_example=is_example,
        is_part=request.wants_part,
    )
    response = render(
        request.root,
        _template(request, submission, form),
        422 if faults or form_problems else 200,
        calculator=calculator,
        here=f"/{calculator.name}",
        origin="" if request.wants_part else request.origin,
        form=form,
        problems=outcome.problems,
        page=page,
        blocks=write_blocks(outcome.blocks, page),
        has_paragraph=any(isinstance(b, Paragraph) and b.role == "report" for b in outcome.blocks),
        holds_patients=isinstance(outcome.inputs, WithPatientRows),
        link=outcome.link,
        embed=submission.embed,
        is_example=is_example,
    )
    if request.wants_part and submission.edit:
        response.headers["HX-Retarget"] = "#workspace"
    if request.wants_part and not outcome.problems:
        parameters = "&".join(filter(None, [outcome.link, "embed=1" if submission.embed else ""]))
        address = f"{request.root}/{calculator.name}?{parameters}"
        response.headers["HX-Replace-Url"] = address.removesuffix("?")
    return response


def _template(request: RawRequest, submission: Submission, form: FormView) -> str:
    if not request.wants_part:
        return "calculator.html"
    if submission.edit:
        return "workspace.html"
    return "result_and_review.html" if form.takes_table else "result.html"


def _apply_edit(calculator: AnyCalculator, submission: Submission) -> str:
    """Change the fields as the pressed button does, and give its message."""
    edit = calculator.edits.get(submission.edit)
    if edit is None:
        return f"There is no button {quoted(submission.edit)}."
    edited = edit(submission.fields | {"pasted": [submission.pasted]})
    submission.fields = {name: texts for name, texts in edited.fields.items() if name != "pasted"}
    # The new form has no file chosen, and its result must belong to it.
    submission.uploads = {}
    return edited.message


def _work_out(calculator: AnyCalculator, submission: Submission, quick: bool) -> _Outcome:
    try:
        inputs = submission.decode(calculator.inputs)
    except InputError as error:
        return _Outcome(_readable_part(calculator, submission, error), problems=error.problems)
    try:
        report = calculator.run(inputs, quick=quick)
        return _Outcome(inputs, report.blocks(), report.link_query())
    except InputError as error:
        return _Outcome(inputs, problems=error.problems)


def _readable_part(
    calculator: AnyCalculator, submission: Submission, error: InputError
) -> Inputs | None:
    try:
        return submission.decode(calculator.inputs, {problem.field for problem in error.problems})
    except InputError:
        return None


def _forget_earlier_table(submission: Submission) -> None:
    """Without a script, a new file arrives beside the last table and the choices made for it."""
    if any(text.strip() for text in submission.fields.get("data", ())):
        for name in _ABOUT_ONE_TABLE:
            submission.fields.pop(name, None)


def _instead_of_file(table: TableView | None) -> Fields:
    """Without a script the browser forgets the file, so its rows go back as pasted text."""
    text = table.as_text() if table else ""
    return {"data": [text], "sheet": [""]} if text else {}
