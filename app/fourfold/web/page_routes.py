"""A calculator as HTML: the whole page, or the part that htmx asked for."""

from typing import Annotated

from fastapi import APIRouter, Depends, Request, Response
from fastapi.responses import RedirectResponse
from fastapi.routing import APIRoute
from starlette.routing import Match
from starlette.types import Scope

from fourfold.calculator import AnyCalculator
from fourfold.web.answer import Answer, work_out
from fourfold.web.extract_reply import with_extract
from fourfold.web.form import Form
from fourfold.web.form_view import FormView
from fourfold.web.handover import Origin
from fourfold.web.link_preview import link_preview
from fourfold.web.links import full_page_query, share_query
from fourfold.web.page_form import page_form
from fourfold.web.request_facts import has_json_body, origin_of, root_of, wants_part
from fourfold.web.result_page import ResultPage
from fourfold.web.small_page import SmallPage
from fourfold.web.submission import Submission, submitted, wants_it_quick
from fourfold.web.table_view import view_grid, view_table
from fourfold.web.templating import render

# A proxy may have only 4 KiB for all of a response's headers, as nginx has by default.
_LONGEST_IN_A_HEADER = 3000


class _PageRoute(APIRoute):
    """Leaves a JSON body to the API's route at the same address."""

    def matches(self, scope: Scope) -> tuple[Match, Scope]:
        match, found = super().matches(scope)
        if match is Match.FULL and has_json_body(Request(scope)):
            return Match.NONE, {}
        return match, found


def page_router(calculator: AnyCalculator, *aliases: str) -> APIRouter:
    router = APIRouter(route_class=_PageRoute, include_in_schema=False)

    async def page(
        request: Request, submission: Annotated[Submission, Depends(submitted)]
    ) -> Response:
        form = page_form(calculator, submission, has_script=wants_part(request))
        if submission.problems:
            answer = Answer(problems=submission.problems)
        else:
            answer = work_out(form, quick=wants_it_quick(form.calculator, request, submission))
        return _respond(request, submission, form, answer)

    for path in (f"/{calculator.name}", *aliases):
        router.add_api_route(path, page, methods=["GET", "POST"])
    return router


def _respond(request: Request, submission: Submission, form: Form, answer: Answer) -> Response:
    calculator, is_part = form.calculator, wants_part(request)
    test, report = submission.test, answer.report
    if small := SmallPage.of(form, test):
        answer = small.fitted(answer)
    view = _view(submission, form, answer, has_script=is_part)
    page = ResultPage(
        root=root_of(request),
        calculator=calculator.name,
        query=share_query(report, test) if report else None,
        not_in_link=report.inputs.left_out_of_link() if report and not test else (),
        origin=Origin(calculator, answer.inputs, form.fields) if answer.inputs else None,
        opened=submission.opened,
        embedded=submission.embed,
        is_part=is_part,
        own_path=test.path if test else "",
    )
    fits = len(page.address) <= _LONGEST_IN_A_HEADER
    if submission.edit == "load" and page.query and fits and not (is_part or form.problems):
        # Or else Back would ask to send the file again.
        return RedirectResponse(page.address, 303)
    is_cut_down = submission.embed or small is not None
    may_wait = submission.draft or is_cut_down
    faults = [each for each in answer.problems if each.type != "missing" or not may_wait]
    # A page that only shows its example has no result to announce.
    is_shared = not is_part and page.query is not None and bool(submission.fields)
    response = render(
        request,
        _template(submission, view, small) if is_part else "calculator.html",
        422 if faults or form.problems else 200,
        calculator=calculator,
        here=test.path if test else f"/{calculator.name}",
        origin="" if is_part else origin_of(request),
        was_posted=request.method == "POST",
        form=view,
        answer=answer,
        page=page,
        embed=submission.embed,
        small=small,
        full_page=full_page_query(form, was_fixed=bool(small)) if is_cut_down else None,
        preview=link_preview(report) if report and is_shared else None,
    )
    if is_part and submission.edit:
        response.headers["HX-Retarget"] = "#workspace"
    if is_part and fits and not answer.problems:
        # For other pages that use htmx. Ours writes its address from the boxes, mistakes too.
        response.headers["HX-Replace-Url"] = page.address
    return with_extract(request, answer.inputs, response) if view.table else response


def _view(submission: Submission, form: Form, answer: Answer, *, has_script: bool) -> FormView:
    table = view_table(form, answer.inputs)
    was_pasted = submission.edit.startswith("paste") and not form.problems
    typed = form.fields | {"pasted": ["" if was_pasted else submission.pasted]}
    if table and form.uploads and not has_script:
        typed |= table.as_fields()
    grid = view_grid(form, answer.inputs, table) if "grid_numbering" in form.fields else None
    return FormView(form, typed, [*answer.problems, *form.problems], table, grid)


def _template(submission: Submission, view: FormView, small: SmallPage | None) -> str:
    if submission.edit:
        return "workspace.html"
    shows_table = view.takes_table and (small is None or "data" in small.asked)
    return "result_and_review.html" if shows_table else "result.html"
