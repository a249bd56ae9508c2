"""What the rows that are used show about the sheet: repeats, gaps and mixed tests."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from fourfold.document.blocks import Note
from fourfold.document.phrases import some_quoted
from fourfold.inputs.errors import quoted
from .inputs import MetaInputs
from .labels import merged_numbers
from .mixed_tests import mixed_tests
from .studies import StudyRow, identity

_MOST_NAMED = 8


def sheet_notes(
    inputs: MetaInputs, rows: Sequence[StudyRow], everyone: Sequence[StudyRow]
) -> list[Note]:
    heading, groups = inputs.group_heading(), _by_group(rows)
    mixed = _mixed(inputs, rows)
    beside = [] if mixed or len(rows) == len(everyone) else _mixed(inputs, everyone)
    return [
        *mixed,
        *(
            replace(
                note,
                code="all_studies_mixed",
                message=f"In “all studies”: {note.message}",
                level="info",
            )
            for note in beside
        ),
        *_merged(inputs, everyone),
        *_repeated(rows, is_grouped=len(groups.keys() - {None}) > 1),
        *(_about_groups(heading, groups, rows) if heading else ()),
    ]


def _by_group(rows: Sequence[StudyRow]) -> dict[str | None, list[StudyRow]]:
    groups: dict[str | None, list[StudyRow]] = {}
    for row in rows:
        groups.setdefault(row.study.group, []).append(row)
    return groups


def _mixed(inputs: MetaInputs, rows: Sequence[StudyRow]) -> list[Note]:
    heading, groups = inputs.group_heading(), _by_group(rows)
    is_grouped, mixed = len(groups.keys() - {None}) > 1, []
    for column in inputs.extras():
        found = (
            note
            for own in (groups.values() if is_grouped else [rows])
            for note in mixed_tests(column, [r.cells[column] for r in own], can_group=not heading)
        )
        mixed += [*found][:1]
    return mixed


def _merged(inputs: MetaInputs, rows: Sequence[StudyRow]) -> Iterator[Note]:
    by_label = [rule.column for rule in inputs.rules() if rule.operator in ("=", "!=")]
    for column in filter(None, dict.fromkeys([inputs.group_heading(), *by_label])):
        yield from merged_numbers(column, [row.cells[column] for row in rows])


def _repeated(rows: Sequence[StudyRow], *, is_grouped: bool) -> Iterator[Note]:
    keys = [(identity(r.study), r.study.group) if is_grouped else r.study.study for r in rows]
    key, times = Counter(keys).most_common(1)[0]
    if times > 1:
        name = quoted(rows[keys.index(key)].study.study)
        how = (
            " of one group, which the groups' model takes as parts of one study"
            if is_grouped
            else ", and each was counted as a study"
        )
        others = sum(count > 1 for count in Counter(keys).values()) - 1
        repeat = "name repeats" if others == 1 else "names repeat"
        more = f" {others:,} more {repeat} too." if others else ""
        yield Note(
            "repeated_study",
            f"{name} names {times:,} rows{how}.{more} If rows share patients, as two cut-offs in "
            "one study do, keep only one.",
        )


def _about_groups(
    heading: str, groups: dict[str | None, list[StudyRow]], rows: Sequence[StudyRow]
) -> Iterator[Note]:
    labels = [label for label in groups if label is not None]
    if not labels[1:]:
        has = f"only {quoted(labels[0])}" if labels else "no values"
        has += " or no value" if labels and None in groups else ""
        message = f"In these studies {quoted(heading)} has {has}, so there is nothing to compare."
        yield Note("groups_not_compared", message, "info")
        return
    if lacking := [row.study.study for row in groups.get(None, [])]:
        yield Note(
            "group_missing",
            f"In no group, since {quoted(heading)} is not given: "
            f"{some_quoted(lacking, _MOST_NAMED)}.",
        )
    unnamed = [row.study.study for row in rows if not row.is_named]
    if 0 < len(unnamed) < len(rows):
        yield Note(
            "study_unnamed",
            f"Rows without a name were taken as studies of their own: "
            f"{some_quoted(unnamed, _MOST_NAMED)}. If they belong to the study above, repeat its "
            "name.",
        )
