"""Read a file in a process of its own, through pipes, where it may crash or run out of memory."""

import json
import os
import subprocess
import sys
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from fourfold.datasets import limits


def run_reader(
    module: str, request: Mapping[str, object], content: bytes
) -> subprocess.CompletedProcess[bytes]:
    """Raises `subprocess.TimeoutExpired`."""
    seconds = limits.READER_SECONDS
    line = json.dumps({**request, "memory": limits.READER_MEMORY, "seconds": seconds})
    return subprocess.run(
        [sys.executable, "-P", "-m", module],
        input=line.encode() + b"\n" + content,
        stdout=subprocess.PIPE,
        # A crash may quote a cell, and nothing that a user enters is logged.
        stderr=subprocess.DEVNULL,
        env={
            **os.environ,
            "PYTHONPATH": os.pathsep.join(filter(None, sys.path)),
            # NumPy would reserve memory for a thread on every core.
            "OPENBLAS_NUM_THREADS": "1",
        },
        timeout=seconds,
        check=False,
    )


def receive_file() -> tuple[dict[str, Any], bytes]:
    """The reader's side: take the request, submit to its limits, and take the file."""
    request = json.loads(sys.stdin.buffer.readline())
    _limit(request["memory"], request["seconds"])
    return request, sys.stdin.buffer.read()


def _limit(memory: int, seconds: int) -> None:
    if sys.platform == "win32":
        return
    import resource

    # No core file, which would store the rows; and an end even if the server has gone.
    wanted = {resource.RLIMIT_CORE: 0, resource.RLIMIT_CPU: seconds + 1, resource.RLIMIT_AS: memory}
    for kind, most in wanted.items():
        with suppress(ValueError, OSError):
            resource.setrlimit(kind, (most, most))
