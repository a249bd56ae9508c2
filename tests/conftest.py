import pytest
from starlette.testclient import TestClient

from fourfold.web.app import create_app
from fourfold.web.routes import create_routes
from fourfold.web.settings import Settings


@pytest.fixture(scope="session")
def client():
    """The routes alone, in this process, so that an exception comes with its traceback."""
    with TestClient(create_routes()) as client:
        yield client


@pytest.fixture(scope="session")
def server():
    """The whole app: with its static files, its middleware and its worker processes."""
    with TestClient(create_app(Settings())) as client:
        yield client


@pytest.fixture(scope="session")
def post(client):
    """Send fields as JSON to a calculator, and give its result."""

    def post(name, /, **fields):
        response = client.post(f"/{name}", json=fields)
        assert response.status_code == 200, response.text
        return response.json()

    return post


@pytest.fixture(scope="session")
def refusal(client):
    """Send fields that must be refused, and give each message by its field."""

    def refusal(name, /, **fields):
        response = client.post(f"/{name}", json=fields)
        assert response.status_code == 422, response.text
        return {fault["loc"][-1]: fault["msg"] for fault in response.json()["detail"]}

    return refusal
