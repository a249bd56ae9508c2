"""The one error that users see."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from fourfold.inputs.offer import Offer

_LONGEST_QUOTE = 40


@dataclass(frozen=True)
class Problem:
    """One thing to put right. `field` is None when no single field is at fault."""

    field: str | None
    text: str
    type: str = "value_error"
    # What the field is called, where `text` does not say.
    label: str = ""
    # Another field that could put it right.
    remedy: str = ""
    offers: tuple[Offer, ...] = ()

    @property
    def message(self) -> str:
        return f"{self.label}: {self.text}" if self.label else self.text


class InputError(Exception):
    """Bad input. Not a ValueError, so that it passes through Pydantic with its field intact."""

    def __init__(self, field: str | None, message: str, kind: str = "value_error") -> None:
        super().__init__(field, message, kind)
        self.problems = [Problem(field, message, kind)]

    @classmethod
    def of(cls, problems: Sequence[Problem]) -> Self:
        error = cls(problems[0].field, problems[0].text, problems[0].type)
        error.problems = list(problems)
        return error

    def __str__(self) -> str:
        return " ".join(problem.message for problem in self.problems)


def quoted(value: object) -> str:
    """Repeat a user's text in a message: short, printable and marked as theirs."""
    text = str(value)
    if len(text) > _LONGEST_QUOTE:
        text = text[:_LONGEST_QUOTE] + "…"
    return f"“{printable(text)}”"


def printable(text: str) -> str:
    return "".join(char if char.isprintable() else " " for char in text)
