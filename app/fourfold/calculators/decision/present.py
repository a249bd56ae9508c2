"""The result of `decision` as blocks."""

from fractions import Fraction
from functools import partial

from fourfold.accuracy.one_patient import describe_test, probability_row
from fourfold.document import rounding
from fourfold.document.blocks import (
    Block,
    Cell,
    Estimates,
    Fold,
    Interval,
    Link,
    Number,
    Paragraph,
    TableBlock,
    Term,
    tucked_away,
)
from fourfold.document.charts import (
    Axis,
    Chart,
    Line,
    Mark,
    Points,
    percent_axis,
)
from fourfold.document.first_screen import first_screen
from fourfold.document.phrases import PEOPLE, interval_label, sentences
from fourfold.inputs.fields import fraction
from fourfold.inputs.model import to_fields
from fourfold.stats.estimate import Estimate
from fourfold.stats.thresholds import Stakes, expected_gains
from . import wording
from .advice import IN_BRIEF
from .inputs import DecisionInputs
from .picture import LOOKS, picture
from .result import DecisionResult, ThresholdRange
from .stakes import as_threshold, read_stakes


def present(inputs: DecisionInputs, result: DecisionResult) -> list[Block]:
    test, stakes, pretest = inputs.given_test(), read_stakes(inputs), fraction(inputs.pretest_pct)
    rows = [
        probability_row("after_positive", "If positive", result.after_positive, pretest),
        probability_row("after_negative", "If negative", result.after_negative, pretest),
    ]
    after = Estimates(rows, prominent=True, caption="The chance of the condition")
    level = rounding.given_percent(inputs.level)
    about = sentences(
        describe_test(inputs.the_test, test.measures, test.table),
        f"Brackets hold {level} confidence intervals." if test.has_limits else "",
        wording.stakes_text(stakes) if isinstance(stakes, Stakes) else "The thresholds are yours.",
    )
    changes = [Paragraph(text)] if (text := wording.could_it_change(result)) else []
    in_numbers: list[Block] = [after, Paragraph(about, "aside")]
    main: list[Block] = [*changes, *in_numbers]
    folds: list[Block] = []
    if result.recommended:
        folds = tucked_away("table", "As tables", [_thresholds(inputs, result), *in_numbers])
        main = [picture(inputs, result, about), *changes]
    if isinstance(stakes, Stakes) and result.recommended:
        gains = partial(_gains, inputs, result, stakes, test.known_rates()._asdict(), about)
        folds.append(Fold("gains", "What each action gains", gains))
    handover = inputs.handover_fields() | to_fields(pretest_pct=inputs.pretest_pct)
    return first_screen(
        result.summary,
        {
            "These stakes favour": IN_BRIEF[result.recommended]
            if result.recommended
            else "no clear choice"
        },
        result.notes,
        main,
        links=[
            Link("More on what each result means", "post-test", handover | as_threshold(inputs)),
            Link("Is the test worth its cost?", "cost", handover, draft=True),
        ],
        folds=folds,
    )


def _thresholds(inputs: DecisionInputs, result: DecisionResult) -> TableBlock:
    named = {
        "test_threshold": "Test threshold: below it, wait",
        "treatment_threshold": "Treatment threshold: with no test left, treat above it",
        "test_treatment_threshold": "Test-treatment threshold: above it, treat untested",
    }
    rows: list[list[Cell]] = [
        [
            Term(text, key),
            Interval(_with_range(value, getattr(result.at_limits, key, None)), "percent"),
        ]
        for key, text in named.items()
        if (value := getattr(result, key)) is not None
    ]
    has_ranges = result.at_limits and result.test_threshold is not None
    caption = "The thresholds" + (
        f", and their range within the test's {interval_label(inputs.level)}" if has_ranges else ""
    )
    return TableBlock(caption, ["Threshold", "Probability"], rows, ranges=True)


def _with_range(threshold: float, ends: ThresholdRange | None) -> Estimate:
    return Estimate(threshold, ends.lowest, ends.highest) if ends else Estimate(threshold)


def _gains(
    inputs: DecisionInputs,
    result: DecisionResult,
    stakes: Stakes,
    rates: dict[str, Fraction],
    about: str,
) -> list[Block]:
    ends = [expected_gains(stakes, Fraction(end), **rates) for end in (0, 1)]
    marks: list[Mark] = [
        Line(
            x=[0, 1],
            y=[float(PEOPLE * end[action] / stakes.benefit) for end in ends],
            name=action.capitalize(),
            tone=tone,
            dash=dash,
        )
        for action, (tone, dash) in LOOKS.items()
    ]
    gains = result.expected_gain or {}
    here = [fraction(inputs.pretest_pct)]
    marks.append(Points(x=here, y=[PEOPLE * gains[result.action]], name="Your patient", large=True))
    return [
        Paragraph(
            "The best action is the highest line, and the thresholds are where the lines cross. "
            "A gain of 1 is worth one case treated with no harm to anyone."
        ),
        Chart(
            key="gains",
            title="Expected gain over waiting",
            description="Each action's gain by pre-test probability. The table has your patient's.",
            x=percent_axis("Pre-test probability"),
            y=Axis(title="Gain in 1,000 patients", range=(-0.25 * PEOPLE, 1.02 * PEOPLE)),
            marks=marks,
            footnote=about,
        ),
        TableBlock(
            "In 1,000 patients like yours",
            ["Action", "Gain"],
            [[name.capitalize(), Number(PEOPLE * gain, "ratio")] for name, gain in gains.items()],
        ),
    ]
