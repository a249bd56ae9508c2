"""`fourfold serve` as a real process."""

import os
import re
import signal
import socket
import subprocess
import sys
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

import httpx
import pytest

pytestmark = pytest.mark.slow

SERVE = [sys.executable, "-m", "fourfold", "serve"]


def environment(**variables):
    return {k: v for k, v in os.environ.items() if not k.startswith("FOURFOLD_")} | variables


class Server:
    def __init__(self, process):
        first_line = process.stdout.readline()
        found = re.search(r"http://127\.0\.0\.1:\d+/\S*", first_line)
        assert found, first_line
        self.address = found.group()
        self.process = process
        self.later_output = None

    def workers(self):
        lists = Path(f"/proc/{self.process.pid}/task").glob("*/children")
        return [int(pid) for each in lists for pid in each.read_text().split()]

    def get(self, path):
        return httpx.get(self.address + path, timeout=60, trust_env=False)


@contextmanager
def serving(*options, folder, **variables):
    with subprocess.Popen(
        [*SERVE, "--port", "0", *options],
        cwd=folder,
        env=environment(**variables),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    ) as process:
        try:
            server = Server(process)
            yield server
        finally:
            process.terminate()
        server.later_output = process.stdout.read()


def refusal(*options, **variables):
    return subprocess.run(
        [*SERVE, *options],
        env=environment(**variables),
        capture_output=True,
        text=True,
        timeout=60,
        check=False,
    )


def test_it_serves_from_any_folder_takes_long_links_and_logs_none(tmp_path):
    link = "calculate?tp=30&fp=5&fn=10&tn=95"
    with serving(folder=tmp_path) as server:
        assert "75.0" in server.get(link).text
        assert server.get(f"{link}&utm_source={'x' * 16_000}").status_code == 200
        assert server.get("calculate?tp=thirty&fp=5&fn=10&tn=95").status_code == 422

    assert server.later_output == ""


def test_options_and_variables_reach_every_worker(tmp_path):
    options = ["--workers", "2", "--root-path", "/tools"]
    with serving(*options, folder=tmp_path, FOURFOLD_FRAME_ANCESTORS="none") as server:
        response = server.get("")

    assert server.address.endswith("/tools/")
    assert '"/tools/static/' in response.text
    assert "frame-ancestors 'none'" in response.headers["content-security-policy"]


def test_a_client_that_is_still_sending_gets_the_413(tmp_path):
    # Unlike httpx, http.client gives up if the connection closes while it is writing.
    with serving("--max-body-mib", "1", folder=tmp_path) as server:
        for body in (b" " * 2**25, [b" " * 2**20] * 32):
            with closing(HTTPConnection(urlsplit(server.address).netloc, timeout=60)) as client:
                client.request("POST", "/calculate", body, {"Connection": "close"})
                with client.getresponse() as response:
                    assert response.status == 413


@pytest.mark.skipif(sys.platform != "linux", reason="It finds the workers in /proc.")
def test_a_shutdown_answers_an_unfinished_request_with_503_and_no_traceback(tmp_path):
    """The workers are frozen, so the job never ends, and nor does the upload."""
    with serving(folder=tmp_path) as server:
        host = urlsplit(server.address).netloc
        assert server.get("meta").status_code == 200
        with (
            closing(HTTPConnection(host, timeout=60)) as job,
            closing(HTTPConnection(host, timeout=60)) as upload,
        ):
            for pid in server.workers():
                os.kill(pid, signal.SIGSTOP)
            job.request("GET", "/meta.json?edit=example")
            upload.request("POST", "/roc.json", b"a", {"Content-Length": "9"})
            assert server.get("healthz").status_code == 200
            workers = server.workers()
            server.process.terminate()
            for connection in (job, upload):
                with connection.getresponse() as response:
                    assert (response.status, response.headers["Retry-After"]) == (503, "5")
                    assert b"stopping" in response.read()

    assert "Traceback" not in server.later_output
    assert workers
    assert [pid for pid in workers if Path(f"/proc/{pid}").exists()] == []


@pytest.mark.parametrize(
    ("options", "variables", "culprit"),
    [(["--port", "http"], {}, "--port"), ([], {"FOURFOLD_WORKERS": "many"}, "FOURFOLD_WORKERS")],
)
def test_a_bad_setting_gets_one_line_that_names_it(options, variables, culprit):
    finished = refusal(*options, **variables)

    assert finished.returncode == 2
    assert finished.stderr.startswith(f"fourfold serve: {culprit} is ")
    assert len(finished.stderr.splitlines()) == 1


def test_kubernetes_address_for_the_service_is_no_port(tmp_path):
    with serving(folder=tmp_path, FOURFOLD_PORT="tcp://10.0.0.7:80") as server:
        assert server.get("healthz").status_code == 200

    assert server.later_output.startswith("FOURFOLD_PORT was ignored")


def test_a_bad_site_stops_the_start_with_its_line(tmp_path):
    (path := tmp_path / "site.toml").write_text("format_version = 1\n[site]\naccent = 'blue'")

    finished = refusal(FOURFOLD_CONFIG=str(path))

    assert (finished.returncode, finished.stdout) == (2, "")
    assert finished.stderr.startswith(f"fourfold serve: {path}, line 3: site.accent: “blue”")


def test_a_port_in_use_is_explained():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        finished = refusal("--port", str(port))

    assert (finished.returncode, finished.stdout) == (1, "")
    assert f"cannot listen on 127.0.0.1, port {port}" in finished.stderr
