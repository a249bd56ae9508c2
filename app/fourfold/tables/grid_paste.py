"""Paste into a grid as a spreadsheet does: at a cell, over only what the pasted cells cover."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from fourfold.datasets import spelling
from fourfold.document.phrases import sentences
from fourfold.inputs.errors import InputError
from fourfold.inputs.example_marks import unmarked
from fourfold.inputs.model import Edited, Fields, without
from fourfold.tables.column_questions import CHOOSE
from fourfold.tables.column_specs import main_columns
from fourfold.tables.grid_cells import (
    GridCell,
    GridRow,
    is_blank,
    is_example,
    own_cells,
    paste_refusal,
    split_cells,
    with_grid,
)
from fourfold.tables.small_tables import WithSmallTable

_Model = type[WithSmallTable]
_NUMBER_ALONE = re.compile(r"(?<![^\s,;])\d[\d./]*%?(?![^\s,;])")
_MOST_NUMBERS_IN_A_NAME = 2
_AT_ROW_1 = "To choose, paste the whole table at row 1."


@dataclass(frozen=True)
class _Clipping:
    """`columns` are where its cells go. One that `is_a_table` was read with its headings."""

    rows: list[list[str]]
    columns: Sequence[int]
    reading: str = ""
    is_a_table: bool = False


def _cells(pasted: str) -> list[list[str]]:
    rows = [[spelling.tidy(text) for text in row] for row in split_cells(pasted)]
    while rows and not any(rows[-1]):
        rows.pop()
    if not rows:
        raise paste_refusal("They are empty.")
    width = max(at + 1 for row in rows for at, text in enumerate(row) if text)
    return [(row + [""] * width)[:width] for row in rows]


def paste_into_rows(
    model: _Model, fields: Fields, grid: Sequence[GridRow], at: tuple[int, int], pasted: str
) -> Edited:
    (top, left), rows = at, list(grid)
    if top == 0 and _is_kept_as_text(model, pasted, rows):
        fields = without(unmarked(fields, ["data"]), model.about_the_table) | {"data": [pasted]}
        return Edited(
            fields, "The pasted table replaced the rows." if rows else "Pasted the table."
        )
    clipping = _read(model, pasted, left)
    needed = {position for position, spec in enumerate(model.columns) if spec.required}
    several_rows = clipping.is_a_table or len(clipping.rows) > 1
    are_whole_rows = several_rows and len(clipping.columns) > 1 and needed <= set(clipping.columns)
    said, blank = [clipping.reading], [GridCell()] * len(model.columns)
    # Emptied where they stand, so that the paste covers no other rows than it seems to.
    examples = _with_example_numbers(model, rows) if are_whole_rows else set()
    rows = [own_cells(row) if number in examples else row for number, row in enumerate(rows)]
    if examples:
        said.append("The example's rows were removed.")
    in_use = {at for row in rows for at, cell in enumerate(row) if cell.text.strip()}
    if clipping.is_a_table and top == 0 and in_use and in_use <= set(clipping.columns):
        rows = []
        said.append("They replaced the table.")
    elif not in_use:
        fields = without(fields, model.about_the_table)

    rows += [blank] * (top + len(clipping.rows) - len(rows))
    for number, texts in enumerate(clipping.rows, top):
        new = dict(zip(clipping.columns, map(GridCell, texts), strict=True))
        rows[number] = [new.get(position, cell) for position, cell in enumerate(rows[number])]
    emptied = {number for number in examples if number < len(rows) and is_blank(rows[number])}
    rows = [row for number, row in enumerate(rows) if number not in emptied]
    top -= sum(number < top for number in emptied)
    count = len(clipping.rows)
    if are_whole_rows and (below := sum(not is_blank(row) for row in rows[top + count :])):
        said.append(
            f"The {f'{below:,} rows below are' if below > 1 else 'row below is'} still there."
        )
    done = f"Pasted {count:,} {'row' if count == 1 else 'rows'}, from row {top + 1:,}."
    return Edited(with_grid(model, fields, rows), sentences(done, *said))


def _is_kept_as_text(model: _Model, pasted: str, rows: Sequence[GridRow]) -> bool:
    """A whole table keeps headings of its own, so that its columns can be chosen."""
    inputs = model.model_construct(data=pasted, grid_numbering=True)
    try:
        has_header = inputs.dataset.has_header
    except InputError:
        has_header = False
    if not inputs.has_its_columns():
        is_a_table = has_header or (len(pasted.strip().splitlines()) > 1 and _is_too_wide(inputs))
        return (is_a_table and inputs.could_have_its_columns()) or model.is_another_table(pasted)
    examples = _with_example_numbers(model, rows)
    own = [own_cells(row) if number in examples else row for number, row in enumerate(rows)]
    in_use = {model.columns[at] for row in own for at, cell in enumerate(row) if cell.text.strip()}
    covers_all = all(inputs.has_column(spec.name) for spec in in_use)
    return has_header and covers_all and not inputs.is_as_the_grid()


def _is_too_wide(inputs: WithSmallTable) -> bool:
    return inputs.could_have_its_columns() and len(inputs.dataset.columns) > len(
        main_columns(inputs.columns)
    )


def _number_columns(model: _Model) -> list[int]:
    return [at for at, spec in enumerate(model.columns) if spec.kind != "name"]


def _with_example_numbers(model: _Model, rows: Sequence[GridRow]) -> set[int]:
    numbers = _number_columns(model)
    return {n for n, row in enumerate(rows) if is_example([row[at] for at in numbers])}


def _read(model: _Model, pasted: str, left: int) -> _Clipping:
    # Spare cells must not spill into limits, which may be out of sight.
    specs = model.columns if model.columns[left].limit_of else main_columns(model.columns)
    rows = _cells(pasted)
    width = len(rows[0])
    if width == 1 and not all(spelling.is_number(text) for (text,) in rows[1:] if text):
        # Commas, semicolons or spaces may part its cells. If not, it is one column.
        try:
            return _as_a_table(model, pasted)
        except InputError:
            if any(len(_NUMBER_ALONE.findall(text)) > _MOST_NUMBERS_IN_A_NAME for (text,) in rows):
                raise
    headed = [_column_headed(model, text) for text in rows[0]]
    if len(rows) > 1 and None not in headed and len(set(headed)) == width:
        columns = [position for position in headed if position is not None]
        if any(spec.required and at not in columns for at, spec in enumerate(specs)):
            return _Clipping(rows[1:], columns, "The headings chose the columns.")
        return _as_a_table(model, pasted)
    numbers = [at for at in _number_columns(model) if at < len(specs)]
    fills_the_numbers = max(2, sum(specs[at].required for at in numbers)) <= width <= len(numbers)
    if left not in numbers and fills_the_numbers and _are_numbers(rows):
        reading = f"They are all numbers, so they start at “{specs[numbers[0]].label}”."
        return _Clipping(rows, numbers[:width], reading)
    columns = list(range(left, left + width))
    if columns[-1] >= len(specs) or _starts_with_words(rows, [at in numbers for at in columns]):
        return _as_a_table(model, pasted)
    return _Clipping(rows, columns)


def _column_headed(model: _Model, text: str) -> int | None:
    key = spelling.header_key(text)
    return next(
        (
            position
            for position, spec in enumerate(model.columns)
            if key in map(spelling.header_key, spec.headers)
        ),
        None,
    )


def _are_numbers(rows: Sequence[Sequence[str]]) -> bool:
    return all(spelling.is_number(text) for row in rows for text in row if text)


def _starts_with_words(rows: Sequence[Sequence[str]], is_number: Sequence[bool]) -> bool:
    """A title or headings, where numbers belong."""
    first = [text for text, numeric in zip(rows[0], is_number, strict=True) if numeric]
    return len(rows) > 1 and len(first) > 1 and not any(map(spelling.is_number, first))


def _as_a_table(model: _Model, pasted: str) -> _Clipping:
    inputs = model.model_construct(data=pasted, grid_numbering=True)
    try:
        has_header = inputs.dataset.has_header
        # Without headings, only cells that fit show that the columns were told apart rightly.
        rows = inputs.settled_cells() if has_header else inputs.plain_cells()
    except InputError as error:
        raise paste_refusal(error.problems[0].message.replace(CHOOSE, _AT_ROW_1)) from None
    reading = sentences(
        *(note.message for note in inputs.table_notes() if note.code != "no_header")
    )
    columns = [at for at, spec in enumerate(model.columns) if inputs.has_column(spec.name)]
    return _Clipping([[row[at] for at in columns] for row in rows], columns, reading, has_header)
