"""The charts of `cost`. Both measure each strategy against treating no one."""

from collections.abc import Sequence
from fractions import Fraction

from fourfold.document import rounding
from fourfold.document.callouts import OVER, Callout, with_callouts
from fourfold.document.charts import Axis, Chart, Dash, Line, Mark, Points, Symbol, Tone
from fourfold.stats.cost_effectiveness import STRATEGIES, Strategy
from . import wording
from .inputs import CostInputs
from .result import CostResult

_STYLES: dict[Strategy, tuple[Tone, Symbol, Dash]] = {
    "treat_none": ("third", "square", "dashdot"),
    "test": ("first", "circle", "solid"),
    "treat_all": ("second", "diamond", "dash"),
}


def increments(inputs: CostInputs) -> dict[Strategy, tuple[float, float]]:
    """Each strategy's extra QALYs and extra cost."""
    payoffs = inputs.choice.payoffs(inputs.prevalence)
    base = payoffs["treat_none"]
    return {
        name: (float(payoff.qaly - base.qaly), float(payoff.cost - base.cost))
        for name, payoff in payoffs.items()
    }


def gains(inputs: CostInputs, prevalence: Fraction) -> dict[Strategy, float]:
    """Each strategy's extra net monetary benefit."""
    values = inputs.choice.net_benefits(prevalence)
    return {name: float(value - values["treat_none"]) for name, value in values.items()}


def plane(inputs: CostInputs, result: CostResult) -> Chart:
    points = increments(inputs)
    across, up = (_padded(values) for values in zip(*points.values(), strict=True))
    frontier = sorted(
        point for name, point in points.items() if not getattr(result.strategies, name).dominated
    )
    best_qaly, best_cost = points[result.best]
    marks: list[Mark] = [
        Line(
            x=across,
            y=[best_cost + inputs.willingness_to_pay * (x - best_qaly) for x in across],
            name="Willingness to pay",
            tone="muted",
            dash="dash",
            thin=True,
        ),
        Line(
            x=[x for x, _ in frontier],
            y=[y for _, y in frontier],
            name="Not dominated" if len(frontier) > 1 else "",
            tone="muted",
        ),
    ]
    for name, (qaly, cost) in points.items():
        tone, symbol, _ = _STYLES[name]
        label = wording.NAMES[name]
        hover = [f"{label}: {rounding.qaly(qaly)} QALYs, cost {rounding.money(cost)}"]
        marks.append(
            Points(
                x=[qaly], y=[cost], name=label, tone=tone, symbol=symbol, large=True, hover=hover
            )
        )
    return Chart(
        key="plane",
        title="The cost-effectiveness plane",
        description="Each strategy's extra cost and QALYs over treating no one. The dashed line "
        "passes through the best, and whatever lies above it is worse value.",
        x=Axis(title="Extra QALYs per person", range=across),
        y=Axis(title="Extra cost per person", range=up),
        marks=marks,
        height=380,
        footnote=wording.setting(inputs),
    )


def by_prevalence(inputs: CostInputs, result: CostResult) -> Chart:
    start, end = gains(inputs, Fraction(0)), gains(inputs, Fraction(1))

    def height(name: Strategy, prevalence: float) -> float:
        return start[name] + prevalence * (end[name] - start[name])

    marks: list[Mark] = [
        Line(
            x=[0, 1],
            y=[start[name], end[name]],
            name=wording.NAMES[name],
            tone=_STYLES[name][0],
            dash=_STYLES[name][2],
        )
        for name in STRATEGIES
    ]
    if changes := result.by_prevalence[1:]:
        marks.append(
            Points(
                x=[each.lowest for each in changes],
                y=[height(each.best[0], each.lowest) for each in changes],
                name="Break-even",
                tone="muted",
                symbol="square-open",
                hover=[rounding.percent(each.lowest) for each in changes],
            )
        )
    here = float(inputs.prevalence)
    marks.append(Points(x=[here], y=[height(result.best, here)], name="Your setting", large=True))
    chart = Chart(
        key="prevalence",
        title="Net monetary benefit over treating no one: the top line is best",
        description="A line for each strategy. The table gives where each is the highest.",
        x=Axis(title="Pre-test probability", range=(0, 1), percent=True),
        y=Axis(
            title="Extra net benefit per person", range=_padded([*start.values(), *end.values()])
        ),
        marks=marks,
        height=380,
        footnote=wording.setting(inputs),
    )
    callouts = [
        Callout(x=x, y=height(each.best[0], x), text=rounding.percent(x), directions=OVER)
        for each in changes
        for x in [each.lowest]
    ]
    return with_callouts(chart, callouts)


def _padded(values: Sequence[float]) -> tuple[float, float]:
    low, high = min(values), max(values)
    margin = (high - low) / 10 or 1
    return low - margin, high + margin
