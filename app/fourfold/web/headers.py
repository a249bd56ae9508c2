"""The security and privacy headers on every response."""

import base64
import hashlib

from starlette.types import ASGIApp, Message, Receive, Scope, Send

from fourfold.web.settings import ANY_ORIGIN

# Plotly adds an empty <style> element and fills it by script, so only that much is allowed.
_EMPTY_STYLE = f"'sha256-{base64.b64encode(hashlib.sha256(b'').digest()).decode()}'"


def content_security_policy(frame_ancestors: tuple[str, ...]) -> str:
    directives = [
        "default-src 'self'",
        "script-src 'self'",
        f"style-src 'self' {_EMPTY_STYLE}",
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


class SecurityHeaders:
    """Add each header unless the response has set its own."""

    def __init__(self, app: ASGIApp, frame_ancestors: tuple[str, ...]) -> None:
        self.app = app
        self.defaults = [
            (b"content-security-policy", content_security_policy(frame_ancestors).encode()),
            # A link holds the user's inputs: neither other sites nor caches should get them.
            (b"referrer-policy", b"no-referrer"),
            (b"cache-control", b"no-store"),
            (b"x-content-type-options", b"nosniff"),
        ]

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                own = message.get("headers", [])
                names = {name for name, _ in own}
                message["headers"] = [*own, *(h for h in self.defaults if h[0] not in names)]
            await send(message)

        await self.app(scope, receive, send_with_headers)
