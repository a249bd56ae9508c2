"""The summary ROC plot."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import cycle

from fourfold.accuracy.roc_chart import roc_chart
from fourfold.document import rounding
from fourfold.document.charts import (
    SERIES_TONES,
    Chart,
    Dash,
    Line,
    Mark,
    Points,
    Symbol,
    Tone,
)
from fourfold.document.phrases import interval_label, sentences
from fourfold.stats import summary_roc
from fourfold.stats.roc import Floats
from .inputs import MetaInputs
from .result import PROPORTIONS, MetaResult, PooledMeasures, PooledStudies, SingleStudy
from .review_wording import about_the_studies, figure_warnings
from .studies import study_count
from .wording import counted, too_wide

_STUDY_SYMBOLS: tuple[Symbol, ...] = ("circle-open", "square-open")


def summary_roc_chart(inputs: MetaInputs, result: MetaResult) -> Chart:
    marks = _by_group(inputs, result) if result.is_grouped else _as_one(inputs, result)
    has_model = any(_is_drawn(part) and part.model == "bivariate" for _, part in result.parts())
    title = "Summary ROC plot" if has_model else "The studies in ROC space"
    warning, level = figure_warnings(result), rounding.given_percent(inputs.level)
    key = f"Open marks are studies. Dashed lines are {level} confidence regions."
    footnote = sentences(
        about_the_studies(inputs, result), key if result.is_grouped and has_model else "", warning
    )
    chart = roc_chart([], key="sroc", title=title, footnote=footnote, more=marks)
    return replace(chart, description=sentences(chart.description, warning), is_default=True)


def _is_drawn(part: PooledStudies) -> bool:
    return part.model != "single" and not too_wide(part.pooled)


def _as_one(inputs: MetaInputs, result: MetaResult) -> list[Mark]:
    studies = _points(_named(result.studies), "Studies", "first", "circle-open")
    if not _is_drawn(result):
        return studies
    name = _pooled_point(inputs, "Pooled", result)
    pooled = _points([("Pooled", result.pooled)], name, "second", "diamond")
    return [*_model_lines(inputs, result), *studies, *pooled]


def _by_group(inputs: MetaInputs, result: MetaResult) -> list[Mark]:
    """Curves and prediction regions for every group would hide the points."""
    marks, pooled = list[Mark](), list[Mark]()
    for group, tone, symbol in zip(result.groups, cycle(SERIES_TONES), cycle(_STUDY_SYMBOLS)):
        name = f"{group.name}: {counted(study_count(group))}"
        marks += _points(_named(group.studies), name, tone, symbol)
        if _is_drawn(group):
            regions = [line for line in _model_lines(inputs, group) if line.dash == "dash"]
            pooled += [replace(line, name="", tone=tone) for line in regions]
            name = _pooled_point(inputs, f"{group.name}, pooled", group)
            marks += _points([(f"{group.name}, pooled", group.pooled)], name, tone, "diamond")
    ungrouped = _named([each for each in result.studies if each.group is None])
    return [*pooled, *_points(ungrouped, "In no group", "muted", "circle-open"), *marks]


def _named(studies: Sequence[SingleStudy]) -> list[tuple[str, PooledMeasures]]:
    return [(each.study, each) for each in studies]


def _points(
    labelled: Sequence[tuple[str, PooledMeasures]], name: str, tone: Tone, symbol: Symbol
) -> list[Mark]:
    known = [
        (label, se, sp)
        for label, each in labelled
        if (se := each.sensitivity.estimate) is not None
        and (sp := each.specificity.estimate) is not None
    ]
    points = Points(
        x=[1 - sp for _, _, sp in known],
        y=[se for _, se, _ in known],
        name=name,
        tone=tone,
        symbol=symbol,
        large=symbol == "diamond",
        hover=[
            f"{label}: sensitivity {rounding.percent(se)}, specificity {rounding.percent(sp)}"
            for label, se, sp in known
        ],
    )
    return [points] if known else []


def _pooled_point(inputs: MetaInputs, label: str, part: PooledStudies) -> str:
    level = interval_label(inputs.level)
    both = (
        f"{name} {rounding.with_limits(getattr(part.pooled, name), 'percent', level)}"
        for name in PROPORTIONS
    )
    return f"{label}: {', '.join(both)}"


def _model_lines(inputs: MetaInputs, result: PooledStudies) -> list[Line]:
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
    marks = [line(f"{level} confidence region", confidence, "second", "dash")]
    if not too_wide(result.prediction):
        marks.append(line(f"{level} prediction region", prediction, "third", "dashdot"))
    if curve := summary_roc.curve(se, sp, [each.table for each in result.studies]):
        marks.insert(0, line("Summary curve", curve, "first", "solid"))
    return marks
