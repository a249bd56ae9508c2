"""Compare one worker's request rate with a bare FastAPI route's, on the same uvicorn.

Run with `python benchmarks/request_rate.py`. It needs wrk.
"""

import sys

from serving import Server, running_server
from wrk import load

ROUNDS = 3
BARE = """
import socket, uvicorn
from fastapi import FastAPI

app = FastAPI()

@app.get("/")
async def bare():
    return {"status": "ok"}

listener = socket.socket(proto=socket.IPPROTO_TCP)
listener.bind(("127.0.0.1", 0))
listener.listen()
print(f"http://127.0.0.1:{listener.getsockname()[1]}", flush=True)
uvicorn.Server(uvicorn.Config(app, access_log=False, log_level="error")).run([listener])
"""


def rate(server: Server, path: str, htmx: bool) -> float:
    """Requests for each second of the server's CPU time, which it spends flat out."""
    before = server.cpu_seconds()
    found = load(server.address, path, connections=16, seconds=2, htmx=htmx)
    if found.errors:
        raise SystemExit(f"{found.errors} requests to {path} failed.")
    return found.requests / (server.cpu_seconds() - before)


def main() -> None:
    with running_server([sys.executable, "-c", BARE]) as bare, running_server() as fourfold:
        jobs = [
            (bare, "/", False),
            (fourfold, "/calculate.json", False),
            (fourfold, "/calculate", True),
        ]
        rounds = [[rate(*job) for job in jobs] for _ in range(ROUNDS)]
    peer, as_json, as_html = map(max, zip(*rounds, strict=True))
    print(f"A bare FastAPI route: {peer:,.0f} requests a second")
    print(f"/calculate.json: {as_json:,.0f}, or {as_json / peer:.2f} of that (target 0.25)")
    print(f"The htmx result: {as_html:,.0f}, or {as_html / peer:.3f} of that (target 0.05)")


if __name__ == "__main__":
    main()
