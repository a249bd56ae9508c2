"""Tell rates that are printed as fractions of 1: the one case where size decides a unit."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from fourfold.datasets.column import Column
from fourfold.document.blocks import Note
from fourfold.document.phrases import listed
from fourfold.inputs.errors import quoted
from fourfold.tables.column_specs import ColumnSpec
from fourfold.tables.headings import says_percent
from fourfold.tables.printed_cells import plain_texts


def columns_of_fractions(
    specs: Sequence[ColumnSpec],
    found: Mapping[str, Column],
    values: Mapping[str, Sequence[Decimal | None]],
) -> tuple[list[str], list[Note]]:
    rates = [
        spec
        for spec in specs
        if spec.may_be_fractions and (not spec.limit_of or any(values[spec.name]))
    ]
    small = [
        spec for spec in rates if _could_be_fractions(spec, found[spec.name], values[spec.name])
    ]
    is_sure = small == rates
    if not is_sure:
        # Beside percentages, a low rate of errors is plausible in either unit.
        small = [spec for spec in small if spec.stand_in is None]
    filled = [each for spec in small for each in values[spec.name] if each]
    if not filled:
        return [], []
    example = next((each for each in filled if each < 1), filled[0])
    message = (
        f"No value is over 1 in {listed([quoted(found[spec.name].name) for spec in small])}, so "
        f"they were {'read as' if is_sure else 'assumed to be'} fractions: {example:f} is "
        f"{example.scaleb(2):f}%.{'' if is_sure else ' If they are not, add % to the heading.'}"
    )
    note = Note("fractions_assumed", message, "info" if is_sure else "warning")
    return [spec.name for spec in small], [note]


def _could_be_fractions(spec: ColumnSpec, column: Column, values: Sequence[Decimal | None]) -> bool:
    if says_percent(column.name) or any(each is not None and each > 1 for each in values):
        return False
    texts = plain_texts(spec, column.name, column.cells.texts())
    return not any(isinstance(text, str) and says_percent(text) for text in texts)
