"""A change of inputs that a note or a refusal proposes, and that one click makes."""

from dataclasses import dataclass
from typing import Self
from urllib.parse import urlencode


@dataclass(frozen=True)
class Offer:
    """Each field that `pairs` name is replaced. A blank text removes it."""

    label: str
    pairs: tuple[tuple[str, str], ...]

    @classmethod
    def of(cls, label: str, **fields: list[str]) -> Self:
        pairs = ((name, text) for name, texts in fields.items() for text in texts or [""])
        return cls(label, tuple(pairs))

    @property
    def edit(self) -> str:
        """The value of its button."""
        return f"choose:{urlencode(self.pairs)}"
