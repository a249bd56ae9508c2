import gzip

import pytest
from fastapi.testclient import TestClient

from fourfold.web import app, assets
from fourfold.web.assets import PLOTLY, bundle_url, static_url
from fourfold.web.settings import Settings

pytestmark = pytest.mark.slow

SCRIPT = "console.log('fourfold');\n" * 200


@pytest.fixture
def folder(tmp_path, monkeypatch):
    folder = tmp_path / "static"
    folder.mkdir()
    (folder / "page.js").write_bytes(SCRIPT.encode())
    monkeypatch.setattr(assets, "STATIC", folder)
    monkeypatch.setattr(app, "STATIC", folder)
    return folder


@pytest.fixture
def client(folder):
    return TestClient(app.create_app(Settings()))


def test_an_address_that_names_the_content_is_cached_for_good(client):
    response = client.get(static_url("page.js"))

    assert response.text == SCRIPT
    assert response.headers["content-type"] == "text/javascript; charset=utf-8"
    assert response.headers["cache-control"] == "public, max-age=31536000, immutable"


@pytest.mark.parametrize("query", ["", "?v=0123456789ab"])
def test_any_other_address_is_checked_each_time(client, query):
    first = client.get(f"/static/page.js{query}")
    again = client.get(f"/static/page.js{query}", headers={"if-none-match": first.headers["etag"]})

    assert first.headers["cache-control"] == "no-cache"
    assert (again.status_code, again.content) == (304, b"")


def test_a_file_is_compressed_only_once(client, monkeypatch):
    calls = []
    compress = gzip.compress
    monkeypatch.setattr(gzip, "compress", lambda *a, **k: calls.append(a) or compress(*a, **k))

    responses = [client.get("/static/page.js") for _ in range(3)]

    assert len(calls) == 1
    assert {(r.headers["content-encoding"], r.text) for r in responses} == {("gzip", SCRIPT)}


def test_a_client_without_gzip_gets_the_plain_file(client):
    response = client.get("/static/page.js", headers={"accept-encoding": "identity"})

    assert "content-encoding" not in response.headers
    assert "Accept-Encoding" in response.headers["vary"]
    assert response.text == SCRIPT


def test_an_edit_changes_the_address_and_what_is_served(client, folder):
    old_address = static_url("page.js")
    old_tag = client.get(old_address).headers["etag"]

    (folder / "page.js").write_text("edited")

    assert static_url("page.js") != old_address
    assert client.get("/static/page.js", headers={"if-none-match": old_tag}).text == "edited"


@pytest.fixture
def scripts(folder):
    (folder / "js").mkdir()
    (folder / "js/one.js").write_bytes(b"one(); // No line end follows.")
    (folder / "js/way-back.js").write_bytes(b"back();")
    return folder / "js"


def test_a_bundle_is_its_files_in_order_and_follows_an_edit_to_any(client, scripts):
    address = bundle_url("js", ["one", "way-back"])
    response = client.get(address)

    assert response.text == "one(); // No line end follows.\nback();"
    assert response.headers["content-type"] == "text/javascript; charset=utf-8"
    assert "immutable" in response.headers["cache-control"]

    (scripts / "way-back.js").write_text("edited();")

    assert bundle_url("js", ["one", "way-back"]) != address
    assert client.get(address).headers["cache-control"] == "no-cache"


def test_a_bundle_holds_no_file_twice(client, scripts):
    assert client.get("/static/js/way-back,way-back.js").text == "back();"


@pytest.mark.parametrize("path", ["js/one,missing.js", "js/one,.js", "js/one,..%2Fpage.js"])
def test_a_bundle_holds_only_files_of_its_folder(client, scripts, path):
    assert client.get(f"/static/{path}").status_code == 404


def test_plotly_is_served_whole_after_a_hint_to_compile_it(server):
    hint, script = server.get(static_url(PLOTLY)).content.split(b"\n", 1)

    assert hint == b"//# allFunctionsCalledOnLoad"
    assert script == (assets.STATIC / PLOTLY).read_bytes()


@pytest.mark.parametrize("path", ["missing.js", "", "%2e%2e/outside.txt", "a%00b", "a" * 300])
def test_only_files_in_the_folder_are_served(client, folder, path):
    (folder.parent / "outside.txt").write_text("outside")

    assert client.get(f"/static/{path}").status_code == 404


@pytest.mark.parametrize(
    "name", ["htmx.min.js", "plotly-basic.min.js", "swagger-ui-bundle.js", "swagger-ui.css"]
)
def test_the_install_built_the_browser_libraries(name):
    assert (assets.STATIC / "vendor" / name).stat().st_size > 10_000
