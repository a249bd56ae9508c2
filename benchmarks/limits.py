"""Try each limit, at it and just past it, on a server with the default settings.

Run with `python benchmarks/limits.py [WORD ...]`, where words pick cases by name. It needs Linux.
It exits with 1 if an answer is not the one expected. The cheap limits are in tests/hardening/.
"""

import sys

import httpx
from limit_cases import CASES, Case
from serving import Server, running_server

# A server whose workers have not grown past this is used again, which saves its start.
SMALL_MEGABYTES = 250


def peak_megabytes(server: Server) -> float:
    """Of the largest worker."""
    return max(Server("", pid).megabytes("VmHWM") for pid in server.processes()[1:])


def outcome(response: httpx.Response) -> str:
    size = f"{len(response.content) / 1e6:.1f} MB"
    if response.status_code == 200:
        return f"200, {size}"
    if response.headers["content-type"] == "application/json":
        return f"{response.status_code} {response.json()['detail'][0]['msg']}"
    return f"{response.status_code} as a page, {size}"


def run(case: Case, server: Server) -> bool:
    body, before = case.body(), server.workers_cpu_seconds()
    response = httpx.post(f"{server.address}/{case.route}", timeout=None, **body)
    cost = f"{server.workers_cpu_seconds() - before:6.2f} s {peak_megabytes(server):6.0f} MB"
    answer, size = outcome(response), int(response.request.headers["content-length"]) / 2**20
    right = case.expected in answer
    print(
        f"{' ' if right else '✗'} {case.name:44} {size:6.2f} MiB {cost} {answer[:90]}", flush=True
    )
    return right


def main() -> int:
    words, wrong = sys.argv[1:], 0
    cases = [case for case in CASES if not words or any(word in case.name for word in words)]
    print(f"  {'Case':44} {'Body':>10} {'CPU':>8} {'Peak':>9} Answer")
    while cases:
        with running_server() as server:
            wrong += not run(cases.pop(0), server)
            while cases and peak_megabytes(server) < SMALL_MEGABYTES:
                wrong += not run(cases.pop(0), server)
    return int(wrong > 0)


if __name__ == "__main__":
    sys.exit(main())
