"""Which requests go to worker processes, and what becomes of their faults."""

import asyncio
import os
import sys

import pytest
from anyio import to_process
from fastapi.testclient import TestClient

from fourfold.web import worker_process, workers
from fourfold.web.app import create_app
from fourfold.web.settings import Settings

pytestmark = pytest.mark.slow

# The cases hold the odd numbers, so each is above one more control than the last.
PAIRS = 15_000
LARGE = ("disease,a\n" + "".join(f"{row % 2},{row}\n" for row in range(2 * PAIRS))).encode()
AUC = (PAIRS + 1) / (2 * PAIRS)
COUNTS = {"tp": 30, "fp": 5, "fn": 10, "tn": 95}
TWO_TESTS = "name,tp,fp,fn,tn\nA,30,5,10,95\nB,8,1,2,9"
HTMX = {"HX-Request": "true"}
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="The limits hold on Linux only.")


@pytest.fixture(scope="module")
def client():
    """A server of its own, since these tests kill its workers."""
    with TestClient(create_app(Settings())) as client:
        yield client


def upload(client, **fields):
    return client.post(
        "/roc.json", files={"file": ("big.csv", LARGE)}, data={"marker": "a"} | fields
    )


def in_worker(client, function, *arguments):
    """The pool takes the worker that was used last, so the next request goes to the same."""
    return client.portal.call(to_process.run_sync, function, *arguments)


def test_a_large_upload_is_answered_and_refused_like_a_small_one(client):
    assert upload(client).json()["markers"][0]["auc"]["estimate"] == pytest.approx(AUC)
    assert upload(client, marker="none").status_code == 422


def test_megabytes_of_pasted_text_are_read_like_a_file(client):
    padded = LARGE.replace(b"\n", b" " * 50 + b"\n")
    response = client.post("/roc.json", files={"data": (None, padded), "marker": (None, "a")})

    assert response.json()["markers"][0]["auc"]["estimate"] == pytest.approx(AUC)


@pytest.mark.parametrize(
    ("lane", "path", "sent"),
    [
        (None, "/", {"data": COUNTS}),
        (None, "/calculate.csv", {"json": COUNTS}),
        (None, "/post-test", {"data": COUNTS | {"pretest_pct": 20}}),
        ("short", "/calculate", {"data": {"data": TWO_TESTS}}),
        ("short", "/calculate", {"json": {"data": TWO_TESTS}}),
        ("short", "/calculate?%64ata=" + TWO_TESTS.replace("\n", "%0A"), {"data": {"embed": 1}}),
        ("short", "/calculate", {"files": {"file": TWO_TESTS.encode()}}),
        ("short", "/calculate", {"files": {"saved": b"{}"}}),
        ("short", "/calculate", {"data": COUNTS | {"utm_source": "x" * 5000}}),
        ("short", "/sample-size", {"data": {"edit": "example"}}),
        ("short", "/meta", {"data": {"edit": "example"}, "headers": HTMX}),
        ("long", "/meta", {"data": {"edit": "example", "finish": 1}, "headers": HTMX}),
        ("long", "/meta", {"data": {"edit": "example"}}),
        ("long", "/roc.json", {"data": {"edit": "example"}, "headers": HTMX}),
        ("long", "/calculate", {"data": {"data": TWO_TESTS + " " * 20_000}}),
        ("short", "/guide/roc", None),
        ("drawn", "/calculate.svg", {"data": COUNTS}),
        ("large", "/calculate", {"files": {"file": b"PK\x03\x04"}}),
        ("large", "/roc", {"files": {"file": LARGE}, "data": {"marker": "a"}}),
    ],
)
def test_a_request_waits_in_its_own_lane_and_no_other(client, monkeypatch, lane, path, sent):
    def send():
        return client.post(path, **sent) if sent else client.get(path)

    pool = client.app.state.workers
    for name in {"short", "long", "drawn", "large"} - {lane}:
        monkeypatch.setattr(getattr(pool, name), "free_places", 0)
    # Two of the files are only there to choose the lane, and cannot be read.
    is_damaged = sent in ({"files": {"saved": b"{}"}}, {"files": {"file": b"PK\x03\x04"}})
    assert send().status_code == (422 if is_damaged else 200)

    if lane:
        monkeypatch.setattr(getattr(pool, lane), "free_places", 0)
        refused = send()
        assert (refused.status_code, refused.headers["Retry-After"]) == (503, "5")


def test_a_job_past_its_time_is_stopped_and_the_next_one_works(client, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(workers, "WORK_SECONDS", 0.01)
        assert "was stopped" in upload(client).json()["detail"][0]["msg"]

    assert upload(client).status_code == 200
    assert client.app.state.workers.large.free_places == 8


class Sabotage:
    """Arrives in a worker as the job's body, and there puts `code` in place of the routes."""

    def __init__(self, code):
        self.code = code

    def __reduce__(self):
        swap = (
            "import os, time; from fourfold.web import worker_process as w\n"
            f"def once(_):\n    w.answer = real\n    {self.code}\n"
            "real, w.answer = w.answer, once"
        )
        return exec, (swap, {})


def run_instead(monkeypatch, code):
    job = worker_process.Job({}, Sabotage(code))
    monkeypatch.setattr(worker_process.Job, "of", lambda *_: job)


def test_a_fault_in_a_worker_is_logged_without_its_message(client, monkeypatch, caplog, capfd):
    run_instead(monkeypatch, "raise KeyError('private')")
    response = upload(client)

    assert (response.status_code, response.json()["detail"][0]["type"]) == (500, "server_error")
    assert "KeyError" in caplog.text
    assert "private" not in caplog.text + response.text + capfd.readouterr().err


@linux_only
def test_a_job_past_its_memory_is_a_503_and_the_next_one_works(client, monkeypatch, capfd):
    with monkeypatch.context() as patch:
        run_instead(patch, "bytearray(w.MEMORY)")
        response = upload(client)

    assert response.status_code == 503
    assert "memory" in response.json()["detail"][0]["msg"]
    assert upload(client).status_code == 200
    assert capfd.readouterr().err == ""


@linux_only
def test_a_worker_yields_to_the_server_and_leaves_no_core_file(client):
    import resource

    upload(client)

    assert in_worker(client, os.nice, 0) > os.nice(0)
    assert in_worker(client, resource.getrlimit, resource.RLIMIT_CORE) == (0, 0)


def test_the_job_of_a_user_who_has_left_is_stopped(client, monkeypatch, tmp_path):
    started = tmp_path / "pid"
    run_instead(monkeypatch, f"open({str(started)!r}, 'w').write(str(os.getpid())); time.sleep(60)")
    monkeypatch.setattr(workers, "GRACE_SECONDS", 0)
    sent = []

    async def leave_once_started():
        while True:
            await asyncio.sleep(0.01)
            if started.exists() and started.read_text():
                return {"type": "http.disconnect"}

    async def send(message):
        sent.append(message)

    scope = {"type": "http", "method": "GET", "path": "/meta", "query_string": b"", "headers": []}
    client.portal.call(client.app, scope, leave_once_started, send)

    assert sent[0]["status"] == 503
    with pytest.raises(ProcessLookupError):
        os.kill(int(started.read_text()), 0)
