"""From the table's rows to the studies, each with its group and its judgements."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass

from fourfold.datasets import spelling
from fourfold.document.blocks import Note, Verdict
from fourfold.document.phrases import some_quoted
from fourfold.inputs.errors import InputError
from fourfold.inputs.fields import LONGEST_NAME
from fourfold.stats.table import Table
from fourfold.tables.column_specs import UNTICKED
from fourfold.tables.count_columns import has_counts, table_of
from fourfold.tables.subgroups import MOST_GROUPS
from fourfold.tables.totals import find_total_rows
from .inputs import MetaInputs
from .judgements import read_judgements
from .labels import labels_of
from .result import PooledGroup, PooledStudies, SingleStudy

_MOST_NAMED = 20


@dataclass(frozen=True)
class StudyRow:
    """`cells` are by heading: its name, and each extra column's, with judgements in one word."""

    study: SingleStudy
    cells: dict[str, str]
    is_named: bool
    is_ticked: bool


def read_studies(inputs: MetaInputs) -> tuple[list[StudyRow], list[Note]]:
    rows = inputs.rows()
    if not rows:
        raise InputError("data", "Enter at least one study.", "missing")
    taken = {spelling.without_spaces(row["study"] or "") for row in rows}
    names = [
        row["study"] or (f"Row {n}" if f"study{n}" in taken else f"Study {n}")
        for n, row in enumerate(rows, 1)
    ]
    counted = [at for at, row in enumerate(rows) if has_counts(row)]
    empty = [name for name, row in zip(names, rows, strict=True) if not has_counts(row)]
    if not counted:
        message = f"Enter the four counts of {some_quoted(empty, _MOST_NAMED)}."
        raise InputError("data", message, "missing")
    counts = [(names[at], astuple(table_of(rows[at]))) for at in counted]
    totals, notes = find_total_rows(counts, noun="study", last_is_unnamed=not rows[-1]["study"])
    if empty:
        message = f"Left out, since there are no counts: {some_quoted(empty, _MOST_NAMED)}."
        notes.append(Note("study_skipped", message))
    used = [at for index, at in enumerate(counted) if index not in totals]
    extras, judged = inputs.extras(), read_judgements(inputs.extras())
    heading, found = inputs.group_heading(), []
    for at in used:
        verdicts = {name: each[at] for name, each in judged.verdicts.items()}
        cells = {name: verdicts.get(name) or texts[at] for name, texts in extras.items()}
        found.append((at, verdicts, cells | {"study": names[at]}))
    groups = labels_of([cells[heading] if heading else "" for _, _, cells in found])
    if heading:
        _check_groups(inputs, heading, groups)
    return [
        StudyRow(
            _study(inputs, names[at], table_of(rows[at]), group, verdicts),
            cells,
            is_named=bool(rows[at]["study"]),
            is_ticked=not rows[at][UNTICKED.name],
        )
        for (at, verdicts, cells), group in zip(found, groups, strict=True)
    ], notes + judged.notes


def _check_groups(inputs: MetaInputs, heading: str, groups: Sequence[str | None]) -> None:
    labels, name = set(filter(None, groups)), some_quoted([heading])
    if len(labels) > MOST_GROUPS:
        text = f"{name} has {len(labels):,} different values, over the limit of {MOST_GROUPS}."
        raise inputs.refusal("group", text)
    if any(len(label) > LONGEST_NAME for label in labels):
        raise inputs.refusal("group", f"{name} has a value of over {LONGEST_NAME} characters.")


def _study(
    inputs: MetaInputs,
    name: str,
    table: Table,
    group: str | None,
    verdicts: dict[str, Verdict | None],
) -> SingleStudy:
    own = inputs.measures_of(table)
    measures = own.sensitivity, own.specificity, own.lr_positive, own.lr_negative, own.dor
    return SingleStudy(*measures, name, table, group, verdicts)


def row_name(study: SingleStudy) -> str:
    return study.study if study.group is None else f"{study.study} ({study.group})"


def identity(study: SingleStudy) -> str:
    """Among groups, rows with one name are of one study."""
    return spelling.without_spaces(study.study)


def in_several_groups(studies: Sequence[SingleStudy]) -> list[str]:
    groups: dict[str, dict[str, str]] = {}
    for each in studies:
        if each.group is not None:
            groups.setdefault(identity(each), {})[each.group] = each.study
    return [next(iter(names.values())) for names in groups.values() if len(names) > 1]


def distinct_studies(studies: Sequence[SingleStudy]) -> int:
    """A study that is in several groups counts once."""
    shared = set(map(spelling.without_spaces, in_several_groups(studies)))
    return len(shared) + sum(identity(each) not in shared for each in studies)


def study_count(part: PooledStudies) -> int:
    """The groups' model takes rows with one name as one study. Any other counts each row."""
    is_in_model = isinstance(part, PooledGroup) and part.in_model
    return len(set(map(identity, part.studies))) if is_in_model else len(part.studies)
