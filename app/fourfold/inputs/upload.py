"""A user's file, held in memory for the length of one request."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Upload:
    name: str
    content: bytes = field(repr=False)
