"""The CPU time of a request: in this process, or in a server of any version."""

import time
from collections.abc import Mapping, Sequence
from typing import NamedTuple
from urllib.parse import urlencode

import httpx
from serving import running_server

from fourfold.web.worker_process import Job, answer

# A server's CPU time comes in hundredths of a second, so a request repeats for at least this long.
LEAST_SECONDS = 1.0


class Asked(NamedTuple):
    """A posted form. A `quick` one is as htmx sends it while the user types."""

    path: str
    fields: Mapping[str, object]
    quick: bool = False


def cost(asked: Asked) -> tuple[float, int]:
    """The seconds that it took, and the status."""
    headers = [(b"content-type", b"application/x-www-form-urlencoded")]
    scope = {
        "type": "http",
        "method": "POST",
        "scheme": "http",
        "path": asked.path,
        "query_string": b"",
        "headers": headers + [(b"hx-request", b"true")] * asked.quick,
    }
    job = Job(scope, urlencode(asked.fields, doseq=True).encode())
    started = time.process_time()
    status = answer(job).status_code
    return time.process_time() - started, status


def served_costs(environment: Mapping[str, str], requests: Sequence[Asked]) -> list[float | None]:
    """Each one's mean seconds in a server and its workers. None where that version refuses it."""
    with running_server(**environment) as server, httpx.Client(timeout=120) as client:

        def used() -> float:
            return server.cpu_seconds() + server.workers_cpu_seconds()

        def is_answered(asked: Asked) -> bool:
            headers = {"HX-Request": "true"} if asked.quick else {}
            url = server.address + asked.path
            return client.post(url, data=asked.fields, headers=headers).is_success

        def mean(asked: Asked) -> float:
            before, rounds = used(), 0
            while used() - before < LEAST_SECONDS:
                is_answered(asked)
                rounds += 1
            return (used() - before) / rounds

        return [mean(each) if is_answered(each) else None for each in requests]
