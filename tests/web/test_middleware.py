import pytest
from fastapi import FastAPI, Request
from fastapi.testclient import TestClient

from fourfold.web.assets import static_url
from fourfold.web.middleware import QUIET_FASTAPI_OPTIONS, install
from fourfold.web.settings import Settings


def client_under(root_path):
    app = FastAPI(**QUIET_FASTAPI_OPTIONS)

    @app.get("/")
    @app.get("/faq")
    async def where(request: Request):
        return [request.scope["root_path"], request.url.path]

    app.get("/long")(lambda: "sensitivity " * 1000)
    install(app, Settings(root_path=root_path))
    return TestClient(app, follow_redirects=False)


@pytest.mark.parametrize("forwarded_prefix", ["", "/tools/fourfold"], ids=["stripped", "kept"])
def test_a_root_path_works_whether_or_not_the_proxy_strips_it(forwarded_prefix):
    client = client_under("/tools/fourfold")

    for page in ("/", "/faq"):
        seen = client.get(forwarded_prefix + page).json()
        assert seen == ["/tools/fourfold", f"/tools/fourfold{page}"]
    assert client.get(forwarded_prefix + static_url("vendor/htmx.min.js")).status_code == 200
    redirect = client.get(f"{forwarded_prefix}/faq/")
    assert redirect.headers["location"].endswith("/tools/fourfold/faq")


def test_the_bare_root_path_is_the_first_page():
    assert client_under("/tools").get("/tools").json() == ["/tools", "/tools/"]


def test_a_page_that_only_starts_like_the_root_path_is_found():
    assert client_under("/f").get("/faq").json() == ["/f", "/f/faq"]


def test_a_long_answer_is_compressed():
    response = client_under("").get("/long")

    assert response.headers["content-encoding"] == "gzip"
    assert response.json() == "sensitivity " * 1000


def test_the_environment_cannot_switch_telemetry_on(monkeypatch):
    monkeypatch.setenv("FASTAPI_OTEL_AUTO_CONFIGURE", "true")

    # FastAPI has no public view of these; this also catches a switch added in a later release.
    assert FastAPI()._telemetry["auto_configure"]
    assert not any(FastAPI(**QUIET_FASTAPI_OPTIONS)._telemetry.values())
