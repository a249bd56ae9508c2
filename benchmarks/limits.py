"""Try each limit, at it and just past it, in a worker under a cap on memory and time.

Run with `python benchmarks/limits.py [WORD ...]`, where words pick cases by name. It needs Linux.
It exits with 1 if an answer is not the one expected. The cheap limits are in tests/hardening/.
"""

import json
import os
import resource
import sys
import threading
from pathlib import Path

import httpx
from limit_cases import CASES, Case
from starlette.requests import Request
from starlette.responses import Response

from fourfold.web.dispatch import WORK_SECONDS
from fourfold.web.raw_request import RawRequest
from fourfold.web.workers import Worker, WorkerLostError

# Only a safety net, should the worker have no limit of its own.
CAP_BYTES = 6 * 2**30
LARGEST_BODY = 64 * 2**20
# A worker that has not grown past this is used again, which saves its start.
SMALL_MEGABYTES = 200


def request_for(case: Case) -> RawRequest:
    sent = httpx.Request("POST", "http://localhost/", **case.body())
    name, _, suffix = case.route.partition(".")
    headers = [(key.lower(), value) for key, value in sent.headers.raw]
    scope = {"type": "http", "method": "POST", "scheme": "http", "query_string": b""}
    body = sent.read()
    if len(body) > LARGEST_BODY:
        raise ValueError(f"{case.name}: a server would refuse these {len(body):,} bytes unread.")
    return RawRequest.of(Request(scope | {"headers": headers}), name, suffix, body)


def started() -> Worker:
    worker = Worker()
    worker.answer(request_for(Case("", "meta.json", lambda: {"data": {"edit": "example"}})))
    if resource.prlimit(worker.process.pid, resource.RLIMIT_AS)[0] == resource.RLIM_INFINITY:
        resource.prlimit(worker.process.pid, resource.RLIMIT_AS, (CAP_BYTES, CAP_BYTES))
    return worker


def cpu_seconds(worker: Worker) -> float:
    """Its own and its children's, which other work on the machine does not inflate."""
    fields = Path(f"/proc/{worker.process.pid}/stat").read_text().rpartition(")")[2].split()
    return sum(map(int, fields[11:15])) / os.sysconf("SC_CLK_TCK")


def peak_megabytes(worker: Worker) -> float:
    status = Path(f"/proc/{worker.process.pid}/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) * 1024 / 1e6


def outcome(response: Response) -> str:
    if response.status_code == 200:
        return f"200, {len(response.body) / 1e6:.1f} MB"
    if response.media_type == "application/json":
        return f"{response.status_code} {json.loads(bytes(response.body))['detail'][0]['msg']}"
    return f"{response.status_code} as a page, {len(response.body) / 1e6:.1f} MB"


def run(case: Case, worker: Worker) -> bool:
    request, before = request_for(case), cpu_seconds(worker)
    timer = threading.Timer(WORK_SECONDS, worker.kill)
    timer.start()
    try:
        answer = outcome(worker.answer(request))
        cost = f"{cpu_seconds(worker) - before:6.2f} s {peak_megabytes(worker):6.0f} MB"
    except WorkerLostError:
        answer, cost = "503, out of time or memory", ""
    except RuntimeError:
        answer, cost = "500", ""
    finally:
        timer.cancel()
    right = case.expected in answer
    size = f"{len(request.body) / 2**20:6.2f} MiB"
    print(f"{' ' if right else '✗'} {case.name:44} {size} {cost:18} {answer[:90]}", flush=True)
    return right


def main() -> int:
    words, wrong, worker = sys.argv[1:], 0, started()
    print(f"  {'Case':44} {'Body':>10} {'CPU':>8} {'Peak':>9} Answer")
    for case in CASES:
        if words and not any(word in case.name for word in words):
            continue
        if not worker.alive or peak_megabytes(worker) > SMALL_MEGABYTES:
            worker.close()
            worker = started()
        wrong += not run(case, worker)
    worker.close()
    return int(wrong > 0)


if __name__ == "__main__":
    sys.exit(main())
