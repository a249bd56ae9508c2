"""What runs in a worker process: the same routes as in the server, under limits."""

import asyncio
import gc
import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import cache
from typing import Self

from fastapi import Response
from starlette.types import Message, Receive, Scope

from fourfold.web.errors import describe_without_values
from fourfold.web.routes import create_routes

MEMORY = 2 * 2**30
# Beyond the server's own limit on a job, for when the server has gone.
_LAST_RESORT_SECONDS = 240
_PLAIN_DATA = ("type", "method", "scheme", "root_path", "path", "query_string", "headers")
_OF_THE_SITE = ("site", "site_test")

_routes = cache(create_routes)


@dataclass(frozen=True)
class Job:
    """A request as plain data, which can cross to another process."""

    scope: Scope = field(repr=False)
    body: bytes = field(repr=False)

    @classmethod
    def of(cls, scope: Scope, body: bytes) -> Self:
        names = (*_PLAIN_DATA, *_OF_THE_SITE)
        return cls({name: scope[name] for name in names if name in scope}, body)


@dataclass(frozen=True)
class Failure:
    """An unexpected exception, for the server's log. The exception itself may quote input."""

    description: str


def receiving(body: bytes, then: Receive) -> Receive:
    """Give the routes a body that has been read already."""
    waiting = [{"type": "http.request", "body": body}]

    async def receive() -> Message:
        return waiting.pop() if waiting else await then()

    return receive


def answer(job: Job) -> Response:
    messages: list[Message] = []

    async def send(message: Message) -> None:
        messages.append(message)

    asyncio.run(_routes()(dict(job.scope), receiving(job.body, then=asyncio.Future), send))
    start, *parts = messages
    response = Response(b"".join(part["body"] for part in parts), start["status"])
    response.raw_headers = start["headers"]
    return response


def run(job: Job) -> Response | Failure:
    prepare()
    try:
        with _limited():
            return answer(job)
    except MemoryError:
        # Nothing here can be trusted now. The server sees the process end.
        os._exit(1)
    except Exception as error:
        return Failure(describe_without_values(error))


@cache
def prepare() -> None:
    # Ctrl+C is for the server, which then ends its workers.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform != "win32":
        import resource

        # The server's own quick answers come first.
        os.nice(10)
        # A core file would store the rows.
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    _routes()
    gc.freeze()


@contextmanager
def _limited() -> Iterator[None]:
    """Only during a job: AnyIO's worker hangs if it runs out of memory while it receives one."""
    if sys.platform == "win32":
        yield
        return
    import resource

    before = resource.getrlimit(resource.RLIMIT_DATA)
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, before[1]))
    signal.alarm(_LAST_RESORT_SECONDS)
    try:
        yield
    finally:
        signal.alarm(0)
        resource.setrlimit(resource.RLIMIT_DATA, before)
