"""What runs in a worker process: the same routes as in the server, under limits."""

import asyncio
import gc
import os
import pickle
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import cache
from typing import BinaryIO, Self

from fastapi import Response
from starlette.types import Message, Receive, Scope

from fourfold.web.errors import describe_without_values
from fourfold.web.routes import create_routes
from fourfold.web.templating import compile_templates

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


def serve() -> None:
    """Make each call that arrives on standard input, until the server has gone."""
    # These are for the server, which then ends its workers.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    # A library that prints must not spoil the replies.
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    with suppress(EOFError):
        while True:
            _call_once(sys.stdin.buffer, replies)


def _call_once(calls: BinaryIO, replies: BinaryIO) -> None:
    """Its own function, so that no job stays in memory until the next."""
    function, arguments = pickle.load(calls)
    pickle.dump(function(*arguments), replies, pickle.HIGHEST_PROTOCOL)
    replies.flush()


def run(job: Job) -> Response | Failure:
    try:
        with _timed():
            return answer(job)
    except MemoryError:
        # Nothing here can be trusted now. The server sees the process end.
        os._exit(1)
    except Exception as error:
        return Failure(describe_without_values(error))


def prepare() -> None:
    if sys.platform != "win32":
        import resource

        # The server's own quick answers come first.
        os.nice(10)
        # A core file would store the rows.
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError, OSError):
            most = resource.getrlimit(resource.RLIMIT_DATA)[1]
            resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, most))
    _routes()
    compile_templates()
    gc.freeze()
    # A failed start is logged. From here on a crash may quote a cell, and so is not.
    nowhere = os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, 1)
    os.dup2(nowhere, 2)


@contextmanager
def _timed() -> Iterator[None]:
    if sys.platform == "win32":
        yield
        return
    signal.alarm(_LAST_RESORT_SECONDS)
    try:
        yield
    finally:
        signal.alarm(0)
