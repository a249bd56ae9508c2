"""A server on loopback for the benchmarks, and its memory."""

import re
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Server:
    address: str
    pid: int

    def processes(self) -> list[int]:
        """The server and everything that it started. Linux only."""
        found = [self.pid]
        for pid in found:
            for children in Path(f"/proc/{pid}/task").glob("*/children"):
                found += map(int, children.read_text().split())
        return found

    def megabytes(self, measure: str = "VmRSS") -> float:
        """Sum the processes' resident memory; or with VmHWM, each one's peak."""
        statuses = (Path(f"/proc/{pid}/status").read_text() for pid in self.processes())
        sizes = (re.search(rf"{measure}:\s+(\d+)", status) for status in statuses)
        return sum(int(size[1]) for size in sizes if size) * 1024 / 1e6


@contextmanager
def running_server() -> Iterator[Server]:
    command = [sys.executable, "-m", "fourfold", "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            address = re.search(r"http://\S+", process.stdout.readline())[0]
            yield Server(address.removesuffix("/"), process.pid)
        finally:
            process.terminate()
