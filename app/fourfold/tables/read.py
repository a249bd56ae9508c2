"""The one way in for every table."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace

from fourfold.datasets.dataset import Dataset
from fourfold.datasets.layout import Foot, find_layout
from fourfold.datasets.read import read_objects, read_source
from fourfold.tables.totals import names_a_total


def read_table(
    given: bytes | str | Sequence[Mapping[str, object]],
    *,
    sheet: str | None = None,
    known_headers: Collection[str] = (),
    footnotes: bool = True,
    header_number: int | None = None,
    ends_in_sum: Callable[[Dataset], bool] | None = None,
) -> Dataset:
    """`known_headers` help to find the header.

    Without `footnotes`, a last row that is only partly filled is always data. With `ends_in_sum`,
    a row named as a total is skipped only if that holds of the table that ends in it.
    `header_number` is the number that messages give to the first line.
    """
    if not isinstance(given, bytes | str):
        return read_objects(given)
    source, foot = read_source(given, sheet), Foot(names_a_total, footnotes)
    if header_number is not None:
        source = replace(source, first_row_number=header_number)
    layout = find_layout(source, known_headers, foot)
    if ends_in_sum:
        for row in tuple(layout.totals):
            longer = replace(foot, keep=[*foot.keep, row])
            with_row = find_layout(source, known_headers, longer)
            if not ends_in_sum(Dataset(source, with_row)):
                layout, foot = with_row, longer
    return Dataset(source, layout)
