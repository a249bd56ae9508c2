"""Everything that stands between the server and the routes."""

import logging
from typing import Any

from fastapi import FastAPI
from starlette.middleware.gzip import GZipMiddleware
from starlette.types import ASGIApp, Receive, Scope, Send

from fourfold.web.assets import STATIC
from fourfold.web.guards import BodyLimit, QuietErrors
from fourfold.web.headers import SecurityHeaders
from fourfold.web.settings import Settings
from fourfold.web.static_files import CompressedStaticFiles

# An environment variable, or an agent on the host, could otherwise export every query string.
QUIET_FASTAPI_OPTIONS: dict[str, Any] = {
    "telemetry": {
        "auto_configure": False,
        "logs": False,
        "metrics": False,
        "operation_spans": False,
        "tracing": False,
    }
}


def install(app: FastAPI, settings: Settings) -> None:
    """Mount /static and wrap the app. Each middleware goes around those added before it."""
    app.mount("/static", CompressedStaticFiles(directory=STATIC), name="static")
    app.add_middleware(BodyLimit, max_bytes=settings.max_body_bytes)
    app.add_middleware(GZipMiddleware, minimum_size=1024, compresslevel=4)
    app.add_middleware(QuietErrors)
    app.add_middleware(SecurityHeaders, frame_ancestors=settings.frame_ancestors)
    if settings.root_path:
        app.add_middleware(RootPath, prefix=settings.root_path)
    _keep_uploads_private()


def _keep_uploads_private() -> None:
    # The parser's warnings quote bytes of a malformed upload.
    logging.getLogger("python_multipart").setLevel(logging.CRITICAL)


class RootPath:
    """Serve under a prefix, whether or not the proxy in front has stripped it."""

    def __init__(self, app: ASGIApp, prefix: str) -> None:
        self.app = app
        self.prefix = prefix

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http":
            path = scope["path"]
            if path == self.prefix:
                path += "/"
            elif not path.startswith(f"{self.prefix}/"):
                path = self.prefix + path
            # ASGI's `path` includes the root path. `raw_path` is optional, and would be stale.
            scope = {**scope, "root_path": self.prefix, "path": path, "raw_path": None}
        await self.app(scope, receive, send)
