"""The pages that are not calculators."""

from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.responses import JSONResponse

from fourfold import __version__
from fourfold.content import library, manual
from fourfold.web.request_facts import root_of
from fourfold.web.templating import render

router = APIRouter(include_in_schema=False)


@router.get("/calculators")
async def calculators(request: Request) -> Response:
    return render(request, "calculators.html", here="/calculators")


@router.get("/faq")
async def faq(request: Request) -> Response:
    return render(request, "faq.html", here="/faq")


@router.get("/cases")
async def cases(request: Request) -> Response:
    return render(request, "cases.html", here="/cases")


@router.get("/cases/{slug}")
async def case(request: Request, slug: str) -> Response:
    if slug not in library.cases():
        raise HTTPException(404)
    return render(request, "case.html", case=library.cases()[slug], here="/cases")


@router.get("/methods")
async def methods(request: Request) -> Response:
    return render(request, "manual.html", sections=manual.sections("methods"), here="/methods")


@router.get("/validation")
async def validation(request: Request) -> Response:
    return render(request, "manual.html", sections=manual.sections("validation"))


@router.get("/docs")
async def docs(request: Request) -> Response:
    return render(request, "docs.html", here="/docs")


# Not async, so that the first one is built in a thread.
@router.get("/openapi.json")
def openapi(request: Request) -> Response:
    return JSONResponse(request.app.openapi() | {"servers": [{"url": root_of(request) or "/"}]})


@router.get("/healthz")
async def health() -> dict[str, str]:
    return {"status": "ok", "version": __version__}
