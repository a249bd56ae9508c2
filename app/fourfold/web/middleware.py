"""Put a request in the form that the routes expect."""

from starlette.types import ASGIApp, Receive, Scope, Send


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


class HeadAsGet:
    """FastAPI's routes refuse HEAD, which link checkers use. The server drops the body."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("method") == "HEAD":
            scope = {**scope, "method": "GET"}
        await self.app(scope, receive, send)
