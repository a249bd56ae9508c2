"""Choose where a request is answered, before any work starts: here, or in a worker process.

Only a few numbers for a quick calculator are worked out here, so nothing stalls a 2×2 table.
"""

import asyncio
import re
from contextlib import ExitStack

from fastapi import HTTPException, Request
from starlette.types import ASGIApp, Receive, Scope, Send

from fourfold.calculator import AnyCalculator
from fourfold.catalogue import CALCULATORS, HOME
from fourfold.datasets.workbook import WORKBOOK_SIGNATURE
from fourfold.formats.exports import EXPORTS
from fourfold.tables.table_inputs import WithTable
from fourfold.web import guide_routes
from fourfold.web.body import LARGE_BODY, read_body
from fourfold.web.errors import on_http_error
from fourfold.web.request_facts import root_of
from fourfold.web.submission import Submission, read_submission, wants_it_quick
from fourfold.web.worker_process import Job, receiving
from fourfold.web.workers import Lane, Workers

# Room for any form of numbers, and for a table of a few hundred rows.
_INLINE_REQUEST, _SHORT_REQUEST = 4 * 1024, 16 * 1024
_ANSWERS_A_TURN = 8
# A small workbook, or SPSS or Stata file, can unpack to a great deal of work.
_UPLOADED_WORKBOOK = re.compile(rb"\r\n\r\n(?:" + WORKBOOK_SIGNATURE + rb")")


class Jobs:
    def __init__(self, app: ASGIApp, workers: Workers, max_bytes: int) -> None:
        self.app = app
        self.workers = workers
        self.max_bytes = max_bytes
        self._inline_turn = asyncio.Semaphore(_ANSWERS_A_TURN)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)
        request = Request(scope, receive)
        try:
            with ExitStack() as held:
                body = await self._body(request, held)
                lane = self._lane(request, body)
                if lane is None:
                    return await self._inline(scope, receiving(body, then=receive), send)
                if len(body) <= LARGE_BODY:  # A large one has its place already.
                    held.enter_context(lane.place())
                response = await self.workers.answer(lane, Job.of(scope, body), request)
        except HTTPException as refusal:
            response = await on_http_error(request, refusal)
        return await response(scope, receive, send)

    async def _body(self, request: Request, held: ExitStack) -> bytes:
        """A large body takes its place as it arrives, which bounds the memory that waits."""
        if request.method != "POST":
            return b""
        return await read_body(
            request, self.max_bytes, lambda: held.enter_context(self.workers.large.place())
        )

    def _lane(self, request: Request, body: bytes) -> Lane | None:
        """None for work that is done here."""
        if len(body) > LARGE_BODY or _UPLOADED_WORKBOOK.search(body):
            return self.workers.large
        path = request.scope["path"].removeprefix(root_of(request)).removeprefix("/")
        name, _, suffix = path.partition(".")
        calculator = CALCULATORS.get(name.partition("/")[0] or HOME.name)
        if calculator is None:
            return self.workers.short if guide_routes.runs_calculators(path) else None
        if suffix in EXPORTS and EXPORTS[suffix].heavy:
            return self.workers.drawn
        size = len(body) + len(request.scope["query_string"])
        if size > _SHORT_REQUEST:
            return self.workers.long
        sent = read_submission(request, body)
        if calculator.finish and (suffix or not wants_it_quick(request, sent)):
            return self.workers.long
        return (
            None if size <= _INLINE_REQUEST and _is_light(calculator, sent) else self.workers.short
        )

    async def _inline(self, scope: Scope, receive: Receive, send: Send) -> None:
        """Keep each turn of the loop short, since it accepts only one new connection a turn."""
        await self._inline_turn.acquire()
        asyncio.get_running_loop().call_soon(self._inline_turn.release)
        await self.app(scope, receive, send)


def _is_light(calculator: AnyCalculator, sent: Submission) -> bool:
    model = calculator.inputs
    needs_table = issubclass(model, WithTable) and not model.table_is_optional
    has_table = sent.uploads or sent.saved or "data" in {*sent.fields, *(sent.json or ())}
    # A button may bring a table back from another tab.
    may_get_table = sent.edit and "kept" in sent.fields and issubclass(model, WithTable)
    return not (calculator.heavy or needs_table or has_table or may_get_table)
