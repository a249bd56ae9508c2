"""Find a table of fixed columns in text or a file, as a journal or a program may print it."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from fourfold.datasets import figures
from fourfold.datasets.column import Column
from fourfold.datasets.dataset import Dataset
from fourfold.datasets.encoding import decode
from fourfold.datasets.source import Source
from fourfold.datasets.workbook import is_workbook
from fourfold.inputs.errors import InputError
from fourfold.tables.column_specs import ColumnSpec, main_columns, with_helpers
from fourfold.tables.known_columns import TOTAL
from fourfold.tables.matching import Matching
from fourfold.tables.printed_cells import plain_texts
from fourfold.tables.read import read_table
from fourfold.tables.small_cells import cell_reader
from fourfold.tables.spaced.table import LONGEST_SPACED, spaced_source
from fourfold.tables.totals import is_sum

_Matcher = Callable[[Dataset], Matching]


def read_small_table(
    given: bytes | str | Sequence[Mapping[str, object]],
    specs: tuple[ColumnSpec, ...],
    match: _Matcher,
    *,
    sheet: str | None,
    most_rows: int,
    from_grid: bool,
    header_number: int | None,
) -> Dataset:
    return read_table(
        _spaced(given, main_columns(specs)) or given,
        sheet=sheet,
        known_headers=[
            header for spec in with_helpers(specs) if spec != TOTAL for header in spec.headers
        ],
        # The form's own grid has no footnotes: a half-filled row there is still being typed.
        footnotes=not from_grid,
        as_printed=not from_grid,
        header_number=header_number,
        ends_in_sum=partial(_ends_in_sum, match, most_rows),
    )


def _spaced(given: object, specs: tuple[ColumnSpec, ...]) -> Source | None:
    if isinstance(given, bytes) and len(given) <= LONGEST_SPACED and not is_workbook(given):
        return spaced_source(*decode(given), specs)
    return spaced_source(given, [], specs) if isinstance(given, str) else None


def _ends_in_sum(match: _Matcher, most_rows: int, dataset: Dataset) -> bool:
    """Only counts add up. Other columns, such as a year, have no say."""
    if dataset.row_count > most_rows + 1:
        return True
    try:
        matching = match(dataset).checked()
    except InputError:
        # The same fault is reported once the table has been read.
        return True
    filled = {
        spec: column
        for spec in matching.specs
        if spec.kind not in ("name", "tick")
        and (column := matching.found.get(spec.name))
        and figures.is_figure(column.cells.texts()[-1])
    }
    counts = [(spec, column) for spec, column in filled.items() if spec.kind == "count"]
    return all(_adds_up(*pair, dataset) for pair in counts) if counts else not filled


def _adds_up(spec: ColumnSpec, column: Column, dataset: Dataset) -> bool:
    texts = column.cells.texts()
    read = cell_reader(spec, column, plain_texts(spec, column.name, texts), dataset, [])
    try:
        *above, last = (read(at) for at, text in enumerate(texts) if any(map(str.isdigit, text)))
    except ValueError:
        return False
    counts = [[count] for count in above if isinstance(count, int)]
    return isinstance(last, int) and is_sum([last], counts)
