import asyncio
import itertools

import httpx
import pytest
from fastapi import FastAPI, Request, UploadFile
from fastapi.responses import StreamingResponse
from fastapi.testclient import TestClient
from starlette.requests import ClientDisconnect

from fourfold.web.middleware import install
from fourfold.web.settings import Settings

MIB = 1024 * 1024
TOO_LARGE = {
    "loc": ["body"],
    "msg": "The request is larger than this server's limit of 2 MiB.",
    "type": "too_large",
}


@pytest.fixture
def app():
    app = FastAPI()

    @app.post("/raw")
    async def raw(request: Request):
        return len(await request.body())

    @app.post("/parsed")
    async def parsed(body: dict):
        return len(body)

    @app.post("/upload")
    async def upload(file: UploadFile):
        # A spooled file has a name only once it is on disk.
        return {"size": file.size, "on_disk": file.file.name is not None}

    @app.get("/fault/{label}")
    async def faulty_route(label: str, name: str):
        try:
            int(name)
        except ValueError as error:
            raise KeyError(label) from error

    @app.get("/late-fault")
    async def late_fault(name: str):
        return StreamingResponse(str(int(text)) for text in ("1", name))

    @app.get("/abandoned")
    async def abandoned():
        raise ClientDisconnect

    install(app, Settings(max_body_mib=2))
    return app


def post_in_chunks(app, path, sizes):
    """Post without a Content-Length."""

    async def chunks():
        for size in sizes:
            await asyncio.sleep(0)
            yield b" " * size

    async def post():
        transport = httpx.ASGITransport(app)
        async with httpx.AsyncClient(transport=transport, base_url="http://testserver") as client:
            headers = {"content-type": "application/json"}
            return await client.post(path, content=chunks(), headers=headers)

    return asyncio.run(post())


def test_a_body_at_the_limit_is_read_whole(app):
    assert TestClient(app).post("/raw", content=b" " * 2 * MIB).json() == 2 * MIB
    assert post_in_chunks(app, "/raw", [MIB, MIB]).json() == 2 * MIB


def test_one_byte_more_is_refused_in_the_error_shape(app):
    response = TestClient(app).post("/raw", content=b" " * (2 * MIB + 1))

    assert (response.status_code, response.json()) == (413, {"detail": [TOO_LARGE]})


@pytest.mark.parametrize("path", ["/raw", "/parsed"])
def test_a_chunked_body_is_refused_once_it_passes_the_limit(app, path, caplog):
    response = post_in_chunks(app, path, [MIB, MIB, 1, MIB, MIB])

    assert (response.status_code, response.json()) == (413, {"detail": [TOO_LARGE]})
    assert caplog.text == ""


def test_an_endless_body_is_refused_too(app, monkeypatch):
    monkeypatch.setattr("fourfold.web.guards._DISCARD_SECONDS", 0.01)

    assert post_in_chunks(app, "/raw", itertools.repeat(MIB)).status_code == 413


@pytest.mark.parametrize(
    ("headers", "start"),
    [
        ({"accept": "text/html"}, "<!doctype html>"),
        ({"hx-request": "true"}, '<p role="alert">'),
    ],
)
def test_a_person_is_refused_in_words(app, headers, start):
    response = TestClient(app).post("/raw", content=b" " * 3 * MIB, headers=headers)

    assert response.status_code == 413
    assert response.text.startswith(start)
    assert "limit of 2 MiB" in response.text


def test_a_malformed_upload_is_not_logged(app, caplog):
    headers = {"content-type": "multipart/form-data; boundary=edge"}
    response = TestClient(app).post("/upload", content=b"not multipart", headers=headers)

    assert response.status_code == 400
    assert caplog.text == ""


def test_a_fault_is_logged_by_type_and_place_without_any_input(app, caplog):
    response = TestClient(app).get("/fault/private-label?name=private-name")

    assert response.status_code == 500
    assert response.json()["detail"][0]["type"] == "server_error"
    for clue in ("KeyError", "Caused by ValueError", "test_guards.py", "faulty_route"):
        assert clue in caplog.text
    assert "private-" not in caplog.text + response.text


def test_a_fault_in_the_middle_of_an_answer_is_as_quiet(app, caplog):
    TestClient(app).get("/late-fault?name=private-name")

    assert "ValueError" in caplog.text
    assert "private-" not in caplog.text


def test_an_abandoned_request_is_no_fault(app, caplog):
    TestClient(app, raise_server_exceptions=False).get("/abandoned")

    assert caplog.text == ""
