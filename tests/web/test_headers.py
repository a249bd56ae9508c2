import pytest
from fastapi.testclient import TestClient
from starlette.responses import PlainTextResponse

from fourfold.web.app import create_app
from fourfold.web.headers import allowing_scripts
from fourfold.web.settings import Settings

pytestmark = pytest.mark.slow


def client_with(**settings):
    app = create_app(Settings(**settings))
    app.get("/result")(lambda: {"sensitivity": 0.75})
    app.get("/fault")(lambda: 1 / 0)
    return TestClient(app)


def policy_of(response):
    directives = [part.split() for part in response.headers["content-security-policy"].split(";")]
    return {name: sources for name, *sources in directives}


@pytest.mark.parametrize(("path", "status"), [("/result", 200), ("/no", 404), ("/fault", 500)])
def test_every_answer_is_private_and_runs_only_our_scripts(path, status):
    response = client_with().get(path)

    assert response.status_code == status
    assert response.headers["cache-control"] == "no-store"
    assert response.headers["referrer-policy"] == "no-referrer"
    assert response.headers["x-content-type-options"] == "nosniff"
    assert policy_of(response)["script-src"] == ["'self'"]


def test_the_policy_allows_no_other_host_and_nothing_unsafe():
    policy = policy_of(client_with().get("/result"))

    # From `openssl dgst -sha256 -binary /dev/null | base64`.
    empty_style = "'sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU='"
    sources = {source for sources in policy.values() for source in sources}
    assert sources == {"'self'", "'none'", "data:", "blob:", empty_style}
    assert policy["default-src"] == ["'self'"]


def test_any_page_may_frame_ours_by_default():
    response = client_with().get("/result")

    assert "frame-ancestors" not in policy_of(response)
    assert "x-frame-options" not in response.headers


def test_framing_can_be_limited_to_named_origins():
    response = client_with(frame_ancestors=("'self'", "https://a.example")).get("/result")

    assert policy_of(response)["frame-ancestors"] == ["'self'", "https://a.example"]


@pytest.mark.parametrize(
    ("origin", "is_allowed"),
    [
        ("https://a.example", True),
        ("https://x.y.b.example", True),
        ("http://c.example:8080", True),
        ("http://a.example", False),
        ("https://a.example.org", False),
        ("https://aXexample", False),
        ("https://notb.example", False),
        ("null", False),
    ],
)
def test_only_the_listed_origins_may_read_an_answer(origin, is_allowed):
    listed = ("https://a.example", "https://*.b.example", "http://c.example:*")
    app = allowing_scripts(PlainTextResponse("ok"), listed)

    headers = TestClient(app).get("/", headers={"Origin": origin}).headers

    assert headers.get("access-control-allow-origin") == (origin if is_allowed else None)
