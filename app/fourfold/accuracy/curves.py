"""Curves of estimates, drawn with their intervals as bands."""

from collections.abc import Sequence

from fourfold.accuracy.one_patient import predictive_at
from fourfold.document import rounding
from fourfold.document.charts import Band, Dash, Line, Mark, Tone
from fourfold.stats.accuracy import Measures
from fourfold.stats.bayes import PredictiveValues
from fourfold.stats.estimate import Estimate

ONE_TO_99_PERCENT = [step / 100 for step in range(1, 100)]
# The points of such a curve that its table shows.
TABULATED = (0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9, 0.99)


def predictive_curve(measures: Measures) -> dict[float, PredictiveValues]:
    return {prevalence: predictive_at(prevalence, measures) for prevalence in ONE_TO_99_PERCENT}


def banded_curve(
    name: str,
    x: Sequence[float],
    estimates: Sequence[Estimate],
    tone: Tone = "first",
    dash: Dash = "solid",
) -> list[Mark]:
    """Draw a probability against a probability, leaving out what is undefined."""
    if all(each.estimate is None for each in estimates):
        return []
    points = list(zip(x, estimates, strict=True))
    hover = [
        f"{name} at {rounding.given_percent(at)}: {rounding.with_limits(each, 'percent')}"
        for at, each in points
    ]
    y = [each.estimate for each in estimates]
    line = Line(x=x, y=y, name=name, tone=tone, dash=dash, hover=hover)
    limits = [
        (at, each.lower, each.upper)
        for at, each in points
        if each.lower is not None and each.upper is not None
    ]
    if not limits:
        return [line]
    band_x, lower, upper = zip(*limits, strict=True)
    return [Band(x=band_x, lower=lower, upper=upper, tone=tone), line]
