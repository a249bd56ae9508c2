"""The result of `agreement` as blocks."""

from collections.abc import Iterable
from functools import partial

from fourfold.document import rounding
from fourfold.document.blocks import (
    Block,
    Cell,
    Fold,
    Forest,
    Interval,
    Number,
    Paragraph,
    TableBlock,
    Term,
)
from fourfold.document.charts import Axis, Panel
from fourfold.document.first_screen import first_screen
from fourfold.document.forest import simple_forest
from fourfold.document.phrases import interval_label, sentences
from fourfold.stats.estimate import Estimate
from fourfold.tables.patient_rows import skipped_fold
from . import wording
from .inputs import AgreementInputs
from .result import AgreementResult, ReaderPair

# Those of 10 readers, and of 6.
_MOST_PLOTTED, _MOST_CROSS_TABLES = 45, 15
_MOST_ACROSS_A_PHONE = 6


def present(inputs: AgreementInputs, result: AgreementResult) -> list[Block]:
    has_pairs = len(result.pairs) > 1
    tables = "The cross-tables" if has_pairs else "The cross-table"
    pairs = Fold("pairs", "Each pair of readers", partial(_pairs, inputs, result), essential=True)
    return first_screen(
        result.summary,
        {
            "Kappa": Interval(result.kappa, "index"),
            "Agreement": Interval(result.percent_agreement, "percent"),
        },
        result.notes,
        [_measures(inputs, result), Paragraph(wording.BANDS, "aside")],
        folds=[
            *([pairs] if has_pairs else []),
            Fold("tables", tables, partial(_cross_tables, result), essential=True),
            *skipped_fold(result.rows),
        ],
        report=result.paragraph,
    )


def _panel(key: str, measures: Iterable[Estimate]) -> Panel:
    """From 0, unless a value or a limit is worse than chance."""
    lowest = min(end or 0 for each in measures for end in (each.estimate, each.lower))
    start = 0 if lowest >= 0 else -0.5 if lowest >= -0.5 else -1
    step = 0.25 if start == 0 else 0.5
    values = [start + at * step for at in range(round((1 - start) / step) + 1)]
    ticks = [(value, rounding.exact(value)) for value in values]
    return Panel(key, Axis(range=(start - 0.02, 1.02), ticks=ticks), 0 if start else None)


def _measures(inputs: AgreementInputs, result: AgreementResult) -> Forest:
    every = [
        (Term(wording.kappa_name(inputs, len(result.readers)), "reader_kappa"), result.kappa),
        (Term("Gwet's AC1", "ac1"), result.ac1),
        (Term("Gwet's weighted AC2", "ac1"), result.ac2),
        (Term("Percent agreement", "percent_agreement"), result.percent_agreement),
        (Term("Weighted agreement", "percent_agreement"), result.weighted_agreement),
    ]
    cells = [
        (term, Interval(measure, "percent" if term.key == "percent_agreement" else "index"))
        for term, measure in every
        if measure
    ]
    return simple_forest(
        _panel("agreement", (cell.measure for _, cell in cells)),
        "Agreement between the readers",
        cells,
        level=interval_label(inputs.level),
        footnote=wording.sample(inputs, result),
    )


def _pairs(inputs: AgreementInputs, result: AgreementResult) -> list[Block]:
    rows: list[list[Cell]] = [
        [
            f"{pair.first} and {pair.second}",
            Number(pair.n, "count"),
            Interval(pair.kappa, "index"),
            Interval(pair.ac1, "index"),
            Interval(pair.percent_agreement, "percent"),
        ]
        for pair in result.pairs
    ]
    columns: list[str | Term] = [
        "Readers",
        "Subjects",
        Term(f"Kappa ({interval_label(inputs.level)})", "reader_kappa"),
        Term("AC1", "ac1"),
        Term("Agreement", "percent_agreement"),
    ]
    footnote = sentences(
        wording.sample(inputs, result), "Each pair has the subjects that both read."
    )
    table = TableBlock(
        f"{wording.kappa_name(inputs, 2)}, by pair", columns, rows, footnote=footnote
    )
    if len(rows) > _MOST_PLOTTED:
        return [table]
    panel = _panel("pairs", (pair.kappa for pair in result.pairs))
    return [Forest(key=panel.key, table=table, panels={2: panel}, left_out=(3, 4))]


def _cross_table(result: AgreementResult, pair: ReaderPair) -> TableBlock:
    names = [each.name for each in result.categories]
    counts = [*pair.table, [sum(column) for column in zip(*pair.table, strict=True)]]
    rows: list[list[Cell]] = [
        [name, *(Number(count, "count") for count in (*row, sum(row)))]
        for name, row in zip([*names, "Total"], counts, strict=True)
    ]
    caption = f"{pair.first} (rows) against {pair.second} (columns)"
    return TableBlock(
        caption, [pair.first, *names, "Total"], rows, is_square=len(names) <= _MOST_ACROSS_A_PHONE
    )


def _cross_tables(result: AgreementResult) -> list[Block]:
    blocks: list[Block] = [_cross_table(result, pair) for pair in result.pairs[:_MOST_CROSS_TABLES]]
    if len(blocks) < len(result.pairs):
        text = f"These are {len(blocks)} of {len(result.pairs):,} pairs. The CSV has them all."
        blocks.append(Paragraph(text, "aside"))
    return blocks
