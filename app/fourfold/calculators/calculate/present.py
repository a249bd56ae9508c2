"""The result of `calculate` as blocks: the main story first, and the depth folded beneath."""

from collections.abc import Callable
from functools import partial

from fourfold.accuracy import methods_used
from fourfold.accuracy.designs import heading_for, main_measures_for, names_for
from fourfold.accuracy.indeterminate import Indeterminate
from fourfold.accuracy.measure_names import intervals
from fourfold.accuracy.one_patient import after_test, glance_at
from fourfold.accuracy.readings import BANDS_ARE_CONVENTIONS
from fourfold.accuracy.study import STUDY_FIELDS
from fourfold.accuracy.two_by_two import CONDITION_COLUMNS, counts_block
from fourfold.document import rounding
from fourfold.document.blocks import (
    Block,
    Estimates,
    Fold,
    Glance,
    Heading,
    Interval,
    Link,
    Paragraph,
    TableBlock,
    tucked_away,
)
from fourfold.document.first_screen import first_screen
from fourfold.document.phrases import sentences
from fourfold.inputs.fields import fraction
from fourfold.stats.accuracy import Measures
from fourfold.stats.method_names import METHOD_NAMES
from . import wording
from .by_prevalence import by_prevalence, people_fold
from .compare_methods import compare_methods
from .inputs import MINIMUMS, CalculateInputs
from .larger_study import larger_study
from .main_table import displaced_rows, main_table, rows_of
from .many_blocks import present_many
from .result import ALL_MEASURES, CalculateResult, ManyTablesResult, OneOrMany
from .verification import verification
from .working import working

_RATES = ("sensitivity", "specificity")

FoldBuilder = Callable[[CalculateInputs, CalculateResult], list[Block]]


def present(inputs: CalculateInputs, result: OneOrMany) -> list[Block]:
    if isinstance(result, ManyTablesResult):
        return present_many(inputs, result)
    if isinstance(result.inputs, CalculateInputs):
        # A table that was read as one 2×2 has its counts only there.
        inputs = result.inputs
    measures = result.measures
    # Counts that were typed are in the form. Others were worked out, and can be looked up.
    counts, is_typed = _counts(inputs, result), inputs.tn is not None
    for_the_patient = (
        wording.for_the_patient_in_brief(inputs, measures) if result.at_pretest else ""
    )
    return first_screen(
        wording.read_back(inputs, result.table, measures),
        _with_verdict(_glance(inputs, measures), result),
        result.notes,
        [
            *(counts if is_typed or result.acceptance else []),
            *verification(inputs, result),
            *([Paragraph(for_the_patient)] if for_the_patient else []),
            main_table(inputs, result),
            *(_indeterminate(inputs, result.indeterminate) if result.indeterminate else []),
        ],
        links=_to_the_patient(inputs, measures),
        folds=[
            *tucked_away("meaning", "In words", _in_words(inputs, result)),
            *tucked_away("counts", "The counts", [] if is_typed or result.acceptance else counts),
            *_folds(inputs, result),
        ],
        report=result.paragraph,
    )


def _glance(inputs: CalculateInputs, measures: Measures) -> Glance:
    names = names_for(inputs.design)
    rates = {names[key].short: Interval(getattr(measures, key), "percent") for key in _RATES}
    if inputs.pretest_pct is None:
        return Glance(rates)
    after = after_test(measures, fraction(inputs.pretest_pct))
    chances = {
        "Chance if positive": glance_at(after.after_positive),
        "Chance if negative": glance_at(after.after_negative),
    }
    return Glance(rates, {"pretest_pct": chances})


def _with_verdict(glance: Glance, result: CalculateResult) -> Glance:
    """While a minimum is typed, a phone shows whether it is met."""
    if not result.acceptance:
        return glance
    checks, words = (
        result.acceptance.checks.values(),
        {True: "Met", False: "Not met", None: "Unknown"},
    )
    verdicts = {
        label: words[False if False in found else None if None in found else True]
        for label, found in [
            ("By the estimates", [each.estimate_meets for each in checks]),
            ("By the lower limits", [each.lower_limit_meets for each in checks]),
        ]
    }
    return Glance(glance.figures, {**glance.for_box, **dict.fromkeys(MINIMUMS.values(), verdicts)})


def _counts(inputs: CalculateInputs, result: CalculateResult) -> list[Block]:
    if result.table is None:
        return []
    side = ("Comparator positive", "Comparator negative")
    columns = side if inputs.design == "agreement" else CONDITION_COLUMNS
    return [counts_block(result.table, columns=columns, repeats_form=inputs.tn is not None)]


def _to_the_patient(inputs: CalculateInputs, measures: Measures) -> list[Block]:
    if inputs.design == "agreement" or measures.youden.estimate is None:
        return []
    fields = inputs.handover_fields() | inputs.fields_of(*STUDY_FIELDS, "pretest_pct")
    text = "What does a result mean for my patient?"
    return [Link(text, "post-test", fields, draft=inputs.pretest_pct is None)]


def _in_words(inputs: CalculateInputs, result: CalculateResult) -> list[Block]:
    meaning, displaced = wording.meaning(inputs, result.measures), displaced_rows(inputs, result)
    caption = "Predictive values in the study"
    in_the_study: list[Block] = [Heading(caption), Estimates(displaced, caption=caption)]
    return [
        *([Paragraph(meaning)] if meaning else []),
        *(in_the_study if displaced else []),
        _key_to_figures(inputs, result),
        *larger_study(inputs, result),
    ]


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


def _indeterminate(inputs: CalculateInputs, found: Indeterminate) -> list[Block]:
    everyone = found.as_errors.table.total
    return [
        Heading("Indeterminate results"),
        Paragraph(
            f"The test gave a clear result for {found.excluded.table.total:,} of {everyone:,} "
            f"people: a yield of {rounding.with_limits(found.test_yield, 'percent')}."
        ),
        TableBlock(
            "Four ways to count the indeterminate results",
            [
                "Counted",
                *(heading_for(inputs.design, key) for key in ("sensitivity", "specificity")),
            ],
            [
                [label, *intervals(each, "sensitivity", "specificity")]
                for label, each in found.by_label().items()
            ],
        ),
    ]


def _other_measures(inputs: CalculateInputs, measures: Measures) -> list[Block]:
    main = main_measures_for(inputs.design, measures)
    others = {key: getattr(measures, key) for key in ALL_MEASURES if key not in main}
    prevalence = measures.prevalence.estimate
    at = (
        ""
        if prevalence is None
        else f", at the study's prevalence of {rounding.percent(prevalence)}"
    )
    caption = f"More measures{at}"
    blocks: list[Block] = [Estimates(rows_of(inputs, others, None), caption=caption)]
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
        add("people", "1,000 people", people_fold)
        add("prevalence", "By prevalence", by_prevalence)
    if result.table:
        add("methods", "Other intervals", compare_methods)
    add("working", "Working", working)
    return folds
