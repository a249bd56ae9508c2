"""Who has the condition: the truth column of a table of patients, and what its labels mean."""

from dataclasses import dataclass
from typing import Annotated, ClassVar

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, PlainSerializer

from fourfold.datasets.column import Column
from fourfold.datasets.labels import Labels, label_key
from fourfold.datasets.spelling import header_key, is_missing, unquoted
from fourfold.document.blocks import Note
from fourfold.document.phrases import some_quoted
from fourfold.inputs.errors import InputError, quoted
from fourfold.inputs.fields import Name, optional
from fourfold.tables.label_list import MOST_LABELS, LabelList
from fourfold.tables.label_roles import LabelRole, Role, check_roles, completed_roles
from fourfold.tables.table_inputs import WithPatientRows

ROLE_FIELDS: tuple[Role, ...] = ("positive", "negative", "exclude")
# What goes with a table of patients from one calculator to another.
SHARED_CHOICES = ("truth", *ROLE_FIELDS, "confidence", "condition_name")
_SURE_HEADERS = (
    "truth",
    "ground truth",
    "gold standard",
    "gold",
    "reference",
    "reference standard",
)
_LIKELY_HEADERS = (
    "outcome",
    "disease",
    "diagnosis",
    "condition",
    "status",
    "class",
    "label",
    "case",
)
_NOT_A_TRUTH = frozenset({"sex", "gender", "male", "female", "site", "centre", "center", "smoker"})


def _is_gap(column: Column, label: str) -> bool:
    """Whether a label's rows are left out already: it was declared missing, or is a quoted NA."""
    declared = {label_key(entry.cell) for entry in column.blanks.matched}
    return label_key(label) in declared or (
        label != unquoted(label) and is_missing(unquoted(label))
    )


def _one_or_all(labels: list[str]) -> str | list[str]:
    return labels[0] if len(labels) == 1 else labels


@dataclass(frozen=True)
class Skipped:
    """`rows` are numbered as in the user's file."""

    reason: str
    count: int
    rows: NDArray[np.int32]


@dataclass(frozen=True)
class Truth:
    """Both arrays have an entry for every row. `is_case` is False where a row is not usable."""

    column: str
    is_case: NDArray[np.bool_]
    usable: NDArray[np.bool_]
    roles: list[LabelRole]
    notes: list[Note]
    skipped: list[Skipped]

    def as_chosen(self) -> dict[str, object]:
        """The fields that spell out what may have been assumed."""
        positive = [label.name for label in self.roles if label.role == "positive"]
        return {"truth": self.column, "positive": positive}


class WithTruth(WithPatientRows):
    known_headers: ClassVar[tuple[str, ...]] = (*_SURE_HEADERS, *_LIKELY_HEADERS, "id")
    about_the_table = (*WithPatientRows.about_the_table, "truth", *ROLE_FIELDS)
    naming_columns: ClassVar[tuple[str, ...]] = ("truth",)

    truth: Name | None = optional(
        "Truth column", "The column that says who has the condition. Chosen only where obvious."
    )
    positive: Annotated[LabelList, PlainSerializer(_one_or_all)] = Field(
        default=[],
        title="Label for the condition",
        description="One label or several. Chosen only where obvious, such as 1, yes or case.",
    )
    negative: LabelList = Field(
        default=[],
        title="Label for no condition",
        description="Needed only where the truth column has more than two labels.",
    )
    exclude: LabelList = Field(
        default=[], title="Labels to leave out", description="Rows with these labels are skipped."
    )

    def truth_column(self) -> Column:
        if self.truth is not None:
            return self.dataset.column(self.truth, field="truth")
        columns = self.dataset.columns
        for headers in (_SURE_HEADERS, _LIKELY_HEADERS):
            keys = {header_key(header) for header in headers}
            named = [one for one in columns if header_key(one.name) in keys and one.few_labels(6)]
            if len(named) == 1:
                return named[0]
            if named:
                break
        else:
            named = [one for one in columns if len(one.few_labels(2) or ()) == 2]
            if len(named) == 1 and header_key(named[0].name) not in _NOT_A_TRUTH:
                return named[0]
        raise self.refusal(
            "truth",
            "choose the column that says who has the condition. The table has "
            f"{some_quoted([column.name for column in columns], most=40)}.",
            "missing",
        )

    def label_roles(self) -> list[LabelRole]:
        """Each label with its role so far. A given label that the column lacks is ignored."""
        labels = self._labels(self.truth_column())
        roles = completed_roles(labels.names, self._given_roles(labels))
        return [LabelRole(*each) for each in zip(labels.names, labels.counts, roles, strict=True)]

    def read_truth(self) -> Truth:
        column = self.truth_column()
        labels = self._labels(column)
        roles = self.label_roles()
        self._check_not_wiped(column, labels)
        self._check_given(column, labels)
        check_roles(column, roles)

        def rows_with(role: Role) -> NDArray[np.bool_]:
            # The last entry answers for the code -1.
            return np.array([*(each.role == role for each in roles), False])[labels.codes]

        left_out = {f"no value in {quoted(column.name)}": labels.codes < 0} | {
            f"{quoted(each.name)} is left out": labels.codes == code
            for code, each in enumerate(roles)
            if each.role == "exclude"
        }
        skipped = [
            Skipped(reason, int(which.sum()), self.dataset.row_numbers[which])
            for reason, which in left_out.items()
            if which.any()
        ]
        is_case = rows_with("positive")
        usable = is_case | rows_with("negative")
        return Truth(column.name, is_case, usable, roles, self._notes(column, labels), skipped)

    def _labels(self, column: Column) -> Labels:
        labels = column.labels(field="truth")
        if len(labels.names) > MOST_LABELS:
            raise InputError(
                "truth",
                f"{quoted(column.name)} has {len(labels.names):,} different values. Choose the "
                "column that says who has the condition.",
            )
        return labels

    def _given_roles(self, labels: Labels) -> list[Role | None]:
        roles: list[Role | None] = [None] * len(labels.names)
        for role in ROLE_FIELDS:
            for text in getattr(self, role):
                if (code := labels.find(text)) is not None:
                    roles[code] = roles[code] or role
        return roles

    def _check_not_wiped(self, column: Column, labels: Labels) -> None:
        if len(labels.names) < 2 and column.blanks.matched:
            cells = some_quoted([entry.cell for entry in column.blanks.matched])
            raise self.refusal(
                "missing",
                f"without {cells}, {quoted(column.name)} no longer tells people with and without "
                "the condition apart.",
            )

    def _check_given(self, column: Column, labels: Labels) -> None:
        roles = self._given_roles(labels)
        for role in ROLE_FIELDS:
            for text in getattr(self, role):
                code = labels.find(text)
                if code is None and role == "exclude" and _is_gap(column, text):
                    continue
                if code is None:
                    raise InputError(
                        role,
                        f"{quoted(column.name)} has no label {quoted(text)}. It has "
                        f"{some_quoted(labels.names) or 'no values'}.",
                    )
                if roles[code] != role:
                    raise InputError(
                        role, f"{quoted(text)} is given as both {roles[code]} and {role}."
                    )

    def _notes(self, column: Column, labels: Labels) -> list[Note]:
        notes = []
        if self.truth is None:
            message = (
                f"{quoted(column.name)} was taken as the column that says who has the condition."
            )
            notes.append(Note("truth_assumed", message, "info"))
        given = self._given_roles(labels)
        roles = completed_roles(labels.names, given)
        assumed = {
            role: [
                name
                for name, before, after in zip(labels.names, given, roles, strict=True)
                if before is None and after == role
            ]
            for role in ROLE_FIELDS
        }
        if assumed["positive"]:
            names = some_quoted(assumed["positive"])
            message = f"{names} was taken to mean that the condition is present."
            notes.append(Note("positive_assumed", message, "info"))
        if assumed["negative"] and len(labels.names) > 2:
            names = some_quoted(assumed["negative"])
            message = f"{names} was taken to mean that the condition is absent."
            notes.append(Note("negative_assumed", message, "info"))
        return notes
