"""Read a file in a process of its own, where it may crash or run out of memory.

The process is a fork where that is safe, and otherwise a new Python, which is slow to start.
"""

import gc
import json
import os
import select
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any, NoReturn

from fourfold.datasets import limits

# From a request and a file to the parts of the reply.
Reader = Callable[[dict[str, Any], bytes], Sequence[bytes | bytearray]]


def run_reader(module: str, request: dict[str, Any], content: bytes) -> bytes | None:
    """The reply of the module's `answer`, or None if its process died. Raises `TimeoutError`."""
    if _can_fork():
        return _in_a_fork(import_module(module).answer, request, content)
    return _in_a_new_python(module, request, content)


def serve(reader: Reader) -> None:
    """A new Python's side: take the request, submit to its limits, and take the file."""
    request = json.loads(sys.stdin.buffer.readline())
    _limit(request["memory"], request["seconds"])
    sys.stdout.buffer.writelines(reader(request, sys.stdin.buffer.read()))


def new_pythons_environment() -> dict[str, str]:
    return {
        **os.environ,
        "PYTHONPATH": os.pathsep.join(filter(None, sys.path)),
        # NumPy would start a thread on every core, and reserve memory for each.
        "OPENBLAS_NUM_THREADS": "1",
    }


def _can_fork() -> bool:
    """Another thread could hold a lock, which nothing in the fork would ever release."""
    threads = Path("/proc/self/task")
    return sys.platform == "linux" and threads.is_dir() and len(list(threads.iterdir())) == 1


def _in_a_new_python(module: str, request: dict[str, Any], content: bytes) -> bytes | None:
    seconds = limits.READER_SECONDS
    line = json.dumps({**request, "memory": limits.READER_MEMORY, "seconds": seconds})
    try:
        child = subprocess.run(
            [sys.executable, "-P", "-m", module],
            input=line.encode() + b"\n" + content,
            stdout=subprocess.PIPE,
            # A crash may quote a cell, and nothing that a user enters is logged.
            stderr=subprocess.DEVNULL,
            env=new_pythons_environment(),
            timeout=seconds,
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise TimeoutError from None
    return None if child.returncode else child.stdout


def _in_a_fork(reader: Reader, request: dict[str, Any], content: bytes) -> bytes | None:
    deadline = time.monotonic() + limits.READER_SECONDS
    ours, theirs = os.pipe()
    with os.fdopen(ours, "rb", buffering=0):
        with os.fdopen(theirs, "wb", buffering=0):
            if not (child := os.fork()):
                _answer_and_exit(lambda: reader(request, content), theirs)
        try:
            reply = _read_until(deadline, ours)
        except BaseException:
            os.kill(child, signal.SIGKILL)
            raise
        finally:
            _, status = os.waitpid(child, 0)
    return None if status else reply


def _answer_and_exit(answer: Callable[[], Sequence[bytes | bytearray]], pipe: int) -> NoReturn:
    """Whatever happens, the fork must not go on with its parent's work."""
    try:
        # Collecting the parent's objects would copy their pages, and could run their finalisers.
        gc.freeze()
        _keep_only(pipe)
        _limit(_address_space() + limits.READER_MEMORY, limits.READER_SECONDS)
        with os.fdopen(pipe, "wb", closefd=False) as reply:
            reply.writelines(answer())
        os._exit(0)
    finally:
        os._exit(1)


def _address_space() -> int:
    pages = int(Path("/proc/self/statm").read_bytes().split()[0])
    return pages * os.sysconf("SC_PAGESIZE")


def _keep_only(pipe: int) -> None:
    """A crash may quote a cell to the log. And a worker's pipes must close when the worker ends."""
    nowhere = os.open(os.devnull, os.O_RDWR)
    for stream in {0, 1, 2} - {pipe}:
        os.dup2(nowhere, stream)
    os.closerange(3, pipe)
    os.closerange(max(pipe + 1, 3), os.sysconf("SC_OPEN_MAX"))


def _read_until(deadline: float, pipe: int) -> bytes:
    poll, parts = select.poll(), list[bytes]()
    poll.register(pipe, select.POLLIN)
    while (left := deadline - time.monotonic()) > 0 and poll.poll(1000 * left):
        if not (part := os.read(pipe, 1 << 16)):
            return b"".join(parts)
        parts.append(part)
    raise TimeoutError


def _limit(memory: int, seconds: int) -> None:
    if sys.platform == "win32":
        return
    import resource

    # No core file, which would store the rows; and an end even if the server has gone.
    wanted = {resource.RLIMIT_CORE: 0, resource.RLIMIT_CPU: seconds + 1, resource.RLIMIT_AS: memory}
    for kind, most in wanted.items():
        with suppress(ValueError, OSError):
            resource.setrlimit(kind, (most, most))
