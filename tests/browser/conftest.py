"""A browser and live servers. Playwright runs an event loop, so they end with this package."""

import os
import re
import shutil
import subprocess
import sys
import threading
from contextlib import ExitStack
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import httpx
import pytest
from playwright.sync_api import expect, sync_playwright

from browser.calculator_page import CalculatorPage
from browser.watch import Watch

CHROMIUM_NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"]
NO_PLOTLY = "window.Plotly = { react: async () => {}, purge() {} };"
SCRIPT = {"content-type": "text/javascript"}

# Generous, for busy machines: only a failing test waits this long.
expect.set_options(timeout=10_000)


@pytest.fixture(scope="package")
def chromium():
    path = next(filter(None, map(shutil.which, CHROMIUM_NAMES)), None)
    if path is None:
        message = f"Browser tests need one of these on PATH: {', '.join(CHROMIUM_NAMES)}."
        if os.environ.get("FOURFOLD_REQUIRE_BROWSER") == "1":
            pytest.fail(message, pytrace=False)
        pytest.skip(message)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=path, args=["--disable-background-networking", "--disable-gpu"]
        )
        yield browser
        browser.close()


@pytest.fixture(scope="package")
def serve(chromium):
    """Run `fourfold serve` with these options on a free port, and give its address."""
    environment = {k: v for k, v in os.environ.items() if not k.startswith("FOURFOLD_")}
    with ExitStack() as stack:

        def serve(*options):
            command = [sys.executable, "-m", "fourfold", "serve", "--port", "0", *options]
            process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment)
            stack.enter_context(process)
            stack.callback(process.terminate)
            address = re.search(r"http://\S+", process.stdout.readline())
            assert address, "The server did not start."
            # On a busy machine it can take longer to start than a test waits.
            httpx.get(f"{address[0]}healthz", timeout=120, trust_env=False).raise_for_status()
            return address[0].removesuffix("/")

        yield serve


@pytest.fixture(scope="package")
def site(serve):
    """The address of a server with the default settings."""
    return serve()


@pytest.fixture
def watch():
    watch = Watch()
    yield watch
    assert watch.faults() == []


@pytest.fixture
def new_page(chromium, watch):
    """Open an address in a fresh, watched profile. Options are those of Playwright's context."""
    with ExitStack() as stack:

        def new_page(address, *, block=None, charts=False, **options):
            permissions = ["clipboard-read", "clipboard-write"]
            context = chromium.new_context(permissions=permissions, **options)
            stack.callback(context.close)
            context.set_default_timeout(15_000)
            watch.follow(context, address)
            page = context.new_page()
            if block:
                page.route(block, lambda route: route.abort())
            if not charts:
                # Plotly takes longer to start than most tests take to run.
                page.route(
                    "**/plotly*", lambda route: route.fulfill(body=NO_PLOTLY, headers=SCRIPT)
                )
            page.goto(address)
            return page

        yield new_page


@pytest.fixture
def visit(new_page, site):
    """Open a calculator by its path."""
    return lambda path="/", **options: CalculatorPage(new_page(site + path, **options))


@pytest.fixture
def publish(tmp_path):
    """Put HTML on somebody else's site, and give its address."""

    class Handler(SimpleHTTPRequestHandler):
        def log_message(self, *_):
            pass

    def publish(html):
        head = '<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,">'
        (tmp_path / "index.html").write_text(head + html, encoding="utf-8")
        return f"http://127.0.0.1:{server.server_port}"

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=tmp_path)) as server:
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        yield publish
        server.shutdown()
