"""What a request's headers say about it."""

from urllib.parse import quote

from fastapi import Request

MULTIPART = "multipart/form-data"
_FORM_TYPES = {"application/x-www-form-urlencoded", MULTIPART}


def root_of(request: Request) -> str:
    """The prefix that a proxy serves the site under. Every address in a page starts with it."""
    return str(request.scope.get("root_path", ""))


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
