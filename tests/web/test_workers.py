"""Which requests go to worker processes, and what becomes of their faults."""

import asyncio
import os
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from fastapi.testclient import TestClient

from fourfold.web import job_queue, worker, worker_process, workers
from fourfold.web.app import create_app
from fourfold.web.job_queue import Length
from fourfold.web.settings import Settings
from workbooks import xlsx

pytestmark = pytest.mark.slow

# The cases hold the odd numbers, so each is above one more control than the last.
PAIRS = 15_000
LARGE = ("disease,a\n" + "".join(f"{row % 2},{row}\n" for row in range(2 * PAIRS))).encode()
AUC = (PAIRS + 1) / (2 * PAIRS)
COUNTS = {"tp": 30, "fp": 5, "fn": 10, "tn": 95}
TWO_TESTS = "name,tp,fp,fn,tn\nA,30,5,10,95\nB,8,1,2,9"
HTMX = {"HX-Request": "true"}
SMALL_WORKBOOK = xlsx({"Rows": [["disease", "a"], *([row % 2, row] for row in range(200))]})
TO_META = {"type": "http", "method": "GET", "path": "/meta", "query_string": b"", "headers": []}
SHORT, MEDIUM, LONG = Length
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
    return client.portal.call(client.app.state.workers.idle[-1].call, function, *arguments)


def test_a_large_upload_is_answered_and_refused_like_a_small_one(client):
    assert upload(client).json()["markers"][0]["auc"]["estimate"] == pytest.approx(AUC)
    assert upload(client, marker="none").status_code == 422


def test_megabytes_of_pasted_text_are_read_like_a_file(client):
    padded = LARGE.replace(b"\n", b" " * 50 + b"\n")
    response = client.post("/roc.json", files={"data": (None, padded), "marker": (None, "a")})

    assert response.json()["markers"][0]["auc"]["estimate"] == pytest.approx(AUC)


@pytest.mark.parametrize(
    ("length", "path", "sent"),
    [
        (None, "/", {"data": COUNTS}),
        (None, "/calculate.csv", {"json": COUNTS}),
        (None, "/post-test", {"data": COUNTS | {"pretest_pct": 20}}),
        (SHORT, "/calculate", {"data": {"data": TWO_TESTS}}),
        (SHORT, "/calculate", {"json": {"data": TWO_TESTS}}),
        (SHORT, "/calculate?%64ata=" + TWO_TESTS.replace("\n", "%0A"), {"data": {"embed": 1}}),
        (SHORT, "/calculate", {"files": {"file": TWO_TESTS.encode()}}),
        (SHORT, "/calculate", {"files": {"saved": b"{}"}}),
        (SHORT, "/calculate", {"data": COUNTS | {"utm_source": "x" * 5000}}),
        (SHORT, "/sample-size", {"data": {"edit": "example"}}),
        (SHORT, "/meta", {"data": {"edit": "example"}}),
        (SHORT, "/meta", {"data": {"edit": "example", "finish": 1}, "headers": HTMX}),
        (MEDIUM, "/meta", {"data": {"edit": "example", "open": "leave-one-out"}}),
        (SHORT, "/roc", {"files": {"file": SMALL_WORKBOOK}, "headers": HTMX}),
        (SHORT, "/roc", {"files": {"file": LARGE}, "data": {"marker": "a"}, "headers": HTMX}),
        (MEDIUM, "/roc", {"files": {"file": LARGE, "finish": (None, "1")}, "headers": HTMX}),
        (MEDIUM, "/roc.json", {"data": {"edit": "example"}, "headers": HTMX}),
        (MEDIUM, "/calculate", {"data": {"data": TWO_TESTS + " " * 20_000}}),
        (SHORT, "/guide/roc", None),
        (MEDIUM, "/calculate.svg", {"data": COUNTS}),
        (LONG, "/roc", {"files": {"file": b"PK\x03\x04" + bytes(3_000_000)}, "headers": HTMX}),
    ],
)
def test_a_request_is_queued_by_its_cost(client, monkeypatch, length, path, sent):
    lengths = []

    def is_full(ticket):
        lengths.append(ticket.length(ticket.arrived))

    monkeypatch.setattr(client.app.state.workers.queue, "has_room_for", is_full)
    response = client.post(path, **sent) if sent else client.get(path)

    assert lengths == ([length] if length else [])
    assert response.status_code == (503 if length else 200)
    assert response.headers.get("Retry-After") == ("5" if length else None)


def test_a_link_to_a_full_server_reloads_itself_but_a_posted_form_does_not(client, monkeypatch):
    monkeypatch.setattr(job_queue, "PLACES", 0)
    browser = {"Accept": "text/html"}

    assert 'http-equiv="refresh" content="5"' in client.get("/meta", headers=browser).text
    assert "http-equiv" not in client.post("/meta", data={"data": "a"}, headers=browser).text


def test_a_job_past_its_time_is_stopped_and_the_next_one_works(client, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(workers, "WORK_SECONDS", 0.01)
        stopped = upload(client)

    assert "was stopped" in stopped.json()["detail"][0]["msg"]
    assert stopped.headers["Fourfold-Job"] == "stopped"
    assert upload(client).status_code == 200
    assert client.app.state.workers.queue.tickets == []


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

    client.portal.call(client.app, dict(TO_META), leave_once_started, send)

    assert sent[0]["status"] == 503
    with pytest.raises(ProcessLookupError):
        os.kill(int(started.read_text()), 0)


def until(holds):
    for _ in range(6000):
        if holds():
            return
        time.sleep(0.01)
    raise AssertionError("It never came to hold.")


def test_a_short_job_passes_those_that_overrun_and_one_that_was_left_never_runs(
    client, monkeypatch, tmp_path
):
    """Two jobs that looked short hold both workers until the test lets them go."""
    pool, go, ran = client.app.state.workers, tmp_path / "go", tmp_path / "ran"
    held = f"while not os.path.exists({str(go)!r}): time.sleep(0.01)"
    with ThreadPoolExecutor() as threads:
        try:
            with monkeypatch.context() as patch:
                run_instead(patch, held)
                overrunning = [threads.submit(client.get, "/meta") for _ in range(2)]
                until(lambda: [bool(each.started) for each in pool.queue.tickets] == [True, True])
                run_instead(patch, f"open({str(ran)!r}, 'w').close()")

                async def has_left():
                    return {"type": "http.disconnect"}

                client.portal.call(client.app, dict(TO_META), has_left, None)
            assert len(pool.queue.tickets) == 2
            assert client.get("/sample-size").status_code == 200
            assert not any(each.done() for each in overrunning)
        finally:
            go.touch()
    assert not ran.exists()


def test_spare_workers_end_and_a_dead_one_is_replaced(client, monkeypatch):
    pool = client.app.state.workers
    monkeypatch.setattr(workers, "IDLE_SECONDS", 0)
    until(lambda: len(pool.idle) == job_queue.TURNS)
    for each in list(pool.idle):
        with pytest.raises(worker.WorkerLostError):
            client.portal.call(each.call, os._exit, 1)
        until(lambda each=each: not each.is_alive)

    assert upload(client).status_code == 200


def test_where_no_worker_can_start_a_job_is_refused_and_not_left_waiting(monkeypatch, caplog):
    monkeypatch.setattr(worker, "_SERVE", "pass")
    monkeypatch.setattr(workers, "_AFTER_A_FAILED_START_SECONDS", 0.1)

    with TestClient(create_app(Settings())) as client:
        assert client.get("/meta").status_code == 503
        assert client.get("/calculate").status_code == 200

    assert "could not start" in caplog.text
