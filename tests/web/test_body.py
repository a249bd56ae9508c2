"""The limits on a body's size and time, and forms that cannot be read."""

import asyncio
import itertools
import tempfile

import httpx
import pytest
from fastapi.testclient import TestClient

from fourfold.web import body, jobs
from fourfold.web.app import create_app
from fourfold.web.form_body import multipart_fields
from fourfold.web.settings import Settings

pytestmark = pytest.mark.slow

MIB = 1024 * 1024
COUNTS = b'{"tp": 30, "fp": 5, "fn": 10, "tn": 95}'
TOO_LARGE = {
    "loc": ["body"],
    "msg": "The request is larger than this server's limit of 2 MiB.",
    "type": "too_large",
}


@pytest.fixture(scope="module")
def app():
    return create_app(Settings(max_body_mib=2))


def post_in_chunks(app, chunks, *, then_stall=False):
    """Post without a Content-Length."""

    async def content():
        for chunk in chunks:
            await asyncio.sleep(0)
            yield chunk
        if then_stall:
            await asyncio.Event().wait()

    async def post():
        async with httpx.AsyncClient(transport=httpx.ASGITransport(app)) as client:
            return await client.post("http://testserver/calculate", content=content())

    return asyncio.run(post())


def test_a_body_at_the_limit_is_read_whole(app):
    with TestClient(app) as client:
        whole = client.post("/calculate", content=COUNTS.rjust(2 * MIB))
        chunked = client.post("/calculate", content=iter([b" " * MIB, COUNTS.rjust(MIB)]))

    assert whole.json()["table"]["tn"] == chunked.json()["table"]["tn"] == 95


def test_one_byte_more_is_refused_in_the_error_shape(app):
    response = TestClient(app).post("/calculate", content=COUNTS.rjust(2 * MIB + 1))

    assert (response.status_code, response.json()) == (413, {"detail": [TOO_LARGE]})


def test_a_chunked_body_is_refused_once_it_passes_the_limit(app, caplog):
    response = post_in_chunks(app, [b" " * MIB, COUNTS.rjust(MIB), b" "])

    assert (response.status_code, response.json()) == (413, {"detail": [TOO_LARGE]})
    assert caplog.text == ""


def test_an_endless_body_is_refused_too(app, monkeypatch):
    monkeypatch.setattr(body, "DISCARD_SECONDS", 0.01)

    assert post_in_chunks(app, itertools.repeat(b" " * MIB)).status_code == 413


def test_a_stalled_upload_is_dropped_and_frees_its_place(app, monkeypatch):
    monkeypatch.setattr(body, "SILENCE_SECONDS", 0.05)

    for _ in range(jobs.LARGE_BODIES_HELD + 1):
        assert post_in_chunks(app, [b" " * MIB], then_stall=True).status_code == 408


def test_large_bodies_are_held_by_their_size_and_not_their_number(app):
    """64 bodies of a quarter of a MiB fill the room of eight of 2 MiB."""

    async def crowd(client):
        all_held = asyncio.Barrier(65)

        async def content():
            yield b" " * (body.LARGE_BODY + 1)
            await all_held.wait()
            await asyncio.Event().wait()

        quarter = {"content-length": str(MIB // 4)}
        held = [
            asyncio.create_task(client.post("/roc", content=content(), headers=quarter))
            for _ in range(64)
        ]
        await all_held.wait()
        refused = await client.post("/roc", content=b" " * (body.LARGE_BODY + 1))
        for each in held:
            each.cancel()
        return refused, await asyncio.gather(*held)

    async def at_the_server():
        transport = httpx.ASGITransport(app)
        async with httpx.AsyncClient(transport=transport, base_url="http://testserver") as client:
            return await asyncio.wait_for(crowd(client), 60)

    refused, held = asyncio.run(at_the_server())

    assert (refused.status_code, refused.headers["Retry-After"]) == (503, "5")
    assert "busy" in refused.text
    assert all("stopping" in each.text for each in held)


@pytest.mark.parametrize(
    ("headers", "start"),
    [
        ({"accept": "text/html"}, "<!doctype html>"),
        ({"hx-request": "true"}, '<p role="alert">'),
    ],
)
def test_a_person_is_refused_in_words(app, headers, start):
    response = TestClient(app).post("/calculate", content=b" " * 3 * MIB, headers=headers)

    assert response.status_code == 413
    assert response.text.startswith(start)
    assert "limit of 2 MiB" in response.text


@pytest.mark.parametrize(
    ("content_type", "content"),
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
def test_a_broken_form_is_a_422(client, content_type, content, caplog):
    response = client.post(
        "/calculate.json", content=content, headers={"content-type": content_type}
    )

    assert response.status_code == 422
    assert "form could not be read" in response.text
    assert caplog.text == ""


def test_an_upload_never_reaches_the_disk(monkeypatch):
    monkeypatch.setattr(tempfile, "NamedTemporaryFile", None)
    request = httpx.Request("POST", "http://test", files={"file": ("a.csv", b"1" * 3_000_000)})

    ((_, upload),) = multipart_fields(request.headers["content-type"], request.read())

    assert len(upload.content) == 3_000_000


def test_a_second_file_is_refused_rather_than_ignored(client):
    table = b"name,tp,fp,fn,tn\nA,30,5,10,95"
    response = client.post("/calculate.json", files=[("file", table), ("file", table)])

    assert response.status_code == 422
    assert "one file at a time" in response.text
