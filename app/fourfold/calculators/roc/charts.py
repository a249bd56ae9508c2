"""The charts of `roc`: the curves, and each marker along its own scale."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from fourfold.accuracy.roc_chart import RocLine, roc_chart
from fourfold.document import rounding
from fourfold.document.charts import (
    Axis,
    Band,
    Chart,
    Dash,
    Line,
    Mark,
    Tone,
    log_ticks,
    percent_axis,
)
from .inputs import RocInputs
from .markers import Marker
from .result import Working

_CURVE_POINTS = 300
_SKEW_FOR_LOG = 4
_HEIGHT = 270


def point_of(marker: Marker, index: int) -> tuple[float, float]:
    curve = marker.curve
    return int(curve.fp[index]) / curve.total_controls, int(curve.tp[index]) / curve.total_cases


def curves(inputs: RocInputs, working: dict[str, Working]) -> Chart:
    """`working` is keyed by each marker's slider handle."""
    lines = []
    for handle, each in working.items():
        marker, shown = each.marker, [each.shown.index] if each.shown else []
        indexes = marker.curve.thinned(_CURVE_POINTS, shown).tolist()
        fpr, tpr = zip(*(point_of(marker, index) for index in indexes), strict=True)
        hover = [
            f"{marker.rule(index, inputs.inclusive)}: sensitivity {rounding.percent(y)}, "
            f"specificity {rounding.percent(1 - x)}"
            for index, x, y in zip(indexes, fpr, tpr, strict=True)
        ]
        marked = [indexes.index(index) for index in shown]
        lines.append(RocLine(marker.name, fpr, tpr, hover, marked, handle))
    return roc_chart(lines, title="ROC curves" if len(lines) > 1 else "ROC curve")


@dataclass(frozen=True)
class Scale:
    """A marker's axis and its histogram's bins. Outliers are drawn in the bins at the ends."""

    axis: Axis
    edges: NDArray[np.floating]

    @classmethod
    def of(cls, marker: Marker) -> Self:
        if marker.is_graded:
            edges = np.arange(len(marker.words) + 1) - 0.5
            ticks = list(marker.words.items())
            return cls(Axis(title=marker.name, range=(-0.5, edges[-1]), ticks=ticks), edges)
        values = marker.values[marker.complete]
        low, middle, high = np.quantile(values, [0.002, 0.5, 0.998], method="nearest").tolist()
        if low == high:
            low, high = float(values.min()), float(values.max())
        bins = int(np.clip(1.5 * np.sqrt(len(values)), 5, 40))
        log = low > 1e-300 and high > 10 * low and high - middle > _SKEW_FOR_LOG * (middle - low)
        if log:
            edges = np.geomspace(low, high, bins + 1)
        elif high - low < 1e12 and (marker.curve.values % 1 == 0).all():
            # Whole numbers need whole bins, or the bars would alternate in height.
            width = np.ceil((high - low + 1) / bins)
            edges = low - 0.5 + width * np.arange(np.ceil((high - low + 1) / width) + 1)
        else:
            edges = np.linspace(low, high, bins + 1)
        title = f"{marker.name} (log scale)" if log else marker.name
        span = (float(edges[0]), float(edges[-1]))
        return cls(
            Axis(title=title, range=span, log=log, ticks=log_ticks(*span) if log else None), edges
        )

    def place(self, value: float) -> float:
        return min(max(value, float(self.edges[0])), float(self.edges[-1]))


def _cutoff_line(at: float, top: float, handle: str) -> Line:
    return Line(x=[at, at], y=[0, top], tone="muted", dash="dot", handle=handle)


def distribution(marker: Marker, scale: Scale, at: float, handle: str) -> Chart:
    sides: list[tuple[str, NDArray[np.bool_], Tone, Dash]] = [
        ("With the condition", marker.is_case, "second", "solid"),
        ("Without", ~marker.is_case, "first", "dash"),
    ]
    x = np.repeat(scale.edges, 2).tolist()
    marks: list[Mark] = []
    top = 0.0
    for name, rows, tone, dash in sides:
        values = np.clip(marker.values[rows & marker.complete], scale.edges[0], scale.edges[-1])
        shares = np.histogram(values, scale.edges)[0] / len(values)
        y = [0.0, *np.repeat(shares, 2).tolist(), 0.0]
        top = max(top, *y)
        marks.append(Band(x=x, lower=[0] * len(x), upper=y, tone=tone))
        marks.append(Line(x=x, y=y, name=name, tone=tone, dash=dash, thin=True))
    return Chart(
        key=f"distribution-{handle}",
        title="Values in the two groups",
        description=f"Histograms of {marker.name} with and without the condition, and the cut-off.",
        x=scale.axis,
        y=Axis(title="Share of the group", range=(0, top * 1.08), percent=True),
        marks=[*marks, _cutoff_line(at, top * 1.08, handle)],
        height=_HEIGHT,
        half_width=True,
    )


def trade_off(marker: Marker, scale: Scale, at: float, handle: str) -> Chart:
    low, high = scale.edges[0], scale.edges[-1]
    indexes = [
        index
        for index in marker.curve.thinned(_CURVE_POINTS).tolist()[:-1]
        if low <= marker.value(index) <= high
    ]
    x = [marker.value(index) for index in indexes]
    points = [point_of(marker, index) for index in indexes]
    return Chart(
        key=f"by-cutoff-{handle}",
        title="Sensitivity and specificity by cut-off",
        description=f"How the two trade off as the cut-off of {marker.name} moves.",
        x=scale.axis,
        y=percent_axis(""),
        marks=[
            Line(x=x, y=[tpr for _, tpr in points], name="Sensitivity", tone="second"),
            Line(x=x, y=[1 - fpr for fpr, _ in points], name="Specificity", dash="dash"),
            _cutoff_line(at, 1, handle),
        ],
        height=_HEIGHT,
        half_width=True,
    )
