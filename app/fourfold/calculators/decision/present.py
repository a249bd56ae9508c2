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
)
from fourfold.document.charts import (
    Axis,
    Band,
    Chart,
    Dash,
    Label,
    Line,
    Mark,
    Points,
    Tone,
    percent_axis,
)
from fourfold.document.odds_scale import log_odds, odds_ticks, reach_for
from fourfold.document.phrases import sentences
from fourfold.inputs.fields import fraction
from fourfold.inputs.model import to_fields
from fourfold.stats.bayes import is_bare_certainty
from fourfold.stats.estimate import Estimate
from fourfold.stats.thresholds import Action, Stakes, expected_gains
from . import wording
from .inputs import DecisionInputs
from .result import DecisionResult, ThresholdRange
from .stakes import as_threshold, read_stakes

_LOOKS: dict[Action, tuple[Tone, Dash]] = {
    "wait": ("muted", "dot"),
    "test": ("first", "solid"),
    "treat": ("second", "dash"),
}


def present(inputs: DecisionInputs, result: DecisionResult) -> list[Block]:
    test, stakes = inputs.given_test(), read_stakes(inputs)
    cards = [
        probability_row("after_positive", "If positive", result.after_positive),
        probability_row("after_negative", "If negative", result.after_negative),
    ]
    level = rounding.given_percent(inputs.level)
    handover = inputs.handover_fields() | to_fields(pretest_pct=inputs.pretest_pct)
    blocks: list[Block] = [
        Paragraph(result.summary, "lead"),
        *([_picture(inputs, result)] if result.recommended else []),
        *result.notes,
        *([Paragraph(changes)] if (changes := wording.could_it_change(result)) else []),
        Estimates(cards, prominent=True),
        *([_thresholds(result)] if result.recommended else []),
        Paragraph(
            sentences(
                describe_test(inputs.the_test, test.measures, test.table),
                f"Brackets hold {level} confidence intervals." if test.has_limits else "",
                wording.stakes_text(stakes)
                if isinstance(stakes, Stakes)
                else "The thresholds are yours.",
            ),
            "aside",
        ),
        Link("More on what each result means", "post-test", handover | as_threshold(inputs)),
        Link("Is the test worth its cost?", "cost", handover, draft=True),
    ]
    if isinstance(stakes, Stakes) and result.recommended:
        gains = partial(_gains, inputs, result, stakes, test.known_rates()._asdict())
        blocks.append(Fold("gains", "What each action gains", gains))
    return blocks


def _thresholds(result: DecisionResult) -> TableBlock:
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
        ", and their range within the test's limits" if has_ranges else ""
    )
    return TableBlock(caption, ["Threshold", "Probability"], rows)


def _with_range(threshold: float, ends: ThresholdRange | None) -> Estimate:
    return Estimate(threshold, ends.lowest, ends.highest) if ends else Estimate(threshold)


def _picture(inputs: DecisionInputs, result: DecisionResult) -> Chart:
    treatment = result.treatment_threshold
    lower, upper = result.test_threshold, result.test_treatment_threshold
    if lower is None or upper is None:
        lower = upper = treatment or 0
    rows = {
        "Now": Estimate(fraction(inputs.pretest_pct)),
        "If positive": result.after_positive,
        "If negative": result.after_negative,
    }
    reach = reach_for([lower, upper, *(each.estimate for each in rows.values())], least=2)
    edge, bottom, top = reach + 0.3, -2.6, 0.6

    def x(probability: float) -> float:
        return log_odds(probability, edge)

    zones: dict[Action, tuple[float, float]] = {
        "wait": (0, lower),
        "test": (lower, upper),
        "treat": (upper, 1),
    }
    # The zones are about the decision now, so they lie behind that row alone.
    marks: list[Mark] = [
        Band(x=[x(start), x(end)], lower=[-0.45] * 2, upper=[top] * 2, tone=_LOOKS[action][0])
        for action, (start, end) in zones.items()
        if start < end
    ]
    marks += [
        Line(x=[x(end)] * 2, y=[-0.45, top], tone="muted", thin=True) for end in (lower, upper)
    ]
    marks += [
        Label(x=(x(start) + x(end)) / 2, y=top + 0.3, text=action.capitalize())
        for action, (start, end) in zones.items()
        if x(end) - x(start) > edge / 8
    ]
    if treatment is not None:
        line = [x(treatment)] * 2
        marks.append(
            Line(x=line, y=[bottom, -0.45], name="Treatment threshold", tone="second", dash="dot")
        )
    for position, (label, each) in enumerate(rows.items()):
        if each.estimate is not None and not (position and is_bare_certainty(each)):
            bars = (
                None
                if each.lower is None or each.upper is None
                else [(x(each.lower), x(each.upper))]
            )
            hover = [f"{label}: {rounding.with_limits(each, 'percent')}"]
            marks.append(
                Points(
                    x=[x(each.estimate)], y=[-position], bars=bars, hover=hover, large=not position
                )
            )
    ticks = odds_ticks(reach)
    middle = len(ticks) // 2
    return Chart(
        key="thresholds",
        title="Where your patient stands",
        description=f"{result.summary} {wording.could_it_change(result)}",
        x=Axis(
            title="Chance of the condition (odds scale)",
            range=(-edge, edge),
            ticks=ticks[middle % (step := (reach + 1) // 2) :: step],
        ),
        y=Axis(
            range=(bottom, top + 0.6), ticks=list(zip((0, -1, -2), rows, strict=True)), grid=False
        ),
        marks=marks,
        height=260,
    )


def _gains(
    inputs: DecisionInputs, result: DecisionResult, stakes: Stakes, rates: dict[str, Fraction]
) -> list[Block]:
    ends = [expected_gains(stakes, Fraction(end), **rates) for end in (0, 1)]
    marks: list[Mark] = [
        Line(
            x=[0, 1],
            y=[float(100 * end[action] / stakes.benefit) for end in ends],
            name=action.capitalize(),
            tone=tone,
            dash=dash,
        )
        for action, (tone, dash) in _LOOKS.items()
    ]
    gains = result.expected_gain or {}
    here = [fraction(inputs.pretest_pct)]
    marks.append(Points(x=here, y=[100 * gains[result.action]], name="Your patient", large=True))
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
            y=Axis(title="Gain in 100 patients", range=(-25, 102)),
            marks=marks,
        ),
        TableBlock(
            "In 100 patients like yours",
            ["Action", "Gain"],
            [[name.capitalize(), Number(100 * gain, "ratio")] for name, gain in gains.items()],
        ),
    ]
