"""The security and privacy headers on every response, and those for other sites' scripts."""

import base64
import hashlib
import re

from starlette.middleware.cors import CORSMiddleware
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from fourfold.web.settings import ANY_ORIGIN


def allowing_inline(text: str) -> str:
    """The source in a policy for a style or a script of exactly this text."""
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"


def content_security_policy(frame_ancestors: tuple[str, ...]) -> str:
    directives = [
        "default-src 'self'",
        "script-src 'self'",
        # Plotly adds an empty <style> element and fills it by script, so only that much is allowed.
        f"style-src 'self' {allowing_inline('')}",
        # Swagger UI's icons are data: addresses, and Plotly draws its PNG from a blob.
        "img-src 'self' data: blob:",
        "object-src 'none'",
        "base-uri 'none'",
        "form-action 'self'",
    ]
    # "frame-ancestors *" would still refuse a page opened from a file, so say nothing instead.
    if frame_ancestors != ANY_ORIGIN:
        directives.append(f"frame-ancestors {' '.join(frame_ancestors)}")
    return "; ".join(directives)


def allowing_scripts(app: ASGIApp, origins: tuple[str, ...]) -> ASGIApp:
    """Let scripts on these sites read the answers. There are no cookies for them to send."""
    if not origins:
        return app
    patterns = [
        re.escape(origin).replace(r"\*\.", r"([a-z0-9-]+\.)+").replace(r":\*", r"(:[0-9]+)?")
        for origin in origins
    ]
    return CORSMiddleware(
        app,
        allow_origins=origins,
        allow_origin_regex="|".join(patterns),
        allow_methods=["GET", "POST"],
        expose_headers=["Content-Disposition", "Retry-After"],
    )


def _default_headers(frame_ancestors: tuple[str, ...]) -> list[tuple[bytes, bytes]]:
    return [
        (b"content-security-policy", content_security_policy(frame_ancestors).encode()),
        # A link holds the user's inputs: neither other sites nor caches should get them.
        (b"referrer-policy", b"no-referrer"),
        (b"cache-control", b"no-store"),
        (b"x-content-type-options", b"nosniff"),
    ]


class SecurityHeaders:
    """Add each header unless the response has set its own."""

    def __init__(self, app: ASGIApp, frame_ancestors: tuple[str, ...]) -> None:
        self.app = app
        self.defaults = _default_headers(frame_ancestors)
        # The Embed dialog frames its preview, whoever else may frame the pages.
        self.for_a_preview = _default_headers(
            ANY_ORIGIN if frame_ancestors == ANY_ORIGIN else ("'self'",)
        )

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        is_preview = scope.get("query_string", b"").endswith(b"&preview=1")
        defaults = self.for_a_preview if is_preview else self.defaults

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                own = message.get("headers", [])
                names = {name for name, _ in own}
                message["headers"] = [*own, *(h for h in defaults if h[0] not in names)]
            await send(message)

        await self.app(scope, receive, send_with_headers)
