"""The field `column`: what its entries choose, and the menus that make them."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from fourfold.datasets.column import Column
from fourfold.datasets.dataset import Dataset
from fourfold.datasets.spelling import header_key
from fourfold.document.phrases import listed
from fourfold.inputs.errors import InputError, quoted
from fourfold.tables.column_match import match_columns
from fourfold.tables.column_specs import ColumnSpec, main_columns, with_helpers
from fourfold.tables.known_columns import TOTAL
from fourfold.tables.matching import Matching

_MOST_OPTIONS = 200


@dataclass(frozen=True)
class MenuOption:
    """`entry` is blank for the column that was found, so that only the user's choices are sent."""

    entry: str
    text: str
    is_taken: bool


@dataclass(frozen=True)
class ColumnMenu:
    name: str
    label: str
    options: Sequence[MenuOption]


def chosen_columns(
    entries: Sequence[str], specs: tuple[ColumnSpec, ...], dataset: Dataset
) -> dict[str, Column | None]:
    chosen: dict[str, Column | None] = {}
    for entry in entries:
        name, heading = _parts(entry, specs)
        column = dataset.column(heading, field="column") if heading else None
        if chosen.setdefault(name, column) is not column:
            raise InputError("column", f"Columns: {name} is given twice. Keep one.")
    return chosen


def _parts(entry: str, specs: tuple[ColumnSpec, ...]) -> tuple[str, str]:
    known = with_helpers(specs)
    key, has_sign, heading = entry.partition("=")
    for spec in known:
        if has_sign and header_key(key) in map(header_key, spec.headers[:3]):
            return spec.name, heading.strip()
    raise InputError(
        "column",
        f"Columns: {quoted(entry)} is not a column, an equals sign and your heading for it. The "
        f"columns are {listed([spec.name for spec in known])}.",
    )


def column_menus(
    entries: Sequence[str], specs: tuple[ColumnSpec, ...], dataset: Dataset
) -> list[ColumnMenu]:
    """A stand-in has a menu only while it could be of use."""
    chosen, lost = dict[str, Column | None](), {}
    for entry in entries:
        with suppress(InputError):
            name, heading = _parts(entry, specs)
            lost[name] = MenuOption(entry, f"{heading} (not in the table)", is_taken=True)
            chosen |= chosen_columns([entry], specs, dataset)
            del lost[name]
    matching = match_columns(specs, dataset, chosen)
    has_spare = len(dataset.columns) > len(main_columns(specs))
    shown = {*(specs if has_spare else main_columns(specs)), *matching.stand_ins()}
    menus = []
    for spec in with_helpers(specs):
        if spec.kind == "tick" and spec.name not in lost:
            continue
        if spec not in shown and spec.name not in lost and matching.is_open(spec.name):
            continue
        options = _options(matching, spec)
        if spec.name in lost:
            options = [*(replace(each, is_taken=False) for each in options), lost[spec.name]]
        menus.append(ColumnMenu(spec.name, _label(spec, specs), options))
    return menus


def _label(spec: ColumnSpec, specs: tuple[ColumnSpec, ...]) -> str:
    parts = [each.label for each in specs if each.stand_in == spec and each.less]
    is_sum = parts and spec != TOTAL
    return f"{' + '.join(parts)} ({spec.name})" if is_sum else spec.label.removesuffix(", %")


def _options(matching: Matching, spec: ColumnSpec) -> list[MenuOption]:
    taken, columns = matching.found.get(spec.name), matching.dataset.columns[:_MOST_OPTIONS]
    none = "Worked out" if matching.is_derived(spec) else "None"
    texts: dict[Column | None, str] = {None: "Choose…" if spec in matching.absent() else none}
    for column in [*columns, *filter(None, [taken])]:
        # With no heading, its first cell tells which it is.
        first = "" if matching.dataset.has_header else f": {column.cells.text(0)}"
        texts[column] = column.name + first
    return [
        MenuOption(
            ""
            if column is taken and spec.name not in matching.chosen
            else f"{spec.name}={column.name if column else ''}",
            text,
            column is taken,
        )
        for column, text in texts.items()
    ]
