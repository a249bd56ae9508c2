"""A server on loopback for the benchmarks, and its memory."""

import os
import re
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import httpx

FOURFOLD = (sys.executable, "-m", "fourfold", "serve", "--port", "0")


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

    def cpu_seconds(self) -> float:
        """What the server itself has used, which other work on the machine hardly alters."""
        fields = Path(f"/proc/{self.pid}/stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    def workers_cpu_seconds(self) -> float:
        """What the server's workers and their children have used."""
        stats = (Path(f"/proc/{pid}/stat").read_text() for pid in self.processes()[1:])
        ticks = sum(int(each) for stat in stats for each in stat.rpartition(")")[2].split()[11:15])
        return ticks / os.sysconf("SC_CLK_TCK")

    def wait_until_warm(self) -> None:
        before = None
        while True:
            # A worker that is starting runs other programs, which may end as they are looked at.
            with suppress(OSError):
                if before == (now := self.workers_cpu_seconds()):
                    return
                before = now
            time.sleep(0.5)

    def megabytes(self, measure: str = "VmRSS") -> float:
        """Sum the processes' resident memory; or with VmHWM, each one's peak."""
        statuses = (Path(f"/proc/{pid}/status").read_text() for pid in self.processes())
        sizes = (re.search(rf"{measure}:\s+(\d+)", status) for status in statuses)
        return sum(int(size[1]) for size in sizes if size) * 1024 / 1e6


def _wait_for(address: str) -> None:
    for _ in range(300):
        with suppress(httpx.ConnectError):
            httpx.get(address, timeout=60)
            return
        time.sleep(0.1)
    raise SystemExit(f"Nothing answers at {address}.")


@contextmanager
def running_server(
    command: Sequence[str] = FOURFOLD, *, warm: bool = True, **environment: str
) -> Iterator[Server]:
    """Start a command that prints its address first."""
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, text=True, env=os.environ | environment
    ) as process:
        try:
            address = re.search(r"http://\S+", process.stdout.readline())[0]
            _wait_for(address)
            server = Server(address.removesuffix("/"), process.pid)
            if warm:
                server.wait_until_warm()
            yield server
        finally:
            process.terminate()
