"""Counts that are listed and not laid out: each by its name, or by a label of each axis."""

import re
from collections.abc import Sequence

from fourfold.inputs.errors import quoted
from fourfold.inputs.fields import to_count
from fourfold.stats.table import Table
from fourfold.tables.printed.crosstab import Crosstab, TableAxis, fault
from fourfold.tables.printed.lines import CELL_NAME, STATISTIC

_NAMES = ("tp", "fp", "fn", "tn")
_FIGURE = r"\d(?:[\d.']|,(?=\d{3}\b))*(?<![.'])"
_TOKEN = re.compile(
    rf"\b(?P<name>{CELL_NAME})(?! rate)(?: ?\((?:{CELL_NAME}|[a-d])\))?"
    rf"|(?:\b{STATISTIC}|\brate|\btable|\bfigure)[^\d\n]{{0,12}}{_FIGURE}"
    rf"|(?:\btotal\b[^\d\n]{{0,16}}|^\W*n ?[=:] ?)(?P<total>{_FIGURE})(?=\W*$)"
    rf"|\((?!n ?=)[^()a-z]*[.%-][^()]*\)|(?<=\d) ?\(\d+\)"
    rf"|(?<![\w.])(?P<count>(?:(?<![^\s=:])-)?{_FIGURE}(?: ?%|[a-z]\w*)?)",
    re.IGNORECASE | re.MULTILINE,
)
# Names (N) and counts (c), in each order that pairs them beyond doubt.
_ORDERS = ("Nc" * 4, "cN" * 4, "NNNNcccc", "NNcc" * 2, "ccNN" * 2)
_LAST_COUNT = re.compile(r"(.*?)[\s,;|:=]+(\d+|\d{1,3}(?:,\d{3})+)(?: ?\([^()]*\))?[\s|]*")
_BETWEEN_LABELS = re.compile(r" *[\t;|,/&] *| {2,}| and ")
_GAPS = (_BETWEEN_LABELS, re.compile(r"\s+"))


def named_counts(lines: Sequence[str]) -> Table | None:
    """Read `TP 30, FP 5, …`. None unless each of the four is named."""
    text = "\n".join(lines)
    tokens = [found for found in _TOKEN.finditer(text) if found["name"] or found["count"]]
    names = [_short(found["name"]) for found in tokens if found["name"]]
    if sorted(names) != sorted(_NAMES):
        return None
    paired = _in_order(tokens) or _side_by_side(tokens, text)
    pairs = zip(names, paired, strict=True)
    table = Table(**{name: _count(count, name.upper()) for name, count in pairs})
    totals = [found["total"] for found in _TOKEN.finditer(text) if found["total"]]
    if len(totals) == 1 and re.sub(r"\D", "", totals[0]) != str(table.total):
        raise fault(f"The total is {quoted(totals[0])}, but the counts make {table.total:,}.")
    return table


def _short(name: str) -> str:
    name = name.lower()
    return name[:2] if len(name) <= 3 else name[0] + ("p" if "pos" in name else "n")


def _in_order(tokens: Sequence[re.Match[str]]) -> list[str]:
    order = "".join("N" if found["name"] else "c" for found in tokens)
    return [found["count"] for found in tokens if found["count"]] if order in _ORDERS else []


def _side_by_side(tokens: Sequence[re.Match[str]], text: str) -> list[str]:
    """Among other numbers, each count must stand right beside its name, and all on one side."""

    def neighbour(at: int, step: int, gap: str) -> str:
        if not 0 <= at + step < len(tokens):
            return ""
        left, right = sorted((tokens[at], tokens[at + step]), key=re.Match.start)
        is_beside = re.fullmatch(gap, text[left.end() : right.start()], re.IGNORECASE)
        return (tokens[at + step]["count"] or "") if is_beside else ""

    named = [at for at, found in enumerate(tokens) if found["name"]]
    bound = [neighbour(at, 1, r"\)? ?(\(n|, n)? ?[=:] *") for at in named]
    after = [neighbour(at, 1, r"[ \t=:|(),-]*(n ?= ?)?") for at in named]
    before = [neighbour(at, -1, r" (were |are )?\(?|\(") for at in named]
    if all(bound) or all(after) != all(before):
        return next(filter(all, (bound, after, before)))
    best = max((after, before), key=lambda counts: sum(map(bool, counts)))
    lacking = [tokens[at]["name"] for at, count in zip(named, best, strict=True) if not count]
    if len(lacking) == 1:
        raise fault(f"{quoted(lacking[0])} has no count beside it. If it is 0, type 0.")
    raise fault("Each of TP, FP, FN and TN needs one count, as in “TP = 30”.")


def listed_crosstab(lines: Sequence[str]) -> Crosstab | None:
    """Read a line for each cell, such as `positive, diseased, 36`."""
    counted = [
        (at, found) for at, line in enumerate(lines) if (found := _LAST_COUNT.fullmatch(line))
    ]
    if len(counted) != 4:
        return None
    for gap in _GAPS:
        keys = [tuple(_parts(found[1], gap)[-2:]) for _, found in counted]
        if any(len(key) != 2 for key in keys) or len({_folded(key) for key in keys}) != 4:
            continue
        rows, columns = ({key[at].lower(): key[at] for key in keys} for at in (0, 1))
        if len(rows) == len(columns) == 2:
            counts = {
                _folded(key): _count(found[2], "Check the counts")
                for key, (_, found) in zip(keys, counted, strict=True)
            }
            (a, b), (c, d) = [[counts[row, column] for column in columns] for row in rows]
            above = _parts(lines[counted[0][0] - 1], gap) if counted[0][0] else []
            titles = above[-3:-1] if len(above) > 2 else ["", ""]
            first, second = (
                TableAxis((one, other), title)
                for (one, other), title in zip(
                    (rows.values(), columns.values()), titles, strict=True
                )
            )
            return Crosstab(((a, b), (c, d)), first, second)
    return None


def _parts(text: str, gap: re.Pattern[str]) -> list[str]:
    return [part for each in gap.split(text.strip()) if (part := each.strip(" \"'"))]


def _folded(key: Sequence[str]) -> tuple[str, ...]:
    return tuple(label.lower() for label in key)


def _count(text: str, label: str) -> int:
    try:
        return to_count(text)
    except ValueError as error:
        raise fault(f"{label}: {error}") from None
