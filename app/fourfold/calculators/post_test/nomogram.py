"""Fagan's nomogram (1975): a straight line from pre-test, through the ratio, to post-test."""

from collections.abc import Sequence
from dataclasses import dataclass

from fourfold.document import rounding, text_size
from fourfold.document.charts import (
    MARGIN,
    Axis,
    Band,
    Chart,
    Dash,
    Label,
    Line,
    Mark,
    Points,
    Tone,
)
from fourfold.document.empty_limits import telling_chance
from fourfold.document.odds_scale import log_odds, odds_ticks, reach_for
from fourfold.document.phrases import sentences
from fourfold.stats.estimate import Estimate

_TICK = 0.03
_EMS = 25


@dataclass(frozen=True)
class NomogramLine:
    """A result, its likelihood ratio, and the probability that it leaves."""

    key: str
    name: str
    ratio: Estimate
    probability: Estimate
    tone: Tone
    dash: Dash


def nomogram(pretest: float, outcomes: Sequence[NomogramLine], about: str) -> Chart:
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
            Line(
                x=[0, 2], y=[start, end], name=_in_the_legend(each), tone=each.tone, dash=each.dash
            ),
            Points(x=[0, 2], y=[start, end], tone=each.tone, hover=hover),
        ]
    # The scales are 2 apart, and the longest figure must fit outside each.
    room = max(text_size.width(text) for _, text in odds_ticks(reach)) + 1
    margin = 2 * room / (_EMS - 2 * MARGIN - 2 * room)
    return Chart(
        key="nomogram",
        title="From pre-test to post-test probability (Fagan's nomogram)",
        description="A line runs from the pre-test probability, through each likelihood ratio, to "
        "the post-test probability given above. Shading is the confidence interval.",
        x=Axis(range=(-margin, 2 + margin), visible=False),
        y=Axis(range=(-reach * 1.06, reach * 1.26), visible=False),
        marks=marks,
        height=340,
        aspect=1.15,
        ems=_EMS,
        footnote=sentences(f"Pre-test probability {rounding.given_percent(pretest)}.", about),
    )


def _in_the_legend(line: NomogramLine) -> str:
    ratio = rounding.show(line.ratio.estimate, "ratio")
    return f"{line.name}: ratio {ratio}, giving {telling_chance(line.probability)}"


def _scales(reach: int) -> list[Mark]:
    probabilities = odds_ticks(reach, (0.03, 0.25) if reach == 3 else ())
    # On a longer scale, every power of ten would be too close to the next.
    powers = range(-3, 4) if reach <= 4 else range(-4, 5, 2)
    ratios = [(power / 2, rounding.exact(10.0**power)) for power in powers]
    scales = {
        "Before test": (0, [(-y, text) for y, text in probabilities], reach),
        "Ratio": (1, ratios, ratios[-1][0] + 0.25),
        "After test": (2, probabilities, reach),
    }
    marks: list[Mark] = []
    for title, (x, ticks, extent) in scales.items():
        xs: list[float | None] = [x, x]
        ys: list[float | None] = [-extent, extent]
        for y, text in ticks:
            xs += [None, x - _TICK, x + _TICK]
            ys += [None, y, y]
            if x:
                marks.append(Label(x=x + _TICK, y=y, text=text, side=(1, 0)))
            else:
                marks.append(Label(x=-_TICK, y=y, text=text, side=(-1, 0)))
        marks += [Line(x=xs, y=ys, tone="muted", thin=True), Label(x=x, y=reach * 1.17, text=title)]
    return marks
