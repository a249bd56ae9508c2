"""The two ways of giving the counts, and the form's tabs."""

from dataclasses import dataclass

from fourfold.accuracy.way_edits import paste_at_a_box
from fourfold.inputs.errors import InputError
from fourfold.inputs.model import Edited, Fields
from fourfold.inputs.tabs import Tab, TabGroup
from fourfold.stats.differences import Pairs
from fourfold.stats.table import Table
from .inputs import CompareInputs

_PAIRED = [
    f"{group}_{cell}"
    for group in ("cases", "controls")
    for cell in ("both", "first_only", "second_only", "neither")
]
_UNPAIRED = [f"{test}_{cell}" for test in ("first", "second") for cell in ("tp", "fp", "fn", "tn")]
_ALL = _PAIRED + _UNPAIRED


@dataclass(frozen=True)
class Study:
    """Each test's own table. If paired, also the cases and the controls by who tests positive."""

    first: Table
    second: Table
    pairs: tuple[Pairs, Pairs] | None = None


def read_study(inputs: CompareInputs) -> Study:
    given = inputs.given(_ALL)
    if not given:
        # Blank fields do not reach this far, so the message must fit either form.
        raise InputError(None, "Enter the eight counts of the two tests.", "missing")
    names = max(_PAIRED, _UNPAIRED, key=lambda way: len(set(way) & set(given)))
    if strays := [name for name in given if name not in names]:
        other = inputs.label(next(name for name in given if name in names))
        raise InputError(
            strays[0],
            f"“{inputs.label(strays[0])}” cannot go with “{other}”. Give the paired counts if "
            "everyone had both tests, or else each test's own table.",
        )
    counts = inputs.needed(*names)
    return _paired(counts) if names is _PAIRED else _unpaired(counts)


def _paired(counts: list[int]) -> Study:
    if not any(counts):
        raise InputError(_PAIRED[0], "Every count is 0, so there is no one to compare.")
    cases, controls = Pairs(*counts[:4]), Pairs(*counts[4:])

    def table(tp: int, fp: int) -> Table:
        return Table(tp=tp, fp=fp, fn=cases.total - tp, tn=controls.total - fp)

    first, second = table(cases.first, controls.first), table(cases.second, controls.second)
    return Study(first, second, (cases, controls))


def _unpaired(counts: list[int]) -> Study:
    def table(test: str, tp: int, fp: int, fn: int, tn: int) -> Table:
        if tp == fp == fn == tn == 0:
            raise InputError(f"{test}_tp", f"The {test} test's four counts are all 0.")
        return Table(tp=tp, fp=fp, fn=fn, tn=tn)

    return Study(table("first", *counts[:4]), table("second", *counts[4:]))


# No count is converted: paired counts must not be analysed as two separate groups.
TABS = TabGroup(
    "Who had the tests",
    [
        Tab("paired", "Same people (paired)", _PAIRED),
        Tab("unpaired", "Different people", _UNPAIRED),
    ],
)
_BOXES = [_ALL[at : at + 2] for at in range(0, len(_ALL), 2)]


def _paste(fields: Fields) -> Edited:
    shown = TABS.current(fields).fields
    return paste_at_a_box([row for row in _BOXES if row[0] in shown], fields)


EDITS = {"paste-boxes": _paste}
