"""Many 2×2 tables as blocks: a row for each test."""

from fourfold.accuracy import methods_used
from fourfold.accuracy.designs import heading_for, main_measures_for, names_for
from fourfold.accuracy.measure_names import intervals
from fourfold.accuracy.readings import before_the_test, gain
from fourfold.document import rounding
from fourfold.document.blocks import (
    Block,
    Cell,
    Forest,
    Interval,
    Number,
    Paragraph,
    TableBlock,
    tucked_away,
)
from fourfold.document.charts import Panel
from fourfold.document.first_screen import first_screen
from fourfold.document.forest import PROPORTION_AXIS
from fourfold.document.phrases import at_prevalence, interval_label, sentences, some_quoted
from fourfold.inputs.fields import fraction
from fourfold.stats.estimate import Estimate
from . import wording
from .inputs import CalculateInputs
from .result import ManyTablesResult, NamedTest

_MOST_PLOTTED = 60
_MOST_NAMED = 5


def present_many(inputs: CalculateInputs, result: ManyTablesResult) -> list[Block]:
    names, tests = names_for(inputs.design), result.tests
    keys = main_measures_for(inputs.design, tests[0].measures)
    is_carried = inputs.pretest_pct is not None and inputs.design != "agreement"
    if is_carried:
        keys = list(dict.fromkeys([*keys[:2], "ppv", "npv", *keys[2:]]))
    columns = [heading_for(inputs.design, key) for key in keys]
    rows: list[list[Cell]] = [
        [test.name, *(Interval(_measure(test, key), names[key].kind) for key in keys)]
        for test in tests
    ]
    if "ppv" in keys and not is_carried:
        place = keys.index("ppv")
        columns.insert(place, heading_for(inputs.design, "prevalence"))
        for row, test in zip(rows, tests, strict=True):
            row.insert(place + 1, Number(test.measures.prevalence.estimate, "percent"))
    shown = [(key, getattr(test.measures, key)) for test in tests for key in keys]
    key_to_table = sentences(
        f"In brackets: {rounding.given_percent(inputs.level)} confidence intervals, by "
        f"{methods_used.for_measures(shown)}.",
        methods_used.at_prevalence(
            [test.at_pretest for test in tests if test.at_pretest and is_carried]
        ),
        methods_used.our_adjustment(shown),
        "The CSV has every measure.",
    )
    at = at_prevalence(fraction(inputs.pretest_pct or 0)) if is_carried else ""
    every_measure: list[Block] = [
        *([Paragraph(_against_not_testing(inputs, tests))] if "ppv" in keys else []),
        Paragraph(key_to_table, "aside"),
        TableBlock("Each test", ["Test", *columns], rows, footnote=at),
    ]
    forest: list[Block] = [_forest(inputs, tests)]
    # The plot leads, unless it would leave out a test, or the values that the user asked for.
    if len(tests) > _MOST_PLOTTED or is_carried:
        main, folds = every_measure, tucked_away("forest", "Forest plot", forest)
    else:
        main, folds = forest, tucked_away("more", "Predictive values and ratios", every_measure)
    return first_screen(
        result.summary,
        {label: " to ".join(span) for label, span in wording.spans_of_many(inputs, tests).items()},
        result.notes,
        main,
        folds=folds,
    )


def _measure(test: NamedTest, key: str) -> Estimate:
    found: Estimate = getattr(test.at_pretest, key, None) or getattr(test.measures, key)
    return found


def _against_not_testing(inputs: CalculateInputs, tests: list[NamedTest]) -> str:
    """Say what PPV and NPV have to beat, and which tests do not clearly beat it."""
    pretest = None if inputs.pretest_pct is None else fraction(inputs.pretest_pct)
    if pretest is None:
        at, ppv, npv = "each study's own prevalence", "the prevalence", "100% minus it"
    else:
        at = f"a prevalence of {rounding.given_percent(pretest)}"
        ppv, npv = (rounding.percent(before_the_test(key, pretest)) for key in ("ppv", "npv"))
    said = [
        f"PPV and NPV are at {at}.",
        f"To be better than not testing, PPV must be over {ppv}, and NPV over {npv}.",
    ]
    for key in ("ppv", "npv"):
        no_gain, doubtful = [], []
        for test in tests:
            prevalence = test.measures.prevalence.estimate if pretest is None else pretest
            found = gain(key, _measure(test, key), prevalence or 0)
            no_gain += [test.name] if found in {"none", "loss"} else []
            doubtful += [test.name] if found == "doubtful" else []
        if no_gain:
            said.append(f"{key.upper()} is no better for {some_quoted(no_gain, _MOST_NAMED)}.")
        if doubtful:
            which = some_quoted(doubtful, _MOST_NAMED)
            said.append(f"By its interval, {key.upper()} could be no better for {which}.")
    return sentences(*said)


def _forest(inputs: CalculateInputs, tests: list[NamedTest]) -> Forest:
    names, keys = names_for(inputs.design), ("sensitivity", "specificity")
    title = f"{names['sensitivity'].short} and {names['specificity'].short.lower()}"
    is_cut = len(tests) > _MOST_PLOTTED
    which = f", for the first {_MOST_PLOTTED} of {len(tests):,} tests" if is_cut else ""
    headings = [
        heading_for(inputs.design, key, f"({interval_label(inputs.level)})") for key in keys
    ]
    rows: list[list[Cell]] = [
        [test.name, Number(test.table.total, "count"), *intervals(test.measures, *keys)]
        for test in tests[:_MOST_PLOTTED]
    ]
    panels = {
        at: Panel(key, PROPORTION_AXIS, title=names[key].short + which)
        for at, key in enumerate(keys, 2)
    }
    table = TableBlock(title + which, ["Test", "People", *headings], rows)
    return Forest(key="proportions", table=table, panels=panels)
