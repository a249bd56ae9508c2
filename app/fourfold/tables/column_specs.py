"""The columns that a small table should have, and which of the user's they are."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from fourfold.datasets.column import Column
from fourfold.datasets.dataset import Dataset
from fourfold.datasets.spelling import header_key
from fourfold.document.blocks import Note
from fourfold.document.phrases import listed, some_quoted
from fourfold.inputs.errors import InputError, quoted
from fourfold.inputs.fields import LONGEST_NAME

_MOST_LISTED = 12


@dataclass(frozen=True)
class ColumnSpec:
    """A column that is not `required` may be absent, and may have blank cells."""

    name: str
    label: str
    kind: Literal["name", "count", "percentage", "number", "cutoff"]
    synonyms: tuple[str, ...] = ()
    required: bool = True
    blank_ok: bool = False
    longest: int = LONGEST_NAME

    @property
    def headers(self) -> tuple[str, ...]:
        return (self.name, self.label, self.name.removesuffix("_pct"), *self.synonyms)


_Naming = Callable[[ColumnSpec], str]


def match_columns(
    specs: tuple[ColumnSpec, ...], dataset: Dataset, *, by_label: bool = False
) -> tuple[dict[str, Column], list[Note]]:
    """Messages call a column by its name in the API, or `by_label` as the grid does."""

    def called(spec: ColumnSpec) -> str:
        return quoted(spec.label) if by_label else spec.name

    return (_by_header if dataset.has_header else _in_order)(specs, dataset, called)


def _by_header(
    specs: tuple[ColumnSpec, ...], dataset: Dataset, called: _Naming
) -> tuple[dict[str, Column], list[Note]]:
    found: dict[str, Column] = {}
    notes = []
    # Names before synonyms, since one column's synonym may be another's name.
    for exact in (True, False):
        for spec in specs:
            keys = {header_key(header) for header in ((spec.name,) if exact else spec.headers)}
            free = [column for column in dataset.columns if column not in found.values()]
            matches = [column for column in free if header_key(column.name) in keys]
            if spec.name in found or not matches:
                continue
            if len(matches) > 1 and spec.kind != "name":
                raise InputError(
                    "data",
                    f"{_names(matches)} could each be the column {called(spec)}. Keep only one.",
                )
            found[spec.name] = matches[0]
    unused = [column for column in dataset.columns if column not in found.values()]
    absent = [spec for spec in specs if spec.name not in found]
    first = dataset.columns[0]
    # The column that names the rows goes by many headers, or none. Cut-offs go by their marker's,
    # but of two unknown columns at the start, the first may only number the rows.
    names_rows = specs[0].kind == "name" or (
        specs[0].kind == "cutoff" and not any(each in unused for each in dataset.columns[1:2])
    )
    if absent[:1] == [specs[0]] and names_rows and found and first in unused:
        found[absent.pop(0).name] = unused.pop(0)
        message = f"The first column, {quoted(first.name)}, was taken as {called(specs[0])}."
        notes.append(Note("column_assumed", message, "info"))
    if needed := [called(spec) for spec in absent if spec.required]:
        raise InputError(
            "data",
            f"The table needs {'a column' if len(needed) == 1 else 'columns'} headed "
            f"{listed(needed)}. It has {_names(dataset.columns)}.",
        )
    if unused:
        notes.append(Note("columns_unused", f"Not used: {_names(unused)}.", "info"))
    return found, notes


def _in_order(
    specs: tuple[ColumnSpec, ...], dataset: Dataset, called: _Naming
) -> tuple[dict[str, Column], list[Note]]:
    required = [spec for spec in specs if spec.required]
    named = [spec for spec in specs if spec.required or spec.kind == "name"]
    for chosen in (specs, named, required):
        if len(chosen) == len(dataset.columns):
            names = [spec.name for spec in chosen]
            message = f"The columns were taken in this order: {listed([*map(called, chosen)])}."
            return dict(zip(names, dataset.columns, strict=True)), [Note("column_order", message)]
    raise InputError(
        "data",
        f"The table has no header, and {len(dataset.columns)} columns. Add a header row with "
        f"{listed([*map(called, specs)])}.",
    )


def _names(columns: list[Column]) -> str:
    return some_quoted([column.name for column in columns], _MOST_LISTED)
