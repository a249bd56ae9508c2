"""A request as plain data, so that a thread or another process can answer it."""

from dataclasses import dataclass, field
from typing import Self
from urllib.parse import quote

from starlette.requests import Request

_FORM_TYPES = {"application/x-www-form-urlencoded", "multipart/form-data"}


def root_of(request: Request) -> str:
    """The prefix that a proxy serves the site under. Every address in a page starts with it."""
    return str(request.scope.get("root_path", ""))


def wants_part(request: Request) -> bool:
    """Whether htmx is asking for a piece of a page."""
    headers = request.headers
    return (
        "hx-request" in headers
        and headers.get("hx-request-type") != "full"
        and "hx-history-restore-request" not in headers
    )


@dataclass(frozen=True, kw_only=True)
class RawRequest:
    """`suffix` names an export, and is empty for the page. `wants_part` is set for htmx."""

    calculator: str
    suffix: str
    is_post: bool
    query: bytes = field(repr=False)
    content_type: str
    body: bytes = field(repr=False)
    wants_part: bool
    root: str
    origin: str

    @classmethod
    def of(cls, request: Request, calculator: str, suffix: str, body: bytes) -> Self:
        headers = request.headers
        return cls(
            calculator=calculator,
            suffix=suffix,
            is_post=request.method == "POST",
            query=request.scope["query_string"],
            content_type=headers.get("content-type", ""),
            body=body,
            wants_part=wants_part(request),
            root=root_of(request),
            origin=f"{request.scope['scheme']}://{quote(headers.get('host', ''), safe=':[]')}",
        )

    @property
    def media_type(self) -> str:
        return self.content_type.partition(";")[0].strip().lower()

    @property
    def has_json_body(self) -> bool:
        return self.is_post and self.media_type not in _FORM_TYPES
