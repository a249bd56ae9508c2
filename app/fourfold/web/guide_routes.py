"""The guide: its contents, its glossary, and its chapters with their live examples."""

from fastapi import APIRouter, HTTPException, Request, Response

from fourfold.content import guide
from fourfold.inputs.decode import group_fields
from fourfold.web.request_facts import wants_part
from fourfold.web.templating import render

router = APIRouter(prefix="/guide", include_in_schema=False)


def runs_calculators(path: str) -> bool:
    """Whether this is a chapter, whose examples may be of any calculator."""
    folder, _, slug = path.partition("/")
    return folder == "guide" and slug in guide.chapters()


@router.get("")
async def contents(request: Request) -> Response:
    return render(request, "guide/contents.html", here="/guide")


@router.get("/terms")
async def terms(request: Request) -> Response:
    return render(request, "guide/terms.html", here="/guide")


@router.get("/{slug}")
async def chapter(request: Request, slug: str, example: str = "") -> Response:
    """`example` names the one whose fields are in the query."""
    found = guide.chapters().get(slug)
    if found is None:
        raise HTTPException(404)
    typed = group_fields(request.query_params.multi_items())
    changed = found.examples.get(example)
    is_part = changed is not None and wants_part(request)
    answers = {
        name: each.work_out(typed if each is changed else {})
        for name, each in found.examples.items()
        if each is changed or not is_part
    }
    return render(
        request,
        "guide/answer.html" if is_part else "guide/chapter.html",
        422 if any(answer.problems for answer in answers.values()) else 200,
        here="/guide",
        chapter=found,
        example=changed,
        answers=answers,
        is_part=is_part,
    )
