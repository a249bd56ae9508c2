"""The result of `prevalence`, as blocks."""

from functools import partial

from fourfold.accuracy import handover
from fourfold.accuracy.link_cautions import link_cautions, warnings_from
from fourfold.accuracy.one_patient import describe_test, glance_at
from fourfold.accuracy.way_fields import GivenTest
from fourfold.document import rounding
from fourfold.document.blocks import (
    Block,
    Cell,
    Fold,
    Interval,
    Link,
    Number,
    Paragraph,
    TableBlock,
    Term,
    tucked_away,
)
from fourfold.document.charts import Axis, Panel
from fourfold.document.empty_limits import TOO_WIDE, says_nothing
from fourfold.document.first_screen import first_screen
from fourfold.document.forest import simple_forest
from fourfold.document.phrases import interval_label, people, sentences
from fourfold.inputs.model import to_fields
from .inputs import PrevalenceInputs
from .result import PrevalenceResult

# Where an axis from 0% may end, in percent. Each divides by four into round ticks.
_AXIS_ENDS = (0.004, 0.02, 0.04, 0.2, 0.4, 1, 2, 4, 8, 12, 20, 40, 60, 80, 100)
# The next page repeats them as they are typed.
_DIGITS = 4
_SAID_THERE = ("indeterminate_excluded", "below_false_positives", "above_sensitivity")


def present(inputs: PrevalenceInputs, result: PrevalenceResult) -> list[Block]:
    test, is_empty = inputs.given_test(), says_nothing(result.true, "percent")
    figure = TOO_WIDE if is_empty else glance_at(result.true)
    return first_screen(
        result.summary,
        {"True prevalence": "In conflict" if _conflicts(result) else figure},
        result.notes,
        [_forest(inputs, result, test)],
        links=_to_the_patient(inputs, result),
        folds=[
            *tucked_away(
                "results", "True and false results", [] if is_empty else _who(inputs, result, test)
            ),
            Fold("working", "Working", partial(_working, inputs, result, test)),
        ],
        standing=["survey_assumptions"],
        report=result.paragraph,
    )


def _conflicts(result: PrevalenceResult) -> bool:
    return any(note.code == "survey_conflicts" for note in result.notes)


def _forest(inputs: PrevalenceInputs, result: PrevalenceResult, test: GivenTest) -> Block:
    furthest = 100 * max(result.apparent.upper or 0, result.true.upper or 0)
    end = next(each for each in _AXIS_ENDS if each >= furthest)
    ticks = [(end * step / 400, f"{end * step / 4:g}%") for step in range(5)]
    return simple_forest(
        Panel("prevalence", Axis(range=(-end / 5000, end * 0.0102), ticks=ticks)),
        f"Prevalence of {inputs.the_condition}",
        [
            (Term("Apparent: tested positive", "apparent"), Interval(result.apparent, "percent")),
            (Term("True: have the condition", "true"), Interval(result.true, "percent")),
        ],
        level=interval_label(inputs.level),
        footnote=sentences(
            f"{inputs.positives:,} of {people(inputs.tested)} tested positive.",
            describe_test(inputs.the_test, test.measures, test.table),
            "The survey conflicts with those figures." if _conflicts(result) else "",
        ),
        looks={0: "faint"},
    )


def _who(inputs: PrevalenceInputs, result: PrevalenceResult, test: GivenTest) -> list[Block]:
    """A cut estimate would not add up to the survey's own counts."""
    if not 0 <= result.uncut <= 1:
        return []
    se, sp = map(float, test.known_rates())
    cases, controls = inputs.tested * result.uncut, inputs.tested * (1 - result.uncut)
    found = rounding.whole(cases * se)
    missed = rounding.whole(cases * (1 - se))
    negatives = inputs.tested - inputs.positives
    rows: list[list[Cell]] = [
        [label, *(Number(each, "count") for each in (ill, total - ill, total))]
        for label, ill, total in [
            ("Positive", found, inputs.positives),
            ("Negative", missed, negatives),
        ]
    ]
    columns = ["Tested", "Have the condition", "Do not", "All"]
    false = f"About {rounding.percent(controls * (1 - sp) / (inputs.positives or 1))} of the"
    footnote = f"{false} positive results are false." if inputs.positives else ""
    return [TableBlock("The survey, at the estimated prevalence", columns, rows, footnote=footnote)]


def _working(inputs: PrevalenceInputs, result: PrevalenceResult, test: GivenTest) -> list[Block]:
    se, sp = map(float, test.known_rates())
    apparent, false = inputs.positives / inputs.tested, 1 - sp
    seen, wrong, right = (rounding.ratio(each) for each in (apparent, false, se))
    return [
        Paragraph(
            "With no one affected, the share that tests positive would be 1 − specificity. With "
            "everyone affected it would be the sensitivity. The true prevalence is how far the "
            "survey lies from the first to the second: "
            f"({seen} − {wrong}) ÷ ({right} − {wrong}) = {rounding.percent(result.uncut)}."
        )
    ]


def _to_the_patient(inputs: PrevalenceInputs, result: PrevalenceResult) -> list[Block]:
    true, subject = result.true, "The prevalence"
    if says_nothing(true, "percent"):
        return [handover.no_link(subject, f"its limits are {TOO_WIDE}")]
    if _conflicts(result):
        return [handover.no_link(subject, "the survey conflicts with the test's figures")]
    # A pre-test probability of 0% or 100% is a certainty that no result could change.
    which = "upper" if true.estimate == 0 else "lower" if true.estimate == 1 else "estimate"
    value, low, high = (
        handover.percentage(getattr(true, end), _DIGITS) for end in (which, "lower", "upper")
    )
    if not value:
        return [handover.no_link(subject, "it is too near 0% or 100%")]
    used = "the survey's true prevalence" if which == "estimate" else f"the survey's {which} limit"
    found = rounding.with_limits(true, "percent", interval_label(inputs.level))
    is_a_range = low and high and high < 100
    plausible = {"pretest_low_pct": low, "pretest_high_pct": high} if is_a_range else {}
    return [
        Link(
            "What does a result mean for one of these people?",
            "post-test",
            inputs.handover_fields() | to_fields(pretest_pct=value, **plausible),
            caveat="" if which == "estimate" else f"At the {which} limit.",
            cautions=link_cautions(
                f"The pre-test probability is {used}; the estimate was {found}. It holds for "
                "someone picked at random, not for someone with symptoms or a known risk.",
                *warnings_from("the survey", result.notes, *_SAID_THERE),
            ),
        )
    ]
