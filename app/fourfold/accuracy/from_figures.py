"""A test from a paper's rounded figures: any set of them that determines its table."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict
from decimal import Decimal
from fractions import Fraction

from fourfold.accuracy.measure_names import in_a_sentence
from fourfold.accuracy.way_fields import OTHER_FIGURES, RATES, GivenTest, WayFields, rates_of
from fourfold.document import rounding
from fourfold.document.blocks import Note
from fourfold.document.phrases import listed, people
from fourfold.inputs.errors import InputError
from fourfold.stats.accuracy import Measures, measures_from_rates
from fourfold.stats.figures import SHARES, is_possible, solve
from fourfold.stats.published import Rates
from fourfold.stats.rebuild import rebuild_table
from fourfold.stats.table import Table
from fourfold.stats.table_search import Search, misfits, search_table

# Without a size, figures are checked in a study so large that whole numbers are no obstacle.
_NOTIONAL_TOTAL = 10**9
# Tables that all fit, yet differ by more than this, are not one result.
_LOOSE_SHARE, _LOOSE_SIZE = 0.03, 1.25
# With no size, a figure that could differ by more than this is not given at all.
_OPEN_SHARE = 0.15
FIGURE_DOUBTS = ("no_table_fits", "loose_figures")
_DERIVED = ("sensitivity", "specificity", "prevalence")
_NO_INTERVALS = Note(
    "no_intervals", "There are no intervals without the study's size or its limits.", "info"
)


def check_percentages(typed: Mapping[str, Decimal]) -> list[Note]:
    """Refuse figures that all look like fractions, and warn when only some do."""
    doubts = {
        name: f"{value:f} means {value:f}%. Did you mean {(value * 100).normalize():f}?"
        if value
        else "enter a percentage, such as 85."
        for name, value in typed.items()
        if value <= 1
    }
    if len(doubts) == len(typed) > 1 or doubts.keys() >= {*RATES}:
        raise InputError.of([WayFields.problem(name, doubt) for name, doubt in doubts.items()])
    return [
        Note("looks_like_fraction", f"{WayFields.label(name)} {doubt}")
        for name, doubt in doubts.items()
        if typed[name]
    ]


def from_figures(inputs: WayFields, measures_of: Callable[[Table], Measures]) -> GivenTest:
    if not inputs.given(OTHER_FIGURES):
        inputs.needed(*RATES)
    figures = {
        name: value for name in SHARES if (value := getattr(inputs, f"{name}_pct")) is not None
    }
    if inputs.total is None and inputs.cases is None:
        return _without_a_size(inputs, figures)
    table, notes = _rebuilt(inputs, figures)
    return GivenTest("paper", table, measures_of(table), notes, rates_of(table))


def _without_a_size(inputs: WayFields, figures: Mapping[str, Decimal]) -> GivenTest:
    shares = {name: Fraction(percent) / 100 for name, percent in figures.items()}
    ideal, notes = solve(figures, total=_NOTIONAL_TOTAL, cases=None), []
    if ideal and inputs.given(OTHER_FIGURES):
        found = _searched(inputs, figures, ideal, total=_NOTIONAL_TOTAL)
        shares = _implied(ideal, found) | shares
        notes = _doubts(found, figures, is_sized=False)
        if not found.fitting and not shares.keys() >= {*Rates._fields}:
            raise _impossible(inputs, figures)
    if not shares.keys() >= {*Rates._fields}:
        raise _too_few(inputs)
    rates = Rates(shares["sensitivity"], shares["specificity"])
    measures = measures_from_rates(**rates._asdict(), prevalence=shares.get("prevalence"))
    return GivenTest("paper", None, measures, [*notes, _NO_INTERVALS], rates)


def _implied(ideal: Sequence[Fraction], found: Search) -> dict[str, Fraction]:
    """The rates and the prevalence, less any that the rounding leaves wide open."""
    if not (found.fitting and is_possible(ideal)):
        return {}
    cases, controls, tp, tn = ideal
    values = (tp / cases, tn / controls, cases / (cases + controls))
    return {
        name: value
        for name, value in zip(_DERIVED, values, strict=True)
        for low, high in [_extremes(found.others, name)]
        if high - low <= _OPEN_SHARE
    }


def _rebuilt(inputs: WayFields, figures: Mapping[str, Decimal]) -> tuple[Table, list[Note]]:
    total, cases = inputs.total, inputs.cases
    if 0 in (total, cases):
        name = "total" if total == 0 else "cases"
        raise inputs.refusal(name, "enter 1 or more, or leave it blank.")
    if total is not None and cases == total:
        raise inputs.refusal("cases", "that leaves no one without the condition.")
    if total and cases is None and [*figures] == ["sensitivity", "specificity", "prevalence"]:
        named = {f"{name}_pct": percent for name, percent in figures.items()}
        rebuilt = rebuild_table(**named, total=total)
        return rebuilt.table, [_rebuilt_note(rebuilt.table, rebuilt.fitting, rebuilt.more)]
    ideal = solve(figures, total=total, cases=cases)
    if ideal is None:
        raise _too_few(inputs)
    found = _searched(inputs, figures, ideal, total=total)
    said = (
        [_rebuilt_note(found.table, found.fitting, found.more)]
        if found.fitting or found.more
        else []
    )
    return found.table, [*said, *_doubts(found, figures, is_sized=True)]


def _too_few(inputs: WayFields) -> InputError:
    if len(inputs.given(RATES)) < len(RATES):
        name = next(name for name in RATES if getattr(inputs, name) is None)
        text = "enter it, or another of the paper's figures. These do not yet determine the test."
    elif inputs.total is None:
        name, text = "total", "enter it too, to find how many did not have the condition."
    else:
        name = "prevalence_pct"
        text = (
            "enter it too, or how many had the condition, to split the people into those with and "
            "without it. Or leave the number of people blank."
        )
    return inputs.refusal(name, text, "missing")


def _searched(
    inputs: WayFields, figures: Mapping[str, Decimal], ideal: Sequence[Fraction], total: int | None
) -> Search:
    found = search_table(figures, ideal, total=total, cases=inputs.cases)
    # With no figure to spare, an impossible solution has no nearest table worth showing.
    has_spare = len(figures) + (total is not None) + (inputs.cases is not None) > len(ideal)
    if found and (found.fitting or found.more or has_spare or is_possible(ideal)):
        return found
    raise _impossible(inputs, figures)


def _impossible(inputs: WayFields, figures: Mapping[str, Decimal]) -> InputError:
    names = inputs.given([*(f"{name}_pct" for name in figures), "total", "cases"])
    return InputError(
        names[0],
        f"No 2×2 table has these figures together: {inputs.labels(names)}. Check that they are "
        "all from one group of people.",
    )


def _counts(table: Table) -> str:
    return ", ".join(f"{name.upper()} {count:,}" for name, count in asdict(table).items())


def _rebuilt_note(table: Table, fitting: int, more: bool) -> Note:
    counts = _counts(table)
    if fitting == 0 and more:
        message = f"The counts were rebuilt as {counts}: too many tables to check that one fits."
        return Note("rebuilt_table", message, "info")
    if fitting == 0:
        return Note(
            "no_table_fits",
            f"No table of {people(table.total)} gives these percentages, so check them against "
            f"the paper. The results are for the nearest: {counts}.",
        )
    fit = (
        "It is the only table that fits the rounded figures."
        if fitting == 1 and not more
        else f"It is the nearest of {'at least ' if more else ''}{fitting:,} tables that fit the "
        "rounded figures."
    )
    return Note("rebuilt_table", f"The counts were rebuilt as {counts}. {fit}", "info")


def _share(table: Table, name: str) -> float:
    part, whole = table.proportions()[name]
    return part / whole


def _extremes(tables: Sequence[Table], name: str) -> tuple[float, float]:
    shares = [_share(table, name) for table in tables]
    return min(shares), max(shares)


def _doubts(found: Search, figures: Mapping[str, Decimal], *, is_sized: bool) -> list[Note]:
    if found.fitting:
        return _looseness(found.others, is_sized=is_sized)
    table = found.table
    if not (wrong := misfits(table, figures)):
        return []
    values = listed(
        [f"{in_a_sentence(name)} {rounding.percent(_share(table, name))}" for name in wrong]
    )
    nearest = (
        f"The results are for the nearest, {_counts(table)}, which has {values}."
        if is_sized
        else f"The nearest has {values}."
    )
    lead = "No table was found with" if found.more else "No table gives"
    message = f"{lead} all these figures, so check them against the paper. {nearest}"
    return [Note("no_table_fits", message)]


def _looseness(tables: Sequence[Table], *, is_sized: bool) -> list[Note]:
    ranges = []
    for name in _DERIVED:
        low, high = _extremes(tables, name)
        if high - low > _LOOSE_SHARE:
            ranges.append(f"a {name} of {rounding.percent(low)} to {rounding.percent(high)}")
    totals = sorted(table.total for table in tables)
    if totals[-1] > _LOOSE_SIZE * totals[0]:
        ranges.append(f"{totals[0]:,} to {people(totals[-1])}")
    if not ranges:
        return []
    caveat = "The intervals do not allow for that. " if is_sized else ""
    remedy = "Any further figure from the paper would help."
    message = f"The rounded figures also fit {listed(ranges)}. {caveat}{remedy}"
    return [Note("loose_figures", message)]
