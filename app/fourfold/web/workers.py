"""Worker processes for large requests. They start on demand, and talk through pipes alone."""

import logging
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO, cast

from starlette.responses import Response

from fourfold.web.raw_request import RawRequest

_IDLE_SECONDS = 120
_MOST_IDLE = 2
MEMORY = 2 * 2**30
# Beyond the server's own limit on a job, for when the server has gone.
_LAST_RESORT_SECONDS = 240


class WorkerLostError(Exception):
    """The process ended before it answered."""


class Worker:
    def __init__(self) -> None:
        # -P keeps the working folder off the import path.
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            # Out of reach of Ctrl+C. A session of its own would undo its low priority on Linux.
            process_group=None if sys.platform == "win32" else 0,
        )
        self._requests = cast(IO[bytes], self.process.stdin)
        self._responses = cast(IO[bytes], self.process.stdout)
        self.killed = False

    @property
    def alive(self) -> bool:
        return not self.killed and self.process.poll() is None

    def answer(self, request: RawRequest) -> Response:
        try:
            pickle.dump(request, self._requests, pickle.HIGHEST_PROTOCOL)
            self._requests.flush()
            response: Response | None = pickle.load(self._responses)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            self.kill()
            raise WorkerLostError from None
        if response is None:
            raise RuntimeError("The worker failed, and has logged where.")
        return response

    def kill(self) -> None:
        self.killed = True
        self.process.kill()

    def close(self) -> None:
        self.kill()
        self.process.wait()
        for pipe in (self._requests, self._responses):
            with suppress(OSError):
                pipe.close()


class WorkerPool:
    """Keeps a worker warm between requests, and lets it go when no one has needed it."""

    def __init__(self) -> None:
        self._idle: dict[Worker, threading.Timer] = {}

    def warm_up(self) -> None:
        """Let a worker load while an upload is still arriving."""
        if not self._idle:
            self._rest(Worker())

    @contextmanager
    def borrow(self) -> Iterator[Worker]:
        worker = self._take()
        try:
            yield worker
        except BaseException:
            # It may still be mid-answer, and the next user must never get that.
            worker.close()
            raise
        if worker.alive and len(self._idle) < _MOST_IDLE:
            self._rest(worker)
        else:
            worker.close()

    def close(self) -> None:
        for worker in list(self._idle):
            self._retire(worker)

    def _take(self) -> Worker:
        with suppress(KeyError):
            while True:
                worker, timer = self._idle.popitem()
                timer.cancel()
                if worker.alive:
                    return worker
                worker.close()
        return Worker()

    def _rest(self, worker: Worker) -> None:
        timer = self._idle[worker] = threading.Timer(_IDLE_SECONDS, self._retire, [worker])
        timer.daemon = True
        timer.start()

    def _retire(self, worker: Worker) -> None:
        if timer := self._idle.pop(worker, None):
            timer.cancel()
            worker.close()


def _limit() -> None:
    if sys.platform == "win32":
        return
    import resource

    # The server's own quick answers come first.
    os.nice(10)
    # A core file would store the rows.
    for kind, most in {resource.RLIMIT_CORE: 0, resource.RLIMIT_DATA: MEMORY}.items():
        with suppress(ValueError, OSError):
            resource.setrlimit(kind, (most, most))


def _end_in(seconds: int) -> None:
    """0 calls it off."""
    if sys.platform != "win32":
        signal.alarm(seconds)


def _serve() -> None:
    """Answer requests until the server closes the pipe."""
    _limit()
    from fourfold.web.answer import answer
    from fourfold.web.guards import describe_without_values

    logging.getLogger("python_multipart").setLevel(logging.CRITICAL)
    requests, responses = sys.stdin.buffer, sys.stdout.buffer
    while requests.peek(1):  # type: ignore[union-attr]
        response = None
        _end_in(_LAST_RESORT_SECONDS)
        try:
            response = answer(pickle.load(requests))
        except MemoryError:
            return
        except Exception as error:
            logging.getLogger("fourfold").error("A job failed.\n%s", describe_without_values(error))
        pickle.dump(response, responses, pickle.HIGHEST_PROTOCOL)
        responses.flush()
        _end_in(0)


if __name__ == "__main__":
    with suppress(BrokenPipeError):
        _serve()
