"""Find the two columns that count people with and without a condition that goes by its name."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from fourfold.datasets import figures, spelling
from fourfold.datasets.column import Column
from fourfold.tables import vocabulary
from fourfold.tables.headings import is_statistic, says_only_percent
from fourfold.tables.polarity import is_polar, polarity
from fourfold.tables.totals import counts_everyone, may_count_everyone

_MOST_COMPARED = 12
_SAMPLE = 20
_UNNAMED = re.compile(r"Column \d+")


@dataclass(frozen=True)
class GroupColumns:
    cases: Column
    controls: Column
    is_sure: bool


def find_groups(
    free: Sequence[Column], cases: Column | None, controls: Column | None, *, are_totals: bool
) -> GroupColumns | None:
    """Either may be known already. Where they `are_totals`, they could be the test's totals."""
    known = [column for column in (cases, controls) if column]
    free = free[: 4 * _MOST_COMPARED]
    names = " ".join(column.name for column in (*known, *free))
    groups_only = (
        each
        for each in free
        if not (counts_everyone(each.name) and may_count_everyone(each.name, names))
    )
    counted = [*known, *filter(holds_counts, groups_only)][:_MOST_COMPARED]
    pairs = [
        groups
        for pair in combinations(counted, 2)
        if all(column in pair for column in known)
        and (groups := _as_groups(*pair, are_totals=are_totals))
        and cases in (None, groups.cases)
        and controls in (None, groups.controls)
    ]
    if len(pairs) > 1:
        pairs = [groups for groups in pairs if groups.is_sure]
        # "No stroke" is the opposite of any heading, but shares a word with its own.
        pairs = [groups for groups in pairs if _share_a_word(groups)] or pairs
    if len(pairs) != 1:
        return None
    # A third group, such as the borderline, must not drop out unseen.
    has_more_groups = len(counted) > 2 and not are_totals
    return replace(pairs[0], is_sure=False) if has_more_groups else pairs[0]


def _share_a_word(groups: GroupColumns) -> bool:
    first, second = (vocabulary.words_of(each.name) for each in (groups.cases, groups.controls))
    return not set(first).isdisjoint(second)


def _as_groups(first: Column, second: Column, *, are_totals: bool) -> GroupColumns | None:
    found = polarity(first.name, second.name)
    if found is None:
        return None
    words = {*vocabulary.words_of(first.name), *vocabulary.words_of(second.name)}
    is_of_a_test = bool(words & (vocabulary.TEST_WORD | vocabulary.TEST_ROLE))
    if are_totals and is_of_a_test:
        return None
    names_the_truth = any(
        word in vocabulary.STATUS | vocabulary.REFERENCE_ROLE or vocabulary.is_condition(word)
        for word in words
    )
    cases, controls = (second, first) if found.positive else (first, second)
    if not (found.is_sure or are_totals) and includes(controls, cases):
        return None
    is_sure = found.is_sure and (names_the_truth or not are_totals)
    could_be_everyone = may_count_everyone(cases.name, controls.name) and _covers(cases, controls)
    return GroupColumns(cases, controls, is_sure and not could_be_everyone)


def includes(whole: Column, part: Column) -> bool:
    """Whether one column could count everyone, and the other only some of them."""
    return not is_polar(whole.name) and _covers(whole, part)


def _covers(whole: Column, part: Column) -> bool:
    pairs = zip(*(map(_count, each.cells.texts()) for each in (whole, part)), strict=True)
    return all(a >= b for a, b in pairs if a is not None and b is not None)


def _count(text: str) -> int | None:
    reading = spelling.read_cell(figures.count_text(text))
    return int(reading.value) if reading else None


def holds_counts(column: Column) -> bool:
    if (
        _UNNAMED.fullmatch(column.name)
        or is_statistic(column.name)
        or says_only_percent(column.name)
    ):
        return False
    share_first = figures.puts_share_first(column.name)
    texts = column.cells.sample(_SAMPLE).texts()
    counts = (
        spelling.read_cell(figures.count_text(each, share_first=share_first)) for each in texts
    )
    whole = sum(one is not None and (one.doubtful or one.value == int(one.value)) for one in counts)
    return whole > len(texts) / 2
