"""The guide: its contents, its glossary, and its chapters with their live examples."""

import asyncio

from fastapi import FastAPI
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response

from fourfold.content import guide
from fourfold.inputs.decode import group_fields
from fourfold.web.dispatch import Lane
from fourfold.web.raw_request import root_of, wants_part
from fourfold.web.templating import render


def add_guide_routes(app: FastAPI) -> None:
    app.add_route("/guide", _contents)
    app.add_route("/guide/terms", _terms)
    app.add_route("/guide/{slug}", _chapter)


async def _contents(request: Request) -> Response:
    return render(root_of(request), "guide/contents.html", here="/guide")


async def _terms(request: Request) -> Response:
    return render(root_of(request), "guide/terms.html", here="/guide")


async def _chapter(request: Request) -> Response:
    """An example may run a heavy calculator, so a chapter waits in the same queue."""
    lane: Lane = request.app.state.dispatcher.threads
    with lane.place():
        async with lane.turn:
            return await asyncio.to_thread(_render_chapter, request)


def _render_chapter(request: Request) -> Response:
    """`example` names the one whose fields are in the query."""
    chapter = guide.chapters().get(request.path_params["slug"])
    if chapter is None:
        raise HTTPException(404)
    typed = group_fields(request.query_params.multi_items())
    changed = chapter.examples.get(request.query_params.get("example", ""))
    is_part = changed is not None and wants_part(request)
    outcomes = {
        name: example.work_out(typed if example is changed else {})
        for name, example in chapter.examples.items()
        if example is changed or not is_part
    }
    return render(
        root_of(request),
        "guide/outcome.html" if is_part else "guide/chapter.html",
        422 if any(outcome.problems for outcome in outcomes.values()) else 200,
        here="/guide",
        chapter=chapter,
        example=changed,
        outcomes=outcomes,
        is_part=is_part,
    )
