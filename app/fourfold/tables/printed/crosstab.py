"""What is found in the text, before anyone asks which side is the test."""

from dataclasses import dataclass

from fourfold.inputs.errors import InputError

Pair = tuple[int, int]
Labels = tuple[str, str]
UNLABELLED: Labels = ("", "")


@dataclass(frozen=True)
class TableAxis:
    """The rows, or the columns. A `loose` title stands where it could name either."""

    labels: Labels = UNLABELLED
    title: str = ""
    loose: str = ""


@dataclass(frozen=True)
class Crosstab:
    counts: tuple[Pair, Pair]
    rows: TableAxis
    columns: TableAxis


class NoCountsError(InputError):
    """The text is not shaped like a 2×2 table, and so may be some other table."""

    def __init__(self, message: str) -> None:
        super().__init__("data", message)


def fault(message: str) -> InputError:
    return InputError("data", message)
