"""The entries of `only`: a column, an operator and a value. They are parsed, never evaluated."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from fourfold.document.phrases import some_quoted
from fourfold.inputs.errors import quoted

_OPERATOR = re.compile(r"!=|<>|[<>=]=?|[≥≤≠]")
_IN_ASCII = {"≥": ">=", "≤": "<=", "≠": "!=", "<>": "!=", "==": "="}
_SIGNS = {">=": "≥", "<=": "≤", "!=": "≠"}


@dataclass(frozen=True)
class OnlyRule:
    """`operator` is one of = != >= > <= <."""

    column: str
    operator: str
    value: str

    @property
    def text(self) -> str:
        return f"{self.column} {self.operator} {self.value}"

    @property
    def in_print(self) -> str:
        return f"{self.column} {_SIGNS.get(self.operator, self.operator)} {self.value}"


def parse_only(
    text: str, heading_of: Callable[[str], str | None], headings: Sequence[str]
) -> OnlyRule:
    """Raises ValueError with a sentence that follows the field's label."""
    signs = [found for found in _OPERATOR.finditer(text) if text[: found.start()].strip()]
    if not signs:
        raise ValueError(
            f"{quoted(text)} is not a rule. Give a column, one of = != >= > <= <, and a value."
        )
    # A heading may hold signs, so the longest is tried first.
    for sign in reversed(signs):
        if column := heading_of(text[: sign.start()].strip()):
            if not (value := text[sign.end() :].strip()):
                raise ValueError(f"for {quoted(column)}, give a value after {sign[0]}.")
            return OnlyRule(column, _IN_ASCII.get(sign[0], sign[0]), value)
    raise ValueError(
        f"there is no column {quoted(text[: signs[0].start()].strip())} to choose by. Use "
        f"{some_quoted(headings, last='or')}."
    )
