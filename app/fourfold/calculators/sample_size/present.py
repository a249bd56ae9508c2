"""The result of `sample-size` as blocks."""

from dataclasses import replace

from fourfold.accuracy.link_cautions import link_cautions, warnings_from
from fourfold.accuracy.measure_names import MEASURE_NAMES
from fourfold.accuracy.names import NAME_FIELDS
from fourfold.document import rounding
from fourfold.document.blocks import (
    Block,
    Cell,
    Link,
    Number,
    Paragraph,
    TableBlock,
    Term,
    tucked_away,
)
from fourfold.document.charts import (
    SERIES_DASHES,
    SERIES_TONES,
    Axis,
    Chart,
    Line,
    Mark,
    Points,
    guide_line,
    percent_axis,
)
from fourfold.document.first_screen import first_screen
from fourfold.document.rounding import Kind
from fourfold.inputs.fields import fraction
from fourfold.inputs.model import to_fields
from . import wording
from .goals import Aim, read_goal
from .inputs import SampleSizeInputs
from .result import SampleSizeResult

_IN_THE_TABLE = "The table has the values."


def present(inputs: SampleSizeInputs, result: SampleSizeResult) -> list[Block]:
    _, aims = read_goal(inputs)
    charts = [_chance_chart(inputs, aims, result)]
    if aims[0].is_margin:
        charts.insert(0, _precision_chart(aims, result))
    sizes: list[Block] = [
        *(replace(each, footnote=result.summary) for each in charts),
        _by_size(aims, result),
    ]
    return first_screen(
        result.summary,
        {"People to enrol": Number(result.recommended, "count")},
        result.notes,
        [_plan(aims, result)],
        links=_link(inputs, aims, result),
        folds=[
            *tucked_away("sizes", "Smaller and larger studies", sizes),
            *tucked_away("textbook", "The textbook formula", _buderer(result)),
        ],
        standing=["expected_values"],
        report=result.paragraph,
    )


def _plan(aims: list[Aim], result: SampleSizeResult) -> TableBlock:
    cases = round(result.expected_cases)
    rows: list[list[Cell]] = [["People to enrol", Number(result.recommended, "count")]]
    if result.analysed < result.recommended:
        rows.append(["Left after drop-out", Number(result.analysed, "count")])
    rows += [
        ["Expected with the condition", Number(cases, "count")],
        ["Expected without it", Number(result.analysed - cases, "count")],
        [
            Term(f"{wording.chance_word(aims).capitalize()} reached", "assurance"),
            Number(result.assurance, "percent"),
        ],
    ]
    return TableBlock("The recommended study", ["Quantity", "Value"], rows, key="plan")


def _buderer(result: SampleSizeResult) -> list[Block]:
    if result.buderer is None:
        return []
    sizes = {
        "Sensitivity": result.buderer.for_sensitivity,
        "Specificity": result.buderer.for_specificity,
    }
    given = {label: size for label, size in sizes.items() if size is not None}
    text = (
        "This textbook formula assumes Wald's interval, and that the number of cases and the "
        "results turn out just as expected."
    )
    if result.buderer.assurance is not None:
        text += (
            f" With {max(given.values()):,} enrolled, the chance of meeting your goal is "
            f"{rounding.percent(result.buderer.assurance)}."
        )
    return [
        TableBlock(
            "For comparison: Buderer's formula",
            ["For", "People to enrol"],
            [[label, Number(size, "count")] for label, size in given.items()],
        ),
        Paragraph(text, "aside"),
    ]


def _kind(aim: Aim) -> Kind:
    return MEASURE_NAMES[aim.measure].kind


def _level_line(result: SampleSizeResult, height: float, name: str) -> Line:
    ends = [result.curve[0].enrolled, result.curve[-1].enrolled]
    return guide_line(ends, [height] * 2, name)


def _recommended(result: SampleSizeResult, heights: list[float]) -> Points:
    name = f"Enrol {result.recommended:,}"
    return Points(
        x=[result.recommended] * len(heights),
        y=heights,
        name=name,
        tone="third",
        symbol="diamond",
        large=True,
        hover=[name] * len(heights),
    )


def _precision_chart(aims: list[Aim], result: SampleSizeResult) -> Chart:
    marks: list[Mark] = []
    for aim, tone, dash in zip(aims, SERIES_TONES, SERIES_DASHES, strict=False):
        points = {
            each.enrolled: each.margins[aim.measure]
            for each in result.curve
            if aim.measure in each.margins
        }
        hover = [f"{size:,}: ±{rounding.show(y, _kind(aim))}" for size, y in points.items()]
        x, y, name = list(points), list(points.values()), MEASURE_NAMES[aim.measure].short
        marks.append(Line(x=x, y=y, name=name, tone=tone, dash=dash, hover=hover))
    chosen = next(each for each in result.curve if each.enrolled == result.recommended)
    widest = max([aims[0].bound, *(y for each in result.curve for y in each.margins.values())])
    return Chart(
        key="precision",
        title="Margin of error, if the results are as expected",
        description=f"The margin narrows as the study grows. {_IN_THE_TABLE}",
        x=Axis(title="People enrolled"),
        y=Axis(title="Margin (±)", range=(0, widest * 1.08), percent=result.goal != "auc"),
        marks=[
            *marks,
            _level_line(result, aims[0].bound, "Goal"),
            _recommended(result, list(chosen.margins.values())),
        ],
        half_width=True,
    )


def _chance_chart(inputs: SampleSizeInputs, aims: list[Aim], result: SampleSizeResult) -> Chart:
    word = wording.chance_word(aims)
    line = Line(
        x=[each.enrolled for each in result.curve],
        y=[each.assurance for each in result.curve],
        hover=[f"{each.enrolled:,}: {rounding.percent(each.assurance)}" for each in result.curve],
    )
    return Chart(
        key="assurance",
        title="Chance of meeting the goal",
        description=f"The {word} at each size of study. {_IN_THE_TABLE}",
        x=Axis(title="People enrolled"),
        y=percent_axis(word.capitalize()),
        marks=[
            line,
            _level_line(result, fraction(inputs.assurance_pct), "Target"),
            _recommended(result, [result.assurance]),
        ],
        half_width=aims[0].is_margin,
    )


def _by_size(aims: list[Aim], result: SampleSizeResult) -> TableBlock:
    word = wording.chance_word(aims).capitalize()
    return TableBlock(
        f"{word}, and the margins if the results are as expected",
        [
            "Enrolled",
            Term(word, "assurance"),
            *(Term(f"{MEASURE_NAMES[aim.measure].short} ±", aim.measure) for aim in aims),
        ],
        [
            [
                Number(each.enrolled, "count"),
                Number(each.assurance, "percent"),
                *(Number(each.margins.get(aim.measure), _kind(aim)) for aim in aims),
            ]
            for each in result.curve
        ],
    )


def _link(inputs: SampleSizeInputs, aims: list[Aim], result: SampleSizeResult) -> list[Block]:
    if len(aims) < 2:
        return []
    cases = round(result.expected_cases)
    controls = result.analysed - cases
    tp, tn = round(cases * aims[0].expected), round(controls * aims[1].expected)
    fields = to_fields(tp=tp, fp=controls - tn, fn=cases - tp, tn=tn)
    fields |= inputs.fields_of("confidence", "method", *NAME_FIELDS)
    cautions = link_cautions(
        "These counts were planned, not observed. They are what a study would find if the "
        "expected figures were exactly right, so do not report them as results.",
        *warnings_from("the plan", result.notes),
    )
    text = "See the results that such a study would expect"
    return [Link(text, "calculate", fields, cautions=cautions)]
