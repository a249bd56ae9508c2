import pytest
from starlette.testclient import TestClient

from fourfold.web.app import create_app
from fourfold.web.settings import Settings


@pytest.fixture(scope="session")
def client():
    """An httpx client for the whole app."""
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
