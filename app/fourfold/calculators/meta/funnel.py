"""Deeks' funnel plot and test, in a figure, a table and words."""

import math
from itertools import cycle

from fourfold.document import rounding
from fourfold.document.blocks import Block, Cell, Note, Number, Paragraph, TableBlock, Term
from fourfold.document.charts import SERIES_TONES, Axis, Chart, Line, Mark, Points, log_ticks
from fourfold.document.phrases import listed, p_value, sentences
from fourfold.inputs.errors import quoted
from fourfold.stats.funnel import ASYMMETRIC, FEW_FOR_FUNNEL, FEWEST_FOR_FUNNEL, funnel_point
from .result import PooledStudies, ReviewNumbers

_LITTLE_POWER = f"With under {FEW_FOR_FUNNEL} studies the test has little power."
_MARGIN = 0.3


def _tested(review: ReviewNumbers) -> list[tuple[str, PooledStudies]]:
    """All the studies together, unless they are not of one thing."""
    return [("", review)] if review.pools_as_one else review.parts()


def in_words(review: ReviewNumbers) -> str:
    tested = [(name, p.funnel) for name, p in _tested(review) if p.funnel.p_value is not None]
    found = [
        f"{p_value(test.p_value)} (slope {rounding.fixed(test.slope or 0, 2)})"
        + (f" in {quoted(name)}" if name else "")
        for name, test in tested
    ]
    is_weak = any(test.studies < FEW_FOR_FUNNEL for _, test in tested)
    said = f"Deeks' test of funnel plot asymmetry gave {listed(found)}." if found else ""
    return sentences(said, _LITTLE_POWER if is_weak else "")


def asymmetry_notes(review: ReviewNumbers) -> list[Note]:
    return [
        Note(
            "funnel_asymmetry",
            f"{f'In {quoted(name)}, smaller' if name else 'Smaller'} studies report "
            f"{'higher' if (test.slope or 0) > 0 else 'lower'} accuracy (Deeks' test, "
            f"{p_value(test.p_value)}). Publication bias is one possible cause.",
            "info",
        )
        for name, part in _tested(review)
        for test in [part.funnel]
        if test.studies >= FEW_FOR_FUNNEL and test.p_value is not None and test.p_value < ASYMMETRIC
    ]


def funnel_blocks(review: ReviewNumbers, about: str) -> list[Block]:
    """`about` says which studies these are."""
    parts = _tested(review)
    if all(part.funnel.slope is None for _, part in parts):
        text = (
            f"Deeks' test needs at least {FEWEST_FOR_FUNNEL} studies of different sizes, each of "
            "people with and without the condition."
        )
        return [Paragraph(text, "aside")]
    rows: list[list[Cell]] = [
        [
            name or "All",
            Number(part.funnel.studies, "count"),
            "not tested" if part.funnel.slope is None else Number(part.funnel.slope, "ratio"),
            "" if part.funnel.p_value is None else Number(part.funnel.p_value, "p"),
        ]
        for name, part in parts
    ]
    is_weak = any(part.funnel.studies < FEW_FOR_FUNNEL for _, part in parts)
    lacks_some = any(part.funnel.studies < len(part.studies) for _, part in parts)
    footnote = sentences(
        f"A p value under {ASYMMETRIC:.2f} suggests that accuracy depends on a study's size, as it "
        "would if small studies with poor results went unpublished. A larger one does not rule "
        "that out.",
        _LITTLE_POWER if is_weak else "",
        "Studies with no cases, or no controls, are left out." if lacks_some else "",
    )
    columns: list[str | Term] = ["Studies", "Number", "Slope", Term("p", "funnel")]
    return [_chart(review, about), TableBlock("Deeks' test", columns, rows, footnote=footnote)]


def _chart(review: ReviewNumbers, about: str) -> Chart:
    parts = [
        (name, part.funnel, drawn)
        for name, part in _tested(review)
        if (
            drawn := [
                (each.study, *at) for each in part.studies if (at := funnel_point(each.table))
            ]
        )
    ]
    _, sizes, odds = zip(*(point for _, _, drawn in parts for point in drawn), strict=True)
    least, most = min(odds) - _MARGIN, max(odds) + _MARGIN
    marks = list[Mark]()
    for (name, test, drawn), tone in zip(parts, cycle(SERIES_TONES)):
        _, ups, across = zip(*drawn, strict=True)
        hover = [f"{study}: odds ratio {rounding.ratio(math.exp(x))}" for study, _, x in drawn]
        ratios = [*map(math.exp, across)]
        marks.append(Points(x=ratios, y=ups, name=name or "Studies", tone=tone, hover=hover))
        if test.slope is not None and test.intercept is not None:
            x, y = _line(test.intercept, test.slope, (min(ups), max(ups)), (least, most))
            label = "" if name else "Regression line"
            marks.append(Line(x=x, y=y, name=label, tone=tone, dash="dash"))
    low, high = math.exp(least), math.exp(most)
    return Chart(
        key="funnel",
        title="Deeks' funnel plot",
        description="Each study's diagnostic odds ratio against its size, with the largest at the "
        "top. A line that is far from upright shows asymmetry. The table has the test.",
        x=Axis(
            title="Diagnostic odds ratio",
            range=(low, high),
            log=True,
            ticks=log_ticks(low, high) or None,
        ),
        y=Axis(title="1/√(effective sample size)", range=(1.08 * max(sizes), 0)),
        marks=marks,
        aspect=0.85,
        footnote=sentences(about, in_words(review)),
    )


def _line(
    intercept: float, slope: float, sizes: tuple[float, float], odds: tuple[float, float]
) -> tuple[list[float], list[float]]:
    """Over these sizes, as far as it stays within these log odds ratios."""
    x, y = list[float](), list[float]()
    for size in sizes:
        fitted = intercept + slope * size
        inside = min(max(fitted, odds[0]), odds[1])
        x.append(math.exp(inside))
        y.append(size if inside == fitted else (inside - intercept) / slope)
    return x, y
