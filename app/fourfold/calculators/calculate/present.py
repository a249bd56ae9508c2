"""The result of `calculate` as blocks: the main story first, and the depth folded beneath."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from fourfold.accuracy.measure_names import estimate_row, intervals
from fourfold.accuracy.readings import BANDS_ARE_CONVENTIONS
from fourfold.accuracy.study import STUDY_FIELDS
from fourfold.accuracy.two_by_two import CONDITION_COLUMNS, counts_block
from fourfold.document import rounding
from fourfold.document.blocks import Block, Estimates, Fold, Heading, Link, Paragraph, TableBlock
from fourfold.document.forest import ForestRow, proportion_forest, ratio_forest
from fourfold.document.phrases import sentences
from fourfold.inputs.fields import fraction
from fourfold.stats.accuracy import Measures
from fourfold.stats.estimate import Estimate
from fourfold.stats.method_names import METHOD_NAMES
from . import methods_used, wording
from .by_prevalence import by_prevalence, people_fold
from .compare_methods import compare_methods
from .inputs import CalculateInputs
from .larger_study import larger_study
from .many_blocks import present_many
from .result import ALL_MEASURES, CalculateResult, Indeterminate, ManyTablesResult, OneOrMany
from .working import working

FoldBuilder = Callable[[CalculateInputs, CalculateResult], list[Block]]


def present(inputs: CalculateInputs, result: OneOrMany) -> list[Block]:
    if isinstance(result, ManyTablesResult):
        return present_many(inputs, result)
    if isinstance(result.inputs, CalculateInputs):
        # A table that was read as one 2×2 has its counts only there.
        inputs = result.inputs
    measures = result.measures
    main = {key: getattr(measures, key) for key in wording.main_measures(inputs, measures)}
    blocks: list[Block] = [
        Paragraph(wording.read_back(inputs, result.table, measures), "lead"),
        *result.notes,
    ]
    blocks += _at_pretest(inputs, result)
    if result.table:
        side = ("Comparator positive", "Comparator negative")
        blocks.append(
            counts_block(
                result.table,
                columns=side if inputs.design == "agreement" else CONDITION_COLUMNS,
                repeats_form=inputs.tn is not None,
            )
        )
    estimates = _estimates(inputs, main, measures.prevalence.estimate, prominent=True)
    if measures.prevalence.estimate is not None:
        estimates = _at("the study's prevalence", estimates)
    blocks += [estimates, _key_to_figures(inputs, result)]
    if meaning := wording.meaning(inputs, measures):
        blocks.append(Paragraph(meaning))
    blocks += _forest_plots(inputs, measures)
    if result.indeterminate:
        blocks += _indeterminate(inputs, result.indeterminate)
    if inputs.design != "agreement" and measures.youden.estimate is not None:
        fields = inputs.handover_fields() | inputs.fields_of(*STUDY_FIELDS, "pretest_pct")
        blocks.append(
            Link(
                "What does a result mean for my patient?",
                "post-test",
                fields,
                draft=inputs.pretest_pct is None,
            )
        )
    blocks += larger_study(inputs, result)
    return [*blocks, *_folds(inputs, result), Paragraph(result.paragraph, "report")]


def _estimates(
    inputs: CalculateInputs,
    named: dict[str, Estimate],
    prevalence: float | None = None,
    *,
    prominent: bool = False,
) -> Estimates:
    names, banded = wording.names(inputs), inputs.design != "agreement"
    rows = [
        estimate_row(key, value, names[key], banded=banded, prevalence=prevalence)
        for key, value in named.items()
    ]
    return Estimates(rows, prominent)


def _at(prevalence: str, estimates: Estimates) -> Estimates:
    """Tie predictive values to their prevalence, so that the study's are not read as the user's."""
    rows = [
        replace(row, plain=f"{row.plain}, at {prevalence}")
        if row.key in {"ppv", "npv"} and row.plain
        else row
        for row in estimates.rows
    ]
    return replace(estimates, rows=rows)


def _key_to_figures(inputs: CalculateInputs, result: CalculateResult) -> Paragraph:
    measures, is_agreement = result.measures, inputs.design == "agreement"
    intervals = predictive = ""
    if result.table:
        ratio_method = measures.lr_positive.method or measures.lr_negative.method
        ratios = f"; ratios: {ratio_method}" if ratio_method and not is_agreement else ""
        if is_agreement and measures.kappa.method:
            ratios = "; kappa: Wald, with Fourfold's own adjustment"
        intervals = (
            f"In brackets: {rounding.given_percent(inputs.level)} confidence intervals "
            f"({METHOD_NAMES[inputs.method]}{ratios})."
        )
    elif method := measures.sensitivity.method or measures.lr_positive.method:
        source = "as published" if method == "published" else "rescaled from those published"
        ratios = "; ratios: MOVER-R" if measures.sensitivity.method and not is_agreement else ""
        level = rounding.given_percent(inputs.level)
        intervals = f"In brackets: {level} confidence intervals ({source}{ratios})."
    if measures.prevalence.estimate is not None and not is_agreement:
        prevalence = rounding.percent(measures.prevalence.estimate)
        predictive = f"The study's prevalence was {prevalence}."
    conventions = "" if is_agreement else BANDS_ARE_CONVENTIONS
    return Paragraph(sentences(intervals, predictive, conventions), "aside")


def _at_pretest(inputs: CalculateInputs, result: CalculateResult) -> list[Block]:
    if result.at_pretest is None or inputs.pretest_pct is None:
        return []
    pretest = rounding.given_percent(fraction(inputs.pretest_pct))
    values = {"ppv": result.at_pretest.ppv, "npv": result.at_pretest.npv}
    estimates = _estimates(inputs, values, fraction(inputs.pretest_pct), prominent=True)
    return [
        Heading(f"For your patient, at a pre-test probability of {pretest}"),
        Paragraph(wording.for_the_patient(inputs, result.measures)),
        _at(f"a prevalence of {pretest}", estimates),
        Heading("In the study"),
    ]


def _forest_plots(inputs: CalculateInputs, measures: Measures) -> list[Block]:
    def rows(*keys: str) -> list[ForestRow]:
        named = {wording.names(inputs)[key].short: getattr(measures, key) for key in keys}
        return [
            ForestRow(label, each) for label, each in named.items() if each.estimate is not None
        ]

    if inputs.design == "agreement":
        proportions, ratios = rows("sensitivity", "specificity", "accuracy"), []
    else:
        proportions = rows("sensitivity", "specificity", "ppv", "npv")
        ratios = rows("lr_positive", "lr_negative", "dor")
    charts: list[Block] = [proportion_forest("proportions", "Proportions", proportions)]
    if ratios:
        charts.append(ratio_forest("ratios", "Ratios, on a log scale", ratios))
    return charts


def _indeterminate(inputs: CalculateInputs, found: Indeterminate) -> list[Block]:
    scenarios = {
        "Excluded": found.excluded,
        "As positive": found.as_positive,
        "As negative": found.as_negative,
        "As errors": found.as_errors,
    }
    everyone = found.as_errors.table.total
    return [
        Heading("Indeterminate results"),
        Paragraph(
            f"The test gave a clear result for {found.excluded.table.total:,} of {everyone:,} "
            f"people: a yield of {rounding.with_limits(found.test_yield, 'percent')}."
        ),
        TableBlock(
            "Four ways to count the indeterminate results",
            ["Counted", *(wording.heading(inputs, key) for key in ("sensitivity", "specificity"))],
            [
                [label, *intervals(each, "sensitivity", "specificity")]
                for label, each in scenarios.items()
            ],
        ),
    ]


def _other_measures(inputs: CalculateInputs, measures: Measures) -> list[Block]:
    main = wording.main_measures(inputs, measures)
    others = {key: getattr(measures, key) for key in ALL_MEASURES if key not in main}
    blocks: list[Block] = [_estimates(inputs, others)]
    if used := methods_used.for_measures(others.items()):
        ours = methods_used.our_adjustment(others.items())
        blocks.append(Paragraph(sentences(f"These intervals use {used}.", ours), "aside"))
    if inputs.design == "agreement":
        caution = "These treat the comparator as the truth. Do not report them as accuracy."
        blocks.insert(0, Paragraph(caution, "aside"))
    return blocks


def _folds(inputs: CalculateInputs, result: CalculateResult) -> list[Block]:
    measures = result.measures
    more = partial(_other_measures, inputs, measures)
    folds: list[Block] = [Fold("more", "More measures", more, essential=True)]

    def add(key: str, title: str, build: FoldBuilder) -> None:
        folds.append(Fold(key, title, partial(build, inputs, result)))

    if inputs.design != "agreement" and measures.youden.estimate is not None:
        add("people", "Among 1,000 people", people_fold)
        add("prevalence", "Where the condition is rarer or commoner", by_prevalence)
    if result.table:
        add("methods", "Compare interval methods", compare_methods)
    add("working", "Show the working", working)
    return folds
