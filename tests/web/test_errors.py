"""A fault is logged by its type and place, and never with what the user entered."""

import pytest
from fastapi.responses import StreamingResponse
from fastapi.testclient import TestClient
from starlette.requests import ClientDisconnect

from fourfold.web.app import create_app
from fourfold.web.settings import Settings

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def app():
    app = create_app(Settings())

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

    return app


def test_a_fault_is_logged_by_type_and_place_without_any_input(app, caplog):
    response = TestClient(app).get("/fault/private-label?name=private-name")

    assert response.status_code == 500
    assert response.json()["detail"][0]["type"] == "server_error"
    for clue in ("KeyError", "Caused by ValueError", "test_errors.py", "faulty_route"):
        assert clue in caplog.text
    assert "private-" not in caplog.text + response.text


def test_a_fault_in_the_middle_of_an_answer_is_as_quiet(app, caplog):
    TestClient(app).get("/late-fault?name=private-name")

    assert "ValueError" in caplog.text
    assert "private-" not in caplog.text


def test_an_abandoned_request_is_no_fault(app, caplog):
    response = TestClient(app, raise_server_exceptions=False).get("/abandoned")

    # The test client makes up an empty 500 where nothing was sent.
    assert response.content == b""
    assert caplog.text == ""
