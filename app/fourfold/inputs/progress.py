"""Let long work say how far it is, to whoever is listening."""

from collections.abc import Callable
from contextvars import ContextVar

listener: ContextVar[Callable[[str], None] | None] = ContextVar("progress", default=None)


def report(stage: str) -> None:
    if hear := listener.get():
        hear(stage)
