"""The charts of `roc`: the curves, and each marker along its own scale."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from fourfold.accuracy.roc_chart import RocLine, roc_chart, with_area
from fourfold.document import rounding
from fourfold.document.callouts import Callout, numbered_key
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
from fourfold.document.phrases import interval_label, sample, sentences
from fourfold.document.ticks import ticks_within
from . import wording
from .inputs import RocInputs
from .markers import Marker
from .result import Pair, Working

_CURVE_POINTS = 300
_SKEW_FOR_LOG = 4
_HEIGHT = 250
_LEAST_AXIS = 17


def point_of(marker: Marker, index: int) -> tuple[float, float]:
    curve = marker.curve
    return int(curve.fp[index]) / curve.total_controls, int(curve.tp[index]) / curve.total_cases


def curves(inputs: RocInputs, pairs: dict[str, Pair], remark: str) -> Chart:
    """`pairs` are keyed by each marker's slider handle."""
    lines, callouts = [], []
    sizes = {(found.n, found.cases) for _, found in pairs.values()}
    for handle, (each, found) in pairs.items():
        marker, shown = each.marker, [each.shown.index] if each.shown else []
        indexes = marker.curve.thinned(_CURVE_POINTS, shown).tolist()
        fpr, tpr = zip(*(point_of(marker, index) for index in indexes), strict=True)
        hover = [
            f"{marker.rule(index, inputs.inclusive)}: sensitivity {rounding.percent(y)}, "
            f"specificity {rounding.percent(1 - x)}"
            for index, x, y in zip(indexes, fpr, tpr, strict=True)
        ]
        marked = [indexes.index(index) for index in shown]
        name = with_area(marker.name, found.auc, interval_label(inputs.level))
        if len(sizes) > 1:
            name += f"; n = {found.n:,}, {found.cases:,} cases"
        lines.append(RocLine(name, fpr, tpr, hover, marked, handle))
        callouts += [
            Callout(x=fpr[at], y=tpr[at], text=str(each.shown), handle=handle) for at in marked
        ]
    who = sample(*max(sizes), inputs.the_condition) if len(sizes) == 1 else ""
    footnote = sentences(
        who,
        _points_are(inputs, [each for each, _ in pairs.values()]),
        remark,
    )
    title = "ROC curves" if len(lines) > 1 else "ROC curve"
    chart = roc_chart(lines, title=title, footnote=footnote, callouts=callouts)
    return replace(chart, half_width=True)


def _points_are(inputs: RocInputs, working: Sequence[Working]) -> str:
    kinds = {
        "your cut-off" if each.chosen else f"the cut-off with {wording.criterion_text(inputs)}"
        for each in working
        if each.shown and not each.marker.is_yes_no
    }
    return f"A point marks {', or else '.join(sorted(kinds, reverse=True))}." if kinds else ""


@dataclass(frozen=True)
class Scale:
    """A marker's axis and its histogram's bins. Outliers are drawn in the bins at the ends."""

    axis: Axis
    edges: NDArray[np.floating]
    # What the ticks stand for, where the grades' own words have no room.
    key: str = ""

    @classmethod
    def of(cls, marker: Marker) -> Self:
        if marker.is_graded:
            edges = np.arange(len(marker.words) + 1) - 0.5
            axis = Axis(title=marker.name, range=(-0.5, edges[-1]), ticks=[*marker.words.items()])
            if ticks_within(axis, _LEAST_AXIS) == axis.ticks:
                return cls(axis, edges)
            numbered = [(value, str(number)) for number, value in enumerate(marker.words, 1)]
            return cls(replace(axis, ticks=numbered), edges, numbered_key(marker.words.values()))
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
    return Line(x=[at, at], y=[0, top], name="Cut-off", tone="muted", dash="dot", handle=handle)


def distribution(marker: Marker, scale: Scale, at: float, handle: str, footnote: str) -> Chart:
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
        title=f"{marker.name} in the two groups",
        description=f"Histograms of {marker.name} with and without the condition, and the cut-off.",
        x=scale.axis,
        y=Axis(title="Share of the group", range=(0, top * 1.08), percent=True),
        marks=[*marks, _cutoff_line(at, top * 1.08, handle)],
        height=_HEIGHT,
        footnote=footnote,
        half_width=True,
    )


def trade_off(marker: Marker, scale: Scale, at: float, handle: str, footnote: str) -> Chart:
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
        title=f"Sensitivity and specificity by cut-off of {marker.name}",
        description=f"How the two trade off as the cut-off of {marker.name} moves.",
        x=scale.axis,
        y=percent_axis(""),
        marks=[
            Line(x=x, y=[tpr for _, tpr in points], name="Sensitivity", tone="second"),
            Line(x=x, y=[1 - fpr for fpr, _ in points], name="Specificity", dash="dash"),
            _cutoff_line(at, 1, handle),
        ],
        height=_HEIGHT,
        footnote=footnote,
        half_width=True,
    )
