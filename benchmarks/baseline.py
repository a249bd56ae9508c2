"""An earlier release from git's history, to time in the same run as today's code."""

import io
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[1]
RELEASE = os.environ.get("FOURFOLD_BASELINE", "df335fc")


@contextmanager
def versions() -> Iterator[dict[str, dict[str, str]]]:
    """By label, the environment in which Python imports that version. The release comes first.

    Both use the libraries that are installed now.
    """
    archive = subprocess.check_output(["git", "-C", PROJECT, "archive", RELEASE])
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
        shutil.copytree(PROJECT / "static/vendor", Path(folder, "static/vendor"))
        # Or else the release alone would pay for compiling.
        subprocess.run([sys.executable, "-m", "compileall", "-q", f"{folder}/app"], check=True)
        yield {RELEASE: {"PYTHONPATH": f"{folder}/app"}, "now": {"PYTHONPATH": f"{PROJECT}/app"}}
