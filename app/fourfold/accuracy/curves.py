"""Curves of estimates, drawn with their intervals as bands."""

from collections.abc import Sequence

from fourfold.document import rounding
from fourfold.document.charts import Band, Dash, Line, Mark, Tone
from fourfold.stats.estimate import Estimate

ONE_TO_99_PERCENT = [step / 100 for step in range(1, 100)]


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
