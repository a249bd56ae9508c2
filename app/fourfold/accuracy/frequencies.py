"""A test's results among 1,000 people, in words and as an icon array."""

from dataclasses import replace

from fourfold.accuracy.two_by_two import counts_block
from fourfold.document import rounding
from fourfold.document.blocks import Block, Paragraph
from fourfold.document.charts import Axis, Chart, Points, Symbol, Tone
from fourfold.document.phrases import PEOPLE
from fourfold.stats.table import Table

_ROW_LENGTH = 40


def thousand_people(*, prevalence: float, sensitivity: float, specificity: float) -> list[Block]:
    cases = rounding.whole(PEOPLE * prevalence)
    controls = PEOPLE - cases
    tp, tn = rounding.whole(cases * sensitivity), rounding.whole(controls * specificity)
    table = Table(tp=tp, fp=controls - tn, fn=cases - tp, tn=tn)
    text = (
        f"Of 1,000 people, about {cases:,} would have the condition. The test would find {tp:,} "
        f"of them and miss {table.fn:,}. Of the other {controls:,}, it would raise a false alarm "
        f"in {table.fp:,} and clear {tn:,}."
    )
    rates = (
        f"Expected at a prevalence of {rounding.percent(prevalence)}, a sensitivity of "
        f"{rounding.percent(sensitivity)} and a specificity of {rounding.percent(specificity)}."
    )
    caveat = "Counts are rounded to whole people and leave out the study's uncertainty"
    return [
        Paragraph(text),
        _icon_array(table, text, rates),
        replace(counts_block(table, "Expected among 1,000 people"), footnote=rates),
        Paragraph(
            f"{caveat}, so a 0 does not mean never." if table.has_zero_cell else f"{caveat}.",
            "aside",
        ),
    ]


def _icon_array(table: Table, description: str, rates: str) -> Chart:
    # Colour is the condition and a filled mark is a positive result, so it reads in grey too.
    groups: list[tuple[str, int, Tone, Symbol]] = [
        ("found", table.tp, "second", "square"),
        ("missed", table.fn, "second", "square-open"),
        ("false alarms", table.fp, "first", "circle"),
        ("cleared", table.tn, "muted", "circle-open"),
    ]
    marks, start = [], 0
    for name, count, tone, symbol in groups:
        places = range(start, start + count)
        start += count
        marks.append(
            Points(
                x=[place % _ROW_LENGTH for place in places],
                y=[-(place // _ROW_LENGTH) for place in places],
                name=f"{count:,} {name}",
                tone=tone,
                symbol=symbol,
                diameter=0.64,
            )
        )
    rows = PEOPLE // _ROW_LENGTH
    return Chart(
        key="people",
        title="1,000 people who take the test",
        description=description,
        x=Axis(range=(-0.6, _ROW_LENGTH - 0.4), visible=False),
        y=Axis(range=(0.4 - rows, 0.6), visible=False),
        marks=marks,
        height=460,
        aspect=rows / _ROW_LENGTH,
        footnote=rates,
    )
