"""The buttons of a test's form: change the way in, swap, paste and clear."""

from dataclasses import asdict
from decimal import Decimal
from functools import partial

from fourfold.accuracy.ways import TEST_FIELDS, WAY_FIELDS, Way, WithTest, way_of
from fourfold.calculator import Edit, Edited
from fourfold.inputs.decode import from_fields
from fourfold.inputs.errors import InputError
from fourfold.inputs.model import Fields, as_tab, only, to_fields, without
from fourfold.stats.table import Table
from fourfold.tables.printed_table import read_pasted_table


def _with_test(fields: Fields, way: Way, test: Fields) -> Fields:
    return as_tab(test, WAY_FIELDS[way]) | without(fields, TEST_FIELDS)


def _percentage(part: int, whole: int) -> Decimal | None:
    """Give just enough decimals to rebuild the same counts."""
    if whole == 0:
        return None
    return round(Decimal(100 * part) / whole, max(1, len(str(whole)) - 2)).normalize()


def _in_every_way(table: Table) -> Fields:
    return to_fields(
        **asdict(table),
        total=table.total,
        cases=table.cases,
        sensitivity_pct=_percentage(table.tp, table.cases),
        specificity_pct=_percentage(table.tn, table.controls),
        prevalence_pct=_percentage(table.cases, table.total),
    )


def typed_table(fields: Fields) -> Table | None:
    """The counts of the test in a form, if it has them and is free of faults."""
    try:
        return from_fields(WithTest, only(fields, TEST_FIELDS)).given_test().table
    except InputError:
        return None


def _change_way(way: Way, fields: Fields) -> Edited:
    if way == way_of(fields) and WAY_FIELDS[way][0] in fields:
        return Edited(fields)
    table = typed_table(fields)
    return Edited(_with_test(fields, way, _in_every_way(table) if table else fields))


def _swap(fields: Fields) -> Edited:
    swapped = {"fp": fields.get("fn", [""]), "fn": fields.get("fp", [""])}
    return Edited(fields | swapped, "Rows and columns were swapped.")


def _paste(fields: Fields) -> Edited:
    pasted = read_pasted_table("".join(fields.get("pasted", [])))
    filled = _with_test(fields, "counts", to_fields(**asdict(pasted.table)))
    return Edited(filled, pasted.reading)


def _clear(fields: Fields) -> Edited:
    return Edited(_with_test(fields, way_of(fields), {}))


WAY_EDITS: dict[str, Edit] = {
    **{way: partial(_change_way, way) for way in WAY_FIELDS},
    "swap": _swap,
    "paste": _paste,
    "clear": _clear,
}


def with_another_way(*names: str) -> dict[str, Edit]:
    """The buttons of a form with a further tab, whose fields are dropped on leaving it."""

    def leave(edit: Edit, fields: Fields) -> Edited:
        return edit(without(fields, names))

    return {key: partial(leave, edit) for key, edit in WAY_EDITS.items()}
