"""The server's end of one worker process.

A library's pool would hand a job to a worker that is still starting, which takes seconds.
"""

import os
import pickle
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from anyio import to_thread

from fourfold.datasets.isolation import new_pythons_environment

_SERVE = "from fourfold.web.worker_process import serve; serve()"


class WorkerLostError(Exception):
    pass


class Worker:
    def __init__(self) -> None:
        self.idle_since = time.monotonic()
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", _SERVE],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            # So that a workbook's reader ends with it.
            start_new_session=True,
            env=new_pythons_environment(),
        )

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    async def call(self, function: Callable[..., Any], *arguments: object) -> Any:
        """A call that is cancelled or fails ends the worker."""
        try:
            return await to_thread.run_sync(self._call, function, arguments, abandon_on_cancel=True)
        except BaseException:
            self._kill()
            raise
        finally:
            self.idle_since = time.monotonic()

    def _call(self, function: Callable[..., Any], arguments: tuple[object, ...]) -> Any:
        assert self._process.stdin
        assert self._process.stdout
        try:
            pickle.dump((function, arguments), self._process.stdin, pickle.HIGHEST_PROTOCOL)
            self._process.stdin.flush()
            return pickle.load(self._process.stdout)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            raise WorkerLostError from None

    def end(self) -> None:
        # Leaving the block closes the pipes and waits.
        with suppress(OSError), self._process:
            self._kill()

    def _kill(self) -> None:
        if sys.platform == "win32":
            self._process.kill()
        elif self._process.returncode is None:
            with suppress(OSError):
                os.killpg(self._process.pid, signal.SIGKILL)
