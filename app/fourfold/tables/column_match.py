"""Match a small table's columns: by the user's choice, by their headings, or by their places."""

import re
from collections.abc import Callable, Mapping
from itertools import permutations

from fourfold.datasets import figures, spelling
from fourfold.datasets.column import Column
from fourfold.datasets.dataset import Dataset
from fourfold.document.blocks import Note
from fourfold.document.phrases import listed
from fourfold.inputs.errors import quoted
from fourfold.tables.column_questions import (
    chosen_twice,
    how_to_choose,
    lacking,
    quoted_names,
    say_what_was_read,
)
from fourfold.tables.column_specs import ColumnSpec, main_columns
from fourfold.tables.group_columns import find_groups, holds_counts, includes
from fourfold.tables.headings import is_among, known_keys, loose_key, says_only_percent, strict_key
from fourfold.tables.known_columns import SENSITIVITY, SPECIFICITY, TOTAL
from fourfold.tables.matching import Matching
from fourfold.tables.polarity import is_negative, polarity
from fourfold.tables.totals import counts_everyone

_SAMPLE = 20
# Names before synonyms, since one column's synonym may be another's name.
_EVER_LOOSER: tuple[tuple[Callable[[str], str], slice], ...] = (
    (strict_key, slice(1)),
    (strict_key, slice(None)),
    (loose_key, slice(None)),
)


def match_columns(
    specs: tuple[ColumnSpec, ...],
    dataset: Dataset,
    chosen: Mapping[str, Column | None],
    *,
    by_label: bool = False,
) -> Matching:
    found = {name: column for name, column in chosen.items() if column}
    matching = Matching(specs, dataset, chosen, by_label, found)
    (_by_heading if dataset.has_header else _in_order)(matching)
    matching.question = chosen_twice(matching) or matching.question or lacking(matching)
    say_what_was_read(matching)
    return matching


def _by_heading(matching: Matching) -> None:
    rivals = _take_headed(matching, list(matching.specs))
    could_use_a_total = TOTAL in matching.stand_ins()
    rivals |= _take_headed(matching, [spec for spec in matching.stand_ins() if spec != TOTAL])
    _take_shares(matching)
    _take_groups(matching)
    if could_use_a_total and any(spec.kind == "count" for spec in matching.absent()):
        _take_group_and_total(matching)
    _take_first(matching)
    _take_sequels(matching)
    for spec, columns in rivals.items():
        if spec.name not in matching.found and (matching.absent() or spec in matching.specs):
            matching.question = (
                f"{quoted_names(columns)} could each be the column {matching.called(spec)}. "
                f"{how_to_choose(matching, spec, columns[0])}"
            )


def _take_headed(matching: Matching, specs: list[ColumnSpec]) -> dict[ColumnSpec, list[Column]]:
    """Give back the columns that are rivals for one place."""
    rivals: dict[ColumnSpec, list[Column]] = {}
    for key, which in _EVER_LOOSER:
        for spec in specs:
            if not matching.is_open(spec.name) or spec in rivals:
                continue
            keys = known_keys(spec.headers[which], key)
            matches = [column for column in matching.unused if key(column.name) in keys]
            if spec.kind == "count":
                counted = [each for each in matches if not says_only_percent(each.name)]
                matches = counted or (matches if key is strict_key else [])
            if len(matches) > 1 and spec.kind != "name":
                rivals[spec] = matches
            elif matches:
                matching.found[spec.name] = matches[0]
    return rivals


def _take_shares(matching: Matching) -> None:
    """A sensitivity that is printed as 47/53 gives both of its counts."""
    for rate, part, whole in ((SENSITIVITY, "tp", "cases"), (SPECIFICITY, "tn", "controls")):
        if not (matching.is_open(whole) and any(each.less == part for each in matching.absent())):
            continue
        columns = [each for each in matching.unused if is_among(each.name, rate.headers)]
        if not matching.is_open(part):
            columns = [matching.found[part]] if part in matching.found else []
        if len(shares := list(filter(_holds_shares, columns))) == 1:
            matching.found |= {part: shares[0], whole: shares[0]}


def _holds_shares(column: Column) -> bool:
    texts = column.cells.texts()
    return sum(figures.share_in(text) is not None for text in texts) > len(texts) / 2


def _take_groups(matching: Matching) -> None:
    """Those with the condition and those without may go by its name."""
    names = ("cases", "controls")
    specs = {spec.name: spec for spec in (*matching.specs, *matching.stand_ins())}
    if not all(name in specs for name in names) or not any(map(matching.is_open, names)):
        return
    known = [matching.found.get(name) for name in names]
    groups = find_groups(
        _free_for_counts(matching), *known, are_totals=specs["cases"] not in matching.specs
    )
    if groups is None or any(matching.chosen.get(name, True) is None for name in names):
        return
    matching.found |= {"cases": groups.cases, "controls": groups.controls}
    verb = "read as" if groups.is_sure else "assumed to count"
    message = (
        f"{quoted(groups.cases.name)} was {verb} those with the condition, and "
        f"{quoted(groups.controls.name)} those without it."
    )
    if groups.is_sure:
        matching.notes.append(Note("columns_read", message, "info"))
    else:
        matching.notes.append(Note("groups_assumed", message))


def _take_group_and_total(matching: Matching) -> None:
    """A score's table may count everyone at each level, and those who had the event."""
    found, free = matching.found, _free_for_counts(matching)
    counted = [column for column in free if holds_counts(column)]
    totals = [column for column in free if counts_everyone(column.name)] or [
        whole
        for whole, part in permutations(counted if len(counted) == 2 else [], 2)
        if includes(whole, part) and polarity(whole.name, part.name)
    ]
    if matching.is_open("total") and len(totals) == 1 and not _holds_shares(totals[0]):
        found["total"] = totals[0]
    if not (matching.is_open("cases") and matching.is_open("controls")):
        return
    events = [
        each
        for each in _free_for_counts(matching)
        if holds_counts(each) and not counts_everyone(each.name)
    ]
    if len(events) != 1 or ("total" not in found and not _holds_shares(events[0])):
        return
    name = "controls" if is_negative(events[0].name) else "cases"
    found |= {name: events[0], "total": found.get("total", events[0])}
    message = (
        f"{quoted(events[0].name)} was assumed to count those "
        f"{'with' if name == 'cases' else 'without'} the condition, among everyone at each level."
    )
    matching.notes.append(Note("groups_assumed", message))


def _free_for_counts(matching: Matching) -> list[Column]:
    """The first column names the rows, though it may hold numbers."""
    has_name = matching.specs[0].name in matching.found
    return [each for each in matching.unused if has_name or each is not matching.dataset.columns[0]]


def _take_first(matching: Matching) -> None:
    """The column that names the rows goes by many headings, or none."""
    spec, columns, unused = matching.specs[0], matching.dataset.columns, matching.unused
    if not (matching.is_open(spec.name) and matching.found):
        return
    at = int(len(columns) > 1 and columns[1] in unused and _is_a_margin(columns[0]))
    # Cut-offs go by their marker's name, so of two unknown columns either could hold them.
    is_alone = not any(each in unused for each in columns[at + 1 : at + 2])
    is_alone |= any(loose_key(each) in loose_key(columns[at].name) for each in spec.headers[:4])
    if columns[at] in unused and (spec.kind == "name" or (spec.kind == "cutoff" and is_alone)):
        matching.found[spec.name] = columns[at]
        message = (
            f"The {('first', 'second')[at]} column, {quoted(columns[at].name)}, was taken as "
            f"{matching.called(spec)}."
        )
        matching.notes.append(Note("column_assumed", message, "info"))


def _is_a_margin(column: Column) -> bool:
    """R and pandas number the rows in a column of their own, and SPSS puts their title in one."""
    texts = column.cells.texts()
    counted = [str(number) for number in range(len(texts) + 1)]
    is_title = len(texts) > 1 and not any(texts[1:-1] or texts[1:])
    return column.name == "Column 1" and (is_title or texts in (counted[:-1], counted[1:]))


def _take_sequels(matching: Matching) -> None:
    for spec in matching.specs:
        if spec.sequel and (column := matching.found.get(spec.name)):
            names = [spelling.folded(text) for text in column.cells.texts() if text.strip()]
            # A program that gives the column by its name in the API gets its own names back.
            if column.name != spec.name or len(set(names)) < len(names):
                _take_headed(matching, [spec.sequel])


def _in_order(matching: Matching) -> None:
    specs, columns = main_columns(matching.specs), list(matching.dataset.columns)
    # Rates and their limits may follow the counts.
    while len(columns) > len(specs) and specs[-1].kind == "count" and _holds_rates(columns[-1]):
        columns.pop()
    required = [spec for spec in specs if spec.required]
    named = [spec for spec in specs if spec.required or spec.kind == "name"]
    order = next((each for each in (specs, named, required) if len(each) == len(columns)), ())
    pairs = zip(order, columns, strict=False)
    taken = {
        spec: each
        for spec, each in pairs
        if matching.is_open(spec.name) and each in matching.unused
    }
    matching.found |= {spec.name: column for spec, column in taken.items()}
    if taken:
        which = "other columns" if matching.chosen else "columns"
        message = f"The {which} were taken in this order: {listed([*map(matching.called, taken)])}."
        matching.notes.append(Note("column_order", message))


def _holds_rates(column: Column) -> bool:
    texts = column.cells.sample(_SAMPLE).texts()
    return any(re.search(r"\d[.·]\d\d?\b|%|\d[-–]\d", text) for text in texts)
