"""A calculator as HTML: the whole page, or the part that htmx asked for."""

from collections.abc import Sequence

from starlette.requests import Request
from starlette.responses import Response

from fourfold.calculator import AnyCalculator, Edited
from fourfold.document.blocks import Block
from fourfold.inputs.errors import InputError, Problem, quoted
from fourfold.inputs.model import Fields
from fourfold.web.form_view import FormView
from fourfold.web.submission import Submission
from fourfold.web.templating import query, render, root_of

# Proxies commonly refuse a longer address.
_LONGEST_LINK = 8000


def calculator_page(
    calculator: AnyCalculator,
    request: Request,
    submission: Submission,
    problems: Sequence[Problem] = (),
) -> Response:
    is_partial = _wants_part(request)
    is_example = not (submission.fields or submission.edit or problems)
    if is_example:
        submission.fields = calculator.example
    edited, form_problems = _edit(calculator, submission)
    submission.fields = edited.fields

    blocks: Sequence[Block] = ()
    link = None
    if not problems:
        try:
            inputs = submission.decode(calculator.inputs)
            blocks = calculator.run(inputs).blocks()
            link = _link(inputs.link_fields())
        except InputError as error:
            problems = error.problems

    typed = submission.fields | {"pasted": [submission.pasted if form_problems else ""]}
    part = "workspace.html" if submission.edit else "result.html"
    response = render(
        request,
        part if is_partial else "calculator.html",
        422 if problems or form_problems else 200,
        calculator=calculator,
        here=f"/{calculator.name}",
        origin="" if is_partial else f"{request.url.scheme}://{request.url.netloc}",
        form=FormView(calculator.inputs, typed, [*problems, *form_problems], edited.message),
        problems=problems,
        blocks=blocks,
        link=link,
        opened=submission.opened,
        embed=submission.embed,
        is_example=is_example,
    )
    if is_partial and submission.edit:
        response.headers["HX-Retarget"] = "#workspace"
    if is_partial and not problems:
        parameters = "&".join(filter(None, [link, "embed=1" if submission.embed else ""]))
        address = f"{root_of(request)}/{calculator.name}?{parameters}"
        response.headers["HX-Replace-Url"] = address.removesuffix("?")
    return response


def _wants_part(request: Request) -> bool:
    headers = request.headers
    return (
        "hx-request" in headers
        and headers.get("hx-request-type") != "full"
        and "hx-history-restore-request" not in headers
    )


def _edit(calculator: AnyCalculator, submission: Submission) -> tuple[Edited, list[Problem]]:
    """Apply the button that was pressed. If that fails, the form stays as it was."""
    unchanged = Edited(submission.fields)
    if not submission.edit:
        return unchanged, []
    edit = calculator.edits.get(submission.edit)
    if edit is None:
        return Edited(submission.fields, f"There is no button {quoted(submission.edit)}."), []
    try:
        edited = edit(submission.fields | {"pasted": [submission.pasted]})
    except InputError as error:
        return unchanged, error.problems
    fields = {name: texts for name, texts in edited.fields.items() if name != "pasted"}
    return Edited(fields, edited.message), []


def _link(fields: Fields | None) -> str | None:
    """The query of the share link, where there can be one."""
    if fields is None:
        return None
    link = query(fields)
    return link if len(link) <= _LONGEST_LINK else None
