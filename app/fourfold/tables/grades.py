"""The order of a worded column's grades: the user's, a yes/no pair's, or that of a file's codes."""

import re
from collections.abc import Sequence
from typing import Annotated

from pydantic import Field

from fourfold.datasets.column import Column
from fourfold.datasets.missing_offers import BIAS
from fourfold.datasets.spelling import unquoted
from fourfold.document.phrases import listed
from fourfold.inputs.errors import InputError, Problem, quoted
from fourfold.inputs.fields import to_amount
from fourfold.tables.label_roles import obvious_role

MOST_GRADES = 20

Orders = Annotated[
    list[Annotated[str, Field(max_length=5000)]],
    Field(
        max_length=1000,
        title="Order of grades",
        description="A worded column's grades from lowest to highest, as `low < medium < high`.",
    ),
]


def grade_key(word: str) -> str:
    return "".join(unquoted(word.strip()).split()).casefold()


def are_numbers(labels: Sequence[str]) -> bool:
    try:
        for label in labels:
            to_amount(label)
    except ValueError:
        return False
    return True


def obvious_order(labels: Sequence[str]) -> list[str] | None:
    """Put a yes/no pair in order. Grades are never guessed."""
    by_role = {obvious_role(label): label for label in labels}
    if len(labels) == 2 and set(by_role) == {"positive", "negative"}:
        return [by_role["negative"], by_role["positive"]]
    return None


def coded_order(column: Column) -> list[str] | None:
    """Codes that put a third word beyond a yes and a no are a list of answers, not a scale."""
    order = column.stated_order
    if not order:
        return None
    roles = [obvious_role(label) for label in order]
    is_a_list = {"positive", "negative"} <= set(roles) and None in (roles[0], roles[-1])
    return None if is_a_list else order


def whole_order(entries: Sequence[str], labels: Sequence[str]) -> list[str] | None:
    """Find the user's order for these labels: of those that hold them all, the shortest.

    It keeps any grade that no one has. The others are spelled as in `labels`.
    """
    known = {grade_key(label): label for label in labels}
    orders = [re.split(r"\s+<\s+", entry) for entry in entries]
    orders += [re.split("[<,;]", entry) for entry in entries]
    # A program may send one grade to an entry.
    orders.append(list(entries))
    keyed = [([grade_key(word) for word in order], order) for order in orders]
    fitting = [pair for pair in keyed if all(pair[0].count(key) == 1 for key in known)]
    if not fitting:
        return None
    shortest = min(len(keys) for keys, _ in fitting)
    readings = {
        tuple(key for key in keys if key in known): zip(keys, words, strict=True)
        for keys, words in reversed(fitting)
        if len(keys) == shortest
    }
    if len(readings) > 1:
        raise InputError(
            "order",
            f"Order of grades: {listed([quoted(label) for label in labels])} are given in two "
            "orders. Give one, and say of a marker that runs the other way that low is suggestive.",
        )
    (grades,) = readings.values()
    return list({key: known.get(key, word.strip()) for key, word in grades if key}.values())


def given_order(entries: Sequence[str], labels: Sequence[str]) -> list[str] | None:
    """The user's order, of these labels alone."""
    order = whole_order(entries, labels)
    return order and [label for label in order if label in labels]


def known_order(entries: Sequence[str], column: Column) -> list[str] | None:
    labels = column.few_labels(MOST_GRADES) or []
    return given_order(entries, labels) or obvious_order(labels) or coded_order(column)


def unordered(column: Column, labels: Sequence[str]) -> Problem:
    """Beside a yes and a no, another word may be a gap rather than a grade."""
    message = (
        f"{quoted(column.name)} holds words: {listed([quoted(label) for label in labels])}. Put "
        "them in order from lowest to highest, with < between them."
    )
    others = [label for label in labels if obvious_role(label) is None]
    if not obvious_order([label for label in labels if label not in others]):
        return Problem("order", message, "missing")
    message += f" Or treat a word as missing. {BIAS}"
    return Problem("order", message, "missing", offers=column.offers_to_drop(others))


def order_text(entries: Sequence[str], column: Column, typed: str) -> str:
    """For a column's box: what is being typed, unless that is another column's order."""
    grades = column.few_labels(MOST_GRADES) or []
    try:
        order = given_order(entries, grades)
        if given_order([typed], grades):
            return typed
    except InputError:
        return typed
    if order := order or (None if typed else known_order([], column)):
        return " < ".join(order)
    return typed
