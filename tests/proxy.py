"""A Fourfold server behind a real nginx, set up as the manual says."""

import os
import re
import shutil
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import pytest

PREFIX = "/tools/fourfold"


def documented_block():
    manual = (Path(__file__).parents[1] / "docs" / "deployment.md").read_text(encoding="utf-8")
    return re.search(r"```nginx\n(.*?)```", manual, re.DOTALL)[1]


def studies(count):
    rows = (
        f"Author {n} and others,{40 + n % 17},{9 + n % 13},{5 + n % 7},{100 + n % 31}"
        for n in range(count)
    )
    return "\n".join(["study,tp,fp,fn,tn", *rows])


def _nginx():
    if path := shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin"):
        return path
    is_required = os.environ.get("FOURFOLD_REQUIRE_BROWSER") == "1"
    return (pytest.fail if is_required else pytest.skip)("These tests need nginx.")


def _started(stack, command, **options):
    process = stack.enter_context(subprocess.Popen(command, text=True, **options))
    stack.callback(process.terminate)
    return process


@contextmanager
def behind_nginx(folder, *options):
    """Give the site's address, with its prefix."""
    nginx = _nginx()
    environment = {k: v for k, v in os.environ.items() if not k.startswith("FOURFOLD_")}
    serve = [sys.executable, "-m", "fourfold", "serve", "--port", "0", "--root-path", PREFIX]
    with ExitStack() as stack:
        server = _started(stack, [*serve, *options], stdout=subprocess.PIPE, env=environment)
        upstream = re.search(r"127\.0\.0\.1:\d+", server.stdout.readline())[0]
        with socket.create_server(("127.0.0.1", 0)) as free:
            port = free.getsockname()[1]
        kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        (folder / "nginx.conf").write_text(
            "daemon off; master_process off; pid nginx.pid; events {}\nhttp { access_log off;\n"
            + "".join(f"{kind}_temp_path {kind};\n" for kind in kinds)
            + f"server {{ listen 127.0.0.1:{port};\n"
            + documented_block().replace("127.0.0.1:8000", upstream)
            + "}}"
        )
        proxy = _started(stack, [nginx, "-p", folder, "-c", "nginx.conf", "-e", "stderr"])
        while proxy.poll() is None:
            with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
                break
            time.sleep(0.05)
        assert proxy.poll() is None, "nginx refused the manual's block."
        yield f"http://127.0.0.1:{port}{PREFIX}"
