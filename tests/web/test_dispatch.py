"""Large requests go to worker processes, and their faults stay there."""

import asyncio
import tempfile

import httpx
import pytest
from starlette.testclient import TestClient

from fourfold.web import dispatch
from fourfold.web.app import create_app
from fourfold.web.form_body import multipart_fields
from fourfold.web.settings import Settings

# The cases hold the odd numbers, so each is above one more control than the last.
PAIRS = 15_000
LARGE = ("disease,a\n" + "".join(f"{row % 2},{row}\n" for row in range(2 * PAIRS))).encode()
AUC = (PAIRS + 1) / (2 * PAIRS)
FIRST = "/calculate.json?tp=30&fp=5&fn=10&tn=95"


@pytest.fixture(scope="module")
def app():
    return create_app(Settings())


@pytest.fixture(scope="module")
def own_client(app):
    with TestClient(app) as client:
        yield client


def upload(client, **fields):
    return client.post(
        "/roc.json", files={"file": ("big.csv", LARGE)}, data={"marker": "a"} | fields
    )


def test_a_large_upload_is_answered_by_a_worker_that_is_then_reused(app, own_client):
    assert upload(own_client).json()["markers"][0]["auc"]["estimate"] == pytest.approx(AUC)
    (first,) = app.state.dispatcher.workers._idle

    assert upload(own_client, marker="none").status_code == 422
    assert list(app.state.dispatcher.workers._idle) == [first]


def test_a_full_queue_is_a_503_that_spares_the_quick_pages(app, own_client, monkeypatch):
    monkeypatch.setattr(app.state.dispatcher.processes, "free_places", 0)
    response = upload(own_client)

    assert (response.status_code, response.headers["Retry-After"]) == (503, "5")
    assert own_client.get(FIRST).status_code == 200


def test_a_job_past_its_time_is_stopped_and_the_next_one_works(app, own_client, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(dispatch, "WORK_SECONDS", 0)
        assert "was stopped" in upload(own_client).json()["detail"][0]["msg"]

    assert upload(own_client).status_code == 200
    assert app.state.dispatcher.processes.free_places == 8


def test_a_stalled_upload_is_dropped_and_frees_its_place(monkeypatch):
    monkeypatch.setattr(dispatch, "SILENCE_SECONDS", 0.05)
    app = create_app(Settings())

    async def stalling():
        yield LARGE
        await asyncio.Event().wait()

    async def send():
        async with httpx.AsyncClient(transport=httpx.ASGITransport(app)) as client:
            return await client.post("http://test/roc.json", content=stalling())

    response = asyncio.run(send())
    app.state.dispatcher.workers.close()

    assert response.status_code == 408
    assert app.state.dispatcher.processes.free_places == 8


@pytest.mark.parametrize(
    ("content_type", "body"),
    [
        ("multipart/form-data", b"x"),
        ("multipart/form-data; boundary=b", b"not multipart"),
        (
            "multipart/form-data; boundary=b",
            b'--b\r\nContent-Disposition: form-data; name="data"\r\n\r\ndisease,a\n1,2\n0,1',
        ),
        (
            "multipart/form-data; boundary=b",
            b"--b\r\nContent-Type: text/plain\r\n\r\nx\r\n--b--\r\n",
        ),
        ("application/x-www-form-urlencoded", b"a=1&" * 6000),
    ],
    ids=["no boundary", "no parts", "cut short", "no name", "too many fields"],
)
def test_a_broken_form_is_a_422(own_client, content_type, body):
    response = own_client.post("/roc.json", content=body, headers={"content-type": content_type})

    assert response.status_code == 422
    assert "form could not be read" in response.text


def test_megabytes_of_pasted_text_are_read_like_a_file(own_client):
    padded = LARGE.replace(b"\n", b" " * 50 + b"\n")
    response = own_client.post("/roc.json", files={"data": (None, padded), "marker": (None, "a")})

    assert response.json()["markers"][0]["auc"]["estimate"] == pytest.approx(AUC)


def test_an_upload_never_reaches_the_disk(monkeypatch):
    monkeypatch.setattr(tempfile, "NamedTemporaryFile", None)
    request = httpx.Request("POST", "http://test", files={"file": ("a.csv", b"1" * 3_000_000)})

    ((_, upload),) = multipart_fields(request.headers["content-type"], request.read())

    assert len(upload.content) == 3_000_000
