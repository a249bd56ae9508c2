"""Fagan's nomogram (1975): a straight line from pre-test, through the ratio, to post-test."""

from collections.abc import Sequence
from dataclasses import dataclass

from fourfold.document import rounding
from fourfold.document.charts import Axis, Band, Chart, Dash, Label, Line, Mark, Points, Tone
from fourfold.document.odds_scale import log_odds, odds_ticks, reach_for
from fourfold.stats.estimate import Estimate

_TICK = 0.03


@dataclass(frozen=True)
class NomogramLine:
    """A result, its likelihood ratio, and the probability that it leaves."""

    key: str
    name: str
    ratio: Estimate
    probability: Estimate
    tone: Tone
    dash: Dash


def nomogram(pretest: float, outcomes: Sequence[NomogramLine]) -> Chart:
    """The left scale runs downwards, so that the middle one is half the log of the ratio."""
    reach = reach_for([pretest, *(each.probability.estimate for each in outcomes)], least=3)
    start = -log_odds(pretest, reach)
    marks = _scales(reach)
    for each in outcomes:
        probability = each.probability
        if probability.estimate is None:
            continue
        if probability.lower is not None and probability.upper is not None:
            lower, upper = (log_odds(end, reach) for end in (probability.lower, probability.upper))
            marks.append(Band(x=[0, 2], lower=[start, lower], upper=[start, upper], tone=each.tone))
        end = log_odds(probability.estimate, reach)
        hover = [rounding.given_percent(pretest), rounding.with_limits(probability, "percent")]
        marks += [
            Line(x=[0, 2], y=[start, end], name=each.name, tone=each.tone, dash=each.dash),
            Points(x=[0, 2], y=[start, end], tone=each.tone, hover=hover),
        ]
    return Chart(
        key="nomogram",
        title="Fagan nomogram",
        description="A line runs from the pre-test probability, through each likelihood ratio, to "
        "the post-test probability given above. Shading is the confidence interval.",
        x=Axis(range=(-0.55, 2.55), visible=False),
        y=Axis(range=(-reach * 1.06, reach * 1.22), visible=False),
        marks=marks,
        height=400,
        half_width=True,
    )


def _scales(reach: int) -> list[Mark]:
    probabilities = odds_ticks(reach, (0.03, 0.25) if reach == 3 else ())
    ratios = [(power / 2, f"{10.0**power:g}") for power in range(-3, 4)]
    scales = {
        "Before": (0, [(-y, text) for y, text in probabilities], reach),
        "Ratio": (1, ratios, 1.75),
        "After": (2, probabilities, reach),
    }
    marks: list[Mark] = []
    for title, (x, ticks, extent) in scales.items():
        xs: list[float | None] = [x, x]
        ys: list[float | None] = [-extent, extent]
        for y, text in ticks:
            xs += [None, x - _TICK, x + _TICK]
            ys += [None, y, y]
            if x:
                marks.append(Label(x=x + _TICK, y=y, text=text, side="right"))
            else:
                marks.append(Label(x=-_TICK, y=y, text=text, side="left"))
        marks += [Line(x=xs, y=ys, tone="muted", thin=True), Label(x=x, y=reach * 1.13, text=title)]
    return marks
