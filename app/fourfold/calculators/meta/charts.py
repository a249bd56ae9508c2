"""Paired forest plots, and the summary ROC plot."""

from collections.abc import Sequence
from dataclasses import replace

from fourfold.accuracy.roc_chart import roc_chart
from fourfold.document import rounding
from fourfold.document.charts import (
    Axis,
    Chart,
    Dash,
    Label,
    Line,
    Mark,
    Points,
    Symbol,
    Tone,
    guide_line,
)
from fourfold.document.empty_limits import TOO_WIDE, says_nothing, with_telling_limits
from fourfold.stats import summary_roc
from fourfold.stats.estimate import Estimate
from fourfold.stats.roc import Floats
from .discord import SHOULD_NOT_POOL
from .inputs import MetaInputs
from .result import PROPORTIONS, MetaResult, PooledMeasures
from .wording import too_wide

MOST_LABELLED = 60
_LONGEST_LABEL = 20
_ROW_HEIGHT = 26
_AXIS_HEIGHT = 56

_Row = tuple[str, Estimate]


def paired_forests(result: MetaResult) -> list[Chart]:
    studies = result.studies
    if len(studies) > MOST_LABELLED:
        studies = sorted(studies, key=lambda each: -(each.sensitivity.estimate or 0))
    charts = []
    for name in PROPORTIONS:
        below = [("Pooled", getattr(result.pooled, name))] if len(studies) > 1 else []
        if any(each.lower is not None for each in vars(result.prediction).values()):
            below.append(("New study", getattr(result.prediction, name)))
        rows = [(each.study, getattr(each, name)) for each in studies]
        charts.append(_with_warning(_forest(name, name.capitalize(), rows, below), result, name))
    return charts


def _with_warning(chart: Chart, result: MetaResult, *names: str) -> Chart:
    """A figure goes into a paper without the notes."""
    if any(name in result.discord.names for name in names):
        warning = f"{SHOULD_NOT_POOL}."
    elif result.model != "single" and any(name in too_wide(result.pooled) for name in names):
        warning = f"The pooled limits are {TOO_WIDE}."
    else:
        return chart
    return replace(chart, footnote=warning, description=f"{chart.description} {warning}")


def leave_one_out_forests(result: MetaResult) -> list[Chart]:
    charts = {
        name: _forest(
            f"leave-one-out-{name}",
            f"Pooled {name} without each study",
            [(each.study, getattr(each, name)) for each in result.leave_one_out or []],
            [("All studies", getattr(result.pooled, name))],
        )
        for name in PROPORTIONS
    }
    return [_with_warning(chart, result, name) for name, chart in charts.items()]


def _forest(key: str, title: str, rows: Sequence[_Row], below: Sequence[_Row]) -> Chart:
    """A row with no estimate keeps its place, so that a pair of plots lines up."""
    labelled = len(rows) <= MOST_LABELLED
    step = 1 if labelled else 20 / len(rows)
    places = [-index * step for index in range(len(rows))]
    lower_places = [places[-1] - 1.4 - index for index in range(len(below))]
    top, bottom = 0.6, min(places + lower_places) - 0.6
    marks: list[Mark] = [_points(rows, places, "first", "square")]
    styles: list[tuple[Tone, Symbol]] = [("second", "diamond"), ("second", "circle-open")]
    for row, place, style in zip(below, lower_places, styles, strict=False):
        if says_nothing(row[1], "percent"):
            marks.append(Label(x=0.5, y=place, text=TOO_WIDE))
        else:
            marks.append(replace(_points([row], [place], *style), large=style[1] == "diamond"))
    pooled = below[0][1].estimate if below and not says_nothing(below[0][1], "percent") else None
    if pooled is not None:
        marks.insert(0, guide_line([pooled] * 2, [bottom, top]))
    named = [
        *zip(places, rows if labelled else [], strict=False),
        *zip(lower_places, below, strict=True),
    ]
    return Chart(
        key=key,
        title=title if labelled else f"{title}, with studies in order of sensitivity",
        description=" ".join(["Forest plot.", *(f"{_text(row)}." for row in below)])
        + " The tables hold every value.",
        x=Axis(range=(-0.03, 1.03), ticks=[(part / 4, f"{part * 25}%") for part in range(5)]),
        y=Axis(range=(bottom, top), ticks=[(y, _short(row[0])) for y, row in named], grid=False),
        marks=marks,
        height=_AXIS_HEIGHT + round(_ROW_HEIGHT * (top - bottom)),
        half_width=True,
    )


def _short(label: str) -> str:
    """Keep the end, where the year is."""
    return label if len(label) <= _LONGEST_LABEL else f"{label[: _LONGEST_LABEL - 7]}…{label[-6:]}"


def _text(row: _Row) -> str:
    return f"{row[0]}: {with_telling_limits(row[1], 'percent')}"


def _points(rows: Sequence[_Row], places: Sequence[float], tone: Tone, symbol: Symbol) -> Points:
    drawn = [(y, row) for y, row in zip(places, rows, strict=True) if row[1].estimate is not None]
    return Points(
        x=[row[1].estimate or 0 for _, row in drawn],
        y=[y for y, _ in drawn],
        bars=[(row[1].lower or 0, row[1].upper or 0) for _, row in drawn],
        tone=tone,
        symbol=symbol,
        hover=[_text(row) for _, row in drawn],
    )


def summary_roc_chart(inputs: MetaInputs, result: MetaResult) -> Chart:
    studies: list[tuple[str, PooledMeasures]] = [(each.study, each) for each in result.studies]
    is_drawn = result.model != "single" and not too_wide(result.pooled)
    pooled = [("Pooled", result.pooled)] if is_drawn else []
    styles: list[tuple[str, Tone, Symbol]] = [
        ("Studies", "first", "circle-open"),
        ("Pooled", "second", "diamond"),
    ]
    marks = _model_lines(inputs, result) if is_drawn else []
    for (name, tone, symbol), group in zip(styles, [studies, pooled], strict=True):
        known = [
            (label, se, sp)
            for label, each in group
            if (se := each.sensitivity.estimate) is not None
            and (sp := each.specificity.estimate) is not None
        ]
        if known:
            points = Points(
                x=[1 - sp for _, _, sp in known],
                y=[se for _, se, _ in known],
                name=name,
                tone=tone,
                symbol=symbol,
                large=symbol == "diamond",
                hover=[
                    f"{label}: sensitivity {rounding.percent(se)}, "
                    f"specificity {rounding.percent(sp)}"
                    for label, se, sp in known
                ],
            )
            marks.append(points)
    has_model = is_drawn and result.model == "bivariate"
    title = "Summary ROC plot" if has_model else "The studies in ROC space"
    return _with_warning(roc_chart([], key="sroc", title=title, more=marks), result, *PROPORTIONS)


def _model_lines(inputs: MetaInputs, result: MetaResult) -> list[Mark]:
    fit = result.fit
    se, sp, of_means = fit.sensitivity.logit, fit.specificity.logit, fit.covariance_of_means
    if not (se and sp) or of_means is None:
        return []

    def line(name: str, points: tuple[Floats, Floats], tone: Tone, dash: Dash) -> Line:
        y, x = points[0].tolist(), (1 - points[1]).tolist()
        return Line(x=x, y=y, name=name, tone=tone, dash=dash, thin=dash != "solid")

    level, between = rounding.given_percent(inputs.level), fit.covariance_between_studies or 0
    confidence, prediction = (
        summary_roc.region(se, sp, covariance=of_means, confidence=inputs.level, between=each)
        for each in (None, between)
    )
    marks: list[Mark] = [line(f"{level} confidence region", confidence, "second", "dash")]
    if not too_wide(result.prediction):
        marks.append(line(f"{level} prediction region", prediction, "third", "dashdot"))
    seen = [value for each in result.studies if (value := each.specificity.estimate) is not None]
    if curve := summary_roc.curve(se, sp, (min(seen), max(seen))):
        marks.insert(0, line("Summary curve", curve, "first", "solid"))
    return marks
