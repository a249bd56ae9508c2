"""Small things that are asked of every column, such as its kind, and so are remembered.

An extract carries them, which lets it leave out the cells of a column that is not in use.
"""

from collections.abc import Callable
from functools import wraps
from typing import Concatenate, ParamSpec, Protocol, TypeVar, cast

Fact = bool | str | list[str] | None


class WithFacts(Protocol):
    facts: dict[str, Fact]


_Column = TypeVar("_Column", bound=WithFacts)
_Answer = TypeVar("_Answer", bound=Fact)
_Question = ParamSpec("_Question")


def fact(
    find: Callable[Concatenate[_Column, _Question], _Answer],
) -> Callable[Concatenate[_Column, _Question], _Answer]:
    """For a function of a column and of plain values, whose answer no other input can change."""

    @wraps(find)
    def remembered(
        column: _Column, /, *given: _Question.args, **named: _Question.kwargs
    ) -> _Answer:
        question = f"{find.__qualname__}{[*given, *named.items()]}"
        if question not in column.facts:
            column.facts[question] = find(column, *given, **named)
        return cast(_Answer, column.facts[question])

    return remembered
