"""Put a request in the form that the routes expect."""

from starlette.types import ASGIApp, Receive, Scope, Send


class Normalise:
    """Serve under `prefix`, whether or not a proxy has stripped it, and answer HEAD like GET."""

    def __init__(self, app: ASGIApp, prefix: str) -> None:
        self.app = app
        self.prefix = prefix

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("method") == "HEAD":
            # FastAPI's routes refuse it, and link checkers use it. The server drops the body.
            scope = {**scope, "method": "GET"}
        if self.prefix and scope["type"] == "http":
            path = scope["path"]
            if path == self.prefix:
                path += "/"
            elif not path.startswith(f"{self.prefix}/"):
                path = self.prefix + path
            # ASGI's `path` includes the root path. `raw_path` is optional, and would be stale.
            scope = {**scope, "root_path": self.prefix, "path": path, "raw_path": None}
        await self.app(scope, receive, send)
