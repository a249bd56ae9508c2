"""The one error that users see."""

from dataclasses import dataclass
from typing import Self

_LONGEST_QUOTE = 40


@dataclass(frozen=True)
class Problem:
    """One thing to put right. `field` is None when no single field is at fault."""

    field: str | None
    message: str
    type: str = "value_error"


class InputError(Exception):
    """Bad input. Not a ValueError, so that it passes through Pydantic with its field intact."""

    def __init__(self, field: str | None, message: str, kind: str = "value_error") -> None:
        super().__init__(field, message, kind)
        self.problems = [Problem(field, message, kind)]

    @classmethod
    def of(cls, problems: list[Problem]) -> Self:
        error = cls(problems[0].field, problems[0].message, problems[0].type)
        error.problems = problems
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
