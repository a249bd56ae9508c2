"""The tables and forest plots of `study`."""

from collections.abc import Callable, Sequence
from dataclasses import astuple, replace
from math import ceil

from fourfold.accuracy.designs import heading_for, main_measures_for, names_for
from fourfold.accuracy.measure_names import DIFFERENCE, P_VALUE, intervals
from fourfold.accuracy.two_by_two import COUNT_TERMS
from fourfold.document import rounding
from fourfold.document.blocks import Cell, Forest, Interval, Number, RowLook, TableBlock, Term
from fourfold.document.charts import Panel
from fourfold.document.empty_limits import telling_cell
from fourfold.document.forest import PROPORTION_AXIS, difference_panel
from fourfold.document.phrases import at_prevalence, capitalised, interval_label, listed, sentences
from . import wording
from .for_a_paper import group_method, group_p_value
from .inputs import StudyInputs
from .result import RATES, NamedTable, PairedTests, StudiedTest, StudyResult

# Across a page of a journal.
_MOST_COLUMNS = 5
_COUNTS = ("True positives", "False positives", "False negatives", "True negatives")


def _rate_headings(inputs: StudyInputs) -> list[Term]:
    return [heading_for(inputs.design, key, f"({interval_label(inputs.level)})") for key in RATES]


def _both_rates(inputs: StudyInputs) -> str:
    return capitalised(listed([wording.measure_name(inputs, key) for key in RATES]))


def _optimism(tests: Sequence[StudiedTest]) -> str:
    searched = wording.chosen_from_data(tests)
    return searched and f"{searched}."


def _coupled(
    inputs: StudyInputs,
    key: str,
    caption: str,
    heading: str,
    rows: Sequence[tuple[str, NamedTable]],
    footnote: str,
    looks: dict[int, RowLook] | None = None,
) -> Forest:
    """`caption` follows the names of the measures, in each title."""
    cells: list[list[Cell]] = [
        [
            name,
            *(Number(n, "count") for n in astuple(each.table)),
            *intervals(each.measures, *RATES),
        ]
        for name, each in rows
    ]
    columns: list[str | Term] = [heading, *COUNT_TERMS, *_rate_headings(inputs)]
    names, prefix = names_for(inputs.design), "" if key == "forest" else f"{key}-"
    panels = {
        at: Panel(prefix + rate, PROPORTION_AXIS, title=f"{names[rate].short} {caption}")
        for at, rate in enumerate(RATES, len(columns) - len(RATES))
    }
    table = TableBlock(f"{_both_rates(inputs)} {caption}", columns, cells, footnote=footnote)
    return Forest(key=key, table=table, panels=panels, looks=looks or {}, is_wide=True)


def coupled_forest(inputs: StudyInputs, result: StudyResult) -> Forest:
    has_gaps = any(test.missing or test.unclear for test in result.tests)
    footnote = sentences(
        wording.sample(inputs, result),
        "Missing and indeterminate results are left out." if has_gaps else "",
        _optimism(result.tests),
    )
    rows = [(test.label, test) for test in result.tests]
    return _coupled(inputs, "forest", "of each test", "Test", rows, footnote)


def measures_tables(
    inputs: StudyInputs, result: StudyResult, caption: str, keys: Sequence[str], *, counts: bool
) -> list[TableBlock]:
    """A column for each test, in as many tables as a page needs."""
    tests = result.tests
    size = ceil(len(tests) / ceil(len(tests) / _MOST_COLUMNS))
    return [
        _measures_table(inputs, result, caption, tests[start : start + size], keys, counts)
        for start in range(0, len(tests), size)
    ]


def _measures_table(
    inputs: StudyInputs,
    result: StudyResult,
    caption: str,
    tests: Sequence[StudiedTest],
    keys: Sequence[str],
    counts: bool,
) -> TableBlock:
    def counted(heading: str | Term, count_of: Callable[[StudiedTest], int]) -> list[Cell]:
        return [heading, *(Number(count_of(test), "count") for test in tests)]

    rows: list[list[Cell]] = []
    if counts:
        by_test = [astuple(test.table) for test in tests]
        rows += [
            [replace(term, text=text), *(Number(each[at], "count") for each in by_test)]
            for at, (term, text) in enumerate(zip(COUNT_TERMS, _COUNTS, strict=True))
        ]
        rows.append(counted("Indeterminate", lambda test: test.unclear))
        rows.append(counted("Missing", lambda test: test.missing))
        if result.patients is not None:
            rows.append(counted("Patients", lambda test: test.patients or 0))
    for key in keys:
        cells = (telling_cell(intervals(test.measures, key)[0]) for test in tests)
        rows.append([heading_for(inputs.design, key), *cells])
    shares = (test.measures.prevalence.estimate or 0 for test in tests)
    prevalences = {rounding.percent(share): share for share in shares}
    lacks_reference = counts and sum(wording.group_sizes(result)) < result.rows.read
    footnote = sentences(
        wording.sample(inputs, result),
        "The counts leave out anyone with no reference result." if lacks_reference else "",
        wording.rules(tests) if counts else "",
        at_prevalence(*prevalences.values()) if "ppv" in keys else "",
        _optimism(tests),
    )
    columns = ["Measure", *(test.label for test in tests)]
    return TableBlock(caption, columns, rows, footnote=footnote)


def paper_measures(inputs: StudyInputs, result: StudyResult) -> list[str]:
    keys = main_measures_for(inputs.design, result.tests[0].measures)
    return [*keys, "accuracy", "prevalence"] if "ppv" in keys else keys


def indeterminate_table(inputs: StudyInputs, test: StudiedTest) -> list[TableBlock]:
    if test.indeterminate is None:
        return []
    rows: list[list[Cell]] = [
        [label, *intervals(scenario, *RATES)]
        for label, scenario in test.indeterminate.by_label().items()
    ]
    unclear = test.flow.indeterminate
    footnote = (
        f"Indeterminate: {unclear.cases:,} with {inputs.condition} and {unclear.controls:,} "
        f"without. The yield of clear results was "
        f"{rounding.with_limits(test.indeterminate.test_yield, 'percent')}."
    )
    caption = f"Four ways to count the indeterminate results of {test.label}"
    return [TableBlock(caption, ["Counted", *_rate_headings(inputs)], rows, footnote=footnote)]


def _p(value: float | None) -> Cell:
    return "n/a" if value is None else Number(value, "p")


def _out_of(pair: PairedTests, key: str) -> int:
    return pair.first.table.proportions()[key][1] if key in RATES else pair.n


def differences(inputs: StudyInputs, result: StudyResult, key: str) -> Forest:
    """Each pair's difference in one measure."""
    contrasts = [getattr(pair, key) for pair in result.comparisons]
    is_adjusted = any(each.adjusted_p_value is not None for each in contrasts)
    rows: list[list[Cell]] = [
        [
            f"{result.label_of(pair.first)} minus {result.label_of(pair.second)}",
            Number(_out_of(pair, key), "count"),
            Interval(each.difference, "points"),
            _p(each.safest_p_value),
            *([_p(each.adjusted_p_value)] if is_adjusted else []),
        ]
        for pair, each in zip(result.comparisons, contrasts, strict=True)
    ]
    columns: list[str | Term] = [
        "Tests",
        "n",
        replace(DIFFERENCE, text=f"Difference ({interval_label(inputs.level)})"),
        P_VALUE,
        *([Term("Adjusted p", "many_comparisons")] if is_adjusted else []),
    ]
    among = "people" if result.patients is None else "results"
    if key in RATES:
        among += f" {'with' if key == 'sensitivity' else 'without'} {inputs.condition}"
    if result.patients is not None:
        test = "Obuchowski's test, which allows for clustering"
    else:
        test = "the exact McNemar test" if key in RATES else "Kosinski's test"
    footnote = sentences(
        f"n counts the {among} where both tests were clear.",
        f"P values are from {test}.",
        "The adjustment is Holm's." if is_adjusted else "",
        _optimism(result.tests),
    )
    caption = f"Differences in {wording.measure_name(inputs, key)}, in percentage points"
    panel = difference_panel(f"difference-{key}", [each.difference for each in contrasts])
    table = TableBlock(caption, columns, rows, footnote=footnote)
    return Forest(key=panel.key, table=table, panels={2: panel}, is_wide=True)


def subgroup_forest(inputs: StudyInputs, result: StudyResult) -> Forest:
    rows = [(f"{test.label}: {each.name}", each) for test in result.tests for each in test.groups]
    size = len(result.tests[0].groups)
    looks: dict[int, RowLook] = {row: "second" for row in range(len(rows)) if row // size % 2}
    footnote = sentences(wording.sample(inputs, result), _optimism(result.tests))
    return _coupled(inputs, "groups", f"by {inputs.group}", "Subgroup", rows, footnote, looks)


def subgroup_tests(inputs: StudyInputs, result: StudyResult) -> TableBlock:
    groups = result.tests[0].groups
    is_pair = result.tests[0].group_difference is not None
    rows: list[list[Cell]] = [
        [
            f"{test.label}: {wording.measure_name(inputs, key)}",
            *([Interval(getattr(pair, key).difference, "points")] if pair else []),
            _p(group_p_value(test, key)),
        ]
        for test in result.tests
        for pair in [test.group_difference]
        for key in RATES
    ]
    difference = f"Differences, {groups[0].name} minus {groups[-1].name}, in percentage points"
    columns: list[str | Term] = ["Measure", *([DIFFERENCE] if is_pair else []), P_VALUE]
    footnote = (
        f"P values are from {group_method(result)}, and are not adjusted for their number. A "
        "large one does not show that the subgroups are alike."
    )
    caption = difference if is_pair else f"Do the {len(groups)} subgroups differ?"
    return TableBlock(caption, columns, rows, footnote=footnote)
