"""The pool of worker processes: it gives each job a worker in its turn, and limits its time."""

import asyncio
import math
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress

import anyio
from anyio.abc import TaskGroup
from fastapi import HTTPException, Request, Response
from starlette.requests import ClientDisconnect

from fourfold.web import worker_process
from fourfold.web.errors import BUSY, SERVER_FAULT, logger, unavailable
from fourfold.web.job_queue import MOST_RUNNING, TURNS, JobQueue, Ticket
from fourfold.web.worker import Worker, WorkerLostError
from fourfold.web.worker_process import Job

WORK_SECONDS = 180.0
# An abandoned job that ends this soon spares its worker a restart.
GRACE_SECONDS = 1.5
IDLE_SECONDS = 300.0
_START_SECONDS = 120.0
_TEND_EVERY_SECONDS = 0.2
_AFTER_A_FAILED_START_SECONDS = 5.0
_STOPPED = (
    "The job was stopped, as it needed more time or memory than this server allows. "
    "Try again, or with fewer rows or columns."
)


class Workers:
    def __init__(self) -> None:
        self.queue = JobQueue()
        self.idle: list[Worker] = []
        self._all: set[Worker] = set()
        # One starts at a time, and not at once after a failure.
        self._next_start = 0.0
        self._waiting: dict[Ticket, asyncio.Future[Worker]] = {}

    async def answer(self, job: Job, cost: float, request: Request) -> Response:
        ticket = Ticket(cost, arrived=time.monotonic())
        if not self.queue.has_room_for(ticket):
            raise unavailable(BUSY)
        left = asyncio.create_task(_user_leaves(request))
        try:
            async with self._turn(ticket, left) as worker:
                answered = await _within_its_time(worker, job, left)
        except (TimeoutError, WorkerLostError):
            raise unavailable(_STOPPED, was_stopped=True) from None
        finally:
            left.cancel()
        if isinstance(answered, worker_process.Failure):
            logger.error("A job failed.\n%s", answered.description)
            raise HTTPException(500, SERVER_FAULT)
        return answered

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        """It first waits for its workers, so that a new server's first job does not."""
        try:
            await asyncio.gather(*(self._start_one() for _ in range(TURNS)))
            async with anyio.create_task_group() as tasks:
                tasks.start_soon(self._tend, tasks)
                yield
                tasks.cancel_scope.cancel()
        finally:
            for worker in list(self._all):
                self._end(worker)

    @asynccontextmanager
    async def _turn(self, ticket: Ticket, left: asyncio.Task[None]) -> AsyncIterator[Worker]:
        """A job whose user leaves while it waits is never run."""
        given = self._waiting[ticket] = asyncio.get_running_loop().create_future()
        self.queue.tickets.append(ticket)
        self._hand_out()
        is_fit = True
        try:
            if not given.done():
                await asyncio.wait([given, left], return_when=asyncio.FIRST_COMPLETED)
            if left.done():
                raise ClientDisconnect
            is_fit = False
            yield given.result()
            is_fit = True
        finally:
            self.queue.tickets.remove(ticket)
            del self._waiting[ticket]
            if given.done() and not given.exception():
                (self.idle.append if is_fit else self._end)(given.result())
            self._hand_out()

    def _hand_out(self) -> None:
        for worker in [each for each in self.idle if not each.is_alive]:
            self._end(worker)
        while ticket := self.queue.next_to_start(len(self.idle), now := time.monotonic()):
            ticket.started = now
            # The one that was used last, so that those to spare grow old and end.
            self._waiting[ticket].set_result(self.idle.pop())

    async def _tend(self, tasks: TaskGroup) -> None:
        """Workers start here and never for one job, which takes whichever is ready first."""
        while True:
            self._hand_out()
            now, count = time.monotonic(), len(self._all)
            needs_another = count < TURNS or (count < MOST_RUNNING and self.queue.startable(now))
            if needs_another and now > self._next_start:
                self._next_start = math.inf
                tasks.start_soon(self._start_one)
            elif len(self.idle) > TURNS and now - self.idle[0].idle_since > IDLE_SECONDS:
                self._end(self.idle[0])
            await anyio.sleep(_TEND_EVERY_SECONDS)

    async def _start_one(self) -> None:
        try:
            worker = await _ready_worker()
        except (OSError, WorkerLostError):
            logger.error("A worker could not start. With no error above, memory may be short.")
            self._refuse_those_left_waiting()
            self._next_start = time.monotonic() + _AFTER_A_FAILED_START_SECONDS
        else:
            self._all.add(worker)
            self.idle.append(worker)
            self._hand_out()
            self._next_start = 0.0

    def _refuse_those_left_waiting(self) -> None:
        now = time.monotonic()
        for ticket in self.queue.startable(now):
            ticket.started = now
            self._waiting[ticket].set_exception(unavailable(BUSY))

    def _end(self, worker: Worker) -> None:
        self._all.discard(worker)
        with suppress(ValueError):
            self.idle.remove(worker)
        worker.end()


async def _ready_worker() -> Worker:
    worker = Worker()
    try:
        with anyio.fail_after(_START_SECONDS):
            await worker.call(worker_process.prepare)
    except BaseException:
        worker.end()
        raise
    return worker


async def _user_leaves(request: Request) -> None:
    """Or types on, which makes the page abandon its request."""
    while (await request.receive())["type"] != "http.disconnect":
        pass


async def _within_its_time(
    worker: Worker, job: Job, left: asyncio.Task[None]
) -> Response | worker_process.Failure:
    with anyio.fail_after(WORK_SECONDS) as limit:

        def shorten(_: object) -> None:
            limit.deadline = min(limit.deadline, anyio.current_time() + GRACE_SECONDS)

        left.add_done_callback(shorten)
        try:
            answered: Response | worker_process.Failure = await worker.call(worker_process.run, job)
        finally:
            left.remove_done_callback(shorten)
    return answered
