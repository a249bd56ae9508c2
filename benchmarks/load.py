"""Load one worker on loopback, and do to it what networks and users do.

Run with `python benchmarks/load.py`. It needs wrk and Linux, and exits with 1 on a failed check.
"""

import io
import os
import signal
import socket
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import httpx
import openpyxl
from large_upload import synthetic_csv
from serving import Server, running_server
from wrk import load

FIRST = "/calculate.json?tp=30&fp=5&fn=10&tn=95"
# More than the server has room for.
UPLOADS = 40
failures: list[str] = []


def report(text: str, holds: bool) -> None:
    print(f"{'ok    ' if holds else 'FAILED'} {text}", flush=True)
    failures.extend([] if holds else [text])


def upload(server: Server, content: bytes) -> httpx.Response:
    fields = {"truth": "disease", "marker": "marker"}
    return httpx.post(
        f"{server.address}/roc.json", data=fields, files={"file": content}, timeout=200
    )


def is_healthy(server: Server) -> bool:
    small = httpx.get(server.address + FIRST).status_code
    return small == upload(server, synthetic_csv(20_001)).status_code == 200


def many_connections(server: Server) -> None:
    load(server.address, "/calculate", connections=200, seconds=5, htmx=True)
    before = server.megabytes()
    found = load(server.address, "/calculate", connections=200, seconds=60, htmx=True)
    after = server.megabytes()
    report(
        f"200 connections for a minute: {found.requests:,} results, {found.errors} errors, "
        f"memory {before:.0f} MB to {after:.0f} MB",
        found.errors == 0 and after < before * 1.05,
    )


def beside_uploads(server: Server, content: bytes) -> None:
    # Answers are given in turn, so this waits out any that an earlier check left queued.
    httpx.get(server.address + FIRST)
    with ThreadPoolExecutor(UPLOADS) as pool:
        uploads = [pool.submit(upload, server, content) for _ in range(UPLOADS)]
        found = load(server.address, "/calculate", connections=4, seconds=6, htmx=True)
    answers = [each.result() for each in uploads]
    statuses = Counter(each.status_code for each in answers)
    report(
        f"Beside {UPLOADS} million-row uploads, 2×2 results take {found.p99_ms:.0f} ms at the "
        f"99th percentile (target 100), with {found.errors} errors",
        found.p99_ms < 100 and found.errors == 0,
    )
    report(
        f"Of those uploads, {statuses[200]} were answered and {statuses[503]} got 503",
        set(statuses) == {200, 503}
        and all("retry-after" in a.headers for a in answers if a.is_error),
    )


def start_upload(server: Server, content: bytes) -> socket.socket:
    """Send a twentieth of a body, and hand back the open connection."""
    address = httpx.URL(server.address)
    connection = socket.create_connection((address.host, address.port), timeout=60)
    head = f"POST /roc.json HTTP/1.1\r\nHost: x\r\nContent-Length: {len(content)}\r\n\r\n"
    connection.sendall(head.encode() + content[: len(content) // 20])
    return connection


def dropped_and_slow(server: Server, content: bytes) -> None:
    for _ in range(20):
        start_upload(server, content).close()
    time.sleep(1)
    report("Healthy after 20 dropped uploads", is_healthy(server))
    with start_upload(server, content) as silent:
        report("Healthy beside a sender that has stalled", is_healthy(server))
        status = silent.recv(100).split()[1].decode()
    report(f"The stalled sender gets {status}", status == "408")


def killed_reader(server: Server) -> None:
    workbook = openpyxl.Workbook(write_only=True)
    sheet = workbook.create_sheet()
    sheet.append(["disease", "marker"])
    for row in range(100_000):
        sheet.append([row % 2, row % 997])
    workbook.save(content := io.BytesIO())
    with ThreadPoolExecutor(1) as pool:
        pending, killed = pool.submit(upload, server, content.getvalue()), False
        while not (killed or pending.done()):
            with suppress(OSError):
                for pid in server.processes()[1:]:
                    # A reader is the child of a worker.
                    if f"PPid:\t{server.pid}\n" not in Path(f"/proc/{pid}/status").read_text():
                        os.kill(pid, signal.SIGKILL)
                        killed = True
            time.sleep(0.005)
    status = pending.result().status_code
    report(f"A killed workbook reader gives {status}", killed and status in (422, 503))
    report("Healthy after that", is_healthy(server))


def main() -> None:
    content = synthetic_csv(1_000_000)
    with tempfile.TemporaryDirectory() as folder, running_server(TMPDIR=folder) as server:
        idle = server.megabytes()
        report(f"Idle, with two warm workers: {idle:.0f} MB (target 3 × 120)", idle < 360)
        many_connections(server)
        beside_uploads(server, content)
        dropped_and_slow(server, content)
        killed_reader(server)
        left = list(Path(folder).iterdir())
        report(f"{len(left)} temporary files are left", not left)
    raise SystemExit(bool(failures))


if __name__ == "__main__":
    main()
