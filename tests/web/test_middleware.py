import pytest
from fastapi import FastAPI
from fastapi.testclient import TestClient

from fourfold.web.app import create_app
from fourfold.web.assets import static_url
from fourfold.web.routes import create_routes
from fourfold.web.settings import Settings
from pages import Page

pytestmark = pytest.mark.slow


def client_under(root_path):
    return TestClient(create_app(Settings(root_path=root_path)))


def form_address(response):
    return Page(response.text).by_id("inputs")["action"]


def test_a_root_path_works_whether_or_not_the_proxy_strips_it():
    with client_under("/tools/fourfold") as client:
        for forwarded in ("", "/tools/fourfold"):
            # A worker answers the second.
            for page, name in [("/", "calculate"), ("/levels", "levels")]:
                assert form_address(client.get(forwarded + page)) == f"/tools/fourfold/{name}"
            assert client.get(forwarded + static_url("vendor/htmx.min.js")).status_code == 200


def test_the_bare_root_path_is_the_first_page():
    assert form_address(client_under("/tools").get("/tools")) == "/tools/calculate"


def test_a_page_that_only_starts_like_the_root_path_is_found():
    assert form_address(client_under("/c").get("/cost")) == "/c/cost"


def test_a_long_answer_is_compressed(server):
    assert server.get("/faq").headers["content-encoding"] == "gzip"


@pytest.mark.parametrize("path", ["/", "/healthz", "/levels.json?edit=example"])
def test_head_is_answered_like_get(server, path):
    head, get = server.head(path), server.get(path)

    assert (head.status_code, head.headers["content-type"]) == (200, get.headers["content-type"])


@pytest.mark.parametrize(
    ("path", "allowed"), [("/cost.csv", "GET, HEAD, POST"), ("/faq", "GET, HEAD")]
)
def test_a_wrong_method_is_told_the_right_ones(server, path, allowed):
    response = server.put(path)

    assert (response.status_code, response.headers["allow"]) == (405, allowed)


def test_the_environment_cannot_switch_telemetry_on(monkeypatch):
    monkeypatch.setenv("FASTAPI_OTEL_AUTO_CONFIGURE", "true")

    # FastAPI has no public view of these; this also catches a switch added in a later release.
    assert FastAPI()._telemetry["auto_configure"]
    assert not any(create_routes()._telemetry.values())
