"""The pages that are not calculators."""

from functools import partial

from fastapi import FastAPI
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import JSONResponse, Response

from fourfold import __version__
from fourfold.content import library, manual
from fourfold.web.guide_routes import add_guide_routes
from fourfold.web.openapi import describe_api
from fourfold.web.raw_request import root_of
from fourfold.web.templating import render


def add_site_routes(app: FastAPI) -> None:
    add_guide_routes(app)
    app.add_route("/faq", _faq)
    app.add_route("/cases", _cases)
    app.add_route("/cases/{slug}", _case)
    for page in manual.SERVED:
        app.add_route(f"/{page}", partial(_manual, page))
    app.add_route("/docs", _docs)
    app.add_route("/openapi.json", _openapi)
    app.add_route("/healthz", _health)


async def _faq(request: Request) -> Response:
    return render(root_of(request), "faq.html", here="/faq")


async def _cases(request: Request) -> Response:
    return render(root_of(request), "cases.html", here="/cases")


async def _case(request: Request) -> Response:
    case = library.cases().get(request.path_params["slug"])
    if case is None:
        raise HTTPException(404)
    return render(root_of(request), "case.html", case=case, here="/cases")


async def _manual(page: str, request: Request) -> Response:
    return render(root_of(request), "manual.html", sections=manual.sections(page), here=f"/{page}")


async def _docs(request: Request) -> Response:
    return render(root_of(request), "docs.html", here="/docs")


async def _openapi(request: Request) -> Response:
    return JSONResponse(describe_api() | {"servers": [{"url": root_of(request) or "/"}]})


async def _health(_: Request) -> Response:
    return JSONResponse({"status": "ok", "version": __version__})
