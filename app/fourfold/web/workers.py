"""The queues for AnyIO's pool of worker processes, and the limit on a job's time."""

import asyncio
import os
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, contextmanager, suppress

import anyio
from anyio import to_process
from fastapi import HTTPException, Request, Response
from starlette.requests import ClientDisconnect

from fourfold.web import worker_process
from fourfold.web.errors import SERVER_FAULT, logger
from fourfold.web.worker_process import Job

WORK_SECONDS = 180.0
# An abandoned job that ends this soon spares its worker a restart.
GRACE_SECONDS = 1.5
_TURNS = 2
# Each call also drops the last job from a worker's memory, and lets AnyIO end the idle others.
_WARM_EVERY_SECONDS = 120


def _busy(message: str) -> HTTPException:
    return HTTPException(503, message, headers={"Retry-After": "5"})


class Lane:
    """A bounded queue: `places` requests in all, which wait for a `turn`."""

    def __init__(self, turn: asyncio.Semaphore, places: int) -> None:
        self.turn = turn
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


class Workers:
    def __init__(self) -> None:
        self.short = Lane(asyncio.Semaphore(_TURNS), places=64)
        self.long = Lane(asyncio.Semaphore(_TURNS), places=64)
        self.large = Lane(asyncio.Semaphore(_TURNS), places=8)
        self.drawn = Lane(self.large.turn, places=64)
        self._processes = anyio.CapacityLimiter(3 * _TURNS)
        self._worker_lost = asyncio.Event()
        # AnyIO's workers inherit these. The second keeps the working folder off the import path.
        os.environ.update(OPENBLAS_NUM_THREADS="1", PYTHONSAFEPATH="1")

    async def answer(self, lane: Lane, job: Job, request: Request) -> Response:
        async with lane.turn:
            if await request.is_disconnected():
                raise ClientDisconnect
            answered = None
            with anyio.move_on_after(WORK_SECONDS) as limit, suppress(anyio.BrokenWorkerProcess):
                watcher = asyncio.create_task(_shorten_once_unwanted(limit, request))
                try:
                    answered = await to_process.run_sync(
                        worker_process.run, job, cancellable=True, limiter=self._processes
                    )
                finally:
                    watcher.cancel()
        if answered is None:
            self._worker_lost.set()
            raise _busy(
                "The job was stopped, as it needed more time or memory than this server allows. "
                "Try again, or with fewer rows or columns."
            )
        if isinstance(answered, worker_process.Failure):
            logger.error("A job failed.\n%s", answered.description)
            raise HTTPException(500, SERVER_FAULT)
        return answered

    @asynccontextmanager
    async def kept_warm(self) -> AsyncIterator[None]:
        """A worker takes seconds to start, which no keystroke should wait for."""
        async with anyio.create_task_group() as tasks:
            tasks.start_soon(self._keep_warm)
            yield
            tasks.cancel_scope.cancel()

    async def _keep_warm(self) -> None:
        while True:
            self._worker_lost.clear()
            async with anyio.create_task_group() as tasks:
                for _ in range(_TURNS):
                    tasks.start_soon(self._warm_one)
            with anyio.move_on_after(_WARM_EVERY_SECONDS):
                await self._worker_lost.wait()

    async def _warm_one(self) -> None:
        """Take a turn, so that a job waits for this worker and does not start another."""
        async with self.short.turn:
            # AnyIO loses a worker that is cancelled as it starts. A job reports a failed start.
            with anyio.CancelScope(shield=True), suppress(anyio.BrokenWorkerProcess, OSError):
                await to_process.run_sync(worker_process.prepare, limiter=self._processes)


async def _shorten_once_unwanted(limit: anyio.CancelScope, request: Request) -> None:
    """The user has left, or typed on."""
    while (await request.receive())["type"] != "http.disconnect":
        pass
    limit.deadline = min(limit.deadline, anyio.current_time() + GRACE_SECONDS)
