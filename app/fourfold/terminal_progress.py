"""Show the progress of long work on standard error. Quick work shows nothing."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic

from fourfold.inputs import progress

QUIET_SECONDS = 1.0


@contextmanager
def showing_progress() -> Iterator[None]:
    stages = ["Working"]
    done = threading.Event()
    started = monotonic()
    # A terminal rewrites one line; a log gets a line now and then.
    start, end, pause = ("\r\x1b[K", "", 0.2) if sys.stderr.isatty() else ("", "\n", 2.0)

    def show() -> None:
        if done.wait(QUIET_SECONDS):
            return
        while not done.is_set():
            line = f"{start}{stages[-1]} ({monotonic() - started:.0f} s)"
            print(line, end=end, file=sys.stderr, flush=True)
            done.wait(pause)
        print(start, end="", file=sys.stderr, flush=True)

    token = progress.listener.set(stages.append)
    thread = threading.Thread(target=show, daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
        progress.listener.reset(token)
