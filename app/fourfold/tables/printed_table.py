"""Read a 2×2 table that was copied from a spreadsheet, a paper or an email.

Textbooks print the table both ways round, so its labels decide. Whatever they
leave open is assumed, and the assumption is reported.
"""

import re
from dataclasses import dataclass
from typing import Literal

from fourfold.inputs.errors import InputError
from fourfold.inputs.fields import to_count
from fourfold.stats.table import Table
from fourfold.tables.totals import TOTAL_WORD

Side = Literal["test", "condition"]

_LONGEST = 5000
_NUMBER = re.compile(r"-?[\d.,' ]*\d[.,]?")
_SHARE = re.compile(r"\(\s*[\d.,]+\s*%?\s*\)|\(\s*n\s*=\s*[\d., ]+\)", re.IGNORECASE)
_CELL_NAME = re.compile(
    r"\b(tp|fp|fn|tn|(?:true|false)[ -](?:positive|negative))s?\b", re.IGNORECASE
)
_TEST = re.compile(r"\b(test|predict\w*|index|screen\w*|results?|assay)\b|^t ?[+-]$")
_CONDITION = re.compile(
    r"\b(diseased?|condition|present|absent|cases?|controls?|healthy|sick|ill|well|reference|ref"
    r"|gold|standard|truth|actual|observed|outcome|diagnosis|status)\b|^d ?[+-]$"
)
_NEGATIVE = re.compile(
    r"\b(absent|neg\w*|no|non\w*|not|without|healthy|well|controls?|normal|free|false|benign)\b"
    r"|-(ve)?\)?$"
)
_POSITIVE = re.compile(r"\b(present|pos\w*|yes|with|cases?|sick|ill|abnormal|true|malignant)\b|\+")

FOUR_IN_A_LINE = "Four counts in a line could be in any order. Paste two rows of two."


@dataclass(frozen=True)
class PastedTable:
    table: Table
    reading: str


def _refuse(message: str) -> InputError:
    return InputError("pasted", f"The pasted table was not used. {message}")


def read_pasted_table(text: str) -> PastedTable:
    if len(text) > _LONGEST:
        raise _refuse("It is too long for a 2×2 table.")
    text = _SHARE.sub("", text.replace("−", "-").replace("–", "-").replace('"', ""))
    lines = [line for line in text.lstrip("\ufeff").splitlines() if line.strip()]
    rows = [cells for line in lines if (cells := _cells(line))]
    return _by_cell_names(text) or _by_position(rows)


def _cells(line: str) -> list[str]:
    """Split a line at its strongest separator."""
    if re.search(r"[\t;|]", line):
        cells = re.split(r"[\t;|]", line)
    elif "," in line and not re.search(r"\d +\d", line):
        cells = line.split(",")
    else:
        # Spaces part the numbers, but not the words of a label.
        cells = re.split(r" {2,}|(?<=\d),? (?=\d)| (?=[\d., ]+$)", line.strip())
    stripped = (" ".join(cell.split()) for cell in cells)
    # Rules drawn in dashes are not cells.
    return [cell for cell in stripped if cell and not re.fullmatch(r"[-=+:_]{3,}", cell)]


def _count(text: str) -> int:
    try:
        return to_count(text)
    except ValueError as error:
        raise _refuse(str(error)) from None


def _by_cell_names(text: str) -> PastedTable | None:
    """Read 'TP 30, FP 5, …', or any other layout with names and counts in the same order."""
    spelled = _CELL_NAME.findall(text)
    names = [re.sub(r"(.)\w+[ -](.)\w+", r"\1\2", name).lower() for name in spelled]
    if sorted(names) != ["fn", "fp", "tn", "tp"]:
        return None
    numbers = re.findall(r"-?\d(?:[\d.']|,(?=\d{3}\b))*(?<![.'])%?", text)
    if len(numbers) != len(names):
        raise _refuse("Each of TP, FP, FN and TN needs one count, with no totals.")
    table = Table(**dict(zip(names, map(_count, numbers), strict=True)))
    return PastedTable(table, "Pasted, with each count placed by its name.")


def _by_position(rows: list[list[str]]) -> PastedTable:
    headers: list[list[str]] = []
    labels: list[str] = []
    counts: list[list[int]] = []
    for row in rows:
        numbers = [cell for cell in row if _NUMBER.fullmatch(cell)]
        words = [cell.lower() for cell in row if cell not in numbers]
        if numbers:
            labels.append(" ".join(words))
            counts.append([_count(number) for number in numbers])
        elif not counts:
            headers.append(words)
    if sum(map(len, counts)) == 4 and len(counts) != 2:
        raise _refuse(FOUR_IN_A_LINE)
    if len(labels) == 3 and labels[2] and not TOTAL_WORD.search(labels[2]):
        raise _refuse("A third row must be a total. Indeterminate results go under Options.")
    (a, b), (c, d) = _without_totals(counts)

    columns = _column_labels(headers)
    row_side, column_side = _side(labels[:2]), _side(columns)
    if row_side == column_side:
        row_side = column_side = None
    transposed = row_side == "condition" or column_side == "test"
    rows_flipped, columns_flipped = _negative_first(labels[:2]), _negative_first(columns)
    if rows_flipped:
        a, b, c, d = c, d, a, b
    if columns_flipped:
        a, b, c, d = b, a, d, c
    table = Table(tp=a, fp=c, fn=b, tn=d) if transposed else Table(tp=a, fp=b, fn=c, tn=d)

    layout = "the condition in rows" if transposed else "test results in rows"
    assumed = [] if row_side or column_side else [layout]
    assumed += [
        f"positive as the first {line}"
        for line, flipped in (("row", rows_flipped), ("column", columns_flipped))
        if flipped is None
    ]
    reading = f"Pasted. Its labels put {layout}." if row_side or column_side else "Pasted."
    if assumed:
        reading += f" Assumed: {'; '.join(assumed)}. Check the counts against the grid's labels."
    return PastedTable(table, reading)


def _without_totals(counts: list[list[int]]) -> list[list[int]]:
    if len(counts) not in (2, 3) or any(len(row) not in (2, 3) for row in counts):
        raise _refuse("It needs two rows of two counts, with or without labels and totals.")
    sums = [row for row in counts if len(row) == 3]
    if len(counts) == 3:
        sums += [[row[column] for row in counts] for column in (0, 1)]
    for first, second, total in sums:
        if first + second != total:
            raise _refuse(
                f"A third row or column must be a total, but {first:,} + {second:,} is not "
                f"{total:,}."
            )
    return [row[:2] for row in counts[:2]]


def _column_labels(headers: list[list[str]]) -> list[str]:
    """The two headings over the counts, each with the heading that spans both, if there is one."""
    named = [[cell for cell in row if not TOTAL_WORD.fullmatch(cell)] for row in headers]
    for position in reversed(range(len(named))):
        row = named[position]
        # Single spaces between headings look like those inside one, so try both readings.
        words = TOTAL_WORD.sub("", " ".join(row)).split()
        halves = [" ".join(words[: len(words) // 2]), " ".join(words[len(words) // 2 :])]
        of_words = [words[-2:]] if len(words) % 2 else [halves, words[-2:]]
        for pair in filter(_is_pair, [row[-2:]] if len(row) > 1 else of_words):
            above = named[position - 1] if position else []
            # The last heading above spans the columns; one before it would name the rows.
            spanning = above[-1] if above and len(above[-1].split()) <= 3 else ""
            return pair if _side(pair) else [f"{spanning} {label}" for label in pair]
    return []


def _is_pair(labels: list[str]) -> bool:
    return _negative_first(labels) is not None


def _side(labels: list[str]) -> Side | None:
    is_test = any(_TEST.search(label) for label in labels)
    is_condition = any(_CONDITION.search(label) for label in labels)
    if is_test == is_condition:
        return None
    return "test" if is_test else "condition"


def _negative_first(labels: list[str]) -> bool | None:
    if len(labels) != 2:
        return None
    first, second = (
        -1 if _NEGATIVE.search(label) else 1 if _POSITIVE.search(label) else 0 for label in labels
    )
    return None if first == second else first < second
