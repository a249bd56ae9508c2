"""What a request's headers, and the middleware before the routes, say about it."""

from urllib.parse import quote

from fastapi import Request

from fourfold.site.config import Site, SiteTest

_NO_SITE = Site()
MULTIPART = "multipart/form-data"
_FORM_TYPES = {"application/x-www-form-urlencoded", MULTIPART}


def root_of(request: Request) -> str:
    """The prefix that a proxy serves the site under. Every address in a page starts with it."""
    return str(request.scope.get("root_path", ""))


def site_of(request: Request) -> Site:
    site: Site = request.scope.get("site", _NO_SITE)
    return site


def site_test_of(request: Request) -> SiteTest | None:
    """The test whose address was asked for, in place of its calculator's."""
    test: SiteTest | None = request.scope.get("site_test")
    return test


def origin_of(request: Request) -> str:
    return f"{request.scope['scheme']}://{quote(request.headers.get('host', ''), safe=':[]')}"


def wants_part(request: Request) -> bool:
    """Whether htmx is asking for a piece of a page."""
    headers = request.headers
    return (
        "hx-request" in headers
        and headers.get("hx-request-type") != "full"
        and "hx-history-restore-request" not in headers
    )


def media_type(request: Request) -> str:
    return request.headers.get("content-type", "").partition(";")[0].strip().lower()


def has_json_body(request: Request) -> bool:
    return request.method == "POST" and media_type(request) not in _FORM_TYPES
