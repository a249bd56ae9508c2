"""A site's own tests and look: `/tests`, its logo and its colours."""

import hashlib
import re

from fastapi import APIRouter, HTTPException, Request, Response
from starlette.types import ASGIApp, Receive, Scope, Send

from fourfold.site.colours import stylesheet
from fourfold.site.config import Site
from fourfold.web.request_facts import site_of
from fourfold.web.templating import render

router = APIRouter(include_in_schema=False)

_TEST_PATH = re.compile(r"/tests/([^/.]+)(.*?)/?")


class SiteTests:
    """Give each request its site, and hand `/tests/NAME…` to the routes of its calculator.

    A test thereby has every format. Workers get the site with the request, and never read the file.
    """

    def __init__(self, app: ASGIApp, site: Site) -> None:
        self.app = app
        self.site = site
        # People type addresses in any case.
        self.tests = {name.lower(): test for name, test in site.tests.items()}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http":
            root = scope.get("root_path", "")
            scope = {**scope, "site": self.site}
            found = _TEST_PATH.fullmatch(scope["path"].removeprefix(root))
            if found and (test := self.tests.get(found[1].lower())):
                path = f"{root}/{test.calculator_name}{found[2]}"
                scope = {**scope, "site_test": test, "path": path, "raw_path": None}
        await self.app(scope, receive, send)


@router.get("/tests")
async def list_of_tests(request: Request, embed: str = "") -> Response:
    if not site_of(request).tests:
        raise HTTPException(404)
    return render(request, "tests.html", here="/tests", embed=embed == "1")


@router.get("/site/colours.css")
async def colours(request: Request) -> Response:
    if not (accent := site_of(request).accent):
        raise HTTPException(404)
    return _revalidated(request, stylesheet(accent).encode(), "text/css")


@router.get("/site/logo")
async def logo(request: Request) -> Response:
    if not (image := site_of(request).logo):
        raise HTTPException(404)
    response = _revalidated(request, image.content, image.media_type)
    # An SVG has styles of its own, and must run no script if it is opened alone.
    policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox"
    response.headers["Content-Security-Policy"] = policy
    return response


def _revalidated(request: Request, content: bytes, media_type: str) -> Response:
    tag = f'W/"{hashlib.sha256(content).hexdigest()[:12]}"'
    headers = {"ETag": tag, "Cache-Control": "no-cache"}
    if tag in request.headers.get("if-none-match", ""):
        return Response(status_code=304, headers=headers)
    return Response(content, headers=headers, media_type=media_type)
