"""Time each calculator's answer to its own example: decoding, maths and HTML, in CPU time.

Run with `python benchmarks/answers.py`. The peer is `calculate`, the simplest of them.
"""

import random
import statistics
import time
from urllib.parse import urlencode

from fourfold.catalogue import CALCULATORS
from fourfold.web.worker_process import Job, answer

ROUNDS = 21


def milliseconds(calculator: str, fields: dict[str, list[str]], suffix: str = "") -> float:
    scope = {
        "type": "http",
        "method": "POST",
        "scheme": "http",
        "path": f"/{calculator}{suffix}",
        "query_string": b"",
        "headers": [(b"content-type", b"application/x-www-form-urlencoded"), (b"hx-request", b"1")],
    }
    request = Job(scope, urlencode(fields, doseq=True).encode())
    times = []
    for _ in range(ROUNDS):
        started = time.process_time()
        response = answer(request)
        times.append(time.process_time() - started)
        if response.status_code != 200:
            raise SystemExit(f"{calculator} answered {response.status_code}.")
    return 1000 * statistics.median(times)


def forty_nodes() -> dict[str, list[str]]:
    """Each node has up to three parents among the six before it. Five nodes are observed."""
    draw = random.Random(1)
    lines = ["node,given,probability_pct"]
    for node in range(40):
        parents = draw.sample(range(max(0, node - 6), node), min(node, 3))
        for states in range(2 ** len(parents)):
            given = [f"{'not ' * (states >> bit & 1)}n{each}" for bit, each in enumerate(parents)]
            lines.append(f"n{node},{' & '.join(given)},{draw.randint(5, 95)}")
    return {"data": ["\n".join(lines)], "present": ["n39", "n20", "n7"], "absent": ["n30", "n12"]}


def main() -> None:
    jobs = [(name, name, each.example) for name, each in CALCULATORS.items()]
    jobs.append(("network, 40 nodes", "network", forty_nodes()))
    print(f"{'Median, ms':22}{'result':>8}{'JSON':>8}")
    for label, name, fields in jobs:
        print(
            f"{label:22}{milliseconds(name, fields):8.1f}{milliseconds(name, fields, '.json'):8.1f}"
        )


if __name__ == "__main__":
    main()
