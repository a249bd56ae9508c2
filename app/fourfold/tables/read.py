"""The one way in for every table."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace

from fourfold.datasets.dataset import Dataset
from fourfold.datasets.layout import Foot, find_layout
from fourfold.datasets.read import read_objects, read_source
from fourfold.datasets.source import Source
from fourfold.datasets.statfile_layout import stated_layout
from fourfold.tables.totals import names_a_total


def read_table(
    given: bytes | str | Source | Sequence[Mapping[str, object]],
    *,
    sheet: str | None = None,
    known_headers: Collection[str] = (),
    footnotes: bool = True,
    as_printed: bool = False,
    header_number: int | None = None,
    ends_in_sum: Callable[[Dataset], bool] | None = None,
) -> Dataset:
    """`known_headers` help to find the header.

    Without `footnotes`, a last row that is only partly filled is always data. With `ends_in_sum`,
    a row named as a total is skipped only if that holds of the table that ends in it.
    `header_number` is the number that messages give to the first line. A table `as_printed` may
    have figures such as `47 (88.7)` for numbers, and a header of two rows.
    """
    if not isinstance(given, bytes | str | Source):
        return read_objects(given)
    source = given if isinstance(given, Source) else read_source(given, sheet)
    if source.variables:
        # Only a table of counts can end in their sum.
        return Dataset(source, stated_layout(source, of_patients=ends_in_sum is None))
    foot = Foot(names_a_total, footnotes)
    if header_number is not None:
        source = replace(source, first_row_number=header_number)
    layout = find_layout(source, known_headers, foot, as_printed=as_printed)
    if ends_in_sum:
        for row in tuple(layout.totals):
            longer = replace(foot, keep=[*foot.keep, row])
            with_row = find_layout(source, known_headers, longer, as_printed=as_printed)
            if not ends_in_sum(Dataset(source, with_row)):
                layout, foot = with_row, longer
    return Dataset(source, layout)
