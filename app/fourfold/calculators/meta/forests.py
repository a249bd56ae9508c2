"""The coupled forest plots of `meta`: sensitivity and specificity side by side."""

from collections.abc import Mapping, Sequence
from dataclasses import astuple, replace

from fourfold.accuracy.measure_names import intervals
from fourfold.accuracy.two_by_two import COUNT_TERMS
from fourfold.document.blocks import Cell, Forest, Interval, Number, RowLook, TableBlock, Term
from fourfold.document.charts import Axis, Chart, Panel, Points, percent_axis
from fourfold.document.empty_limits import TOO_WIDE, says_nothing
from fourfold.document.forest import PROPORTION_AXIS
from fourfold.document.phrases import interval_label, sentences
from fourfold.stats.estimate import Estimate
from . import wording
from .inputs import MetaInputs
from .result import PROPORTIONS, MetaResult

# More would make a picture several metres long.
MOST_NAMED = 200


def study_rows(result: MetaResult) -> list[list[Cell]]:
    return [
        [
            each.study,
            *(Number(count, "count") for count in astuple(each.table)),
            *intervals(each, *PROPORTIONS),
        ]
        for each in result.studies
    ]


def study_columns(inputs: MetaInputs) -> list[str | Term]:
    return ["Study", *COUNT_TERMS, *_headings(inputs)]


def _headings(inputs: MetaInputs) -> list[Term]:
    level = interval_label(inputs.level)
    return [Term(f"{name.capitalize()} ({level})", name) for name in PROPORTIONS]


def coupled_forest(inputs: MetaInputs, result: MetaResult) -> Forest:
    is_named = len(result.studies) <= MOST_NAMED
    rows = study_rows(result) if is_named else []
    looks: dict[int, RowLook] = {}
    no_counts = [""] * len(COUNT_TERMS)
    if len(result.studies) > 1:
        looks[len(rows)] = "pooled"
        rows.append(["Pooled", *no_counts, *modelled(result.pooled)])
    predicted = [getattr(result.prediction, name) for name in PROPORTIONS]
    has_prediction = any(each.lower is not None for each in predicted)
    if has_prediction:
        looks[len(rows)] = "predicted"
        rows.append([Term("New study", "prediction"), *no_counts, *modelled(result.prediction)])
    footnote = sentences(
        wording.studies_in_brief(inputs, result),
        "" if is_named else "That is too many studies to name here.",
        "Dotted lines are at the pooled values." if looks else "",
        "“New study” has prediction limits." if has_prediction else "",
        wording.figure_warning(result),
    )
    table = TableBlock(
        f"of {inputs.the_test}, by study", study_columns(inputs), rows, footnote=footnote
    )
    return _coupled("forest", "", table, looks, result)


def leave_one_out_forest(inputs: MetaInputs, result: MetaResult) -> Forest:
    rows: list[list[Cell]] = [
        [
            each.study + ("" if each.model == result.model else f" ({each.model} model)"),
            *modelled(each),
        ]
        for each in result.leave_one_out or []
    ]
    table = TableBlock(
        "pooled without each study in turn",
        ["Without", *_headings(inputs)],
        [*rows, ["All studies", *modelled(result.pooled)]],
        footnote=sentences(
            wording.studies_in_brief(inputs, result), wording.figure_warning(result)
        ),
    )
    return _coupled("leave-one-out", "leave-one-out-", table, {len(rows): "pooled"}, result)


def modelled(measures: object) -> list[Cell]:
    """A figure whose limits say nothing is not quoted, since it would be remembered."""
    return [
        TOO_WIDE if says_nothing(cell.measure, "percent") else cell
        for cell in intervals(measures, *PROPORTIONS)
    ]


def _coupled(
    key: str, prefix: str, table: TableBlock, looks: Mapping[int, RowLook], result: MetaResult
) -> Forest:
    """The last two columns are drawn, each about a line at its pooled value.

    The table's caption follows the names of the measures, in each title.
    """
    pooled = [
        cell.measure.estimate if isinstance(cell, Interval) and looks else None
        for cell in modelled(result.pooled)
    ]
    panels = {
        len(table.columns) - 2 + at: Panel(
            prefix + name, PROPORTION_AXIS, pooled[at], f"{name.capitalize()} {table.caption}"
        )
        for at, name in enumerate(PROPORTIONS)
    }
    table = replace(table, caption=f"Sensitivity and specificity {table.caption}")
    return Forest(key=key, table=table, panels=panels, looks=looks, is_wide=True)


def unnamed_forests(inputs: MetaInputs, result: MetaResult) -> list[Chart]:
    """Every study's mark, where there are too many for a row each."""
    studies = sorted(result.studies, key=lambda each: -(each.sensitivity.estimate or 0))
    about = f"{wording.studies_in_brief(inputs, result)} Bars: {interval_label(inputs.level)}."
    return [
        Chart(
            key=name,
            title=f"{name.capitalize()}, with studies in order of sensitivity",
            description="Forest plot. The table holds every value.",
            x=percent_axis(name.capitalize()),
            y=Axis(range=(len(studies), -1), visible=False),
            marks=[_points([getattr(each, name) for each in studies])],
            height=560,
            half_width=True,
            footnote=about,
        )
        for name in PROPORTIONS
    ]


def _points(measures: Sequence[Estimate]) -> Points:
    drawn = {row: each for row, each in enumerate(measures) if each.estimate is not None}
    return Points(
        x=[each.estimate or 0 for each in drawn.values()],
        y=list(drawn),
        bars=[(each.lower or 0, each.upper or 0) for each in drawn.values()],
        symbol="square",
    )
