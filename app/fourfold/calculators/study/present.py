"""The result of `study` as blocks: the forest plot, and then each part of a results section."""

from collections.abc import Callable
from dataclasses import fields
from functools import partial

from fourfold.accuracy.designs import names_for
from fourfold.document import rounding
from fourfold.document.blocks import Block, Cell, Fold, Interval, Paragraph, tucked_away
from fourfold.document.first_screen import first_screen
from fourfold.stats.accuracy import Measures
from fourfold.tables.patient_rows import skipped_fold
from . import tables, wording
from .flow_diagram import flow_diagram, flow_table
from .inputs import StudyInputs
from .links import links
from .result import RATES, StudyResult

# These are said beside the comparisons.
_OF_COMPARISONS = ("many_comparisons", "not_equivalence")


def present(inputs: StudyInputs, result: StudyResult) -> list[Block]:
    main = tables.paper_measures(inputs, result)
    for_a_paper = tables.measures_tables(inputs, result, "Results of each test", main, counts=True)
    unclear = [table for test in result.tests for table in tables.indeterminate_table(inputs, test)]
    handed_on = links(inputs, result)
    is_alone = len(result.tests) == 1

    def fold(
        key: str, title: str, build: Callable[[StudyInputs, StudyResult], list[Block]]
    ) -> Fold:
        return Fold(key, title, partial(build, inputs, result), essential=True)

    return first_screen(
        wording.lead(inputs, result),
        _glance(inputs, result),
        [note for note in result.notes if note.code not in _OF_COMPARISONS],
        [tables.coupled_forest(inputs, result)],
        links=handed_on if is_alone else [],
        folds=[
            *tucked_away("table", "The table for your paper", for_a_paper),
            *tucked_away("indeterminate", "Indeterminate results", unclear),
            *([fold("compared", "The tests compared", _compared)] if result.comparisons else []),
            *([fold("groups", f"By {inputs.group}", _subgroups)] if result.tests[0].groups else []),
            fold("flow", "Flow diagram (STARD)", _flows),
            Fold("more", "More measures", partial(_more, inputs, result, main)),
            *skipped_fold(result.rows, always=True),
            *tucked_away("next", "Take a test further", [] if is_alone else handed_on),
        ],
        report=result.paragraph,
    )


def _glance(inputs: StudyInputs, result: StudyResult) -> dict[str, Cell]:
    names, (first, *others) = names_for(inputs.design), result.tests
    if not others:
        return {
            names[key].short: Interval(getattr(first.measures, key), "percent") for key in RATES
        }
    return {
        f"Highest {wording.measure_name(inputs, key)}": rounding.show(
            wording.estimate(ends[-1], key), "percent"
        )
        for key in RATES
        if (ends := wording.extremes(result, key))
    }


def _compared(inputs: StudyInputs, result: StudyResult) -> list[Block]:
    verdicts = wording.verdicts(inputs, result) or "No one has a clear result of two tests."
    return [
        Paragraph(verdicts),
        *(note for note in result.notes if note.code in _OF_COMPARISONS),
        *(tables.differences(inputs, result, key) for key in RATES),
    ]


def _subgroups(inputs: StudyInputs, result: StudyResult) -> list[Block]:
    forest = tables.subgroup_forest(inputs, result)
    return (
        [forest, tables.subgroup_tests(inputs, result)] if result.tests[0].groups[1:] else [forest]
    )


def _flows(inputs: StudyInputs, result: StudyResult) -> list[Block]:
    return [
        *(
            flow_diagram(inputs, result, test, "flow" if number == 1 else f"flow-{number}")
            for number, test in enumerate(result.tests, 1)
        ),
        Paragraph("Add anyone who was screened but is not in your table.", "aside"),
        flow_table(inputs, result),
    ]


def _more(inputs: StudyInputs, result: StudyResult, main: list[str]) -> list[Block]:
    first = result.tests[0].measures
    others = [
        each.name
        for each in fields(Measures)
        if each.name not in main
        and (inputs.design != "case-control" or getattr(first, each.name).estimate is not None)
    ]
    blocks: list[Block] = [
        *tables.measures_tables(inputs, result, "More measures of each test", others, counts=False)
    ]
    if inputs.design == "agreement":
        caution = "These treat the comparator as the truth. Do not report them as accuracy."
        return [Paragraph(caution, "aside"), *blocks]
    if result.comparisons and "ppv" in main:
        blocks += [tables.differences(inputs, result, key).table for key in ("ppv", "npv")]
    return blocks
