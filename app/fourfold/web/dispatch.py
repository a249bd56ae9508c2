"""Decide where a request is answered, so that heavy work never stalls a 2×2 table.

A quick calculator runs on the event loop, a heavy one in a thread, and any large body,
workbook or drawn export in a worker process. Work that proves too long for its place starts
again in the next. Past each queue's length the answer is 503.
"""

import asyncio
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress

from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response

from fourfold.calculator import AnyCalculator
from fourfold.formats.exports import EXPORTS
from fourfold.inputs import progress
from fourfold.web.answer import answer
from fourfold.web.raw_request import RawRequest
from fourfold.web.workers import Worker, WorkerLostError, WorkerPool

# Room for any form of numbers, but not for a table that would take long.
_SMALL_REQUEST = 4096
LARGE_BODY = 128 * 1024
_ANSWERS_A_TURN = 4
# Between the chunks of a large body, so that fast senders leave the loop to others.
_UPLOAD_PAUSE_SECONDS = 0.001
SILENCE_SECONDS = 20.0
UPLOAD_SECONDS = 600.0
WORK_SECONDS = 180.0
# Of processor time. A thread cannot be stopped, and slows the event loop while it runs.
THREAD_SECONDS = 1.5
# An abandoned job that ends this soon spares its worker a restart.
_GRACE_SECONDS = 0.5
# The signatures of zip and OLE files: a small workbook can unpack to a great deal of work.
_WORKBOOK_MARKS = (b"\r\n\r\nPK\x03\x04", b"\r\n\r\n\xd0\xcf\x11\xe0")


def _busy(message: str) -> HTTPException:
    return HTTPException(503, message, headers={"Retry-After": "5"})


class _TooLongError(Exception):
    """Raised where the work reports its progress, which only long work does."""


def _give_up(_stage: str) -> None:
    raise _TooLongError


def _answer_until(listener: Callable[[str], None], raw: RawRequest) -> Response:
    token = progress.listener.set(listener)
    try:
        return answer(raw)
    finally:
        progress.listener.reset(token)


def _answer_briefly(raw: RawRequest) -> Response:
    latest = time.thread_time() + THREAD_SECONDS

    def check(_stage: str) -> None:
        if time.thread_time() >= latest:
            raise _TooLongError

    return _answer_until(check, raw)


class Lane:
    """A bounded queue: `running` jobs at once, and `places` requests in all."""

    def __init__(self, *, running: int, places: int) -> None:
        self.turn = asyncio.Semaphore(running)
        self.free_places = places

    @contextmanager
    def place(self) -> Iterator[None]:
        if self.free_places == 0:
            raise _busy("The server is busy with other large jobs. Try again in a few seconds.")
        self.free_places -= 1
        try:
            yield
        finally:
            self.free_places += 1


class Dispatcher:
    def __init__(self) -> None:
        self.threads = Lane(running=2, places=64)
        self.processes = Lane(running=2, places=8)
        self.workers = WorkerPool()
        self._quick_turn = asyncio.Semaphore(_ANSWERS_A_TURN)

    async def respond(self, calculator: AnyCalculator, suffix: str, request: Request) -> Response:
        with ExitStack() as held:
            body = await self._read_body(request, held) if request.method == "POST" else b""
            raw = RawRequest.of(request, calculator.name, suffix, body)
            if len(body) > LARGE_BODY:
                return await self._in_process(raw, request)
            if any(mark in body for mark in _WORKBOOK_MARKS):
                held.enter_context(self.processes.place())
                return await self._in_process(raw, request)
            if suffix and EXPORTS[suffix].heavy:
                held.enter_context(self.threads.place())
                return await self._in_process(raw, request)
            if not calculator.heavy and len(body) + len(raw.query) <= _SMALL_REQUEST:
                with suppress(_TooLongError):
                    return await self._on_loop(raw)
            held.enter_context(self.threads.place())
            with suppress(_TooLongError):
                return await self._in_thread(raw, request)
            return await self._in_process(raw, request)

    async def _read_body(self, request: Request, held: ExitStack) -> bytes:
        """Take a place as soon as the body proves large, which bounds the memory that waits."""
        chunks: list[bytes] = []
        size, refusal = 0, None
        loop = asyncio.get_running_loop()
        latest = loop.time() + UPLOAD_SECONDS
        try:
            async with asyncio.timeout(SILENCE_SECONDS) as patience:
                async for chunk in request.stream():
                    if size <= LARGE_BODY < size + len(chunk):
                        refusal = self._admit(held)
                    size += len(chunk)
                    # A refused body is still read: the server would otherwise drain it unpaced.
                    chunks += [] if refusal else [chunk]
                    if size > LARGE_BODY:
                        await asyncio.sleep(_UPLOAD_PAUSE_SECONDS)
                    patience.reschedule(min(loop.time() + SILENCE_SECONDS, latest))
        except TimeoutError:
            message = "The upload stalled, so it was dropped. Try again."
            raise HTTPException(408, message, headers={"Connection": "close"}) from None
        if refusal:
            raise refusal
        # Copying megabytes would hold up the loop.
        return await asyncio.to_thread(b"".join, chunks) if size > LARGE_BODY else b"".join(chunks)

    def _admit(self, held: ExitStack) -> HTTPException | None:
        try:
            held.enter_context(self.processes.place())
        except HTTPException as refusal:
            return refusal
        self.workers.warm_up()
        return None

    async def _on_loop(self, raw: RawRequest) -> Response:
        """Keep each turn of the loop short, since it accepts only one new connection a turn."""
        async with self._quick_turn:
            await asyncio.sleep(0)
            return _answer_until(_give_up, raw)

    async def _in_thread(self, raw: RawRequest, request: Request) -> Response:
        had_to_wait = self.threads.turn.locked()
        async with self.threads.turn:
            if had_to_wait and await request.is_disconnected():
                raise ClientDisconnect
            return await asyncio.to_thread(_answer_briefly, raw)

    async def _in_process(self, raw: RawRequest, request: Request) -> Response:
        async with self.processes.turn:
            if await request.is_disconnected():
                raise ClientDisconnect
            with self.workers.borrow() as worker:
                watcher = asyncio.create_task(_stop_when_unwanted(worker, request))
                try:
                    return await asyncio.to_thread(worker.answer, raw)
                except WorkerLostError:
                    raise _busy(
                        "The job was stopped, as it needed more time or memory than this server "
                        "allows. Try again, or with fewer rows or columns."
                    ) from None
                finally:
                    watcher.cancel()


async def _stop_when_unwanted(worker: Worker, request: Request) -> None:
    """Stop the job at its time limit, or once the user has left or typed on."""
    with suppress(TimeoutError):
        async with asyncio.timeout(WORK_SECONDS):
            while (await request.receive())["type"] != "http.disconnect":
                pass
        await asyncio.sleep(_GRACE_SECONDS)
    worker.kill()
