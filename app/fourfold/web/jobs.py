"""Choose where a request is answered, before any work starts: here, or in a worker process.

Only a few numbers for a quick calculator are worked out here, so nothing stalls a 2×2 table.
"""

import asyncio
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from fastapi import Request
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Receive, Scope, Send

from fourfold.web.body import read_body
from fourfold.web.errors import BUSY, on_http_error, unavailable
from fourfold.web.job_cost import cost_of
from fourfold.web.worker_process import Job, receiving
from fourfold.web.workers import Workers

# Of the largest size allowed. More of them can be held if they are smaller.
LARGE_BODIES_HELD = 8
_ANSWERS_A_TURN = 8
_STOPPING = "The server is stopping or restarting. Try again in a few seconds."


class Jobs:
    def __init__(self, app: ASGIApp, workers: Workers, max_bytes: int) -> None:
        self.app = app
        self.workers = workers
        self.max_bytes = max_bytes
        self._bytes_held = 0
        self._inline_turn = asyncio.Semaphore(_ANSWERS_A_TURN)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)
        request = Request(scope, receive)
        try:
            with ExitStack() as held:
                body = await self._body(request, held)
                cost = cost_of(request, body)
                if cost is not None:
                    response = await self.workers.answer(Job.of(scope, body), cost, request)
        except HTTPException as refusal:
            response = await on_http_error(request, refusal)
        except asyncio.CancelledError:
            # This is how the server ends the requests that outlast its shutdown.
            response = await on_http_error(request, unavailable(_STOPPING))
        else:
            if cost is None:
                return await self._inline(scope, receiving(body, then=receive), send)
        return await response(scope, receive, send)

    async def _body(self, request: Request, held: ExitStack) -> bytes:
        if request.method != "POST":
            return b""
        return await read_body(
            request, self.max_bytes, lambda: held.enter_context(self._room_for(request))
        )

    @contextmanager
    def _room_for(self, request: Request) -> Iterator[None]:
        """A large body takes its room as it arrives, which bounds the memory that waits."""
        declared = request.headers.get("content-length", "")
        size = int(declared) if declared.isdecimal() else self.max_bytes
        if self._bytes_held + size > LARGE_BODIES_HELD * self.max_bytes:
            raise unavailable(BUSY)
        self._bytes_held += size
        try:
            yield
        finally:
            self._bytes_held -= size

    async def _inline(self, scope: Scope, receive: Receive, send: Send) -> None:
        """Keep each turn of the loop short, since it accepts only one new connection a turn."""
        await self._inline_turn.acquire()
        asyncio.get_running_loop().call_soon(self._inline_turn.release)
        await self.app(scope, receive, send)
