"""A reader's process, as a fork and as a new Python. A second thread rules out the fork."""

import os
import subprocess
import sys

import pytest

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(sys.platform != "linux", reason="Only Linux forks, and limits memory."),
]

READER = """
import os, sys, time
from fourfold.datasets.isolation import serve

def answer(request, content):
    match request["act"]:
        case "echo":
            return [content, b"!"]
        case "say how it started":
            return [b"new" if __name__ == "__main__" else b"fork"]
        case "count open files":
            return [b"%d" % sum(os.path.exists(f"/proc/self/fd/{n}") for n in range(50, 60))]
        case "crash":
            os.write(2, content)
            os.abort()
        case "raise":
            raise ValueError(content)
        case "take 100 MiB":
            return [b"%d" % len(bytes(100 * 2**20))]
        case "take 300 MiB":
            return [b"%d" % len(bytes(300 * 2**20))]
        case "sleep":
            time.sleep(60)

if __name__ == "__main__":
    serve(answer)
"""
CALLER = """
import os, sys, threading
from fourfold.datasets import limits
from fourfold.datasets.isolation import run_reader

way, act = sys.argv[1:]
if way == "new":
    threading.Thread(target=threading.Event().wait, daemon=True).start()
limits.READER_MEMORY, limits.READER_SECONDS = 200 * 2**20, 1 if act == "sleep" else 30
os.dup2(1, 55, inheritable=False)
content = b"a patient" * 100_000
try:
    reply = run_reader("reader", {"act": act}, content)
    print(reply and reply.replace(content, b"the file").decode())
except TimeoutError:
    print("too slow")
print("children:", *open(f"/proc/self/task/{os.getpid()}/children"))
"""


@pytest.mark.parametrize("way", ["fork", "new"])
@pytest.mark.parametrize(
    ("act", "expected"),
    [
        ("say how it started", "{way}"),
        ("echo", "the file!"),
        ("count open files", "0"),
        ("crash", "None"),
        ("raise", "None"),
        ("take 100 MiB", str(100 * 2**20)),
        ("take 300 MiB", "None"),
        ("sleep", "too slow"),
    ],
)
def test_the_caller_goes_on_alone_and_nothing_is_logged(tmp_path, way, act, expected):
    (tmp_path / "reader.py").write_text(READER)
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path), *sys.path])}

    caller = subprocess.run(
        [sys.executable, "-c", CALLER, way, act],
        env=environment,
        capture_output=True,
        text=True,
        check=True,
    )

    assert caller.stdout.splitlines() == [expected.format(way=way), "children:"]
    assert caller.stderr == ""
