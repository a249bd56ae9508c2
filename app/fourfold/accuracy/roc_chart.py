"""ROC curves, for every calculator that draws one."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle

from fourfold.document import rounding
from fourfold.document.callouts import Callout, with_callouts
from fourfold.document.charts import (
    SERIES_DASHES,
    SERIES_TONES,
    Chart,
    Line,
    Mark,
    Points,
    guide_line,
    percent_axis,
)
from fourfold.stats.estimate import Estimate


@dataclass(frozen=True)
class RocLine:
    """`marked` are positions along the line to point out. A slider moves them by `handle`."""

    name: str
    fpr: Sequence[float]
    tpr: Sequence[float]
    hover: Sequence[str] | None = None
    marked: Sequence[int] = ()
    handle: str = ""


def roc_chart(
    lines: Sequence[RocLine],
    *,
    key: str = "roc",
    title: str = "ROC curve",
    footnote: str,
    more: Sequence[Mark] = (),
    callouts: Sequence[Callout] = (),
) -> Chart:
    marks: list[Mark] = []
    for line, tone, dash in zip(lines, cycle(SERIES_TONES), cycle(SERIES_DASHES)):
        marks.append(
            Line(x=line.fpr, y=line.tpr, name=line.name, tone=tone, dash=dash, hover=line.hover)
        )
        marks += [
            Points(
                x=[line.fpr[position]],
                y=[line.tpr[position]],
                tone=tone,
                large=True,
                handle=line.handle,
            )
            for position in line.marked
        ]
    chart = Chart(
        key=key,
        title=title,
        description="Sensitivity against the false positive rate. The nearer a curve is to the "
        "top left, the better; the diagonal is chance. The tables hold the values.",
        x=percent_axis("False positive rate (1 − specificity)"),
        y=percent_axis("Sensitivity"),
        marks=[*marks, *more, guide_line([0, 1], [0, 1], "Chance")],
        height=420,
        aspect=1,
        ems=27,
        footnote=footnote,
    )
    return with_callouts(chart, callouts)


def with_area(name: str, auc: Estimate, level: str) -> str:
    """A curve's name in the legend. `level` is such as "95% CI"."""
    area = f"AUC {rounding.with_limits(auc, 'index', level)}"
    return f"{name}: {area}" if name else area
