"""The result of `post-test` as blocks."""

from collections.abc import Sequence
from functools import partial

from fourfold.accuracy.curves import ONE_TO_99_PERCENT, TABULATED, banded_curve
from fourfold.accuracy.frequencies import thousand_people
from fourfold.accuracy.measure_names import estimate_row
from fourfold.accuracy.one_patient import glance_at, probability_row
from fourfold.accuracy.two_by_two import counts_block
from fourfold.document import rounding
from fourfold.document.blocks import (
    Block,
    Cell,
    Estimates,
    Fold,
    Interval,
    Link,
    Paragraph,
    TableBlock,
    Term,
    tucked_away,
)
from fourfold.document.charts import Chart, Line, Mark, Points, guide_line, percent_axis
from fourfold.document.empty_limits import says_nothing
from fourfold.document.first_screen import first_screen
from fourfold.document.phrases import in_a_thousand, sentences
from fourfold.inputs.fields import fraction
from fourfold.inputs.model import Fields, to_fields
from fourfold.stats.accuracy import Measures
from fourfold.stats.bayes import is_bare_certainty, posttest
from fourfold.stats.estimate import Estimate
from . import wording
from .compute import running_products
from .handout import handout
from .inputs import PostTestInputs
from .nomogram import NomogramLine, nomogram
from .result import PostTestResult
from .second_test import second_test

_AFTER = "The chance of the condition"
_ABOUT_THE_TEST = ("sensitivity", "specificity", "lr_positive", "lr_negative")


def present(inputs: PostTestInputs, result: PostTestResult) -> list[Block]:
    pretest, outcomes = fraction(inputs.pretest_pct), outcomes_of(inputs, result)
    known, figures = _known(outcomes), about_the_figures(inputs, result)
    # The lead has given the ratios of any findings.
    about = figures if result.measures else ""
    texts = [wording.verdict(inputs, result), _as_frequencies(known)]
    main: list[Block] = [Paragraph(text) for text in texts if text]
    if len(result.steps) > 1:
        main.append(_steps(result))
    if ends := [end.pretest for end in result.pretest_range]:
        low, high = ends
        caption = "Your own range for the pre-test probability, apart from the study's uncertainty"
        main.append(by_pretest(caption, [low, pretest, high], outcomes))
    if known:
        main.append(nomogram(pretest, known, about))
    # Text and Excel have no figures, and so no figure's footnote.
    aside = [Paragraph(about, "aside")] if about else []
    # Nor does a small calculator show its figure.
    is_in_view = bool(inputs.ask or not known)
    main += aside if is_in_view else []
    rows = [probability_row(each.key, each.name, each.probability, pretest) for each in outcomes]
    is_a_test = _is_a_test(result)
    return first_screen(
        wording.lead(inputs, result),
        {each.name: glance_at(each.probability) for each in outcomes},
        result.notes,
        main,
        links=[
            handout(inputs, outcomes, ends, figures),
            *(_links(inputs, result) if is_a_test else []),
        ],
        folds=[
            *tucked_away(
                "table",
                "As a table",
                [Estimates(rows, True, caption=_AFTER), *([] if is_in_view else aside)],
            ),
            *(
                _about_a_test(inputs, result, result.measures)
                if result.measures and is_a_test
                else []
            ),
            Fold(
                "curve",
                "At other pre-test probabilities",
                lambda: at_any_pretest(inputs, result, marks_patient=True),
            ),
        ],
    )


def _is_a_test(result: PostTestResult) -> bool:
    return result.measures is not None and result.measures.youden.estimate is not None


def _known(outcomes: Sequence[NomogramLine]) -> list[NomogramLine]:
    return [each for each in outcomes if not is_bare_certainty(each.probability)]


def about_the_figures(inputs: PostTestInputs, result: PostTestResult) -> str:
    if result.measures:
        return wording.about_the_test(inputs, result.measures, result.table)
    return f"The findings have {wording.ratios(inputs)}."


def at_any_pretest(
    inputs: PostTestInputs, result: PostTestResult, *, marks_patient: bool = False
) -> list[Block]:
    outcomes = outcomes_of(inputs, result)
    about = about_the_figures(inputs, result) if result.measures else ""
    known = _known(outcomes)
    curve = [_curve(inputs, known, about, marks_patient=marks_patient)] if known else []
    caption = "The chance of the condition, by pre-test probability"
    return [*curve, by_pretest(caption, TABULATED, outcomes)]


def _as_frequencies(outcomes: Sequence[NomogramLine]) -> str:
    """People judge these better. One whose limits say nothing would only be remembered."""
    said = [
        f"{each.name}, {in_a_thousand(value)} have it."
        for each in outcomes
        if (value := each.probability.estimate) and value < 1
        if not says_nothing(each.probability, "percent")
    ]
    return sentences(*said)


def outcomes_of(inputs: PostTestInputs, result: PostTestResult) -> list[NomogramLine]:
    if result.measures is None:
        product = running_products(inputs.lr)[-1]
        return [
            NomogramLine(
                "posttest",
                "After the findings",
                product,
                result.steps[-1].posttest,
                "first",
                "solid",
            )
        ]
    after = partial(posttest, pretest=fraction(inputs.pretest_pct))
    positive, negative = result.measures.lr_positive, result.measures.lr_negative
    lines = [
        NomogramLine(
            "after_positive", "If positive", positive, after(lr=positive), "second", "solid"
        ),
        NomogramLine(
            "after_negative", "If negative", negative, after(lr=negative), "first", "dash"
        ),
    ]
    is_one_ratio = result.measures.youden.estimate is None
    return [each for each in lines if not (is_one_ratio and each.ratio.estimate is None)]


def _cell(probability: Estimate) -> Cell:
    return rounding.UNKNOWN if is_bare_certainty(probability) else Interval(probability, "percent")


def _steps(result: PostTestResult) -> TableBlock:
    return TableBlock(
        "Each finding in turn",
        [Term("Likelihood ratio", "lr"), "Chance after it"],
        [[rounding.typed(step.lr), _cell(step.posttest)] for step in result.steps],
    )


def by_pretest(
    caption: str, pretests: Sequence[float], outcomes: Sequence[NomogramLine]
) -> TableBlock:
    rows: list[list[Cell]] = [
        [
            rounding.given_percent(pretest),
            *(_cell(posttest(pretest=pretest, lr=each.ratio)) for each in outcomes),
        ]
        for pretest in dict.fromkeys(pretests)
    ]
    return TableBlock(caption, ["Before", *(Term(each.name, each.key) for each in outcomes)], rows)


def _curve(
    inputs: PostTestInputs, outcomes: Sequence[NomogramLine], about: str, *, marks_patient: bool
) -> Chart:
    marks: list[Mark] = [guide_line([0, 1], [0, 1], "No change")]
    for each in outcomes:
        curve: list[Estimate] = [posttest(pretest=at, lr=each.ratio) for at in ONE_TO_99_PERCENT]
        marks += banded_curve(each.name, ONE_TO_99_PERCENT, curve, each.tone, each.dash)
        if marks_patient and each.probability.estimate is not None:
            x, y = [fraction(inputs.pretest_pct)], [each.probability.estimate]
            marks.append(Points(x=x, y=y, tone=each.tone, large=True))
    if inputs.threshold_pct is not None:
        y = [fraction(inputs.threshold_pct)] * 2
        marks.append(Line(x=[0, 1], y=y, name="Threshold", tone="third", dash="dashdot", thin=True))
    return Chart(
        key="curve",
        title="From any pre-test probability",
        description="Post-test against pre-test probability. The table after it has the values.",
        x=percent_axis("Before the test"),
        y=percent_axis("After the test"),
        marks=marks,
        height=400,
        aspect=1,
        footnote=sentences("The points are your patient." if marks_patient else "", about),
    )


def as_stakes(inputs: PostTestInputs) -> Fields:
    """The threshold, as `decision` takes it."""
    threshold = inputs.threshold_pct
    return to_fields(treatment_threshold_pct=threshold if threshold not in (0, 100) else None)


def _handover(inputs: PostTestInputs) -> Fields:
    return inputs.handover_fields() | to_fields(pretest_pct=inputs.pretest_pct)


def _links(inputs: PostTestInputs, result: PostTestResult) -> list[Block]:
    stakes = as_stakes(inputs)
    fields = _handover(inputs) | stakes
    return [
        Link("Should I wait, test or treat?", "decision", fields, draft=not stakes),
        second_test(inputs, result),
    ]


def accuracy_of(inputs: PostTestInputs, result: PostTestResult) -> list[Block]:
    if not _is_a_test(result):
        return []
    rows = [estimate_row(key, getattr(result.measures, key)) for key in _ABOUT_THE_TEST]
    counts = [counts_block(result.table)] if result.table else []
    return [Estimates(rows, caption=f"Accuracy of {inputs.the_test}"), *counts]


def _about_a_test(
    inputs: PostTestInputs, result: PostTestResult, measures: Measures
) -> list[Block]:
    sensitivity, specificity = (
        measures.sensitivity.estimate or 0,
        measures.specificity.estimate or 0,
    )

    def the_test() -> list[Block]:
        every_measure = Link("Every measure of this test", "calculate", _handover(inputs))
        return [*accuracy_of(inputs, result), every_measure]

    return [
        Fold(
            "people",
            "1,000 such patients",
            lambda: thousand_people(
                prevalence=fraction(inputs.pretest_pct),
                sensitivity=sensitivity,
                specificity=specificity,
            ),
        ),
        Fold("test", "The test itself", the_test, essential=True),
    ]
