"""What to ask where the columns are not known, and what to say where they are."""

from collections.abc import Sequence

from fourfold.datasets import figures
from fourfold.datasets.column import Column
from fourfold.document.blocks import Note
from fourfold.document.phrases import listed, some_quoted
from fourfold.inputs.errors import quoted
from fourfold.tables.column_specs import ColumnSpec, with_helpers
from fourfold.tables.matching import Matching

_MOST_LISTED = 12
_SAMPLE = 20
CHOOSE = "Choose under “Columns”."


def chosen_twice(matching: Matching) -> str:
    for column in filter(None, matching.chosen.values()):
        specs = [
            spec
            for spec in with_helpers(matching.specs)
            if matching.chosen.get(spec.name) is column
        ]
        if len(specs) > 1 and not _is_share(column, specs):
            both = listed([*map(matching.called, specs)])
            return f"{quoted(column.name)} is chosen for {both}. Choose another column for one."
    return ""


def _is_share(column: Column, specs: list[ColumnSpec]) -> bool:
    return [specs[0].stand_in] == specs[1:] and any(map(figures.share_in, column.cells.texts()))


def lacking(matching: Matching) -> str:
    absent, columns = matching.absent(), matching.dataset.columns
    if not absent:
        return ""
    needed = listed([*map(matching.called, absent)])
    numeric = [column for column in matching.unused if holds_figures(column)]
    how = how_to_choose(matching, absent[0], numeric[0]) if numeric else "Add what is lacking."
    if not matching.dataset.has_header:
        return (
            f"The table has no header, and {len(columns)} "
            f"{'column' if len(columns) == 1 else 'columns'}. Which "
            f"{'is' if len(absent) == 1 else 'are'} {needed}? {how}"
        )
    which = "column is" if len(absent) == 1 else "columns are"
    return f"Which {which} {needed}? The table has {quoted_names(columns)}. {how}"


def holds_figures(column: Column) -> bool:
    texts = column.cells.sample(_SAMPLE).texts()
    return sum(any(map(str.isdigit, text[:3])) for text in texts) > len(texts) / 2


def how_to_choose(matching: Matching, spec: ColumnSpec, example: Column) -> str:
    if matching.by_label:
        return CHOOSE
    return f"Say which with the field column, as in {quoted(f'{spec.name}={example.name}')}."


def say_what_was_read(matching: Matching) -> None:
    labels = {spec.name: spec.label.removesuffix(", %") for spec in matching.specs}
    sums = [
        f"{labels[spec.name]} is {whole} less {labels[spec.less]}"
        if spec.less
        else f"{labels[spec.name]} is 100% less {whole}"
        for spec in matching.specs
        if spec.stand_in and matching.is_derived(spec)
        for whole in [_whole(matching, spec.stand_in, spec.less)]
    ]
    if sums:
        matching.notes.append(Note("column_derived", f"{'. '.join(sums)}.", "info"))
    matching.notes += unused_note([column.name for column in matching.unused])


def unused_note(headings: Sequence[str]) -> list[Note]:
    message = f"Not used: {some_quoted(headings, _MOST_LISTED)}."
    return [Note("columns_unused", message, "info")] if headings else []


def _whole(matching: Matching, stand_in: ColumnSpec, less: str) -> str:
    column = matching.found[stand_in.name]
    return f"{'the N of ' if column is matching.found.get(less) else ''}{quoted(column.name)}"


def quoted_names(columns: list[Column]) -> str:
    return some_quoted([column.name for column in columns], _MOST_LISTED)
