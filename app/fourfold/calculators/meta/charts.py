"""The summary ROC plot."""

from dataclasses import replace

from fourfold.accuracy.roc_chart import roc_chart
from fourfold.document import rounding
from fourfold.document.charts import (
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
from . import wording
from .inputs import MetaInputs
from .result import PROPORTIONS, MetaResult, PooledMeasures
from .wording import too_wide


def summary_roc_chart(inputs: MetaInputs, result: MetaResult) -> Chart:
    studies: list[tuple[str, PooledMeasures]] = [(each.study, each) for each in result.studies]
    is_drawn = result.model != "single" and not too_wide(result.pooled)
    pooled = [("Pooled", result.pooled)] if is_drawn else []
    styles: list[tuple[str, Tone, Symbol]] = [
        ("Studies", "first", "circle-open"),
        (_pooled_point(inputs, result), "second", "diamond"),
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
    warning = wording.figure_warning(result)
    footnote = sentences(wording.studies_in_brief(inputs, result), warning)
    chart = roc_chart([], key="sroc", title=title, footnote=footnote, more=marks)
    return replace(chart, description=sentences(chart.description, warning), is_default=True)


def _pooled_point(inputs: MetaInputs, result: MetaResult) -> str:
    level = interval_label(inputs.level)
    both = (
        f"{name} {rounding.with_limits(getattr(result.pooled, name), 'percent', level)}"
        for name in PROPORTIONS
    )
    return f"Pooled: {', '.join(both)}"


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
    if curve := summary_roc.curve(se, sp, [each.table for each in result.studies]):
        marks.insert(0, line("Summary curve", curve, "first", "solid"))
    return marks
