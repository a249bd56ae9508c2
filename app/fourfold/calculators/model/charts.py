"""The three pictures of a model: calibration, the ROC curve and the decision curve."""

from collections.abc import Sequence

from fourfold.accuracy.roc_chart import RocLine, roc_chart, with_area
from fourfold.document import rounding
from fourfold.document.callouts import Callout
from fourfold.document.charts import (
    Axis,
    Band,
    Chart,
    Dash,
    Line,
    Mark,
    Points,
    Tone,
    guide_line,
    percent_axis,
)
from fourfold.stats.estimate import Estimate
from .result import ModelResult, ModelRocPoint

_ROUND_ENDS = (0.01, 0.02, 0.05, 0.1, 0.25, 0.5, 1.0)


def title(result: ModelResult, text: str) -> str:
    return f"{text}, cross-validated" if result.fitting else text


def _band(x: Sequence[float], values: Sequence[Estimate]) -> Band:
    lower, upper = [each.lower or 0 for each in values], [each.upper or 0 for each in values]
    return Band(x=x, lower=lower, upper=upper)


def _risk_axis(title: str, highest: float) -> Axis:
    """Stop short of 100% where the risks are all small."""
    end = next(each for each in _ROUND_ENDS if each >= highest)
    if end == 1:
        return percent_axis(title)
    ticks = [(end * step / 5, f"{end * step * 20:g}%") for step in range(6)]
    return Axis(title=title, range=(-0.01 * end, 1.01 * end), ticks=ticks)


def calibration_plot(result: ModelResult, footnote: str) -> Chart:
    groups, smooth = result.reported.calibration_groups, result.reported.calibration_curve
    marks: list[Mark] = [guide_line([0, 1], [0, 1], "Ideal")]
    x, observed = [each.predicted for each in smooth], [each.observed for each in smooth]
    if smooth:
        y = [each.estimate for each in observed]
        marks += [_band(x, observed), Line(x=x, y=y, name="Smoothed")]
    marks += [
        Line(
            x=[at for each in groups for at in (each.predicted, each.predicted, None)],
            y=[at for each in groups for at in (each.observed.lower, each.observed.upper, None)],
            tone="second",
            thin=True,
        ),
        Points(
            x=[each.predicted for each in groups],
            y=[each.cases / each.n for each in groups],
            name="Groups",
            tone="second",
            hover=[
                f"Predicted {rounding.percent(each.predicted)}, observed "
                f"{rounding.with_limits(each.observed, 'percent')}"
                for each in groups
            ],
        ),
    ]
    highest = max([*x, *(max(each.predicted, each.observed.upper or 0) for each in groups)])
    return Chart(
        key="calibration",
        title=title(result, "Calibration"),
        description="The share who had the condition against the predicted risk. Below the "
        "diagonal, the predictions are too high. The table holds the values.",
        x=_risk_axis("Predicted risk", min(highest, 1)),
        y=_risk_axis("Share with the condition", min(highest, 1)),
        marks=marks,
        height=420,
        aspect=1,
        footnote=footnote,
    )


def roc_curves(result: ModelResult, level: str, footnote: str) -> Chart:
    def line(name: str, auc: Estimate, points: Sequence[ModelRocPoint]) -> RocLine:
        fpr = [1 - each.specificity for each in points]
        return RocLine(with_area(name, auc, level), fpr, [each.sensitivity for each in points])

    reported = result.reported
    lines = [line(title(result, "Model"), reported.auc, reported.curve)]
    if best := result.best_single:
        lines.append(line(f"{best.name} alone", best.auc, best.curve))
    if result.fitting:
        lines.append(line("Model, apparent", result.auc, result.curve))
    points, callouts = [], []
    if chosen := reported.at_threshold:
        x, y = 1 - (chosen.specificity.estimate or 0), chosen.sensitivity.estimate or 0
        text = f"Risk ≥ {rounding.given_percent(chosen.net_benefit.threshold)}"
        points, callouts = [Points(x=[x], y=[y], large=True)], [Callout(x=x, y=y, text=text)]
    return roc_chart(lines, footnote=footnote, more=points, callouts=callouts)


def decision_curve(result: ModelResult, footnote: str) -> Chart:
    points = result.reported.net_benefit
    x, model = [each.threshold for each in points], [each.model for each in points]

    def line(name: str, values: Sequence[Estimate], tone: Tone, dash: Dash) -> Line:
        hover = [
            f"{name} at {rounding.given_percent(at)}: {rounding.with_limits(each, 'index')}"
            for at, each in zip(x, values, strict=True)
        ]
        y = [each.estimate for each in values]
        return Line(x=x, y=y, name=name, tone=tone, dash=dash, hover=hover)

    marks: list[Mark] = [_band(x, model), line("Model", model, "first", "solid")]
    if best := result.best_single:
        alone = [each.model for each in best.net_benefit]
        marks.append(line(f"{best.name} alone", alone, "second", "dash"))
    marks += [
        line("Treat all", [each.treat_all for each in points], "third", "dashdot"),
        Line(x=[0, 1], y=[0, 0], name="Treat none", tone="muted", dash="dot"),
    ]
    top = 1.05 * (result.prevalence.upper or 1)
    if chosen := result.reported.at_threshold:
        at = chosen.net_benefit
        marks.append(
            Points(x=[at.threshold], y=[at.model.estimate or 0], name="Your threshold", large=True)
        )
    return Chart(
        key="decision-curve",
        title=title(result, "Decision curve"),
        description="Net benefit against the risk at which you would act. At your threshold, the "
        "highest line is the policy that did best here. The table holds the values.",
        x=percent_axis("Risk at which you would act"),
        y=Axis(title="Net benefit", range=(-top / 4, top)),
        marks=marks,
        height=380,
        footnote=footnote,
    )
